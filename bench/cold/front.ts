// Bare workerd, newly started, with nothing in its process but one Worker.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import type { WorkerManifest } from '../../packages/cli/src/server/runtime.ts';
import { scratchFolder, TOKEN } from '../setting.ts';

const WORKERD: string = createRequire(import.meta.url)('workerd').default;
/** What Miniflare's direct ports answer to, for RPC. */
const RPC_HOST = 'miniflare-unsafe-internal-capnp-connect';

export interface ColdWorker {
  url: string;
  pid: number;
  stop(): Promise<unknown>;
}

function configFor(back: string): string {
  const { compatibilityDate, compatibilityFlags, objects } = JSON.parse(
    readFileSync('dist/worker/manifest.json', 'utf8'),
  ) as WorkerManifest;
  return `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (
      sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "front")],
      services = [
        (name = "back", external = (address = "${back}", http = (capnpConnectHost = "${RPC_HOST}"))),
        (name = "front", worker = (
          modules = [(name = "front.js", esModule = embed "front.js"), (name = "index.js", esModule = embed "index.js")],
          compatibilityDate = "${compatibilityDate}", compatibilityFlags = ${JSON.stringify(compatibilityFlags)},
          bindings = [
            (name = "ADMIN_TOKEN", text = "${TOKEN}"), (name = "BACK", service = "back"),
            (name = "OBJECTS", json = ${JSON.stringify(JSON.stringify(Object.keys(objects)))}),
            (name = "DB", wrapped = (moduleName = "cloudflare-internal:d1-api", innerBindings = [(name = "fetcher", service = "back")]))
          ]))
      ]);`;
}

/** Gives a function that starts one. `back` is the host and port of the far side. The Worker is ours, unless a `script` is given. */
export function coldWorkers(back: string, script = ''): () => Promise<ColdWorker> {
  const folder = scratchFolder();
  cpSync('bench/cold/front.js', join(folder, 'front.js'));
  writeFileSync(join(folder, 'index.js'), script || readFileSync('dist/worker/index.js'));
  writeFileSync(join(folder, 'config.capnp'), configFor(back));
  return async () => {
    const child = spawn(WORKERD, ['serve', 'config.capnp', '--control-fd=3'], {
      cwd: folder,
      stdio: ['ignore', 'inherit', 'inherit', 'pipe'],
    });
    const [said] = await once(child.stdio[3] as Readable, 'data');
    return {
      url: `http://127.0.0.1:${JSON.parse(String(said)).port}`,
      pid: child.pid ?? 0,
      stop() {
        child.kill('SIGKILL');
        return once(child, 'close');
      },
    };
  };
}

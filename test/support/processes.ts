import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { expect } from 'vitest';
import { folder, ROOT } from './files.ts';

export const BIN = join(ROOT, 'packages/cli/bin/edgefax.js');
export const NODE_18 = join(ROOT, 'test/node18/node_modules/node/bin/node');
export const TRANSMITTER = join(ROOT, 'packages/transmitter/dist/transmitter.cjs');

/** So that no test can ask the real network for Chromecasts. */
const NO_RESPONDER = '127.0.0.1:9';

const running = new Set();
const state = folder();
export const stopProcesses = () => Promise.all([...running].map((each) => each.stop()));

/** Starts a program, with none of the user's own Edgefax settings, and keeps what it prints. */
export function start(program, args, { env = {}, input, cwd } = {}) {
  const inherited = Object.entries(process.env).filter(([name]) => !/^(EDGEFAX_(URL|TOKEN)|npm_.*)$/.test(name));
  const child = spawn(program, args, {
    cwd,
    env: { ...Object.fromEntries(inherited), XDG_STATE_HOME: state, EDGEFAX_MDNS: NO_RESPONDER, ...env },
  });
  const chunks = [];
  const started = {
    child,
    stderr: '',
    get bytes() {
      return Buffer.concat(chunks);
    },
    get stdout() {
      return this.bytes.toString();
    },
    /** Forgets the output so far, up to a whole packet. */
    forget() {
      const { bytes } = this;
      chunks.splice(0, chunks.length, bytes.subarray(bytes.length - (bytes.length % 42)));
    },
    done: once(child, 'close').then(([code]) => {
      running.delete(started);
      return Object.assign(started, { code });
    }),
    stop(signal = 'SIGTERM') {
      child.kill(signal);
      child.stdout.resume();
      return this.done;
    },
  };
  child.stdout.on('data', (chunk) => chunks.push(chunk));
  child.stderr.on('data', (chunk) => {
    started.stderr += chunk;
  });
  child.stdin.on('error', () => undefined);
  if (input !== null) child.stdin.end(input);
  running.add(started);
  return started;
}

export const startEdgefax = (args, options) => start(process.execPath, [BIN, ...args], options);
export const edgefax = (args, options) => startEdgefax(args, options).done;

/** `edgefax serve`, as a user runs it. */
export async function serve({ data = folder(), port = 0, args = [], env = {} } = {}) {
  const process = startEdgefax(['serve', '--port', String(port), '--data', data, ...args], { env });
  await expect.poll(() => process.stderr, { timeout: 60_000 }).toMatch(/viewer is at|^edgefax:/m);
  const url = /(http:\S+)\/$/m.exec(process.stderr)?.[1];
  if (!url) throw new Error(process.stderr);
  return {
    process,
    url,
    data,
    viewdataPort: Number(/calls on \S+ port (\d+)/.exec(process.stderr)?.[1]),
    port: Number(new URL(url).port),
  };
}

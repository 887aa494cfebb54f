import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { Failure } from '@edgefax/transmitter';
import { suitableNode } from '../server/suitable-node.ts';

interface RunOptions {
  input?: string;
  /** Whether the user sees what it prints, as well as its errors. */
  isShown?: boolean;
}

/** Cloudflare's own tool, run in a folder that has its configuration. */
export class Wrangler {
  private readonly folder: string;
  private readonly node = suitableNode();
  private readonly script =
    process.env.EDGEFAX_WRANGLER ||
    join(dirname(createRequire(import.meta.url).resolve('wrangler/package.json')), 'bin/wrangler.js');

  constructor(folder: string) {
    this.folder = folder;
  }

  /** Its output is not a terminal, so it asks no questions. */
  async run(args: string[], { input, isShown }: RunOptions = {}): Promise<string> {
    const env = { ...process.env, WRANGLER_HIDE_BANNER: 'true', WRANGLER_SEND_METRICS: 'false' };
    const child = spawn(this.node, [this.script, ...args], {
      cwd: this.folder,
      env,
      stdio: ['pipe', 'pipe', 'inherit'],
    });
    let output = '';
    child.stdin.on('error', () => undefined).end(input);
    child.stdout.setEncoding('utf8').on('data', (text: string) => {
      output += text;
      if (isShown) process.stderr.write(text);
    });
    const [code] = await once(child, 'close');
    if (code !== 0)
      throw new Failure(
        `"wrangler ${args.join(' ')}" failed. If you are not logged in, run "npx wrangler login" or set CLOUDFLARE_API_TOKEN. It is safe to run this again.`,
      );
    return output;
  }

  async list<T>(args: string[]): Promise<T[]> {
    const output = await this.run(args);
    try {
      return JSON.parse(output.slice(output.search(/^\[/m), output.lastIndexOf(']') + 1));
    } catch {
      throw new Failure(`"wrangler ${args.join(' ')}" did not print a list.`);
    }
  }
}

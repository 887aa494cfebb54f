import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { isatty } from 'node:tty';
import { Failure } from '@edgefax/core/internal';
import * as z from 'zod';
import { suitableNode } from '../server/suitable-node.ts';
import { explain, type Fault } from './faults.ts';

const STDERR = 2;

const SETTINGS = {
  WRANGLER_HIDE_BANNER: 'true',
  WRANGLER_SEND_METRICS: 'false',
  // Otherwise, given a terminal, it asks about these too.
  WRANGLER_SEND_ERROR_REPORTS: 'false',
  WRANGLER_NO_SKILLS_UPDATE_PROMPTS: 'true',
};

/** A line of the file in which Wrangler tells programs how a command went. */
const entrySchema = z.object({
  type: z.string(),
  code: z.unknown().optional(),
  message: z.string().optional(),
  version_id: z.string().nullish(),
  targets: z.array(z.string()).optional(),
});

interface RunOptions {
  input?: string;
  /** What the user gets of it: by default, its errors. Only with `questions` does it ask any. */
  show?: 'nothing' | 'errors' | 'output' | 'questions';
}

export interface Outcome {
  /** What it printed and the user did not see, on stdout and on stderr. */
  output: string;
  errors: string;
  entries: z.infer<typeof entrySchema>[];
  fault?: Fault;
}

/** Questions go to stderr, so stdout may be anything. Wrangler asks none under CI, even in a terminal. */
export function canAsk(): boolean {
  return isatty(0) && isatty(STDERR) && !isCi();
}

export function isCi(): boolean {
  return Boolean(process.env.CI) && process.env.CI !== 'false';
}

/** Cloudflare's own tool, run in a folder that has its configuration. */
export class Wrangler {
  /** Once set, no command has to choose. */
  account: string | undefined;
  private readonly folder: string;
  private readonly node = suitableNode();
  private readonly script = join(
    dirname(createRequire(import.meta.url).resolve('wrangler/package.json')),
    'bin/wrangler.js',
  );

  constructor(folder: string) {
    this.folder = folder;
  }

  /** For a caller that can mend some failures. */
  async attempt(args: string[], { input, show = 'errors' }: RunOptions = {}): Promise<Outcome> {
    const record = join(this.folder, 'outcome.ndjson');
    writeFileSync(record, '');
    const child = spawn(this.node, [this.script, ...args], {
      cwd: this.folder,
      env: { ...process.env, ...SETTINGS, WRANGLER_OUTPUT_FILE_PATH: record, CLOUDFLARE_ACCOUNT_ID: this.account },
      // It asks only if its stdin and stdout are both terminals. Our own stdout is kept for the result.
      stdio: [
        show === 'questions' && canAsk() ? 'inherit' : 'pipe',
        show === 'questions' || show === 'output' ? STDERR : 'pipe',
        show === 'nothing' ? 'pipe' : STDERR,
      ],
    });
    child.stdin?.on('error', () => undefined).end(input);
    const [[code], output = [], errors = []] = await Promise.all([
      once(child, 'close'),
      child.stdout?.setEncoding('utf8').toArray(),
      child.stderr?.setEncoding('utf8').toArray(),
    ]);
    const lines = readFileSync(record, 'utf8').split('\n').filter(Boolean);
    const entries = lines.map((line) => entrySchema.parse(JSON.parse(line)));
    const outcome = { output: output.join(''), errors: errors.join(''), entries };
    if (code === 0) return outcome;
    const failed = entries.find(({ type }) => type === 'command-failed');
    return { ...outcome, fault: { args, code: failed?.code, message: failed?.message ?? '' } };
  }

  async run(args: string[], options?: RunOptions): Promise<Outcome> {
    const outcome = await this.attempt(args, options);
    if (outcome.fault) throw new Failure(explain(outcome.fault, this.account));
    return outcome;
  }

  async list<T>(args: string[]): Promise<T[]> {
    const { output } = await this.run(args);
    try {
      return JSON.parse(output.slice(output.search(/^\[/m), output.lastIndexOf(']') + 1));
    } catch {
      throw new Failure(`"wrangler ${args.join(' ')}" did not print a list.`);
    }
  }
}

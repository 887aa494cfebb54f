import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, constants, mkdtempSync, openSync, rmSync } from 'node:fs';
import { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Output } from '@edgefax/core/air';
import { causeOf, Failure } from '@edgefax/core/internal';
import { teletextIn } from '../lines.ts';
import type { Log } from '../log.ts';
import type { OutputOptions } from '../options.ts';
import { Pipe } from './pipe.ts';
import type { Sink } from './sink.ts';

type Format = OutputOptions['format'];

const FIRST_RESTART_MS = 250;
const LAST_RESTART_MS = 30_000;
/** A program that has taken nothing for this long has hung. */
const STALL_MS = 5000;

/** `teletext` takes them all, and `cea608` only the level. */
function argumentsFor({ evenMask, oddMask, whiteLevel, fullField }: Output, format: Format): string[] {
  const mask = (flag: string, value: number | undefined): string[] =>
    value === undefined ? [] : [flag, `0x${value.toString(16).toUpperCase()}`];
  const level = whiteLevel === undefined ? [] : ['-l', String(whiteLevel)];
  if (format !== 't42') return format === 'cea608' ? level : [];
  return [...mask('-m', evenMask), ...mask('-o', oddMask), ...level, ...(fullField ? ['-f'] : [])];
}

/** A real pipe. The "pipes" that Node gives a child are sockets, whose backlog cannot be seen. */
function makePipe(): { reader: number; writer: number } | undefined {
  let folder: string | undefined;
  try {
    folder = mkdtempSync(join(tmpdir(), 'edgefax-'));
    const path = join(folder, 'stream');
    execFileSync('mkfifo', ['-m', '600', path], { stdio: 'ignore' });
    // Opening either end waits for the other, so both are opened once first.
    const both = openSync(path, constants.O_RDWR);
    const ends = { reader: openSync(path, 'r'), writer: openSync(path, 'w') };
    closeSync(both);
    return ends;
  } catch {
    return undefined;
  } finally {
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}

/** Runs `teletext -` or its like, and starts it again if it exits, hangs or needs other arguments. */
export class Supervisor implements Sink {
  pipe: Pipe | undefined;
  readonly ended: Promise<void>;
  private fail: (failure: Failure) => void = () => undefined;
  private readonly command: string[];
  private readonly format: Format;
  private readonly log: Log;
  private args: string[] | undefined;
  private givenArgs: string[] = [];
  private refusesMasks = false;
  private child: ChildProcess | undefined;
  private timer: NodeJS.Timeout | undefined;
  private restartMs = FIRST_RESTART_MS;
  private isClosed = false;

  constructor(command: string[], format: Format, log: Log) {
    this.command = command[command.length - 1] === '-' ? command.slice(0, -1) : command;
    this.format = format;
    this.log = log;
    this.ended = new Promise((_, reject) => {
      this.fail = reject;
    });
  }

  get leads(): boolean {
    return this.pipe?.canMeasure ?? false;
  }

  configure(output: Output, given: Output): void {
    const argumentsOf = (each: Output): string[] => [...this.command.slice(1), ...argumentsFor(each, this.format), '-'];
    this.givenArgs = argumentsOf(given);
    const args = this.refusesMasks ? this.givenArgs : argumentsOf(output);
    if (args.join() === this.args?.join()) return;
    const isFirst = this.args === undefined;
    this.args = args;
    this.restartMs = FIRST_RESTART_MS;
    if (isFirst) this.start();
    else this.stop();
  }

  async close(): Promise<void> {
    this.isClosed = true;
    clearTimeout(this.timer);
    await this.pipe?.flush();
    const exited = this.child && once(this.child, 'exit');
    this.stop();
    await exited;
  }

  /** Ends the program's input, on which `teletext` tidies up and exits. Set by `start`. */
  private stop: () => void = () => undefined;

  private start(): void {
    const [program, args = [], ends, startedAt] = [this.command[0], this.args, makePipe(), Date.now()];
    const { EDGEFAX_TOKEN, ...env } = process.env;
    const child = spawn(program, args, { stdio: [ends?.reader ?? 'pipe', 2, 2], env });
    if (ends) closeSync(ends.reader);
    const input = ends ? new Socket({ fd: ends.writer, readable: false }) : child.stdin;
    if (!input) return;
    // A write to a program that has died fails, and its exit says why.
    input.on('error', () => undefined);
    child.on('error', (error) =>
      this.fail(new Failure(`Cannot run ${program}: ${causeOf(error)}. Give its full path with --exec.`)),
    );
    if (child.pid === undefined) return;
    const pipe = new Pipe(input, ends?.writer);
    const watchdog = this.watch(pipe, program);
    let wasStopped = false;
    this.child = child;
    this.pipe = pipe;
    this.stop = () => {
      wasStopped = true;
      this.pipe = undefined;
      clearInterval(watchdog);
      input.destroy();
      setTimeout(() => child.kill('SIGKILL'), 1000).unref();
    };
    this.log(`Started ${[program, ...args].join(' ')}`);
    child.on('exit', (code, signal) => {
      const isExpected = wasStopped;
      this.stop();
      this.stop = () => undefined;
      this.child = undefined;
      if (this.isClosed) return;
      if (Date.now() - startedAt > LAST_RESTART_MS) this.restartMs = FIRST_RESTART_MS;
      const how = signal ? `was killed by ${signal}` : `exited with status ${code}`;
      // A program that is not raspi-teletext may know nothing of masks.
      const isOther = teletextIn(this.command) < 0 && args.join() !== this.givenArgs.join();
      if (!isExpected && isOther && code && Date.now() - startedAt < STALL_MS) {
        this.log(`${program} ${how}; trying it without masks.`);
        this.refusesMasks = true;
        this.args = this.givenArgs;
      } else if (!isExpected)
        this.log(`${program} ${how}; starting it again. If this keeps happening, run the doctor command.`);
      this.timer = setTimeout(() => this.start(), this.restartMs);
      this.restartMs = Math.min(LAST_RESTART_MS, 2 * this.restartMs);
    });
  }

  private watch(pipe: Pipe, program: string): NodeJS.Timeout {
    let written = -1;
    return setInterval(() => {
      if (pipe.written === written && pipe.backlog() > 0) {
        this.log(`${program} has stopped reading; starting it again.`);
        this.stop();
      }
      written = pipe.written;
    }, STALL_MS);
  }
}

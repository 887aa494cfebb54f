import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { uptime } from 'node:os';
import { join, resolve } from 'node:path';
import { causeOf, Failure } from '@edgefax/core/internal';
import { isRunning } from './registry.ts';

/** On Linux, the boot that a process belongs to, and how far into that it started. Setting the clock changes neither. */
function startOf(pid: number): string {
  try {
    const ticks = readFileSync(`/proc/${pid}/stat`, 'utf8').replace(/.*\) /s, '').split(' ')[19];
    return `${readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim()}:${ticks}`;
  } catch {
    return '';
  }
}

/** All that a local installation keeps. */
export class DataFolder {
  readonly path: string;

  /** Creates the folder if need be, and claims it: two servers on one database would not see each other's sockets. */
  constructor(path: string) {
    this.path = resolve(path);
    const lock = join(this.path, 'serve.pid');
    const [number = 0, since = 0, start] = this.read('serve.pid')?.split(' ') ?? [];
    const pid = Number(number);
    // After a reboot, the number may belong to some other program. The clock tells only where nothing better does.
    const isSame = start ? start === startOf(pid) : Number(since) > Date.now() - uptime() * 1000;
    if (pid !== process.pid && isSame && isRunning(pid)) {
      throw new Failure(`Process ${pid} is already serving ${this.path}. Stop it, or give another --data.`);
    }
    try {
      mkdirSync(this.path, { recursive: true, mode: 0o700 });
      writeFileSync(lock, `${process.pid} ${Date.now()} ${startOf(process.pid)}`);
    } catch (error) {
      throw new Failure(`Cannot keep data in ${this.path}: ${causeOf(error)}.`);
    }
    process.on('exit', () => rmSync(lock, { force: true }));
  }

  get state(): string {
    return join(this.path, 'state');
  }

  get tokenFile(): string {
    return join(this.path, 'admin-token');
  }

  /** Made the first time that it is needed. */
  adminToken(): string {
    const token = this.read('admin-token') || `efx_${randomBytes(24).toString('hex')}`;
    writeFileSync(this.tokenFile, `${token}\n`, { mode: 0o600 });
    return token;
  }

  /** Does something unless it has been done, to its end, in this folder before. */
  async once(name: string, work: () => Promise<void>): Promise<void> {
    if (this.read(name) !== undefined) return;
    await work();
    writeFileSync(join(this.path, name), '');
  }

  private read(name: string): string | undefined {
    const path = join(this.path, name);
    return existsSync(path) ? readFileSync(path, 'utf8').trim() : undefined;
  }
}

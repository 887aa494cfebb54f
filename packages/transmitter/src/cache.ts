// The cache file: "EFXC", a version byte, the SHA-256 of the rest, then two bytes of length (high first), that much
// JSON holding the device's output settings, and the whole service as one relay update.
import { createHash } from 'node:crypto';
import { mkdir, open, readFile, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Output, Update } from '@edgefax/core/air';
import { causeOf } from '@edgefax/core/internal';
import { decodeUpdate, encodeUpdate } from '@edgefax/core/protocols';
import type { Log } from './log.ts';

export interface Cached {
  output: Output;
  update: Update;
}

const MAGIC = Buffer.from('EFXC\x01');
const BODY = MAGIC.length + 32;
/** SD cards wear out, so a busy service is saved only this often, and when the transmitter stops. */
const SAVE_INTERVAL_MS = 10 * 60_000;

const checksum = (bytes: Uint8Array): Buffer => createHash('sha256').update(bytes).digest();

function encode({ output, update }: Cached): Buffer {
  const json = Buffer.from(JSON.stringify({ output }));
  const body = Buffer.concat([Buffer.of(json.length >> 8, json.length & 255), json, encodeUpdate(update)]);
  return Buffer.concat([MAGIC, checksum(body), body]);
}

function decode(file: Buffer): Cached {
  if (!file.subarray(0, MAGIC.length).equals(MAGIC)) throw new Error('it is not a cache that this version wrote');
  const body = file.subarray(BODY);
  if (!checksum(body).equals(file.subarray(MAGIC.length, BODY))) throw new Error('its checksum is wrong');
  const end = 2 + body.readUInt16BE(0);
  return { output: JSON.parse(body.subarray(2, end).toString()).output, update: decodeUpdate(body.subarray(end)) };
}

export class Cache {
  private readonly path: string;
  private readonly current: () => Cached | undefined;
  private readonly log: Log;
  private timer: NodeJS.Timeout | undefined;
  private saving: Promise<void> = Promise.resolve();

  /** Without a service, the cache is that of whatever the device is tuned to. */
  constructor(folder: string, service: string | undefined, current: () => Cached | undefined, log: Log) {
    this.path = join(folder, `${service === undefined ? '_device' : encodeURIComponent(service)}.cache`);
    this.current = current;
    this.log = log;
  }

  async load(): Promise<Cached | undefined> {
    try {
      return decode(await readFile(this.path));
    } catch (error) {
      const isMissing = (error as NodeJS.ErrnoException).code === 'ENOENT';
      if (!isMissing)
        this.log(`The cache ${this.path} is corrupt or unreadable (${causeOf(error)}); it will be replaced.`);
      return undefined;
    }
  }

  /** Notes a change. One that an offline start could not do without is saved `now`. */
  changed(now: boolean): void {
    if (now) this.save();
    else this.timer ??= setTimeout(() => this.save(), SAVE_INTERVAL_MS);
  }

  remove(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.saving = this.saving
      .then(async () => {
        for (const path of [this.path, `${this.path}.new`]) await rm(path, { force: true });
      })
      .catch((error) => this.log(`Cannot remove ${this.path}: ${causeOf(error)}.`));
  }

  async close(): Promise<void> {
    if (this.timer) this.save();
    await this.saving;
  }

  private save(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const cached = this.current();
    if (!cached) return;
    this.saving = this.saving
      .then(() => this.write(encode(cached)))
      .catch((error) => this.log(`Cannot write ${this.path}: ${causeOf(error)}.`));
  }

  /** A power cut leaves the old file or the new one, never a mixture. */
  private async write(bytes: Buffer): Promise<void> {
    await mkdir(dirname(this.path), { recursive: true });
    const file = await open(`${this.path}.new`, 'w', 0o600);
    try {
      await file.writeFile(bytes);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(`${this.path}.new`, this.path);
  }
}

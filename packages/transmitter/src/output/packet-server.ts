// vbit2's packet server, which BeebEm and Fuse read: no handshake, and every 40 ms two fields of 16 lines of T42.
import { readFileSync } from 'node:fs';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { FRAME_MS, type Lines, PACKET_SIZE } from '@edgefax/core/air';
import { causeOf, Failure } from '@edgefax/core/internal';
import { VBI_LINES } from '../lines.ts';
import type { Log } from '../log.ts';

const FIELD_BYTES = VBI_LINES * PACKET_SIZE;
const FRAMES_PER_SECOND = 1000 / FRAME_MS;
/** A client that is a second behind, beyond what its own system has taken in for it, has stalled. */
const MOST_UNSENT_BYTES = FRAMES_PER_SECOND * 2 * FIELD_BYTES;
const MOST_CLIENTS = 32;

/** By client's port, the bytes that Linux is holding. It takes minutes of the stream before Node would see a backlog. */
function sendQueues(port: number): Map<number, number> {
  const queues = new Map<number, number>();
  for (const table of ['/proc/net/tcp', '/proc/net/tcp6']) {
    try {
      const rows = readFileSync(table, 'latin1').matchAll(/:(\w{4}) \w+:(\w{4}) \w\w (\w{8}):/g);
      for (const row of rows) {
        const [local, remote, bytes] = row.slice(1).map((digits) => Number.parseInt(digits, 16));
        if (local === port) queues.set(remote, bytes);
      }
    } catch {
      // On another system, Node's own count has to do.
    }
  }
  return queues;
}

export class PacketServer {
  /** Rejects if it cannot listen. */
  readonly ended: Promise<void>;
  private readonly clients = new Set<Socket>();
  private readonly server = createServer({ allowHalfOpen: true, noDelay: true }, (socket) => this.admit(socket));
  private readonly log: Log;
  private port = 0;
  private frames = 0;

  constructor({ host, port }: { host: string; port: number }, log: Log) {
    this.log = log;
    this.server.maxConnections = MOST_CLIENTS;
    this.ended = new Promise((_, reject) => {
      this.server.on('error', (error) => {
        if (!this.server.listening) reject(new Failure(`Cannot serve packets on ${host}:${port}: ${causeOf(error)}.`));
      });
    });
    this.server.listen(port, host, () => {
      this.port = (this.server.address() as AddressInfo).port;
      log(`Serving packets on ${host}:${this.port}.`);
    });
  }

  /** Lines that are not used are zeros, which clients skip. */
  send(packets: Uint8Array, [even]: Lines): void {
    if (this.clients.size === 0) return;
    const frame = new Uint8Array(2 * FIELD_BYTES);
    const split = even * PACKET_SIZE;
    frame.set(packets.subarray(0, Math.min(split, FIELD_BYTES)));
    frame.set(packets.subarray(split, split + FIELD_BYTES), FIELD_BYTES);
    for (const client of this.clients) client.write(frame);
    if (++this.frames % FRAMES_PER_SECOND === 0) this.dropStalled();
  }

  close(): void {
    this.server.close();
    for (const client of this.clients) client.destroy();
  }

  private admit(client: Socket): void {
    this.clients.add(client);
    // Whatever a client sends is ignored, and one that has gone is found by the next write.
    client.resume();
    client.on('error', () => undefined);
    client.on('close', () => this.clients.delete(client));
  }

  private dropStalled(): void {
    const queues = sendQueues(this.port);
    for (const client of this.clients) {
      if (client.writableLength + (queues.get(client.remotePort ?? 0) ?? 0) <= MOST_UNSENT_BYTES) continue;
      this.log(`Dropped a client at ${client.remoteAddress}, which had stopped reading.`);
      this.clients.delete(client);
      client.resetAndDestroy();
    }
  }
}

import { CLOSE, type ServerMessage } from '@edgefax/core/protocols';
import type { Sockets } from '../platform/sockets.ts';

/**
 * Finds clients that have stopped reading. `bufferedAmount` cannot be relied on: it stays 0 where the platform buffers
 * for us. So after a good deal has been sent, the client is asked for a report, which it reaches only by reading on.
 */
export class Backlogs {
  private readonly sockets: Sockets;
  /** Bytes sent since each client last spoke. */
  private readonly unconfirmed = new WeakMap<WebSocket, number>();

  constructor(sockets: Sockets) {
    this.sockets = sockets;
  }

  heardFrom(socket: WebSocket): void {
    this.unconfirmed.set(socket, 0);
  }

  hasSpoken(socket: WebSocket): boolean {
    return this.unconfirmed.has(socket);
  }

  /** Returns false if the socket is closed, or has just been dropped for being `most` bytes behind. */
  send(socket: WebSocket, bytes: Uint8Array, most: number): boolean {
    const before = this.unconfirmed.get(socket) ?? 0;
    if (before > most) this.sockets.close(socket, CLOSE.stalled, 'the client is not keeping up');
    if (!this.sockets.send(socket, bytes, most)) return false;
    this.unconfirmed.set(socket, before + bytes.length);
    if (before <= most / 4 && before + bytes.length > most / 4)
      this.sockets.send(socket, JSON.stringify({ type: 'report' } satisfies ServerMessage));
    return true;
  }
}

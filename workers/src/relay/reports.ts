import type { ServerMessage, TransmitterStatus } from '@edgefax/core/protocols';
import type { Sockets } from '../platform/sockets.ts';

const WAIT_MS = 1500;

/** Asks transmitters how they are only when someone wants to know, so that a quiet service never wakes its object. */
export class Reports {
  private readonly sockets: Sockets;
  private readonly waiting = new Map<WebSocket, ((status: TransmitterStatus) => void)[]>();

  constructor(sockets: Sockets) {
    this.sockets = sockets;
  }

  /** Undefined if none of these sockets answers in time, as when a link has died without closing. */
  async ask(sockets: WebSocket[]): Promise<TransmitterStatus | undefined> {
    if (sockets.length === 0) return undefined;
    let timer: ReturnType<typeof setTimeout> | null = null;
    const status = await new Promise<TransmitterStatus | undefined>((resolve) => {
      timer = setTimeout(() => resolve(undefined), WAIT_MS);
      for (const socket of sockets) {
        this.waiting.set(socket, [...(this.waiting.get(socket) ?? []), resolve]);
        this.sockets.send(socket, JSON.stringify({ type: 'report' } satisfies ServerMessage));
      }
    });
    clearTimeout(timer);
    for (const socket of sockets) this.waiting.delete(socket);
    return status;
  }

  answer(socket: WebSocket, status: TransmitterStatus): void {
    for (const resolve of this.waiting.get(socket) ?? []) resolve(status);
  }
}

import { DurableObject } from 'cloudflare:workers';
import { CLOSE, type Presence } from '@edgefax/core/protocols';
import type { Env } from '../platform/env.ts';
import { Problem, problemResponse } from '../platform/problem.ts';
import { Sockets } from '../platform/sockets.ts';

export const ROLE_HEADER = 'X-Edgefax-Role';
const MAX_SOCKETS = 16;

/** One for each paired screen. It passes messages between the screen and its senders, and stores nothing. */
export class ScreenObject extends DurableObject<Env> {
  private readonly sockets = new Sockets(this.ctx);

  override async fetch(request: Request): Promise<Response> {
    const role = request.headers.get(ROLE_HEADER) ?? '';
    const others = this.sockets.open(role);
    if (role === 'sender' && others.length >= MAX_SOCKETS)
      return problemResponse(new Problem(429, `A screen takes at most ${MAX_SOCKETS} senders.`));
    // A television that is switched off leaves its socket open, and must not be shut out by its own ghosts.
    if (others.length >= MAX_SOCKETS) this.sockets.closeAll(role, CLOSE.retuned, 'the screen has reconnected');
    const { response } = this.sockets.accept(request, [role]);
    this.announce();
    return response;
  }

  override webSocketMessage(socket: WebSocket, message: string | ArrayBuffer): void {
    const text = this.sockets.receive(socket, message);
    if (text !== undefined)
      this.sockets.broadcast(this.sockets.tagsOf(socket).includes('screen') ? 'sender' : 'screen', text);
  }

  override webSocketClose(socket: WebSocket): void {
    this.sockets.close(socket, 1000, 'closed');
    this.announce();
  }

  private announce(): void {
    const presence: Presence = {
      type: 'presence',
      screen: this.sockets.open('screen').length > 0,
      senders: this.sockets.open('sender').length,
    };
    for (const role of ['screen', 'sender']) this.sockets.broadcast(role, JSON.stringify(presence));
  }
}

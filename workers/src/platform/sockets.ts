// Hibernating WebSockets. The object's memory is lost between events, so all that is known of a socket is in its tags.
import { CLOSE, PING, PONG, TOKEN_SUBPROTOCOL } from '@edgefax/core/protocols';

/** A client with more than this waiting to be sent to it has stalled. It is dropped, and resumes when it can. */
export const MAX_BACKLOG_BYTES = 2 * 1024 * 1024;
const MAX_MESSAGE_BYTES = 64 * 1024;
/** A socket may send this many messages at once, and earns them back at the rate below. */
const BURST = 200;
const MESSAGES_PER_SECOND = 100;

export function isUpgrade(request: Request): boolean {
  return request.headers.get('Upgrade')?.toLowerCase() === 'websocket';
}

export class Sockets {
  private readonly state: DurableObjectState;
  private readonly allowances = new WeakMap<WebSocket, { left: number; at: number }>();

  constructor(state: DurableObjectState) {
    this.state = state;
    state.setWebSocketAutoResponse(new WebSocketRequestResponsePair(PING, PONG));
  }

  accept(request: Request, tags: string[]): { socket: WebSocket; response: Response } {
    const [client, socket] = Object.values(new WebSocketPair());
    this.state.acceptWebSocket(socket, tags);
    const wantsProtocol = request.headers.get('Sec-WebSocket-Protocol')?.startsWith(TOKEN_SUBPROTOCOL);
    const headers: HeadersInit = wantsProtocol ? { 'Sec-WebSocket-Protocol': TOKEN_SUBPROTOCOL } : {};
    return { socket, response: new Response(null, { status: 101, webSocket: client, headers }) };
  }

  open(tag?: string): WebSocket[] {
    return this.state.getWebSockets(tag).filter(({ readyState }) => readyState === WebSocket.OPEN);
  }

  tagsOf(socket: WebSocket): string[] {
    return this.state.getTags(socket);
  }

  /** Returns false if the socket is closed, or has just been dropped. */
  send(socket: WebSocket, message: string | Uint8Array, maxBacklog = MAX_BACKLOG_BYTES): boolean {
    // Where the platform does not report a backlog, this is undefined and the comparison false.
    if (socket.bufferedAmount > maxBacklog) this.close(socket, CLOSE.stalled, 'the client is not keeping up');
    if (socket.readyState !== WebSocket.OPEN) return false;
    try {
      socket.send(message);
      return true;
    } catch {
      return false;
    }
  }

  broadcast(tag: string, message: string | Uint8Array): void {
    for (const socket of this.open(tag)) this.send(socket, message);
  }

  close(socket: WebSocket, code: number, reason: string): void {
    try {
      socket.close(code, reason);
    } catch {
      // It was closed already.
    }
  }

  closeAll(tag: string | undefined, code: number, reason: string): void {
    for (const socket of this.open(tag)) this.close(socket, code, reason);
  }

  /** Whether a message is within the limits on size and rate. If it is not, its socket is closed. */
  allows(socket: WebSocket, size: number): boolean {
    const now = Date.now();
    const { left, at } = this.allowances.get(socket) ?? { left: BURST, at: now };
    const allowance = {
      left: Math.min(BURST, left + (Math.max(0, now - at) * MESSAGES_PER_SECOND) / 1000) - 1,
      at: now,
    };
    this.allowances.set(socket, allowance);
    if (allowance.left < 0) this.close(socket, CLOSE.misbehaved, `more than ${MESSAGES_PER_SECOND} messages a second`);
    else if (size > MAX_MESSAGE_BYTES)
      this.close(socket, CLOSE.misbehaved, `a message may be at most ${MAX_MESSAGE_BYTES} bytes`);
    return socket.readyState === WebSocket.OPEN;
  }

  /** A message, if it is text and within the limits. */
  receive(socket: WebSocket, message: string | ArrayBuffer): string | undefined {
    if (typeof message === 'string') return this.allows(socket, message.length) ? message : undefined;
    this.close(socket, CLOSE.misbehaved, 'messages must be text');
    return undefined;
  }
}

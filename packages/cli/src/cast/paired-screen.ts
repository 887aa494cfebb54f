import type { Client } from '@edgefax/client';
import { causeOf, Failure } from '@edgefax/core/internal';
import type { Presence, ScreenReply, ScreenRequest, ScreenState } from '@edgefax/core/protocols';
import WebSocket from 'ws';
import { socketAddress } from '../client.ts';
import { Inbox } from './inbox.ts';
import { savedValue } from './saved-value.ts';

export const ANSWER_MS = 10_000;

/** The screen's state, if this is its acknowledgement of a request. Throws if it refused. */
export function acknowledged(reply: Presence | ScreenReply, id: string, Refused = Failure): ScreenState | undefined {
  if (reply.type !== 'ack' || reply.id !== id) return undefined;
  if (reply.error !== undefined) throw new Refused(`The screen says: ${reply.error}`);
  return reply.state;
}

/** The id of the screen that shows a code. A code that has worked once keeps working here, though it expires for others. */
export async function screenWithCode(client: Client, typed: string): Promise<string> {
  const code = typed.toUpperCase().replace(/[^0-9A-Z]/g, '');
  const pairing = savedValue(client.url, code);
  const known = pairing.get();
  if (known) return known;
  const { screen } = await client.call('POST', '/v1/pairings', { body: { code } });
  pairing.set(screen);
  return screen;
}

/** A sender's connection to a screen, over the relay. */
export class PairedScreen {
  private readonly socket: WebSocket;
  private readonly inbox = new Inbox<Presence | ScreenReply>();
  /** Undefined until the relay has said. */
  private isOn: boolean | undefined;

  private constructor(client: Client, id: string) {
    this.socket = new WebSocket(socketAddress(client, `/v1/screens/${id}`));
    const lose = (cause: string): void => this.inbox.fail(new Failure(`Cannot reach the screen: ${cause}.`));
    this.socket.on('error', (error) => lose(causeOf(error)));
    this.socket.on('close', () => lose('the server closed the connection'));
    this.socket.on('message', (data) => {
      try {
        const message = JSON.parse(String(data)) as Presence | ScreenReply;
        if (message.type === 'presence') this.isOn = message.screen;
        this.inbox.deliver(message);
      } catch {
        lose('it sent something that is not JSON');
      }
    });
  }

  /** Connects for as long as some work takes. */
  static async use<T>(client: Client, id: string, work: (screen: PairedScreen) => Promise<T>): Promise<T> {
    const screen = new PairedScreen(client, id);
    try {
      if (!(await screen.inbox.until(ANSWER_MS, () => true))) throw new Failure('The server did not answer.');
      return await work(screen);
    } finally {
      screen.socket.terminate();
    }
  }

  /** Whether the screen is on the relay, or comes to it within a time. */
  async arrives(milliseconds: number): Promise<boolean> {
    return this.isOn || ((await this.inbox.until(milliseconds, () => this.isOn || undefined)) ?? false);
  }

  async ask(request: ScreenRequest, milliseconds = ANSWER_MS): Promise<ScreenState> {
    const id = crypto.randomUUID();
    const checkIsOn = (): void => {
      if (!this.isOn) throw new Failure('That screen is not switched on.');
    };
    checkIsOn();
    this.socket.send(JSON.stringify({ ...request, id }));
    const state = await this.inbox.until(milliseconds, (reply) => {
      checkIsOn();
      return acknowledged(reply, id);
    });
    if (!state) throw new Failure('The screen did not answer.');
    return state;
  }
}

import { connect, type TLSSocket } from 'node:tls';
import { causeOf, Failure } from '@edgefax/core/internal';
import { addressOf, type Device } from '../device.ts';
import { BadFrame, type CastFrame, encodeFrame, FrameReader } from './frames.ts';

const GOOGLE = 'urn:x-cast:com.google.cast.';
export const NAMESPACE = {
  connection: `${GOOGLE}tp.connection`,
  heartbeat: `${GOOGLE}tp.heartbeat`,
  receiver: `${GOOGLE}receiver`,
};
/** The device itself, as against an app on it. */
export const PLATFORM = 'receiver-0';
const SENDER = 'sender-0';

const CONNECT_MS = 5000;
const PING_MS = 5000;
/** A device is given up when it has let two pings go by. */
const SILENCE_MS = 11_000;

export interface CastMessage {
  source: string;
  namespace: string;
  data: Record<string, unknown>;
}

export interface ChannelEvents {
  /** May throw a `BadFrame`. */
  message(message: CastMessage): void;
  lost(failure: Failure): void;
}

function parse({ namespace, text }: CastFrame): CastMessage['data'] {
  try {
    const data: unknown = JSON.parse(text ?? '');
    if (typeof data === 'object' && data !== null) return data as CastMessage['data'];
  } catch {
    // It is refused below.
  }
  throw new BadFrame(`${text === undefined ? 'binary data' : 'text that is not a JSON object'} on ${namespace}`);
}

/** A TLS connection to a Cast device, which keeps the heartbeat and notices when the device has gone. */
export class Channel {
  private readonly device: Device;
  private readonly events: ChannelEvents;
  private readonly socket: TLSSocket;
  private readonly reader = new FrameReader();
  /** Those that have been spoken on. A device also speaks on others, in forms that are no business of ours. */
  private readonly namespaces = new Set([NAMESPACE.heartbeat]);
  private pings: NodeJS.Timeout | undefined;
  private silence: NodeJS.Timeout;
  private isClosed = false;

  constructor(device: Device, events: ChannelEvents) {
    this.device = device;
    this.events = events;
    // A device signs its own certificate.
    this.socket = connect({ host: device.host, port: device.port, rejectUnauthorized: false });
    this.silence = setTimeout(() => this.lose('it did not answer'), CONNECT_MS);
    this.socket.on('secureConnect', () => {
      clearTimeout(this.silence);
      this.silence = setTimeout(() => this.lose('it has stopped answering'), SILENCE_MS);
      this.pings = setInterval(() => this.send(PLATFORM, NAMESPACE.heartbeat, { type: 'PING' }), PING_MS);
    });
    this.socket.on('data', (chunk: Buffer) => this.read(chunk));
    this.socket.on('error', (error: NodeJS.ErrnoException) =>
      this.lose(/SSL|EPROTO/.test(error.code ?? '') ? 'what is there does not speak TLS' : causeOf(error)),
    );
    this.socket.on('close', () => this.lose('it closed the connection'));
  }

  send(destination: string, namespace: string, data: object): void {
    this.namespaces.add(namespace);
    if (!this.isClosed)
      this.socket.write(encodeFrame({ source: SENDER, destination, namespace, text: JSON.stringify(data) }));
  }

  /** No CLOSE is sent: an app takes that for its last sender's wish that it should stop. */
  close(): void {
    this.isClosed = true;
    clearTimeout(this.silence);
    clearInterval(this.pings);
    this.socket.destroy();
  }

  private read(chunk: Buffer): void {
    try {
      for (const frame of this.reader.push(chunk)) {
        if (this.isClosed) return;
        this.silence.refresh();
        if (this.namespaces.has(frame.namespace)) this.receive({ ...frame, data: parse(frame) });
      }
    } catch (error) {
      if (!(error instanceof BadFrame)) throw error;
      this.fail(this.refusalOf(error));
    }
  }

  private receive(message: CastMessage): void {
    const { source, namespace, data } = message;
    if (namespace === NAMESPACE.heartbeat && data.type === 'PING') this.send(PLATFORM, namespace, { type: 'PONG' });
    else if (namespace === NAMESPACE.connection && data.type === 'CLOSE' && source === PLATFORM)
      this.lose('it closed the connection');
    else this.events.message(message);
  }

  private refusalOf({ message }: BadFrame): string {
    return `${this.device.name} sent ${message}. Check that ${addressOf(this.device)} is a Cast device, and if so restart it.`;
  }

  private lose(cause: string): void {
    const { name } = this.device;
    const { unfinished } = this.reader;
    const place = name === addressOf(this.device) ? name : `${name}, at ${addressOf(this.device)}`;
    if (unfinished) this.fail(this.refusalOf(unfinished));
    else if (this.pings)
      this.fail(`${name} has gone away: ${cause}. Check that it is switched on and on the network, then cast again.`);
    else
      this.fail(
        `Cannot reach ${place}: ${cause}. Check that it is switched on and on this network; "edgefax cast --list" shows those that are.`,
      );
  }

  private fail(message: string): void {
    if (this.isClosed) return;
    this.close();
    this.events.lost(new Failure(message));
  }
}

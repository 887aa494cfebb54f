// A slideshow as a paired screen, so that the viewer is its remote control as it is any other's.

import type { Client } from '@edgefax/client';
import { causeOf, describeIssues, frameOfCast } from '@edgefax/core/internal';
import { frameFromJson, parsePageId } from '@edgefax/core/pages';
import { type ScreenReply, type ScreenState, screenRequestSchema } from '@edgefax/core/protocols';
import WebSocket from 'ws';
import { socketAddress } from '../../client.ts';
import type { Log } from '../../terminal.ts';
import { invite } from '../dashcast.ts';
import { SenderSlides, type SlideSource, serviceSlides } from './slide-sources.ts';
import type { Slideshow } from './slideshow.ts';

type Request = ReturnType<typeof screenRequestSchema.parse>;

export class RelayedSlideshow {
  private readonly slideshow: Slideshow;
  /** It has no token, so a sender can show only what anyone may read. */
  private readonly client: Client;
  private readonly server: string;
  private readonly warn: Log;
  private source: SlideSource | undefined;
  private socket: WebSocket | undefined;
  private state: ScreenState = {
    mode: 'idle',
    reveal: false,
    mix: false,
    box: false,
    grid: false,
    smooth: true,
    hold: false,
    level: '2.5',
  };

  constructor(slideshow: Slideshow, client: Client, server: string, warn: Log) {
    this.slideshow = slideshow;
    this.client = client;
    this.server = server;
    this.warn = warn;
  }

  /** Returns the screen's id. */
  async join(): Promise<string> {
    const { screen, invitation } = await invite(this.client);
    const { key } = await this.client.call('POST', '/v1/screen/key', { body: { invitation } });
    this.socket = new WebSocket(socketAddress(this.client, `/v1/screen?key=${key}`));
    this.socket.on('error', (error) => this.warn(`warning: the remote control is cut off: ${causeOf(error)}.`));
    this.socket.on('message', (data) => this.receive(String(data)));
    return screen;
  }

  leave(): void {
    this.socket?.removeAllListeners('error').on('error', () => undefined);
    this.socket?.terminate();
  }

  private async receive(text: string): Promise<void> {
    let id: unknown;
    let error: string | undefined;
    try {
      const message = JSON.parse(text) as { type?: unknown; id?: unknown };
      if (message.type === 'presence') return;
      id = message.id;
      const parsed = screenRequestSchema.safeParse(message);
      if (!parsed.success) throw new Error(describeIssues(parsed.error));
      await this.obey(parsed.data);
    } catch (thrown) {
      error = causeOf(thrown);
    }
    this.send({ type: 'state', state: this.state });
    if (typeof id === 'string') this.send({ type: 'ack', id, state: this.state, error });
  }

  private async obey(request: Request): Promise<void> {
    if ((request.type === 'display' || request.type === 'tune') && request.level)
      await this.obey({ type: 'set', level: request.level });
    if (request.type === 'set') {
      const { type, ...switches } = request;
      Object.assign(this.state, switches);
      this.slideshow.set(this.state);
    } else if (request.type === 'display') {
      const frame = request.frames ? frameFromJson(request.frames[0]) : frameOfCast(request.page, () => undefined);
      if (this.source instanceof SenderSlides) return this.source.give(frame, request.context);
      await this.play(new SenderSlides(frame, request.context), {
        mode: 'page',
        service: undefined,
        page: undefined,
        frame: undefined,
      });
    } else if (request.type === 'tune') {
      const { service, frame } = request;
      if (service.includes('/')) throw new Error('pictures can be made only of this server’s services');
      const page = parsePageId(request.page ?? '') ?? (await this.client.service(service).call('GET', '')).initialPage;
      await this.play(serviceSlides(this.client, this.server, service, page), { mode: 'tuned', service, page, frame });
    } else if (request.type !== 'state')
      throw new Error(`a television that shows pictures cannot take "${request.type}"`);
  }

  private play(source: SlideSource, place: Pick<ScreenState, 'mode' | 'service' | 'page' | 'frame'>): Promise<void> {
    this.state = { ...this.state, ...place, hold: place.frame !== undefined };
    this.source = source;
    return this.slideshow.play(source, place.frame);
  }

  private send(reply: ScreenReply): void {
    if (this.socket?.readyState === WebSocket.OPEN) this.socket.send(JSON.stringify(reply));
  }
}

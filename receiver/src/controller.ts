import type { Notice } from '@edgefax/core/air';
import { describeIssues, frameOfCast } from '@edgefax/core/internal';
import { createFrame, frameFromJson } from '@edgefax/core/pages';
import { type ScreenCommand, type ScreenNotice, type ScreenReply, screenRequestSchema } from '@edgefax/core/protocols';
import type { Screen } from '@edgefax/screen';
import { Carousel } from './carousel.ts';

const HOUR = 3_600_000;
/** How long a request that is waiting on the network may keep later ones waiting. */
const TURN_MS = 2000;

function startOf(start: ScreenNotice['start']): number {
  const clock = /^(\d\d?):(\d\d)$/.exec(String(start));
  if (start === undefined) return new Date().setMinutes(0, 0, 0);
  const time = clock ? new Date().setHours(Number(clock[1]), Number(clock[2]), 0, 0) : new Date(start).getTime();
  if (!(Math.abs(time) < 1e6 * HOUR)) throw new Error(`start: "${start}" is not a time`);
  return time;
}

function toNotice({ title, start, duration = 60 }: ScreenNotice): Notice {
  return { title, start: new Date(startOf(start)).toISOString(), duration };
}

/** Text from a transport may be JSON, and the original ttxcaster sends a command as a bare name. */
function unwrap(data: unknown): unknown {
  if (typeof data !== 'string') return data;
  if (/^\w+$/.test(data)) return { type: 'command', name: data };
  try {
    return unwrap(JSON.parse(data));
  } catch {
    throw new Error('it is not JSON');
  }
}

/** Carries out senders' requests in the order in which they came, whichever transport they came by. */
export class Controller {
  readonly carousel: Carousel;
  /** Counts the pages that senders have put up. */
  shows = 0;
  private readonly screen: Screen;
  private readonly broadcast: (reply: ScreenReply) => void;
  private queue: Promise<void> = Promise.resolve();
  private reported = '';

  constructor(screen: Screen, broadcast: (reply: ScreenReply) => void) {
    this.screen = screen;
    this.carousel = new Carousel(screen);
    this.broadcast = broadcast;
  }

  receive(data: unknown): void {
    this.queue = this.queue.then(() =>
      Promise.race([this.handle(data), new Promise<void>((resolve) => setTimeout(resolve, TURN_MS))]),
    );
  }

  /** Tells every sender the screen's state, if it has changed or `always`. */
  report(always = false): void {
    const { state } = this.screen;
    if (!always && JSON.stringify(state) === this.reported) return;
    this.reported = JSON.stringify(state);
    this.broadcast({ type: 'state', state });
  }

  private async handle(data: unknown): Promise<void> {
    let id: unknown;
    let error: string | undefined;
    try {
      const message = unwrap(data);
      id = (message as { id?: unknown } | null)?.id;
      const parsed = screenRequestSchema.safeParse(message);
      if (!parsed.success) throw new Error(describeIssues(parsed.error));
      await this.obey(parsed.data);
      await this.screen.drawn;
    } catch (thrown) {
      error = (thrown as Error).message;
      this.screen.complain(`Bad message: ${error}`);
    }
    if (typeof id === 'string') this.broadcast({ type: 'ack', id, state: this.screen.state, error });
  }

  private async obey(request: ReturnType<typeof screenRequestSchema.parse>): Promise<void> {
    const { screen } = this;
    if (request.type === 'display' || request.type === 'tune') {
      this.shows++;
      if (request.level) screen.set({ level: request.level });
    }
    switch (request.type) {
      case 'display':
        if (request.frames) return this.carousel.turn(request.frames.map(frameFromJson), request.context);
        return this.carousel.showStill(
          frameOfCast(request.page, (cause) => console.warn(cause), screen.tuned ? undefined : screen.frame),
        );
      case 'command':
        return this.command(request.name);
      case 'tune':
        this.carousel.stop();
        return screen.tune(request.service, request.page, request);
      case 'press':
        return screen.press(request.key);
      case 'notice':
        return screen.announce(toNotice(request));
      case 'state':
        return this.report(true);
      case 'set': {
        const { type, ...switches } = request;
        return screen.set(switches);
      }
    }
  }

  private async command(name: ScreenCommand): Promise<void> {
    if (name === 'clear') this.carousel.showStill(createFrame());
    else if (name === 'smoothmosaic' || name === 'blockmosaic') this.screen.set({ smooth: name === 'smoothmosaic' });
    else await this.screen.press(name);
  }
}

// Where a slideshow's pictures come from: a service's page, a file, or frames that a sender has given.

import { statSync, unwatchFile, watchFile } from 'node:fs';
import type { Client } from '@edgefax/client';
import { hasStatus } from '@edgefax/client';
import { typeset } from '@edgefax/core/compose';
import type { Level } from '@edgefax/core/display';
import { writePage } from '@edgefax/core/formats';
import { cycleSeconds, frameOnScreen, withLocalClocks } from '@edgefax/core/internal';
import {
  COLUMNS,
  createFrame,
  type Frame,
  type FrameContext,
  findLinked,
  frameToJson,
  pack,
} from '@edgefax/core/pages';
import { Link, relayAddress } from '@edgefax/transmitter';
import { type FilePage, fetchPage, readFilePage } from '../cast-page.ts';
import type { Picture } from './media-receiver.ts';

/** The most that the Default Media Receiver shows. */
const SIZE = { width: 1280, height: 720 };
/** As on any other screen. */
const LEVEL = '2.5';
const ALONE: FrameContext = { page: '100', linked: {} };
const WATCH_MS = 500;
/** The screen is blank for a second or two at each change, so frames that came faster could not be read. */
export const LEAST_SECONDS = 3;

export interface View {
  smooth: boolean;
  reveal: boolean;
  level?: Level | undefined;
}

export interface Slide {
  number: number;
  /** Until the next. Infinite if it waits for a key. */
  seconds: number;
  /** Changes when the picture does, clocks apart. */
  content: string;
  hasClock: boolean;
  picture(view: View): Picture;
}

export interface SlideSource {
  /** Never empty. */
  load(): Promise<Slide[]>;
  /** Returns a function that stops watching. */
  watch?(changed: () => void): () => void;
}

function draw(frame: Frame, { page, linked }: FrameContext, { level = LEVEL, ...view }: View): Picture {
  return writePage({ id: page, frames: [frame] }, 'png', { ...view, level, size: SIZE, findPage: findLinked(linked) });
}

function slideOf(frame: Frame, context = ALONE): Slide {
  return {
    number: frame.number,
    seconds: cycleSeconds(frame.cycle),
    content: JSON.stringify([frameToJson(frame), context.linked]),
    hasClock: false,
    picture: (view) => draw(frame, context, view),
  };
}

function absenceOf(page: string): Slide {
  const frame = createFrame();
  typeset(frame, [
    [9, `${' '.repeat(14)}\x03\x0dPage ${page}`],
    [12, `${' '.repeat(7)}\x06is not in this service.`],
  ]);
  return slideOf(frame);
}

/** The viewer gives a private page again with each tick of its header's clock, which is not worth a blink. */
export class SenderSlides implements SlideSource {
  private frame: Frame;
  private context: FrameContext;
  private changed: (() => void) | undefined;
  private timer: NodeJS.Timeout | undefined;
  private loadedAt = 0;

  constructor(frame: Frame, context = ALONE) {
    this.frame = frame;
    this.context = context;
  }

  /** Of frames that come faster than they can be read, only the latest is shown. */
  give(frame: Frame, context = ALONE): void {
    const isNew = contentOf(frame, context) !== contentOf(this.frame, this.context);
    this.frame = frame;
    this.context = context;
    if (isNew) this.timer ??= setTimeout(() => this.changed?.(), this.loadedAt + 1000 * LEAST_SECONDS - Date.now());
  }

  async load(): Promise<Slide[]> {
    clearTimeout(this.timer);
    [this.timer, this.loadedAt] = [undefined, Date.now()];
    return [
      {
        ...slideOf(this.frame),
        content: contentOf(this.frame, this.context),
        hasClock: true,
        picture: (view) => draw(this.frame, this.context, view),
      },
    ];
  }

  watch(changed: () => void): () => void {
    this.changed = changed;
    return () => clearTimeout(this.timer);
  }
}

const contentOf = ({ charset, codes, packets }: Frame, { linked }: FrameContext): string =>
  JSON.stringify([charset, pack(codes.subarray(COLUMNS)), packets, linked]);

/** A file has no service to give it a header, but its clocks keep this computer's time. */
function fileSlide(frame: Frame, context: FrameContext): Slide {
  const now = (): Frame => withLocalClocks(frame, Date.now());
  return {
    ...slideOf(frame, context),
    hasClock: pack(now().codes) !== pack(frame.codes),
    picture: (view) => draw(now(), context, view),
  };
}

/** A black picture from the server. */
export function blankSlides(server: string): SlideSource {
  return {
    load: async () => [{ ...slideOf(createFrame()), picture: () => `${server}/receiver/black.png?t=${Date.now()}` }],
  };
}

export function fileSlides(file: FilePage): SlideSource {
  const { path } = file;
  // Standard input and editor URLs cannot be read again.
  const isWatched = !path.includes('://') && statSync(path, { throwIfNoEntry: false })?.isFile();
  let isEdited = false;
  return {
    async load() {
      const { page, linked } = isEdited ? await readFilePage(path, file.page.id) : file;
      return page.frames.map((frame) => fileSlide(frame, { page: page.id, linked }));
    },
    watch(changed) {
      const listener = (): void => {
        isEdited = true;
        changed();
      };
      if (isWatched) watchFile(path, { interval: WATCH_MS }, listener);
      return () => unwatchFile(path, listener);
    },
  };
}

/** The television fetches a public page from `server` itself. A private one is drawn here, where the token is. */
export function serviceSlides(client: Client, server: string, service: string, id: string): SlideSource {
  const path = `/v1/services/${service}/pages/${id}`;
  const addressOf = (frame: Frame, { smooth, reveal, level = LEVEL }: View): string =>
    // The time keeps the device from showing a copy that it has cached.
    `${server}${path}/${frame.number}.png?size=${SIZE.width}x${SIZE.height}&live=1&smooth=${Number(smooth)}&reveal=${Number(reveal)}&level=${level}&t=${Date.now()}`;
  let watched = [id];
  async function load(): Promise<Slide[]> {
    const settings = await client.service(service).call('GET', '');
    const { page, linked } = await fetchPage(client, service, id);
    const context = settings.viewdata ? ALONE : { page: id, linked };
    watched = [id, ...Object.keys(linked)];
    const { header, viewdata, viewdataHeader, timeZone, carouselSeconds } = settings;
    return page.frames.map((frame) => {
      const slide = slideOf(frame, context);
      const viewdataSeconds = frame.viewdata?.carousel ? carouselSeconds : Number.POSITIVE_INFINITY;
      return {
        ...slide,
        seconds: viewdata ? viewdataSeconds : slide.seconds,
        content: [slide.content, header, viewdata, viewdataHeader, timeZone].join(),
        hasClock: true,
        picture: (view) =>
          settings.private
            ? draw(frameOnScreen(page, frame, settings, Date.now()), context, view)
            : addressOf(frame, view),
      };
    });
  }
  return {
    load: () =>
      load().catch((error) => {
        if (hasStatus(error, 404)) return [absenceOf(id)];
        throw error;
      }),
    watch(changed) {
      const link = new Link(() => relayAddress({ url: client.url, service }, { mode: 'watch' }), client.token, {
        // A change of settings names no page.
        message: (message) => {
          const isOurs =
            message.type === 'changed' &&
            (message.pages.length === 0 || message.pages.some((page) => watched.includes(page)));
          if (isOurs || message.type === 'hello') changed();
        },
        binary: () => undefined,
        down: changed,
      });
      return () => link.close();
    },
  };
}

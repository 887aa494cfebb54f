import {
  type AirSettings,
  type Caption,
  CEA608_FRAME_MS,
  Cea608Encoder,
  FRAME_MS,
  type Lines,
  TransportStream,
} from '@edgefax/core/air';
import type { OutputOptions } from '../options.ts';

/** Where T42 comes from, two fields at a time. */
export interface FrameSource {
  readonly lines: Lines;
  readonly settings: AirSettings | undefined;
  /** Undefined if the frame has not arrived. */
  nextFrame(time: number): Uint8Array | undefined;
}

/** The bytes of an output format, a frame of video at a time. */
export interface Producer {
  frameMs: number;
  next(time: number): Uint8Array | undefined;
  showCaption?(caption: Caption): void;
}

export function producerFor(format: OutputOptions['format'], source: FrameSource, pid?: number): Producer {
  if (format === 't42') return { frameMs: FRAME_MS, next: (time) => source.nextFrame(time) };
  if (format === 'cea608') {
    const encoder = new Cea608Encoder();
    return {
      frameMs: CEA608_FRAME_MS,
      next: () => encoder.nextFrame(),
      showCaption: (caption) => encoder.show(caption),
    };
  }
  const stream = new TransportStream(pid);
  return {
    frameMs: FRAME_MS,
    next(time) {
      const packets = source.nextFrame(time);
      return (
        packets && stream.encode(packets, source.lines, source.settings ?? { initialPage: '100', captionPage: '888' })
      );
    },
  };
}

import { type Frame, frameToJson } from '@edgefax/core/pages';

const contents = new WeakMap<Frame, string>();

/** All of a frame but its number, as JSON. Equal frames give equal text. */
export function contentOf(frame: Frame): string {
  let content = contents.get(frame);
  if (content === undefined) {
    const { number, ...rest } = frameToJson(frame);
    content = JSON.stringify(rest);
    contents.set(frame, content);
  }
  return content;
}

export const isSameFrame = (a: Frame, b: Frame | undefined): boolean =>
  a === b || (a.number === b?.number && contentOf(a) === contentOf(b));

export const isSameFrames = (a: readonly Frame[], b: readonly Frame[]): boolean =>
  a.length === b.length && a.every((frame, index) => isSameFrame(frame, b[index]));

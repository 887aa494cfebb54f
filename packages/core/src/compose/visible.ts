// Unicode has characters that take no room, and pictures that take several characters. A cell holds exactly one.

/** One emoji, with all its parts. Signs that teletext has, such as © and ↔, are not counted. */
export const EMOJI =
  /[\u{1f1e6}-\u{1f1ff}]{2}|(?![©®™↔])\p{Extended_Pictographic}(?:[\ufe0f\u{1f3fb}-\u{1f3ff}\u{e0020}-\u{e007f}]|\u200d\p{Extended_Pictographic})*/gu;

/** Without soft hyphens, joiners, marks of direction and the like. */
export const withoutInvisible = (text: string): string => text.replace(/\p{Cf}|[\ufe00-\ufe0f]|\u20e3|\u034f/gu, '');

/** One character for each thing that is seen. */
export const visible = (text: string): string =>
  withoutInvisible(text.normalize('NFC').replace(EMOJI, ([first]) => first));

/** In cells. */
export const lengthOf = (text: string): number => Array.from(text).length;

/** Spacing attributes as numbers, EN 300 706 table 26. The two colour codes take a colour 0-7 added to them. In text, use `CODE`. */
export const ATTRIBUTE = {
  textColour: 0x00,
  flash: 0x08,
  steady: 0x09,
  endBox: 0x0a,
  startBox: 0x0b,
  normalSize: 0x0c,
  doubleHeight: 0x0d,
  doubleWidth: 0x0e,
  doubleSize: 0x0f,
  mosaicColour: 0x10,
  conceal: 0x18,
  contiguous: 0x19,
  separated: 0x1a,
  switchSet: 0x1b,
  blackBackground: 0x1c,
  newBackground: 0x1d,
  hold: 0x1e,
  release: 0x1f,
} as const;

/** Colours 0 to 7. */
export const COLOUR_NAMES = ['black', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'white'] as const;

export const COLOUR = { black: 0, red: 1, green: 2, yellow: 3, blue: 4, magenta: 5, cyan: 6, white: 7 } as const;

/** Attributes as characters, for rows of text: `${CODE.yellow}${CODE.doubleHeight}Title`. Each takes a cell. */
export const CODE = {
  red: '\x01',
  green: '\x02',
  yellow: '\x03',
  blue: '\x04',
  magenta: '\x05',
  cyan: '\x06',
  white: '\x07',
  flash: '\x08',
  steady: '\x09',
  normalSize: '\x0c',
  doubleHeight: '\x0d',
  mosaicRed: '\x11',
  mosaicGreen: '\x12',
  mosaicYellow: '\x13',
  mosaicBlue: '\x14',
  mosaicMagenta: '\x15',
  mosaicCyan: '\x16',
  mosaicWhite: '\x17',
  conceal: '\x18',
  contiguous: '\x19',
  separated: '\x1a',
  blackBackground: '\x1c',
  newBackground: '\x1d',
  hold: '\x1e',
  release: '\x1f',
} as const;

export function isColourCode(code: number): boolean {
  return (code & ~0x17) === 0;
}

/** Whether a row is in mosaic mode after `code`, given its mode before. */
export function mosaicModeAfter(code: number, before: boolean): boolean {
  return isColourCode(code) ? code >= ATTRIBUTE.mosaicColour : before;
}

/** In mosaic mode, codes 40-5F stay letters. */
export function isMosaicCode(code: number): boolean {
  return (code & 0x20) !== 0;
}

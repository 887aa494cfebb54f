// From what was laid down to what is seen: colours swapped, and colour 8 resolved (EN 300 706 annex C.1).
import { SEXTANTS } from '../../charsets/sextants.ts';
import type { Cell, Flashing } from '../cell.ts';
import { FONT, PLAIN_FLASH } from './attributes.ts';
import type { Character } from './characters.ts';
import { SEE_THROUGH } from './colour-map.ts';
import type { Draft, Piece } from './surface.ts';

const FLASH_MODES = ['normal', 'inverse', 'colour'] as const;
const RISING = 4;
const DIGITS = '0123456789abcdefghijklmnopqrstuv';

export interface RowScene {
  rowColour: number;
  /** Whether it is a newsflash or a subtitle, whose boxes are all that hide the video. */
  isInset: boolean;
  hasFonts: boolean;
}

/** `column` is that of the character's origin. */
function flashingOf({ flashing, flashColumn }: Draft, column: number, otherColour: number): Flashing {
  const mode = FLASH_MODES[(flashing & 3) - 1];
  const rate = flashing >> 2;
  const steps = rate === RISING ? column - flashColumn : flashColumn - column;
  const phase = rate < RISING ? rate : 1 + (((steps % 3) + 3) % 3);
  return mode === 'colour' ? { mode, phase, colour: otherColour } : { mode, phase };
}

/** Gives a cell a character's dots, and as its `char` the mosaic whose blocks are where most dots are not background. */
function setDots(cell: Cell, { mode, width, values, colours }: NonNullable<Character['drcs']>, beneath: number): void {
  const height = values.length / width;
  const resolved = (colour: number): number => (colour === SEE_THROUGH ? beneath : colour);
  const shown = mode === 0 ? [0, 1] : colours.map(resolved);
  const background = mode === 0 ? 0 : cell.bg;
  const balance = [0, 0, 0, 0, 0, 0];
  const dots: string[] = [];
  for (let y = 0; y < height; y++) {
    const firstBlock = 2 * Math.floor((3 * y + 1.5) / height);
    let line = '';
    for (let x = 0; x < width; x++) {
      const dot = shown[values[y * width + x]];
      line += DIGITS[dot];
      balance[firstBlock + Number(2 * x >= width)] += dot === background ? -1 : 1;
    }
    dots.push(line);
  }
  cell.char = SEXTANTS[balance.reduce((blocks, lit, block) => blocks | (Number(lit >= 0) << block), 0)];
  cell.drcs = { mode, dots };
  if (mode === 0 || cell.flashing?.mode !== 'colour') return;
  cell.drcs.flashed = dots.map((line, y) =>
    line.replace(/./g, (_, x: number) => DIGITS[resolved(colours[values[y * width + x]] ^ 8)]),
  );
}

export function cellOf({ draft, height, width }: Piece, column: number, scene: RowScene): Cell {
  const { character, invert, boxed, conceal, flashing, underline } = draft;
  const { char, kind, drcs } = character;
  // A box in an ordinary page is a window: there, colour 8 goes through the row colour to the video.
  const beneath = boxed === scene.isInset ? scene.rowColour : SEE_THROUGH;
  const resolved = (colour: number): number => (colour === SEE_THROUGH ? beneath : colour);
  const ink = invert ? draft.paper : draft.ink;
  const bg = resolved(invert ? draft.ink : draft.paper);
  const flash = (flashing & 3) > 0;
  const separated = kind === 'mosaic' && char !== ' ' && (draft.separated || underline);
  const cell: Cell = { char, fg: resolved(ink), bg, flash, conceal, boxed, separated, height, width };
  if (flash && flashing !== PLAIN_FLASH)
    cell.flashing = flashingOf(draft, width === 'right' ? column - 1 : column, resolved(ink ^ 8));
  if (drcs) setDots(cell, drcs, beneath);
  if (kind !== 'letter') return cell;
  const font = scene.hasFonts ? draft.font : 0;
  if (underline) cell.underline = true;
  if (font & FONT.bold) cell.bold = true;
  if (font & FONT.italic) cell.italic = true;
  if (font & FONT.proportional) cell.proportional = true;
  return cell;
}

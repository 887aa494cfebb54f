// Lays a frame down on a surface: Level 1 with the active lists, then adaptive and passive objects (EN 300 706 clause 13).
import { g0Of } from '../../charsets/designation.ts';
import { COLUMNS, type Frame, ROWS, rowOf, SPACE } from '../../model/frame.ts';
import { ATTRIBUTE_MODE, type Mark } from '../../packets/triplet-list.ts';
import { allowsDoubleHeight } from '../row.ts';
import { ALL_COLUMNS, PANEL_COLUMNS } from './areas.ts';
import { type Attributes, changeOf, EnhancedPen } from './attributes.ts';
import { type Character, type Characters, NO_CHARACTER } from './characters.ts';
import { fontsOf, type MarksByPlace, placesOf } from './marks.ts';
import type { Presentation } from './presentation.ts';
import { type Area, draftOf, placeOf, Surface } from './surface.ts';

const NO_CODES = new Uint8Array(ALL_COLUMNS).fill(SPACE);
const PASSIVE_COLOURS = { firstInk: 0, firstPaper: 0, opening: 0 };

/** What a list's triplets have set so far. */
interface Writer {
  attributes: Partial<Attributes>;
  charset: number;
  font?: number;
}

export class Compositor {
  readonly surface: Surface;
  private readonly presentation: Presentation;
  private readonly characters: Characters;
  private readonly sets: readonly [string, string];

  constructor(presentation: Presentation, characters: Characters) {
    this.presentation = presentation;
    this.characters = characters;
    this.surface = new Surface(presentation.left, presentation.right);
    this.sets = [g0Of(presentation.charsets[0]), g0Of(presentation.charsets[1])];
  }

  /** Fills every place. The marks' attributes last to the end of their row, unless a code or another mark replaces them. */
  layPage(frame: Frame, marks: MarksByPlace): void {
    const fonts = fontsOf(marks);
    const [page, ...panels] = this.surface.areas;
    let isHidden = false;
    for (let row = 0; row < ROWS; row++) {
      isHidden = this.layRow(row, page, isHidden ? undefined : rowOf(frame.codes, row), marks, fonts);
      for (const panel of panels) this.layRow(row, panel, NO_CODES, marks, fonts);
    }
  }

  /** Its changes last to its last mark in each row. What it does not change is left as the page has it. */
  layAdaptive(marks: MarksByPlace): void {
    const { surface } = this;
    const fonts = fontsOf(marks);
    const places = placesOf(marks);
    const writer: Writer = { attributes: {}, charset: this.characters.defaultCharset };
    surface.nextLayer();
    for (const [index, start] of places.entries()) {
      const row = Math.floor(start / ALL_COLUMNS);
      const isLastInRow = !(places[index + 1] < placeOf(row + 1, 0));
      for (let at = start; at < (isLastInRow ? start + 1 : places[index + 1]); at++) {
        const column = at % ALL_COLUMNS;
        const placed = this.obey(marks.get(at), column, writer);
        const area = surface.areaAt(column);
        if (!area) continue;
        const { height, width } = surface.pieces[at];
        // Unless it has a size of its own, it can change a large character only at its origin.
        if (writer.attributes.tall === undefined && (height === 'bottom' || width === 'right')) continue;
        const beneath = surface.drafts[at];
        const character = placed ?? beneath.character;
        const separated = beneath.separated && !placed;
        const font = fonts.get(at) ?? beneath.font;
        surface.write(row, column, area, { ...beneath, separated, ...writer.attributes, character, font });
      }
      if (isLastInRow) writer.attributes = {};
    }
  }

  /** It takes nothing from the page, and shows only where it puts a character. Its attributes last from row to row. */
  layPassive(marks: MarksByPlace): void {
    const { surface } = this;
    const pen = new EnhancedPen(PASSIVE_COLOURS);
    const writer: Writer = { attributes: pen, charset: this.characters.defaultCharset };
    surface.nextLayer();
    for (const at of placesOf(marks)) {
      const row = Math.floor(at / ALL_COLUMNS);
      const column = at % ALL_COLUMNS;
      const placed = this.obey(marks.get(at), column, writer);
      const area = surface.areaAt(column);
      if (placed && area) surface.write(row, column, area, draftOf(pen, placed, writer.font ?? 0));
    }
  }

  /** Without codes, it is a row that double height hides. Returns whether it hides the next. */
  private layRow(
    row: number,
    area: Area,
    codes: Uint8Array | undefined,
    marks: MarksByPlace,
    fonts: Map<number, number>,
  ): boolean {
    const { surface } = this;
    const { firstInk, firstPaper, substitutesBlack, rowColours } = this.presentation;
    const opening = substitutesBlack || area.first >= COLUMNS ? rowColours[row] : firstPaper;
    const pen = new EnhancedPen({ firstInk, firstPaper, opening });
    const writer: Writer = { attributes: pen, charset: this.characters.defaultCharset };
    // A left panel that is narrower than its area still has the attributes that were set in the part not shown.
    const start = area === surface.areas[2] && area.first < area.end ? ALL_COLUMNS - PANEL_COLUMNS : area.first;
    for (let column = start; column < area.end; column++) {
      const at = placeOf(row, column);
      const code = codes?.[column] ?? SPACE;
      if (code < SPACE) pen.setAt(code);
      const placed = this.obey(marks.get(at), column, writer);
      if (column < area.first) continue;
      const char = pen.write(code, this.sets);
      const isMosaic = pen.showsMosaic(code);
      if (codes || placed) {
        const draft = draftOf(pen, placed ?? { char, kind: isMosaic ? 'mosaic' : 'letter' }, fonts.get(at) ?? 0);
        draft.separated = !placed && isMosaic && pen.heldSeparated;
        surface.write(row, column, area, draft);
      } else {
        const above = surface.pieces[at - ALL_COLUMNS].draft;
        surface.write(row, column, area, { ...above, character: NO_CHARACTER, tall: false, wide: false });
      }
      if (code < SPACE) pen.setAfter(code, codes?.[column + 1], allowsDoubleHeight(row));
    }
    return pen.hidesNextRow;
  }

  /** Acts on the marks at one place, and returns the last character that they place. */
  private obey(marks: Mark[] | undefined, column: number, writer: Writer): Character | undefined {
    if (!marks) return undefined;
    let placed: Character | undefined;
    for (const mark of marks) {
      Object.assign(writer.attributes, changeOf(mark, column));
      if (mark.mode === ATTRIBUTE_MODE.font) writer.font = mark.data & 7;
      writer.charset = this.characters.charsetAfter(mark, writer.charset);
      placed = this.characters.placedBy(mark, writer.charset) ?? placed;
    }
    return placed;
  }
}

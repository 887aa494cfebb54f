import type { Rectangle } from '@edgefax/core/compose';
import type { FindPage } from '@edgefax/core/display';
import { isSameCodes, withCodesKept } from '@edgefax/core/internal';
import type { Frame, Page } from '@edgefax/core/pages';
import { keptInFrame, type Position, rectangleBetween } from './frame/area.ts';
import type { PageContext } from './frame/extension.ts';
import { isSameFrames } from './frame/identity.ts';
import { History, type Snapshot } from './history.ts';
import { originsOf } from './merge/match.ts';
import type { Painted } from './paint/repaint.ts';
import { Refused } from './refused.ts';

/** With `codes`, keys write codes as they are. With any other tool the editor is in paint mode, and places them itself. */
export const TOOLS = [
  'codes',
  'text',
  'select',
  'pencil',
  'brush',
  'rubber',
  'line',
  'rectangle',
  'ellipse',
  'fill',
] as const;
export type Tool = (typeof TOOLS)[number];

export interface Brush {
  tool: Tool;
  colour: number;
  /** Across the brush and the rubber, in mosaic blocks. */
  size: number;
  isFilled: boolean;
  isSeparated: boolean;
}

/** What an edit leaves: the subpage, and whatever else it has to say. */
export interface Outcome extends Partial<Painted> {
  frame: Frame;
  note?: string | undefined;
  cursor?: Position;
}

const UNMET = 'Teletext needs a cell for each change of colour, so the marked cells are not quite as you asked.';
const HEADER_AND_MESSAGE = 'A viewdata frame has rows 1 to 22 to draw in. The service writes the others.';

/** A page that is being edited, and the state of the person editing it. */
export class Editor {
  id: string;
  frames: readonly Frame[];
  /** Which of them is in hand. */
  index = 0;
  cursor: Position = { row: 1, column: 0 };
  /** The column that the cursor was last put in, which Shift+Enter goes back to. */
  margin = 0;
  /** The corner of the selection that is opposite the cursor, if there is one. */
  anchor: Position | undefined;
  brush: Brush = { tool: 'codes', colour: 7, size: 3, isFilled: false, isSeparated: false };
  isInserting = false;
  /** Whether Esc has been pressed, and the next key is a command. */
  isEscaped = false;
  /** The subpage as a stroke that is still going on would leave it. */
  preview: Frame | undefined;
  /** About the last edit: what to tell its author, and the cells to point at. */
  note = '';
  unmet: readonly number[] = [];
  findPage: FindPage = () => undefined;
  readonly history = new History();
  private readonly listeners: (() => void)[] = [];

  constructor({ id, frames }: Page) {
    this.id = id;
    this.frames = frames;
  }

  get frame(): Frame {
    return this.frames[this.index];
  }

  get page(): Page {
    return { id: this.id, frames: [...this.frames] };
  }

  get around(): PageContext {
    return { page: this.id, findPage: this.findPage };
  }

  get isPainting(): boolean {
    return this.brush.tool !== 'codes';
  }

  get selection(): Rectangle | undefined {
    return this.anchor && rectangleBetween(this.anchor, this.cursor);
  }

  /** The selection, or else the cell under the cursor. */
  get area(): Rectangle {
    return rectangleBetween(this.anchor ?? this.cursor, this.cursor);
  }

  /** Called after any change at all. */
  listen(listener: () => void): void {
    this.listeners.push(listener);
  }

  changed(): void {
    for (const listener of this.listeners) listener();
  }

  say(note: string, unmet: readonly number[] = []): void {
    this.note = note || (unmet.length > 0 ? UNMET : '');
    this.unmet = unmet;
    this.changed();
  }

  setBrush(changes: Partial<Brush>): void {
    this.brush = { ...this.brush, ...changes };
    this.changed();
  }

  moveTo(place: Position, isSelecting = false): void {
    this.anchor = isSelecting ? (this.anchor ?? this.cursor) : undefined;
    this.cursor = keptInFrame(place);
    this.margin = this.cursor.column;
    this.say('');
  }

  turnTo(index: number): void {
    this.index = (index + this.frames.length) % this.frames.length;
    this.say('');
  }

  /** Changes the subpage in hand, as one step to undo. An edit that is refused changes nothing, and says why. */
  edit(change: (frame: Frame) => Frame | Outcome): void {
    this.attempt(() => {
      const result = change(this.frame);
      const { frame, note = '', unmet = [], cursor = this.cursor } = 'codes' in result ? { frame: result } : result;
      const kept = isSameCodes(frame.codes, this.frame.codes) ? frame : withCodesKept(frame, this.id);
      const frames = this.frames.map((each, at) => (at === this.index ? kept : each));
      this.commit({ frames, index: this.index, cursor: keptInFrame(cursor) });
      this.say(isSameCodes(kept.codes, frame.codes) ? note : HEADER_AND_MESSAGE, unmet);
    });
  }

  /** Changes the list of subpages, or all of them, and turns to one. */
  editPage(change: (page: Page) => readonly Frame[], index = this.index, group?: string): void {
    this.attempt(() => {
      const frames = change(this.page);
      this.commit({ frames, index: Math.max(0, Math.min(index, frames.length - 1)), cursor: this.cursor }, group);
      this.say('');
    });
  }

  undo(): void {
    this.restore(this.history.undo(this.id, this.frames));
  }

  redo(): void {
    this.restore(this.history.redo(this.id, this.frames));
  }

  /** Takes frames that have someone else's changes in them. That is no step to undo. Returns whether the subpage in hand has gone. */
  receive(frames: readonly Frame[]): boolean {
    if (isSameFrames(frames, this.frames)) return false;
    const moved = originsOf(this.frames, frames).indexOf(this.index);
    this.index = moved < 0 ? Math.min(this.index, frames.length - 1) : moved;
    this.frames = frames;
    this.changed();
    return moved < 0;
  }

  private attempt(work: () => void): void {
    this.preview = undefined;
    try {
      work();
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
      this.say(error.message, error.cells);
    }
  }

  private commit(after: Snapshot, group?: string): void {
    const { frames, index, cursor } = this;
    if (isSameFrames(after.frames, frames)) Object.assign(this, after, { frames });
    else {
      this.history.record({ frames, index, cursor }, after, group);
      Object.assign(this, after);
    }
  }

  private restore(snapshot: Snapshot | undefined): void {
    if (snapshot) Object.assign(this, snapshot, { index: Math.min(snapshot.index, snapshot.frames.length - 1) });
    this.anchor = undefined;
    this.say('');
  }
}

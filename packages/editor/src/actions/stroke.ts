// What a mouse, a finger or a pen does, from the press to the release.
import { codeOfBlocks } from '@edgefax/core/internal';
import type { Frame } from '@edgefax/core/pages';
import type { Editor } from '../editor.ts';
import { cellAt, keptInFrame } from '../frame/area.ts';
import { blocksAt, withCodes } from '../frame/codes.ts';
import { BlockGrid, type Paint, positionUnder } from '../paint/block-grid.ts';
import type { Painted } from '../paint/repaint.ts';
import { ellipse, flood, line, type Point, rectangle, trail } from '../paint/shapes.ts';
import { Refused } from '../refused.ts';

export interface Stroke {
  move(point: Point): void;
  end(): void;
  cancel(): void;
}

const IN_THE_WAY = 'The marked cells are not quite as you drew: a change of colour needs a cell, and text is kept.';

/** Moves the cursor, and selects if it goes on to another cell. */
function selecting(editor: Editor, start: Point, isExtending: boolean): Stroke {
  const first = cellAt(keptInFrame(positionUnder(start)));
  editor.moveTo(positionUnder(start), isExtending);
  return {
    move(point) {
      const place = keptInFrame(positionUnder(point));
      if (editor.anchor || cellAt(place) !== first) editor.moveTo(place, true);
    },
    end() {},
    cancel() {},
  };
}

/** It is drawn afresh on the subpage at each move, so that nothing it passes over on its way is lost. */
function drawing(editor: Editor, start: Point, draw: (frame: Frame, path: Point[]) => Painted): Stroke {
  const path = [start];
  const result = (frame: Frame): Painted & { note: string } => {
    const painted = draw(frame, path);
    return { ...painted, note: painted.unmet.length > 0 ? IN_THE_WAY : '' };
  };
  function show(): void {
    try {
      const { frame, note, unmet } = result(editor.frame);
      editor.preview = frame;
      editor.say(note, unmet);
    } catch (error) {
      if (!(error instanceof Refused)) throw error;
    }
  }
  editor.anchor = undefined;
  show();
  return {
    move(point) {
      const last = path[path.length - 1];
      if (point.x === last.x && point.y === last.y) return;
      path.push(...line(last, point).slice(1));
      if (editor.brush.tool !== 'fill') show();
    },
    end: () =>
      editor.edit((frame) => {
        const cursor = editor.isPainting ? editor.cursor : positionUnder(path[path.length - 1]);
        return { ...result(frame), cursor };
      }),
    cancel() {
      editor.preview = undefined;
      editor.say('');
    },
  };
}

/** Among codes, the first block decides whether the stroke sets or clears, and only mosaics are touched. */
function toggled(frame: Frame, path: Point[]): Painted {
  const grid = new BlockGrid(frame);
  const changes = new Map<number, number>();
  let isSetting: boolean | undefined;
  for (const { place, block } of path.flatMap((point) => grid.blockAt(point) ?? [])) {
    const blocks = changes.get(cellAt(place)) ?? blocksAt(frame, place);
    if (blocks === undefined) continue;
    isSetting ??= !((blocks >> block) & 1);
    changes.set(cellAt(place), isSetting ? blocks | (1 << block) : blocks & ~(1 << block));
  }
  return {
    frame: withCodes(frame, new Map([...changes].map(([cell, blocks]) => [cell, codeOfBlocks(blocks)]))),
    unmet: [],
  };
}

/**
 * A fill does not spill into the header or the Fastext prompts. Nor does it leak round a shape through column 0, which
 * nothing can colour.
 */
function filled(grid: BlockGrid, { x, y }: Point): Point[] {
  const isFillable = (point: Point): boolean =>
    point.x >= 2 && ((point.y >= 3 && point.y < 72) || positionUnder(point).row === positionUnder({ x, y }).row);
  return flood({ x: Math.max(2, x), y }, (point) => (isFillable(point) ? grid.colourAt(point) : undefined));
}

function painted({ brush }: Editor, frame: Frame, path: Point[], isRubbing: boolean): Painted {
  const { tool, colour, size, isFilled, isSeparated } = brush;
  const grid = new BlockGrid(frame);
  const first = path[0];
  const last = path[path.length - 1];
  const shapes: Partial<Record<typeof tool, () => Point[]>> = {
    pencil: () => path,
    line: () => line(first, last),
    rectangle: () => rectangle(first, last, isFilled),
    ellipse: () => ellipse(first, last, isFilled),
    fill: () => filled(grid, first),
  };
  const points = shapes[tool]?.() ?? trail(path, size);
  const goesBehind = tool === 'fill' || (isFilled && (tool === 'rectangle' || tool === 'ellipse'));
  const paint: Paint = tool === 'rubber' || isRubbing ? 'rubber' : { colour, isSeparated, goesBehind };
  return grid.paint(points, paint);
}

export function beginStroke(editor: Editor, start: Point, { isExtending = false, isRubbing = false } = {}): Stroke {
  const { tool } = editor.brush;
  editor.isEscaped = false;
  if (tool === 'text' || tool === 'select' || isExtending) return selecting(editor, start, isExtending);
  if (tool !== 'codes') return drawing(editor, start, (frame, path) => painted(editor, frame, path, isRubbing));
  const found = new BlockGrid(editor.frame).blockAt(start);
  const isMosaic = found && blocksAt(editor.frame, found.place) !== undefined;
  return isMosaic ? drawing(editor, start, toggled) : selecting(editor, start, false);
}

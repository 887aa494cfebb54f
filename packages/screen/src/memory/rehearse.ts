import { decodeFrame } from '@edgefax/core/display';
import type * as Enhanced from '../enhanced.ts';
import type { Painter, PaintView } from '../painter.ts';
import { rehearseUnseen } from '../rehearsal.ts';
import type { Holding } from './holding.ts';

/** How many pages are drawn of each kind. */
const PAGES = { plain: 40, enhanced: 20 };
const VIEW: PaintView = { smooth: true };

/** Evenly through a list. A short one gives some more than once. */
const spread = (ids: string[], count: number): string[] =>
  Array.from({ length: ids.length && count }, (_, at) => ids[Math.floor((at * ids.length) / count)]);

function* steps(holding: Holding, painter: Painter, enhancer?: typeof Enhanced): Generator<unknown> {
  for (const id of spread([...holding.pages.keys()], PAGES.plain)) {
    const frame = holding.page(id, 1)?.frames[0];
    yield frame && painter.paint(decodeFrame(frame), VIEW);
  }
  if (!enhancer) return;
  for (const id of spread(holding.enhancedIds(), PAGES.enhanced)) {
    const page = holding.page(id, 1);
    const display = page && enhancer.displayIn(page.frames[0], '2.5', { page: id, linked: page.linked });
    yield display && painter.paintPicture(enhancer.sceneOf(display).at(VIEW, undefined).picture, VIEW);
  }
}

export const rehearse = (holding: Holding, enhancer: typeof Enhanced | undefined): void =>
  rehearseUnseen((painter) => steps(holding, painter, enhancer));

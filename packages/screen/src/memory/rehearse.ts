// Until the browser has compiled the code that smooths and paints, a page of mosaics takes several frames. So some pages
// are drawn beforehand, where nobody sees them.
import { decodeFrame } from '@edgefax/core/display';
import { Painter } from '../painter.ts';
import type { Holding } from './holding.ts';

const PAGES = 40;
const GAP_MS = 15;

export function rehearse(holding: Holding): void {
  const all = [...holding.pages.keys()];
  const ids = all.filter((_, at) => at % Math.ceil(all.length / PAGES) === 0);
  const painter = new Painter(Object.assign(document.createElement('canvas'), { width: 240, height: 200 }));
  function next(): void {
    const frame = holding.page(ids.pop() ?? '')?.frames[0];
    if (frame) painter.paint(decodeFrame(frame), { smooth: true });
    if (ids.length > 0) setTimeout(next, GAP_MS);
  }
  setTimeout(next, GAP_MS);
}

// A browser runs code several times slower until it has compiled it. So drawing is done beforehand, where nobody sees it.
import { Painter } from './painter.ts';

const GAP_MS = 10;

/** Takes a step at a time, so that no key waits for long. */
export function rehearseUnseen(stepsWith: (painter: Painter) => Iterator<unknown>): void {
  const steps = stepsWith(new Painter(Object.assign(document.createElement('canvas'), { width: 240, height: 200 })));
  const next = (): unknown => steps.next().done || setTimeout(next, GAP_MS);
  setTimeout(next, GAP_MS);
}

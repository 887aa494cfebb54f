// What Edgefax's own packages share. It is promised to nobody, and may change in any release.
export { tunedFrame } from './display/live.ts';
export { parseSize, SIZE_RULE } from './drawing/television.ts';
export { cycleSeconds } from './model/frame.ts';
export { frameOnScreen } from './screen/on-screen.ts';

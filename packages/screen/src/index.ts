export { Display } from './display.ts';
export { keyOf } from './keys.ts';
export { messageFrame } from './messages.ts';
export { PageLayer } from './page-layer.ts';
export { Painter, type PaintView } from './painter.ts';
export { type LoadCaller, Screen } from './screen.ts';
export { Service } from './service.ts';
export { Tuner } from './tuner.ts';

export { causeOf, Failure } from '@edgefax/core/internal';
export { doctor, type Finding, reportFindings } from './doctor/index.ts';
export { Link, type LinkEvents } from './link.ts';
export type { Log } from './log.ts';
export * from './options.ts';
export { aborted, play } from './output/play.ts';
export { type FrameSource, producerFor } from './output/producer.ts';
export { stopSignal } from './signals.ts';
export { relayAddress, transmit } from './transmit.ts';

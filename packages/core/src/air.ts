// The packet stream: making it, converting it and checking it.

export type { Output } from './air/lines.ts';
export { Monitor, type MonitorReport } from './air/monitor/monitor.ts';
export { PageFilter } from './air/monitor/page-filter.ts';
export { CEA608_FRAME_MS, Cea608Encoder } from './air/outputs/cea608.ts';
export { MAX_DVB_LINES, TransportStream } from './air/outputs/transport-stream.ts';
export { type AirFrame, type AirPage, type AirSettings, toAirPage, toAirSettings } from './air/page.ts';
export { Replica } from './air/replica.ts';
export { FIELD_MS, FIELDS_PER_SECOND, FRAME_MS, type Lines, Scheduler } from './air/scheduler.ts';
export { Station } from './air/station.ts';
export type { Update } from './air/update.ts';
export type { Caption, Cue, Notice } from './model/announcements.ts';
export { encodeFrame } from './packets/encode.ts';
export { PACKET_SIZE, packetsIn } from './packets/packet.ts';

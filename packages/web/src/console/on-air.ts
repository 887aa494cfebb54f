import { Monitor, type MonitorReport, PACKET_SIZE, packetsIn } from '@edgefax/core/air';
import { concatenate } from '@edgefax/core/internal';
import { create } from '../dom.ts';
import type { Context, Section } from './api.ts';
import { attempt, table } from './parts.ts';

const REDRAW_MS = 500;
/** The live stream keeps a Durable Object awake, so a forgotten tab must not hold it. */
const WATCH_MINUTES = 10;

function rowsOf(report: MonitorReport): string[][] {
  const { lastHeader, errors, pdc, epg } = report;
  const cycles = Object.entries(report.cycleSeconds).map(([magazine, seconds]) => `${magazine}: ${seconds} s`);
  return [
    ['Packets', `${report.packets}, at ${report.packetsPerFrame} a frame`],
    ['Pages', String(report.pages)],
    ['Last header', lastHeader ? `P${lastHeader.page} ${lastHeader.text}` : ''],
    ['Status text', report.statusText ?? ''],
    ['Network', report.networkName ?? report.networkCode ?? ''],
    ['Time', report.time ?? ''],
    [
      'Programme label',
      pdc?.pil ? `${pdc.pil.day}/${pdc.pil.month} ${pdc.pil.hour}:${String(pdc.pil.minute).padStart(2, '0')}` : 'none',
    ],
    [`EPG page ${epg.page}`, `${epg.pages} sent, ${epg.packets} packets`],
    ['Errors', `${errors.corrected} corrected, ${errors.hamming} Hamming, ${errors.parity} parity`],
    ['Cycle of each magazine', cycles.join(', ')],
  ];
}

async function follow({ client, signal }: Context, show: (report: MonitorReport) => void): Promise<void> {
  const { body } = await client.open('/stream.t42', {}, signal);
  const monitor = new Monitor();
  const reader = (body as ReadableStream<Uint8Array>).getReader();
  const started = Date.now();
  let rest: Uint8Array = new Uint8Array();
  let drawn = 0;
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const bytes = concatenate([rest, chunk.value]);
    for (const packet of packetsIn(bytes)) monitor.add(packet);
    rest = bytes.subarray(bytes.length - (bytes.length % PACKET_SIZE));
    if (Date.now() - drawn < REDRAW_MS) continue;
    drawn = Date.now();
    show(monitor.report());
    if (drawn - started > WATCH_MINUTES * 60_000) await reader.cancel();
  }
  throw new Error('The monitor has stopped. Reload the page to watch again.');
}

export const onAir: Section = async (context) => {
  const figures = create('div', {}, 'Tuning in…');
  const show = (report: MonitorReport): void =>
    figures.replaceChildren(table(['The live stream', ''], rowsOf(report), ''));
  attempt(() => follow(context, show).catch((error) => (context.signal.aborted ? undefined : Promise.reject(error))));
  return [figures];
};

// Chromium's own account of each input event, from its time stamp until the frame that answers it has been composited.
import type { Browser, Page as Tab } from 'playwright-core';

interface TraceEvent {
  name: string;
  ph: string;
  pid: number;
  ts: number;
  id2?: { local?: string };
  args: { event_latency?: { event_type: string } };
}

/** An event or a frame. Times are in microseconds. */
interface Span {
  /** An event's, such as `KEY_PRESSED`. A frame has none. */
  type: string | undefined;
  start: number;
  end: number;
  /** When each stage began. */
  stages: Record<string, number>;
}

export interface Trace {
  events: Span[];
  /** Only those that were shown. */
  frames: Span[];
  /** When the page called `performance.mark('painted')`. */
  paints: number[];
}

const SPANS = ['EventLatency', 'PipelineReporter'];
const SHOWN = 'SubmitCompositorFrameToPresentationCompositorFrame';

function spansIn(events: TraceEvent[]): Span[] {
  const spans: Span[] = [];
  const open = new Map<string, Span>();
  for (const { name, ph, pid, ts, id2, args } of events) {
    const track = `${pid} ${id2?.local}`;
    const span = open.get(track);
    if (ph === 'b' && SPANS.includes(name)) {
      spans.push({ type: args.event_latency?.event_type, start: ts, end: Infinity, stages: {} });
      open.set(track, spans[spans.length - 1]);
    } else if (span && ph === 'b') span.stages[name] = ts;
    else if (span && ph === 'e' && SPANS.includes(name)) span.end = ts;
  }
  return spans;
}

export async function traceOf(browser: Browser, tab: Tab, act: () => Promise<void>): Promise<Trace> {
  await browser.startTracing(tab, { categories: ['benchmark', 'blink.user_timing'] });
  await act();
  const traced: TraceEvent[] = JSON.parse((await browser.stopTracing()).toString()).traceEvents;
  const spans = spansIn(traced.sort((a, b) => a.ts - b.ts));
  const frames = spans.filter(({ type, stages }) => type === undefined && SHOWN in stages);
  if (frames.length === 0) throw new Error('This Chromium’s trace has no frames under the names that are known here.');
  const paints = traced.filter(({ name }) => name === 'painted').map(({ ts }) => ts);
  return { events: spans.filter(({ type }) => type !== undefined), frames, paints };
}

function keysOf({ events }: Trace, count: number): Span[] {
  const found = events.filter(({ type }) => type === 'KEY_PRESSED');
  if (found.length !== count) throw new Error(`${found.length} of ${count} keys were traced.`);
  return found;
}

/** Of each key, in milliseconds. NaN for one that changed nothing which is shown. */
export function latenciesOf(trace: Trace, count: number): number[] {
  return keysOf(trace, count).map(({ start, end, stages }) => (SHOWN in stages ? (end - start) / 1000 : Number.NaN));
}

/** The same, but as far as the frame that has the next paint, however long that is in coming. */
export function paintLatenciesOf(trace: Trace, count: number): number[] {
  return keysOf(trace, count).map(({ start }) => {
    const painted = trace.paints.find((time) => time > start) ?? Infinity;
    return ((trace.frames.find(({ stages }) => stages.Commit > painted)?.end ?? Infinity) - start) / 1000;
  });
}

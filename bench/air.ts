import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packetsIn } from '@edgefax/core/air';
import { readHeader } from '../packages/core/src/packets/header.ts';
import { hex, rowNumberOf } from '../packages/core/src/packets/packet.ts';
import type { Figure } from './figure.ts';
import { edgefax, FOLDER, outputOf } from './setting.ts';

/** By page, the seconds between one sending and the next, at 16 lines a field. */
function gapsIn(stream: Uint8Array): Map<string, number[]> {
  const last = new Map<string, number>();
  const gaps = new Map<string, number[]>();
  for (const [index, packet] of [...packetsIn(stream)].entries()) {
    const page = rowNumberOf(packet) === 0 ? hex(readHeader(packet)?.page ?? 0xff, 3) : 'FF';
    if (page.endsWith('FF')) continue;
    if (last.has(page)) gaps.set(page, [...(gaps.get(page) ?? []), (index - (last.get(page) ?? 0)) / 800]);
    last.set(page, index);
  }
  return gaps;
}

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
/** Someone who asks at a random moment is more likely to land in a long gap. */
const waitOf = (gaps: number[]): number => sum(gaps.map((gap) => gap * gap)) / (2 * sum(gaps));

function figuresOf(stream: Uint8Array): number[] {
  const gaps = gapsIn(stream);
  const decimal = [...gaps].filter(([page]) => /^\d+$/.test(page)).map(([, list]) => waitOf(list));
  return [sum(decimal) / decimal.length, waitOf(gaps.get('100') ?? [])];
}

export async function air(): Promise<Figure[]> {
  const ours = figuresOf(await outputOf(edgefax(['stream', FOLDER, '--seconds', '120', '--fast'])));
  const capture = join(FOLDER, '../captures/vbit2-teefax-30s.t42');
  const theirs = existsSync(capture) ? figuresOf(readFileSync(capture)) : undefined;
  return ['Mean wait for any page', 'Mean wait for page 100'].map((name, index) => ({
    name,
    ours: `${ours[index].toFixed(1)} s`,
    beside: theirs ? `vbit2: ${theirs[index].toFixed(1)} s` : '',
  }));
}

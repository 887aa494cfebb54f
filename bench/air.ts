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
  const of = (pattern: RegExp): number[][] => [...gaps].filter(([page]) => pattern.test(page)).map(([, list]) => list);
  const decimal = of(/^\d+$/);
  return [
    sum(decimal.map(waitOf)) / decimal.length,
    waitOf(gaps.get('100') ?? []),
    Math.max(...decimal.flat()),
    Math.max(...of(/[A-F]/).flat()),
  ];
}

export async function air(): Promise<Figure[]> {
  const ours = figuresOf(await outputOf(edgefax(['stream', FOLDER, '--seconds', '120', '--fast'])));
  const capture = join(FOLDER, '../captures/vbit2-teefax-30s.t42');
  const theirs = existsSync(capture) ? figuresOf(readFileSync(capture)) : undefined;
  const targets = {
    'Mean wait for a page on air': 4.5,
    'Mean wait for page 100': 1,
    'Longest gap': 12,
    'Longest gap, hex pages': 15,
  };
  return Object.entries(targets).map(([name, most], index) => ({
    name,
    ours: `${ours[index].toFixed(2)} s`,
    beside: theirs && `a 30 s recording of vbit2: ${theirs[index].toFixed(2)} s`,
    target: `≤ ${most} s`,
    met: ours[index] <= most,
  }));
}

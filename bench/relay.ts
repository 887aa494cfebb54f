import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { codesOfText } from '@edgefax/core/pages';
import WebSocket from 'ws';
import { withParity } from '../packages/core/src/packets/hamming.ts';
import { type Figure, median, timed } from './figure.ts';
import { usageOf } from './processes.ts';
import { importInto, put, until, withServer } from './setting.ts';

const NODE_18 = 'test/node18/node_modules/node/bin/node';
const TRANSMITTER = 'packages/transmitter/dist/transmitter.cjs';
/** vbit2 is not packaged, so these are quoted: f669a59 with Teefax, medians of 7. */
const VBIT2 = 'vbit2: 4,500 ms from a saved file, and 140 ms over TCP';
const SOAK_SECONDS = 60;

async function latency(url: string): Promise<Figure> {
  const pi: ChildProcessWithoutNullStreams = spawn(NODE_18, [TRANSMITTER, '--url', url, '--service', 'bench']);
  let recent = Buffer.alloc(0);
  pi.stdout.on('data', (chunk) => {
    recent = Buffer.concat([recent.subarray(-4200), chunk]);
  });
  await until(() => recent.length > 0);
  const times: number[] = [];
  for (let edit = 0; edit < 31; edit++) {
    await sleep(150 + 7 * edit);
    const body = Array.from({ length: 23 }, (_, row) => `OL,${row + 1},Edit ${edit} row ${row + 1}`).join('\n');
    const lastRow = Buffer.from(codesOfText(`Edit ${edit} row 23`).map(withParity));
    const saved = put(`${url}/v1/services/bench/pages/${101 + 100 * (edit % 7)}`, body);
    times.push(await timed(() => until(() => recent.includes(lastRow))));
    await saved;
  }
  pi.kill();
  return { name: 'An edit reaches the air', ours: `${median(times).toFixed(0)} ms`, beside: VBIT2 };
}

async function footprint(url: string): Promise<Figure> {
  const teletext = `sh -c "exec cat >/dev/null"`;
  const pi = spawn(NODE_18, [TRANSMITTER, '--url', url, '--service', 'bench', '--exec', teletext]);
  const idle = spawn(NODE_18, ['-e', 'setInterval(() => {}, 40)']);
  const sample = (): ReturnType<typeof usageOf>[] => [pi, idle].map(({ pid }) => usageOf(pid ?? 0));
  await sleep(15_000);
  const before = sample();
  await sleep(1000 * SOAK_SECONDS);
  const after = sample();
  for (const child of [pi, idle]) child.kill();
  const [ours, bare] = after.map(
    ({ cpu, memory }, index) =>
      `${((100 * (cpu - before[index].cpu)) / SOAK_SECONDS).toFixed(1)}% of a core, ${memory.toFixed(0)} MB`,
  );
  return { name: 'The transmitter, on Node 18', ours, beside: `an idle Node: ${bare}` };
}

async function fanOut(url: string, clients: number): Promise<number> {
  const sockets: WebSocket[] = [];
  let updates = 0;
  while (sockets.length < clients) {
    const socket = new WebSocket(`${url.replace('http', 'ws')}/v1/services/bench/stream`);
    await once(socket, 'message');
    socket.on('message', () => updates++);
    sockets.push(socket);
  }
  const times: number[] = [];
  for (let edit = 1; edit <= 5; edit++) {
    times.push(
      await timed(() =>
        Promise.all([
          put(`${url}/v1/services/bench/pages/101`, `OL,1,${clients} ${edit}`),
          until(() => updates === edit * clients),
        ]),
      ),
    );
  }
  for (const socket of sockets) socket.terminate();
  return Math.max(...times);
}

export function relay(): Promise<Figure[]> {
  return withServer(async (url) => {
    await importInto(url);
    const figures = [await latency(url), await footprint(url)];
    const [one, many] = [await fanOut(url, 1), await fanOut(url, 500)];
    return [
      ...figures,
      { name: 'An edit reaches 500 transmitters', ours: `${many.toFixed(0)} ms`, beside: `one: ${one.toFixed(0)} ms` },
    ];
  });
}

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { folder } from './files.ts';
import { transmissions } from './packets.ts';

export const TELETEXT = join(process.env.EDGEFAX_TEST_SCRATCH, 'teletext');

/** The last 1,200 packets of a stream. */
export const recent = (stream) => stream.subarray(Math.max(0, stream.length - (stream.length % 42) - 42 * 1200));

/** The first row of a page, as lately sent. */
export const showing = (stream, id = '100') =>
  transmissions(recent(stream))
    .findLast(({ page, body }) => page === id && body.length > 0)
    ?.body[0].text.trim();

/** Has `start(flags, env)` start a process that feeds the stand-in for `teletext`, with any `own` arguments. */
export function supervised(start, own = '') {
  const OUT = folder();
  const lines = () => (existsSync(`${OUT}/runs`) ? readFileSync(`${OUT}/runs`, 'utf8').split('\n') : []);
  const runs = () =>
    lines()
      .slice(0, -1)
      .map((line) => JSON.parse(line));
  function stream() {
    const bytes = runs().length > 0 ? readFileSync(`${OUT}/${runs().at(-1).pid}.t42`) : Buffer.alloc(0);
    return bytes.subarray(0, bytes.length - (bytes.length % 42));
  }
  return { process: start(['--exec', `"${TELETEXT}" ${own}`], { OUT }), runs, stream };
}

// Checks against real services. They run only where that data is: see docs/testing.md.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Client, listPageIds } from '@edgefax/client';
import {
  createFrame,
  decodeDisplay,
  decodeFrame,
  liveFrame,
  pageFromJson,
  readPages,
  textOfCells,
} from '@edgefax/core';
import { Drafts, Editor, remotePage, typeText } from '@edgefax/editor';
import { describe, expect, test } from 'vitest';
import { ADMIN } from './support/api.ts';
import { memoryStorage } from './support/editing.ts';
import { folder, hasSamples, SAMPLES } from './support/files.ts';
import { faults } from './support/packets.ts';
import { edgefax } from './support/processes.ts';
import { looks, watch } from './support/television.ts';
import { startWorker } from './support/worker.ts';

const api = await startWorker();
const importInto = async (service, ...paths) =>
  JSON.parse((await edgefax(['import', ...paths, '--service', service, '--json', ...api.flags])).stdout);
const read = (name) => readPages(readFileSync(join(SAMPLES, name)), { file: name });

describe.runIf(hasSamples)('sample data', () => {
  test.each([
    ['teefax', 328, 2135],
    ['level-2.5', 9, expect.any(Number)],
  ])('%s is stored whole, and comes back the same through .tti', async (name, pages, subpages) => {
    const [service, out] = [name.replace('.', ''), folder()];
    const first = await importInto(service, join(SAMPLES, name));
    expect(first).toMatchObject({ added: expect.toSatisfy((added) => added <= pages), subpages, skipped: 0 });
    await edgefax(['export', '--service', service, '--out', out, ...api.flags]);
    for (const path of [join(SAMPLES, name), out])
      expect(await importInto(service, path)).toMatchObject({ added: 0, changed: 0, unchanged: first.added });
  });

  test('every Teefax page comes through the editor, its draft and a write of all its frames unchanged', async () => {
    await importInto('edited', join(SAMPLES, 'teefax'));
    const client = new Client(api.url, ADMIN).service('edited');
    const drafts = new Drafts(memoryStorage(), 'page', 'window');
    for (const page of await listPageIds(client)) {
      const remote = remotePage(client, page);
      const base = await remote.read();
      const editor = new Editor({ id: page, frames: base.frames });
      typeText(editor, 'é');
      editor.undo();
      drafts.save({ page, frames: editor.frames, base });
      const stale = base.frames.map(({ number }) => createFrame({ number, description: 'Not as it was' }));
      const written = await remote.write(drafts.find().draft.frames, { ...base, frames: stale }, false);
      expect([page, written.tag]).toEqual([page, base.tag]);
    }
  });

  test('the archive excerpt keeps every character', () => {
    const name = 'archive/3sat-excerpt.ndjson';
    const lines = readFileSync(join(SAMPLES, name), 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    const shown = read(name).pages.flatMap(({ frames }) =>
      decodeFrame(frames[0]).map((row) =>
        row
          .map(({ char }) => char)
          .join('')
          .trimEnd(),
      ),
    );
    expect(shown).toEqual(
      lines.filter(Array.isArray).map((blocks) =>
        blocks
          .map((block) => block.at(-1))
          .join('')
          .trimEnd(),
      ),
    );
  });

  test('a tape capture gives at least the subpages that libzvbi finds', async () => {
    const capture = join(SAMPLES, 'captures/ceefax-1984.t42');
    const theirs = new Set(watch(readFileSync(capture)).pages.map(({ page, subcode }) => `${page}/${subcode}`));
    expect((await importInto('ceefax', capture)).subpages).toBeGreaterThanOrEqual(theirs.size);
    expect(theirs.size).toBeGreaterThan(250);
  });

  test('every Teefax subpage that libzvbi receives is the one that was imported', async () => {
    await importInto('teefax', join(SAMPLES, 'teefax'));
    const { bytes } = await edgefax([
      'stream',
      join(SAMPLES, 'teefax'),
      '--seconds',
      '120',
      '--fast',
      '--start',
      '2026-12-20T12:00Z',
    ]);
    const received = watch(bytes, { once: true }).pages;
    expect([faults(bytes), new Set(received.map(({ page }) => page)).size]).toEqual([[], 247]);
    const different = [];
    for (const id of new Set(received.map(({ page }) => page))) {
      const { frames } = pageFromJson((await api.get(`/v1/services/teefax/pages/${id}`)).json);
      for (const { subcode, rows, at } of received.filter(({ page }) => page === id)) {
        const stored = frames[frames.length > 1 ? Number(subcode.toString(16)) - 1 : 0];
        const live = liveFrame(stored, {
          template: '',
          page: id,
          time: Date.parse('2026-12-20T12:00Z') + at * 1.25,
          offset: 0,
        });
        // libzvbi has its own way with held mosaics, double size in the last column, and sets beyond its Level 1.5.
        if (
          stored.charset >= 8 ||
          stored.packets.some(({ row }) => row === 28) ||
          ['587/67', '792/0', '793/0'].includes(`${id}/${subcode}`)
        )
          continue;
        if (looks(decodeFrame(live)).join() !== looks(rows).join()) different.push(`${id}/${subcode}`);
      }
    }
    expect(different).toEqual([]);
  });

  test('Levels 2.5 and 3.5 are as teletextimager has them, but for its page of character sets', () => {
    const different = ['2.5', '3.5'].flatMap((set) => {
      const pages = readdirSync(join(SAMPLES, `level-${set}`)).flatMap((name) => read(`level-${set}/${name}`).pages);
      const lines = readFileSync(join(SAMPLES, `expected/level-${set}.ndjson`), 'utf8')
        .trim()
        .split('\n');
      return lines
        .map((line) => JSON.parse(line))
        .flatMap(({ page, frame, level, rows: theirs }) => {
          const { left, rows, right, palette } = decodeDisplay(pages.find(({ id }) => id === page).frames[frame - 1], {
            level,
          });
          const lookOf = ({ char, fg, bg, height, width }) => {
            const glyph = /^[A-Za-z0-9▌▐\u{1fb00}-\u{1fb3b}]$/u.test(char) ? char : '*';
            const parts = [glyph, palette[fg], palette[bg], height, width].filter((part) => part !== 'normal');
            return char === ' ' || palette[fg] === palette[bg] ? palette[bg] : parts.join(' ');
          };
          const ours = rows.map((row, y) => [...left[y], ...row, ...right[y]].map(lookOf)).slice(1);
          // On that page only the glyph may differ, and only where one side does not call it a letter.
          const isExcused = (a, b) => page === '199' && [a[0], b[0]].includes('*') && a.slice(1) === b.slice(1);
          expect(ours.map(({ length }) => length)).toEqual(theirs.map(({ length }) => length));
          return ours.flatMap((row, y) =>
            row.flatMap((look, x) =>
              look === theirs[y][x] || isExcused(look, theirs[y][x]) ? [] : [`${page}/${frame} ${y + 1},${x}`],
            ),
          );
        });
    });
    expect(different).toEqual([]);
  });

  test('enhancement packets survive broadcast', async () => {
    const names = readdirSync(join(SAMPLES, 'level-2.5'));
    expect(names).toHaveLength(9);
    for (const name of names) {
      const [page] = read(`level-2.5/${name}`).pages;
      const { bytes } = await edgefax(['stream', join(SAMPLES, 'level-2.5', name), '--seconds', '1', '--fast']);
      const [{ packets, codes, function: pageFunction }] = page.frames;
      const [heard] = readPages(bytes).pages[0].frames;
      expect([heard.packets, heard.codes.subarray(40), heard.function]).toEqual([
        packets,
        codes.subarray(40),
        pageFunction,
      ]);
    }
  });

  test.each([
    ['zero-filled-idle-lines.t42', '100', ['Row one', 'Row two', 'Row three']],
    ['row-sent-twice.t42', '100', ['Row one', 'Row two', 'Row three']],
    ['serial-mode-lost-header.t42', '100', [expect.any(String)]],
    ['update-lost-by-one-bad-bit-elsewhere.t42', '100', expect.arrayContaining(['Score  1-0'])],
    ['cyrillic-m29-second-set.t42', '100', ['Привет  BBC News  мир']],
    ...['edittf-export-row24.ep1', 'edittf-raw-20-9f.txt', 'bbc-mode7-1024.bin'].map((name) => [
      `P100-${name}`,
      '100',
      ['Big title', '███ Some words', 'News  Sport  Weather  Index'],
    ]),
    ['P100-mostly-solid-screen.bin', '100', new Array(24).fill('█'.repeat(39))],
    ['P300-markdown-with-editor-link.md', '300', expect.arrayContaining(['Art club'])],
    ['P123-windows-1250.txt', '123', ['Příští sobota', 'Zażółć gęślą jaźń']],
    ['danish-typed.tti', '100', [expect.stringContaining('€')]],
    ['mrg-high-bit-characters.tti', '100', ['Café ■']],
    ['p910.tti', '910', ['Work in progress']],
  ])('the reported file %s', (name, page, rows) => {
    const { frames } = read(`reported/${name}`).pages.find(({ id }) => id === page);
    const shown = textOfCells(decodeFrame(frames[0], '2.5'), { mosaics: true }).slice(1);
    expect(shown.map((row) => row.trim()).filter(Boolean)).toEqual(rows);
  });

  test('the awkward files', async () => {
    const shown = ({ pages: [{ id, frames }] }) => [id, decodeFrame(frames[0]), frames[0].links];
    const row = (result, at) =>
      decodeFrame(result.pages[0].frames[0])
        [at].map(({ char }) => char)
        .join('')
        .trim();
    const alike = readdirSync(join(SAMPLES, 'awkward')).filter((each) => each.startsWith('same-'));
    expect(alike).toHaveLength(7);
    for (const name of alike) expect(shown(read(`awkward/${name}`))).toEqual(shown(read('awkward/clean.tti')));
    expect(row(read('awkward/utf8-german.tti'), 3)).toBe('Grüße aus Köln');
    expect(read('awkward/two-pages.tti').pages.map(({ id }) => id)).toEqual(['140', '141']);
    expect([row(read('awkward/cut-short.tti'), 2), read('awkward/cut-short.tti').warnings[0].line]).toEqual([
      'Weather, north',
      6,
    ]);
    expect([row(read('awkward/bad-x28.tti'), 1), read('awkward/bad-x28.tti').warnings[0].cause]).toEqual([
      'Still shown',
      expect.stringContaining('X/28'),
    ]);
    const { bytes } = await edgefax([
      'stream',
      ...['a', 'b'].map((part) => join(SAMPLES, `awkward/split-702-${part}.tti`)),
      '--seconds',
      '3',
      '--fast',
    ]);
    expect(watch(bytes, { once: true }).pages.map(({ text }) => [text[1], text[5]])).toEqual([
      ['Part one', 'Only in part one'],
      ['Part two', ''],
    ]);
  });
});

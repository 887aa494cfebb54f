// Text that is not Unicode, at each entry point.
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { inCodePage } from '../support/code-pages.ts';
import { folder } from '../support/files.ts';
import { repositoryOf } from '../support/git.ts';
import { startWebServer } from '../support/local-servers.ts';
import { edgefax } from '../support/processes.ts';
import { sharedWorker } from '../support/worker.ts';

const api = await sharedWorker();
const WORD = 'Łódź';
const polish = (text) => inCodePage('windows-1250', text);
const ARCHIVE = polish(`{"page":101,"sub_page":1}\n[]\n[["wb","${WORD}"]]\n`);
const FILES = { 'P100.txt': polish(WORD), 'a.ndjson': ARCHIVE, 'edgefax.json': polish(`{"title": "${WORD}"}`) };

test.each([
  ['a folder', () => [folder(FILES)]],
  ['a repository', () => [repositoryOf(FILES), '--git']],
])('%s is read in the --encoding that is given, and without it each guess is named', async (_, argumentsOf) => {
  const [{ name, path }, args] = [await api.service(), argumentsOf()];
  const run = (...more) => edgefax(['import', ...args, ...more, '--service', name, ...api.flags]);
  expect((await run('--dry-run')).stderr.match(/it is not UTF-8, so it is read as/g)).toHaveLength(3);
  expect((await run('--encoding', 'cp1250')).stderr).not.toMatch(/warning:/);
  const { title } = await api.must('GET', path);
  expect([await api.row(path), await api.row(path, '101'), title]).toEqual([WORD, WORD, WORD]);
});

test('convert takes --encoding, and refuses a name that is none', async () => {
  const convert = (name) => edgefax(['convert', `${folder(FILES)}/P100.txt`, '--to', 'txt', '--encoding', name]);
  expect((await convert('windows-1250')).stdout.trim()).toBe(WORD);
  expect(await convert('polish')).toMatchObject({ code: 1, stderr: expect.stringMatching(/such as windows-1251/) });
});

test.each([
  ['windows-1250', WORD],
  ['windows-1251', 'Да'],
  ['windows-1253', 'Ναι'],
  ['ISO-8859-2', WORD],
  ['KOI8-R', 'Да'],
])('a request’s charset, %s, is honoured', async (charset, word) => {
  const { path } = await api.service();
  const send = (method, rest, body) =>
    api.call(method, path + rest, { body, headers: { 'Content-Type': `text/plain; charset="${charset}"` } });
  const text = inCodePage(charset, word);
  const answers = [
    await send('PUT', '/pages/100?format=txt', text),
    await send('POST', '/pages', zipSync({ 'P101.txt': text })),
  ];
  await send('PUT', '', inCodePage(charset, `{"title": "${word}"}`));
  expect(answers.map(({ json }) => json.warnings)).toEqual([[], []]);
  const { title } = await api.must('GET', path);
  expect([await api.row(path), await api.row(path, '101'), title]).toEqual([word, word, word]);
});

test('a request with no charset is told of the guess', async () => {
  const { path } = await api.service();
  expect((await api.must('PUT', `${path}/pages/100?format=txt`, polish(WORD))).warnings).toEqual([
    { cause: expect.stringMatching(/read as Windows-125\d.*charset/) },
  ]);
});

test('a mirror goes by its server’s charset', async () => {
  const { path } = await api.service();
  const { url } = await startWebServer((_, response) =>
    response.writeHead(200, { 'Content-Type': 'text/plain; charset=windows-1250' }).end(polish(WORD)),
  );
  await api.must('PUT', `${path}/sources/a`, { kind: 'mirror', url: `${url}/P100.txt`, allowPrivate: true });
  await api.must('POST', `${path}/sources/a/refresh`);
  expect(await api.row(path)).toBe(WORD);
});

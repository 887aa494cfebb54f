// Random writes through every entry point, checked after each against a model and a connected relay client, and at the end
// against a real transmitter that has been connected throughout. FUZZ_SEED and FUZZ_RUNS choose the writes.
import { join } from 'node:path';
import { decodeUpdate, Replica, textOfCodes, unpack } from '@edgefax/core';
import { Link, relayAddress } from '@edgefax/transmitter';
import * as fc from 'fast-check';
import { zipSync } from 'fflate';
import { expect, onTestFinished, test } from 'vitest';
import { Cache } from '../../packages/transmitter/src/cache.ts';
import { ADMIN } from '../support/api.ts';
import { folder } from '../support/files.ts';
import { repositoryIn } from '../support/git.ts';
import { startWebServer } from '../support/local-servers.ts';
import { snapshotOf, telstarOf, ttiOf } from '../support/pages.ts';
import { edgefax, NODE_18, start, TRANSMITTER } from '../support/processes.ts';
import { sharedWorker } from '../support/worker.ts';
import { Model } from './model.ts';

const api = await sharedWorker();
const STEPS = 3 * fc.readConfigureGlobal().numRuns;

/** Words of Telstar frames start with t. All are as long as each other, so that none is the start of another. */
let words = 0;
const newWord = (kind = 'w') => `${kind}${String(++words).padStart(5, '0')}`;
const newFrames = (count) => Object.fromEntries(Array.from({ length: count }, (_, index) => [index + 1, newWord()]));
const wordIn = (codes) => /[tw]\d{5}/.exec(textOfCodes(codes.map((code) => code & 0x7f)))[0];
const wordsOf = (frames = []) =>
  Object.fromEntries(frames.map(({ number, packed }) => [number, wordIn(unpack(packed))]));
const letterOf = (number) => 'abcd'[number - 1];

const run = (...args) => edgefax([...args, ...api.flags]);
const importing = ({ name }, ...args) => run('import', ...args, '--service', name);

/** Ways to send a file. */
const ENTRY_POINTS = {
  put: ({ path }, id, body) => api.call('PUT', `${path}/pages/${id}`, { body }),
  post: ({ path }, _, body) => api.call('POST', `${path}/pages`, { body }),
  zip: ({ path }, _, body) => api.call('POST', `${path}/pages`, { body: zipSync({ 'a.tti': Buffer.from(body) }) }),
  import: (service, _, body) => importing(service, folder({ 'a.tti': body })),
  // A commit from the future is stored as of now.
  git: (service, _, body) => importing(service, repositoryIn(2090, { 'a.tti': body }), '--git'),
  async mirror(service, _, body) {
    const source = `${service.path}/sources/a`;
    service.mirrored.body = body;
    await api.must('PUT', source, { kind: 'mirror', url: service.mirrored.url, allowPrivate: true });
    await api.must('POST', `${source}/refresh`);
    await api.must('DELETE', source);
  },
};

/** Each makes a file of some frames, and says what sending it should do. */
const FILES = {
  whole: (id, frames) => [ttiOf(id, ...Object.values(frames)), { frames }],
  cut: (id, frames, model) => [
    `${ttiOf(id, ...Object.values(frames))}PN,${id}`,
    !model.wouldLose(id, frames) && { frames },
  ],
  unended(id, frames, model) {
    // A Telstar frame has rows below the first, so a frame in its place that stops there looks cut.
    const isDoubted = model.wouldLose(id, frames) && model.pages[id].shown[Object.keys(frames).length]?.startsWith('t');
    return [ttiOf(id, ...Object.values(frames)).trimEnd(), !isDoubted && { frames }];
  },
  archive: (id, frames) => [snapshotOf(undefined, { [id]: Object.values(frames) }), { frames }],
  cutArchive: (id, frames) => [
    `${snapshotOf(undefined, { [id]: Object.values(frames) })}{"page":${id},"sub`,
    { frames, keep: true },
  ],
};

const versionsOf = async ({ path }, id) =>
  ((await api.call('GET', `${path}/pages/${id}/history`)).json.versions ?? []).reverse();

const ACTIONS = {
  async send(service, model, { id, number, entryPoint, file }) {
    const [body, effect] = FILES[file](id, newFrames(number), model);
    await ENTRY_POINTS[entryPoint](service, id, body);
    if (effect) model[entryPoint === 'mirror' ? 'mirrorOnce' : 'write'](id, effect);
  },
  async putFrame({ path }, model, { id, number }) {
    const word = newWord();
    await api.must('PUT', `${path}/pages/${id}/${number}.ol`, `OL,1,${word}`);
    model.write(id, { frames: { [number]: word }, keep: true });
  },
  async putTelstar({ name }, model, { id, number }, visible = true) {
    const word = newWord('t');
    await api.must('PUT', `/telstar/${name}/frame?db=primary`, telstarOf(id + letterOf(number), word, { visible }));
    model.write(id, { [visible ? 'frames' : 'hide']: { [number]: word }, keep: true });
  },
  hide: (service, model, step) => ACTIONS.putTelstar(service, model, step, false),
  async putBack({ path }, _, { id }) {
    const { status, text } = await api.get(`${path}/pages/${id}`, { token: ADMIN });
    if (status === 200) expect((await api.must('PUT', `${path}/pages/${id}`, text)).status).toBe('unchanged');
  },
  async deleteFrame({ path }, model, { id, number }) {
    await api.call('DELETE', `${path}/pages/${id}/${number}`);
    model.write(id, { remove: [number], keep: true });
  },
  async deletePage({ path }, model, { id }) {
    await api.call('DELETE', `${path}/pages/${id}`);
    model.write(id, { remove: [1, 2, 3, 4] });
  },
  async prune(service, model, { id, number }) {
    const frames = newFrames(number);
    await importing(service, folder({ 'a.tti': ttiOf(id, ...Object.values(frames)) }), '--prune');
    for (const each of Object.keys(model.pages)) model.write(each, each === id ? { frames } : {});
  },
  async restoreVersion(service, model, { id, number }) {
    const { versions, hidden } = model.pages[id];
    const listed = await versionsOf(service, id);
    if (listed.length === 0) return;
    const index = number % listed.length;
    const body = { revision: listed[index].revision };
    await api.call('POST', `${service.path}/pages/${id}/restore`, { body });
    const frames = Object.fromEntries(Object.entries(versions[index].frames).filter(([frame]) => !(frame in hidden)));
    if (Object.keys(frames).length > 0) model.write(id, { frames });
  },
  async retain({ path }, model, { number }) {
    const historyVersions = [1, 3, null, null][number - 1];
    await api.must('PUT', path, { historyVersions });
    model.retain(historyVersions);
  },
  async backUp(service, model) {
    const file = join(folder(), 'backup.gz');
    expect((await run('backup', file)).code).toBe(0);
    service.backups.push({ file, state: model.backUp() });
  },
  async restore({ backups }, model, { number }) {
    const { file, state } = backups.at(-Math.min(number, backups.length));
    expect((await run('restore', file, '--replace')).code).toBe(0);
    model.restore(state);
  },
};

const stepOf = fc.record({
  action: fc.constantFrom(...Object.keys(ACTIONS), 'hide', ...new Array(8).fill('send')),
  id: fc.constantFrom('100', '101', '102'),
  number: fc.constantFrom(1, 2, 3, 4),
  entryPoint: fc.constantFrom(...Object.keys(ENTRY_POINTS)),
  file: fc.constantFrom(...Object.keys(FILES), 'cut'),
});

async function storedOf(service, id) {
  const read = async (query, token) =>
    wordsOf((await api.get(`${service.path}/pages/${id}${query}`, { token })).json.frames);
  const hidden = (await api.must('GET', `${service.path}/unpublished`)).find(({ page }) => page === id);
  const versions = (await versionsOf(service, id)).map(({ revision }) =>
    Promise.all([ADMIN, null].map((token) => read(`?revision=${revision}`, token))),
  );
  return { shown: await read('', null), hidden: wordsOf(hidden?.frames), versions: await Promise.all(versions) };
}

function expectedOf(model, id) {
  const { shown, hidden, versions } = model.pages[id];
  // A history of nothing but a deletion is not listed.
  const listed = versions.some(({ frames }) => Object.keys(frames).length > 0) ? versions : [];
  return { shown, hidden, versions: listed.map((version) => [version.frames, model.publicFrames(id, version)]) };
}

const airedBy = (pages) =>
  Object.fromEntries([...pages].map(({ page, frames }) => [page, frames.map(({ packets }) => wordIn(packets))]));
const toAir = ({ pages }) =>
  Object.fromEntries(
    Object.entries(pages)
      .map(([id, { shown }]) => [id, Object.values(shown)])
      .filter(([, shown]) => shown.length > 0),
  );

function follow(service) {
  const replica = new Replica();
  const sync = () => link.send({ type: 'sync', epoch: replica.epoch, revision: replica.revision });
  const link = new Link(() => relayAddress({ url: api.url, service }, {}), undefined, {
    message: ({ type }) => type === 'hello' && sync(),
    binary(bytes) {
      const update = decodeUpdate(bytes);
      if (!replica.follows(update) || (replica.apply(update) && update.more)) sync();
    },
    down: () => undefined,
  });
  onTestFinished(() => link.close());
  return replica;
}

test('any writes leave the service, its history and its transmitters as the model says', {
  timeout: 3000 * STEPS,
}, async () => {
  const mirrored = await startWebServer((_, response) => response.end(mirrored.body));
  const [service, model, cache] = [{ ...(await api.service()), mirrored, backups: [] }, new Model(), folder()];
  const transmitter = start(NODE_18, [TRANSMITTER, '--url', api.url, '--service', service.name, '--cache', cache]);
  const replica = follow(service.name);
  const steps = [{ action: 'backUp', id: '100' }, ...(await fc.sample(fc.noBias(stepOf), { numRuns: STEPS }))];
  for (const [index, step] of steps.entries()) {
    await ACTIONS[step.action](service, model, step);
    const label = `step ${index}: ${JSON.stringify(step)}`;
    for (const id of ['prune', 'restore', 'retain'].includes(step.action) ? Object.keys(model.pages) : [step.id]) {
      expect(await storedOf(service, id), label).toEqual(expectedOf(model, id));
    }
    await expect.poll(() => airedBy(replica.pages.values()), { message: label }).toEqual(toAir(model));
  }
  expect(new Set(steps.map(({ action }) => action)).size).toBe(Object.keys(ACTIONS).length);

  const last = newWord();
  await api.must('PUT', `${service.path}/pages/899`, ttiOf('899', last));
  transmitter.forget();
  await expect.poll(() => textOfCodes(transmitter.bytes.map((byte) => byte & 0x7f))).toContain(last);
  await transmitter.stop();
  const { update } = await new Cache(cache, service.name, () => undefined, console.warn).load();
  expect([airedBy(update.pages), transmitter.stderr.match(/Connected/g)]).toEqual([
    { ...toAir(model), 899: [last] },
    ['Connected'],
  ]);
});

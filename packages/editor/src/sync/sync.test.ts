import { expect, test } from 'vitest';
import { editorOf, jsonOf, memoryStorage, press } from '../../../../test/support/editing.ts';
import { frameOf } from '../../../../test/support/pages.ts';
import { Drafts, draftNames, Publisher } from '../index.ts';

test('publishing waits for a read that is under way, and so learns of its clash', async () => {
  const base = { frames: [frameOf({ 1: 'Old' })], tag: '"a"' };
  const editor = press(editorOf(...base.frames), 'Mine');
  const theirs = { frames: [frameOf({ 1: 'Theirs' })], tag: '"b"' };
  const read = () => new Promise((resolve) => setTimeout(resolve, 0, theirs));
  const publisher = new Publisher(editor, { read }, { base });
  publisher.hear(2);
  await publisher.publish();
  expect(publisher.clashing).toBe(theirs);
});

const carousel = (word) => Array.from({ length: 50 }, (_, at) => frameOf({ 1: `${word} ${at}` }, { number: at + 1 }));

test('a key in a long carousel writes one subpage, and the draft is whole after every write', () => {
  const storage = memoryStorage();
  const drafts = new Drafts(storage, 'demo/100', 'first');
  const { setItem } = storage;
  const sizes = [];
  const found = [];
  storage.setItem = (key, text) => {
    setItem(key, text);
    sizes.push(text.length);
    found.push(new Drafts(storage, 'demo/100', 'other').find()?.draft);
  };
  const saved = [];
  for (const word of ['One', 'Two']) {
    const base = { frames: carousel(word), tag: word };
    const editor = editorOf(...base.frames);
    for (const key of 'ab') {
      saved.push({ page: '100', frames: press(editor, key).frames, base });
      drafts.save(saved.at(-1));
    }
  }
  const plain = (draft) => draft && [jsonOf(draft.frames), jsonOf(draft.base.frames), draft.base.tag];
  expect(found.map(plain)).toEqual([undefined, ...[0, 1, 1, 2, 3].map((at) => plain(saved[at]))]);
  expect([sizes[2] < sizes[0] / 10, storage.length, [...draftNames(storage)]]).toEqual([true, 2, ['demo/100']]);

  const next = new Drafts(storage, 'demo/100', 'second');
  next.save(next.open());
  drafts.save(saved[3]);
  next.save(undefined);
  expect(plain(next.find().draft)).toEqual(plain(saved[3]));
  drafts.save(undefined);
  expect(storage.length).toBe(0);
});

test('a draft that holds its own base opens', () => {
  const storage = memoryStorage();
  const contents = jsonOf([frameOf({ 1: 'New' }), frameOf({ 1: 'Old' })]).frames;
  const stored = { version: 1, at: 1, page: '100', tag: 'a', frames: [[1, 0]], base: [[1, 1]], contents };
  storage.setItem('edgefax.draft demo/100 w', JSON.stringify(stored));
  const { frames, base } = new Drafts(storage, 'demo/100', 'new').open();
  expect(jsonOf([...frames, ...base.frames]).frames).toEqual(contents);
});

// The Publish button, the Live switch, and what is asked when either cannot simply go ahead.
import { Client, hasStatus } from '@edgefax/client';
import { mayEdit } from '@edgefax/core/internal';
import type { Clash, Editor, Publisher, Side } from '@edgefax/editor';
import { ask } from '../ask.ts';
import { create, element } from '../dom.ts';
import { editorAddress, pageNumberIn } from '../page-number.ts';
import { preview } from '../preview.ts';
import { storedToken } from '../stored.ts';
import { takeKeyboard } from './keyboard.ts';
import type { Session } from './session.ts';
import { displayOf } from './view.ts';

const SIDES: [Side, string][] = [
  ['mine', 'Mine'],
  ['theirs', 'Theirs'],
];

const labelled = (label: string, properties: Partial<HTMLInputElement>): HTMLElement =>
  create('label', {}, label, create('input', { required: true, autocomplete: 'off', ...properties }));

/** The draft is kept, so the page is simply opened again. */
function askToSignIn({ service }: Session): Promise<void> {
  return ask({
    title: 'Sign in to publish',
    body: [
      create(
        'p',
        {},
        'Your work is kept in this browser meanwhile. On your own computer, the link that the server printed signs you in.',
      ),
      labelled('An admin or editor token', { name: 'token', type: 'password' }),
    ],
    action: 'Sign in',
    async answer({ token }) {
      const plain = token.replace(/[^\x21-\x7e]/g, '?');
      const own = await new Client(location.origin, plain).call('GET', '/v1/token');
      if (!mayEdit(own, service ?? own.service))
        throw new Error(`That is a ${own.role} token of ${own.service}, which cannot publish here.`);
      storedToken.set(plain);
      if (service) location.reload();
    },
  });
}

async function askWhere(session: Session): Promise<void> {
  if (storedToken.get() === undefined) await askToSignIn(session);
  if (storedToken.get() === undefined) return;
  const { services } = await new Client(location.origin, storedToken.get()).call('GET', '/v1/services');
  const options = services.map(({ service }) => create('option', { value: service }, service));
  await ask({
    title: 'Where should it go?',
    body: [
      create('label', {}, 'Service', create('select', { name: 'service', required: true }, ...options)),
      labelled('Page', { name: 'page', value: session.editor.id }),
      create('p', {}, 'It opens there, in place of any page of that number. Nothing is published until you say so.'),
    ],
    action: 'Open there',
    answer: ({ service, page }) => location.assign(`${editorAddress(service, pageNumberIn(page))}&from=scratch`),
  });
}

function choiceFor(editor: Editor, clash: Clash): HTMLElement {
  const sides = SIDES.map(([side, label]) => {
    const frame = clash[side];
    const isMarked = (row: number, column: number): boolean => clash.cells.includes(40 * row + column);
    const shown =
      frame && !clash.values
        ? preview(displayOf(editor, frame), '', isMarked)
        : create('p', {}, clash.values?.[side] ?? 'Deleted');
    const radio = create('input', { type: 'radio', name: clash.name, value: side, required: true });
    return create('label', {}, create('span', {}, radio, label), shown);
  });
  return create('fieldset', {}, create('legend', {}, clash.name), ...sides);
}

function askAboutClashes(editor: Editor, publisher: Publisher): Promise<void> {
  const { clashes, clashing } = publisher;
  return ask({
    title: 'You both changed this',
    className: 'clashes',
    body: [
      create('p', {}, 'All else has been merged. Choose whose change to keep.'),
      ...clashes.map((clash) => choiceFor(editor, clash)),
    ],
    action: 'Keep these',
    answer: (choices) => publisher.settle(new Map(Object.entries(choices) as [string, Side][]), clashing),
  });
}

export async function publish(session: Session): Promise<void> {
  const { editor, publisher } = session;
  if (!publisher) return askWhere(session);
  if (!session.mayPublish || hasStatus(publisher.failure?.error, 401)) return askToSignIn(session);
  if (!publisher.hasChanges && publisher.base.tag !== undefined) return editor.say('There is nothing new to publish.');
  await publisher.publish();
  if (publisher.clashing) await askAboutClashes(editor, publisher);
}

export function listenToPublishing(session: Session): void {
  const { editor, publisher } = session;
  const live = element<HTMLInputElement>('live');
  live.disabled = !publisher;
  element('discard').hidden = !publisher;
  if (!publisher) return;
  live.onchange = () => {
    if (session.mayPublish) publisher.setLive(live.checked);
    else {
      live.checked = false;
      askToSignIn(session).finally(takeKeyboard);
    }
  };
  element('review').onclick = () => askAboutClashes(editor, publisher).finally(takeKeyboard);
  element('discard').onclick = () => publisher.discard();
}

function stateOf({ publisher, mayPublish, isKept }: Session): string {
  if (!isKept) return 'Not kept: this browser will store no more. Publish, or save a file.';
  if (!publisher) return 'Scratch pad, kept in this browser';
  const { failure, hasChanges, isLive, isDue, isSending } = publisher;
  if (failure?.willRetry)
    return `The server is away. Your work is kept here${isDue || isLive ? ', and will be published when it is back' : ''}.`;
  if (failure) return `Not published: ${failure.error.message}`;
  if (publisher.clashing) return 'Not published: there is a clash';
  if (publisher.remark) return publisher.remark;
  if (isLive) return 'Live';
  if (isSending) return 'Publishing…';
  if (hasChanges) return mayPublish ? 'Not published yet' : 'Not signed in: kept in this browser';
  if (publisher.takenFrom) return `Published. The source “${publisher.takenFrom}” now leaves this page alone`;
  return publisher.base.tag === undefined ? 'A new page' : 'Published';
}

export function showPublishing(session: Session): void {
  const { publisher, isKept } = session;
  const state = element('state');
  const words = stateOf(session);
  if (state.textContent !== words) state.textContent = words;
  state.classList.toggle('error', !isKept || Boolean(publisher?.failure ?? publisher?.remark));
  element<HTMLInputElement>('live').checked = publisher?.isLive ?? false;
  element('clash').hidden = !publisher?.clashing;
  element<HTMLButtonElement>('discard').disabled = !publisher?.hasChanges;
}

// A service's pages as thumbnails, each of which opens in the editor.
import { type Answer, hasStatus, type ServiceClient, type ServiceRoutes } from '@edgefax/client';
import { decodeDisplay } from '@edgefax/core/display';
import { findLinked, frameFromJson } from '@edgefax/core/pages';
import { draftNames, placedAt, remotePage } from '@edgefax/editor';
import { ask } from '../ask.ts';
import { create } from '../dom.ts';
import { editorAddress, pageNumberIn } from '../page-number.ts';
import { paintStill } from '../preview.ts';
import type { Context, Section } from './api.ts';
import { button, field, form, tell } from './parts.ts';

type Listed = Answer<'GET', '/pages', ServiceRoutes>['pages'][number];

/** An archive may have thousands. */
const SHOWN_AT_ONCE = 400;

/** As `service/page`, all on which this browser has unpublished work. */
function drafted(): Set<string> {
  try {
    return draftNames(localStorage);
  } catch {
    return new Set();
  }
}

async function paintThumbnail(client: ServiceClient, page: string, canvas: HTMLCanvasElement): Promise<void> {
  const first = { page, frame: 1, format: 'json', linked: true } as const;
  const found =
    (await client.find('/pages/{page}/{frame}.{format}', first)) ??
    (await client.call('GET', '/pages/{page}', { page, linked: true }));
  paintStill(canvas, decodeDisplay(frameFromJson(found.frames[0]), { page, findPage: findLinked(found.linked ?? {}) }));
}

/** Returns the tag of the version that was copied. */
async function copyPage(client: ServiceClient, from: string, to: string): Promise<string> {
  const { frames, tag } = await remotePage(client, from).read();
  if (tag === undefined) throw new Error(`Page ${from} has just been deleted.`);
  const copies = frames.map((frame) => placedAt(frame, to, frame.number));
  if (!(await remotePage(client, to).write(copies, { frames: [], tag: undefined }, false)))
    throw new Error(`There is a page ${to} already.`);
  return tag;
}

function askNumber(
  context: Context,
  title: string,
  action: string,
  work: (to: string) => Promise<string>,
): Promise<void> {
  return ask({
    title,
    body: [field('New page number', { name: 'to', required: true })],
    action,
    async answer({ to }) {
      const done = await work(pageNumberIn(to));
      await context.reload();
      tell(done);
    },
  });
}

function actionsFor(context: Context, page: string): HTMLElement[] {
  const { client, reload } = context;
  async function renumber(to: string): Promise<string> {
    if (drafted().has(`${context.service}/${page}`))
      throw new Error(`Page ${page} has unpublished work. Publish or drop that first.`);
    const headers = { 'If-Match': await copyPage(client, page, to) };
    try {
      await client.call('DELETE', '/pages/{page}', { page, keep: 'invisible' }, { headers });
      return `Page ${page} is now ${to}. Links to ${page} have not been changed.`;
    } catch (error) {
      if (!hasStatus(error, 412)) throw error;
      return `Page ${page} is copied to ${to}, and is kept too: someone changed it meanwhile.`;
    }
  }
  const copy = (to: string): Promise<string> =>
    copyPage(client, page, to).then(() => `Page ${page} is copied to ${to}.`);
  const remove = (): Promise<void> =>
    ask({
      title: `Delete page ${page}?`,
      body: [create('p', {}, 'It leaves screens and the air at once. History can bring it back.')],
      action: 'Delete',
      async answer() {
        await client.call('DELETE', '/pages/{page}', { page, keep: 'invisible' });
        await reload();
        tell(`Page ${page} is deleted.`);
      },
    });
  return [
    button('Copy', () => askNumber(context, `Copy page ${page}`, 'Copy', copy), 'plain'),
    button('Renumber', () => askNumber(context, `Renumber page ${page}`, 'Renumber', renumber), 'plain'),
    button('Delete', remove, 'plain'),
  ];
}

function firstFree(pages: Listed[]): string {
  const used = new Set(pages.map(({ page }) => page));
  return String(Array.from({ length: 800 }, (_, index) => 100 + index).find((number) => !used.has(`${number}`)) ?? '');
}

export const pages: Section = async (context) => {
  const { client, service, signal } = context;
  const all: Listed[] = [];
  for await (const answer of client.paged('GET', '/pages', { limit: 1000 })) all.push(...answer.pages);

  const sight = new IntersectionObserver(
    (entries) => {
      for (const { target } of entries.filter(({ isIntersecting }) => isIntersecting)) {
        const canvas = target as HTMLCanvasElement;
        sight.unobserve(canvas);
        paintThumbnail(client, canvas.dataset.page ?? '', canvas).catch((error: Error) => {
          canvas.title = error.message;
        });
      }
    },
    { rootMargin: '300px' },
  );
  signal.addEventListener('abort', () => sight.disconnect());

  const drafts = drafted();

  function card({ page, description, frames }: Listed): HTMLElement {
    const canvas = create('canvas', { width: 360, height: 300 });
    canvas.dataset.page = page;
    sight.observe(canvas);
    const link = create('a', { href: editorAddress(service, page), title: `Edit page ${page}` }, canvas);
    link.append(create('b', {}, page), ` ${description}`);
    const count = create('small', {}, frames > 1 ? `${frames} subpages ` : '');
    if (drafts.has(`${service}/${page}`)) count.append(create('em', {}, 'unpublished work'));
    return create('li', { ariaLabel: `Page ${page}` }, link, count, ...actionsFor(context, page));
  }

  const list = create('ul', { className: 'pages' });
  const rest = create('p');
  function show(wanted: string): void {
    const found = all.filter(({ page, description }) => `${page} ${description}`.toLowerCase().includes(wanted));
    list.replaceChildren(...found.slice(0, SHOWN_AT_ONCE).map(card));
    const more = found.length - SHOWN_AT_ONCE;
    rest.textContent = more > 0 ? `There are ${more} more. Find one by its number or description.` : '';
    if (found.length === 0) rest.textContent = all.length > 0 ? 'No page matches.' : 'There are no pages yet.';
  }
  show('');
  const find = field('Find', { type: 'search', placeholder: 'number or description' });
  find.oninput = ({ target }) => show((target as HTMLInputElement).value.trim().toLowerCase());
  find.onkeydown = ({ key }) => key !== 'Enter';
  const number = field('Number for a new page', { name: 'page', value: firstFree(all), required: true });
  const top = form('Pages', [find, number], 'New page', ({ page }) => {
    const id = pageNumberIn(page);
    if (all.some((each) => each.page === id)) throw new Error(`There is a page ${id} already.`);
    location.assign(editorAddress(service, id));
  });
  return [top, list, rest];
};

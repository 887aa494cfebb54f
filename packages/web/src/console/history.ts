import type { PageVersion } from '@edgefax/client';
import { type Cell, decodeDisplay, type PageDisplay } from '@edgefax/core/display';
import { describeAuthor, fullRows, PAGE_ID_RULE } from '@edgefax/core/internal';
import {
  createFrame,
  type FrameJson,
  findLinked,
  frameFromJson,
  type PageJson,
  parsePageId,
} from '@edgefax/core/pages';
import { create } from '../dom.ts';
import { preview } from '../preview.ts';
import type { Section } from './api.ts';
import { button, field, form, table, tell, timeOf } from './parts.ts';

const COMPARED = 10;

function displayOf({ page, linked }: PageJson, frame: FrameJson | undefined): PageDisplay {
  return frame
    ? decodeDisplay(frameFromJson(frame), { page, findPage: findLinked(linked) })
    : decodeDisplay(createFrame());
}

/** A space looks the same whatever its ink. */
function looksOf(display: PageDisplay): string[][] {
  const { palette } = display;
  const lookOf = ({ char, fg, bg, ...rest }: Cell): string =>
    JSON.stringify(char === ' ' && !rest.drcs ? palette[bg] : [char, palette[fg], palette[bg], rest]);
  return fullRows(display).map((row) => row.map(lookOf));
}

/** Each subpage that differs, before and after, with the cells that changed marked. */
function comparison(earlier: PageJson, later: PageJson): Node[] {
  const before = earlier.frames;
  const after = later.frames;
  const numbers = [...new Set([...before, ...after].map(({ number }) => number))].sort((a, b) => a - b);
  const pairs = numbers.map((number) =>
    [before, after].map((frames) => frames.find((frame) => frame.number === number)),
  );
  return pairs
    .filter(([a, b]) => JSON.stringify(a) !== JSON.stringify(b))
    .slice(0, COMPARED)
    .flatMap(([a, b]) => {
      const old = displayOf(earlier, a);
      const now = displayOf(later, b);
      const looks = [old, now].map(looksOf);
      const isChanged = (row: number, column: number): boolean =>
        Boolean(a && b) && looks[0][row][column] !== looks[1][row][column];
      const subpage = `Subpage ${(a ?? b)?.number}`;
      return [
        preview(old, `${subpage}, ${a ? 'before' : 'not there before'}`),
        preview(now, `${subpage}, ${b ? 'in this version' : 'deleted'}`, isChanged),
      ];
    });
}

export const history: Section = async ({ client }) => {
  const list = create('div');
  const changes = create('div', { className: 'previews' });
  async function open(page: string, earlier: PageVersion[] = [], cursor?: string): Promise<void> {
    const found = await client.call('GET', '/pages/{page}/history', { page, cursor });
    const versions = [...earlier, ...found.versions];
    const pageAt = async (version: PageVersion | undefined): Promise<PageJson> =>
      version?.frames
        ? client.call('GET', '/pages/{page}', { page, revision: version.revision, linked: true })
        : { page, frames: [] };
    const compare = async (index: number): Promise<void> =>
      changes.replaceChildren(...comparison(await pageAt(versions[index + 1]), await pageAt(versions[index])));
    async function restore({ revision, at }: PageVersion): Promise<void> {
      await client.call('POST', '/pages/{page}/restore', { page, body: { revision } });
      await open(page);
      tell(`Page ${page} is as it was at ${timeOf(at)}.`);
    }
    const rows = versions.map((version, index) => [
      timeOf(version.at),
      describeAuthor(version.author),
      String(version.frames || 'deleted'),
      [
        button('Changes', () => compare(index)),
        index > 0 && version.frames > 0 ? button('Restore', () => restore(version)) : '',
      ],
    ]);
    const { next } = found;
    await compare(0);
    list.replaceChildren(
      table(['Time', 'Author', 'Subpages', ''], rows, ''),
      next ? button('Older', () => open(page, versions, next)) : '',
    );
  }
  const chooser = form(
    'History',
    [field('Page, which may have been deleted', { name: 'page', required: true })],
    'Show',
    ({ page = '' }) => {
      const id = parsePageId(page);
      tell();
      for (const part of [list, changes]) part.replaceChildren();
      if (id === undefined) throw new Error(`Page: ${PAGE_ID_RULE}.`);
      return open(id);
    },
  );
  return [chooser, changes, list];
};

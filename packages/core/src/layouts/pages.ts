// What a template has written, as pages.
import { describeReplaced, flow, type Section } from '../compose/text/flow.ts';
import { unescapeValues } from '../compose/text/literal.ts';
import { type Complain, type FrontMatter, readFrontMatter } from '../formats/markdown/front-matter.ts';
import { sectionOf } from '../formats/markdown/section.ts';
import { LIMITS } from '../model/limits.ts';
import type { Page } from '../model/page.ts';
import { FormatError } from '../model/warnings.ts';
import type { Warn } from './liquid/engine.ts';
import { PAGE_BREAK } from './liquid/tags.ts';

/**
 * Each part takes the next of `ids`, and once they run out, goes on as subpages of the last. Front matter that stands
 * alone before the first `{% page %}` holds for them all.
 */
export function pagesOf(markdown: string, template: string, ids: readonly string[], warn: Warn): Page[] {
  // The Markdown's own lines are not the template's.
  const complain: Complain = (cause, key) =>
    warn(cause, template.split('\n').findIndex((line) => line.includes(`${key}:`)) + 1 || undefined);
  const parts = markdown.split(PAGE_BREAK).map((part) => part.replace(/^\s*\n/, ''));
  if (parts.length > LIMITS.framesPerPage) throw new FormatError('the template makes too many pages', { limit: true });
  const sections: Section[][] = [];
  let shared: FrontMatter = {};
  for (const [at, part] of parts.entries()) {
    const [matter, body] = readFrontMatter(part, shared, complain);
    if (at === 0 && parts.length > 1 && unescapeValues(body).trim() === '') shared = matter;
    else if (sections.length < ids.length) sections.push([sectionOf(matter, body)]);
    else sections[sections.length - 1].push(sectionOf(matter, body));
  }
  const lacking: string[] = [];
  let total = 0;
  const pages = sections.map((own, at) => {
    const { frames, replaced } = flow(own);
    lacking.push(...replaced);
    total += frames.length;
    if (total > LIMITS.framesPerPage)
      throw new FormatError(`the template makes over ${LIMITS.framesPerPage} subpages`, { limit: true });
    return { id: ids[at], frames };
  });
  if (lacking.length > 0) warn(describeReplaced(lacking));
  return pages;
}

import type { Format } from '../format.ts';
import { pageOfProse, proseOf } from '../syntax/prose.ts';
import { readFrontMatter } from './front-matter.ts';
import { sectionOf } from './section.ts';

export const markdown: Format = {
  name: 'markdown',
  summary: 'Headings, lists, tables and colours, typeset over as many subpages as they need',
  contentType: 'text/markdown; charset=utf-8',
  extensions: ['md', 'markdown'],
  holds: 'pages',
  isProse: true,
  detect: ({ decoded }) => /^\s*#{1,3} +\S|^---\r?\n(.*\r?\n){0,9}masthead:/.test(decoded.text.slice(0, 200)),
  read(source) {
    const [matter, body] = readFrontMatter(proseOf(source), {}, (cause, _, line) => source.warn(cause, line));
    return pageOfProse(sectionOf(matter, body), source);
  },
};

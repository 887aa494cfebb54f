// What the readers of plain text and Markdown share.
import { describeReplaced, flow, type Section } from '../../compose/text/flow.ts';
import { visible } from '../../compose/visible.ts';
import type { Page } from '../../model/page.ts';
import { FormatError } from '../../model/warnings.ts';
import type { Source } from '../format.ts';
import { CONTROL_CODE } from './encoding.ts';
import { unicodeOf } from './legacy.ts';

const MAX_CHARACTERS = 200_000;

const tooLong = (): FormatError =>
  new FormatError(`it is too long for one page; the most is ${MAX_CHARACTERS} characters`, { limit: true });

export function proseOf(source: Source): string {
  const raw = unicodeOf(source).text;
  // Padding and line endings are not counted, but there is a limit to those too.
  if (raw.length > 4 * MAX_CHARACTERS) throw tooLong();
  // Each run is matched whole: a pattern that ended in $ would be tried again from every space in it.
  const text = visible(raw)
    .replace(/\r\n?|\f/g, '\n')
    .replace(/[ \t]+/g, (spaces, at: number, all: string) =>
      spaces !== '  ' && (all[at + spaces.length] ?? '\n') === '\n' ? '' : spaces,
    );
  if (CONTROL_CODE.test(text)) throw new FormatError('it has control codes in it, so it is not plain text');
  if (text.length > MAX_CHARACTERS) throw tooLong();
  if (text.trim() === '') throw new FormatError('there is nothing in it');
  return text;
}

export function pageOfProse(section: Section, source: Source): Page[] {
  const { frames, replaced } = flow([section]);
  if (replaced.length > 0) source.warn(describeReplaced(replaced));
  return [{ id: source.pageId(), frames }];
}

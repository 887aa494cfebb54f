// The lines between `---` at the top of a page's Markdown, which say what stands round its text.
import { icon, iconNames } from '../../compose/text/icons.ts';
import { withoutColours } from '../../compose/text/lines.ts';
import { shownAs, unescapeValues } from '../../compose/text/literal.ts';
import type { Key, Surround } from '../../compose/text/surround.ts';
import { COLOUR_NAMES } from '../../model/attributes.ts';
import { LIMITS } from '../../model/limits.ts';
import { isTeletextPage } from '../../model/page.ts';
import { printable } from '../../model/warnings.ts';
import { wordsIn } from './inline.ts';

export type FrontMatter = Surround & { description?: string };

/** `line` is within the Markdown. */
export type Complain = (cause: string, key: string, line: number) => void;

/** What a line adds, or else what its value should have been. */
type Reader = (value: string, before: FrontMatter) => FrontMatter | string;

const FRONT_MATTER = /^--- *\n([\w-]+:.*\n(?:.*\n){0,100}?)--- *(?:\n|$)/;

const plainWords = (markdown: string): string => shownAs(withoutColours(wordsIn(markdown))).trim();

function colours(value: string): FrontMatter | string {
  const names: readonly string[] = COLOUR_NAMES;
  const [ink, paper = 0, more] = plainWords(value)
    .toLowerCase()
    .split(' on ')
    .map((name) => names.indexOf(name));
  const isRight = ink > 0 && paper >= 0 && ink !== paper && more === undefined;
  return isRight ? { ink, paper } : `two of ${names.join(', ')}, such as "yellow on blue"; black only as the second`;
}

const key =
  (at: number): Reader =>
  (value, { keys = [] }) => {
    const withKey = (own: Key | undefined): FrontMatter => ({ keys: Object.assign([...keys], { [at]: own }) });
    // A template may offer a page that it has not been given.
    if (unescapeValues(value.slice(value.lastIndexOf(' ') + 1)) === '') return withKey(undefined);
    const [, prompt = '', page = ''] = /^(.*?) ?\b(\w{3})$/s.exec(withoutColours(wordsIn(value)).trim()) ?? [];
    if (!isTeletextPage(page.toUpperCase())) return 'a prompt and a page, such as "News 101"';
    return withKey({ prompt: prompt || page, page: page.toUpperCase() });
  };

const READERS: Record<string, Reader> = {
  masthead: (value) => ({ masthead: wordsIn(value) }),
  subtitle: (value) => ({ subtitle: wordsIn(value).replace(/^ +/, '') }),
  footer: (value) => ({ footer: wordsIn(value) }),
  description: (value) => ({ description: plainWords(value) }),
  icon(value) {
    const lines = plainWords(value) === '' ? [] : icon(plainWords(value));
    return lines ? { icon: lines } : `one of ${iconNames().join(', ')}`;
  },
  colours,
  colors: colours,
  red: key(0),
  green: key(1),
  yellow: key(2),
  cyan: key(3),
  index: (value) => (isTeletextPage(plainWords(value)) ? { index: plainWords(value) } : 'a page, such as 100'),
  seconds(value) {
    const seconds = Number(plainWords(value));
    return Number.isInteger(seconds) && seconds > 0 && seconds <= LIMITS.cycleLength
      ? { seconds }
      : 'a whole number above 0';
  },
};

/** Other programs' front matter is passed over in silence: keys are only questioned beside some that draw something. */
export function readFrontMatter(
  markdown: string,
  inherited: FrontMatter,
  complain: Complain,
): [FrontMatter, body: string] {
  const [whole = '', inside = ''] = FRONT_MATTER.exec(markdown) ?? [];
  const isOurs = /^(mast\w*|footer|colou?rs|red|green|yellow|cyan):/m.test(inside);
  let matter = inherited;
  for (const [at, line] of inside.split('\n').entries()) {
    const [, name, given] = /^([\w-]+):(.*)$/.exec(line) ?? [];
    if (name === undefined) continue;
    const value = given.trim().replace(/^(["'])(.*)\1$/, '$2');
    const read = Object.hasOwn(READERS, name) ? READERS[name](value, matter) : undefined;
    if (typeof read === 'object') matter = { ...matter, ...read };
    else if (read) complain(`${name} is "${printable(plainWords(value))}", and must be ${read}`, name, at + 2);
    else if (isOurs) complain(`"${printable(name)}" is not one of ${Object.keys(READERS).join(', ')}`, name, at + 2);
  }
  return [matter, markdown.slice(whole.length)];
}

// A cue's tags, as the seven colours that a caption can have.
import { textOfHtml } from '@edgefax/core/internal';

const WHITE = '\x07';
/** As broadcasters colour their speakers: white, yellow, cyan, green. */
const SPEAKERS = '\x07\x03\x06\x02';
const NAMES: Record<string, string | undefined> = {
  red: 'f00',
  green: '0f0',
  lime: '0f0',
  yellow: 'ff0',
  gold: 'ff0',
  orange: 'ff0',
  blue: '00f',
  magenta: 'f0f',
  fuchsia: 'f0f',
  purple: 'f0f',
  pink: 'f0f',
  cyan: '0ff',
  aqua: '0ff',
  white: 'fff',
};

/** The code of the nearest colour. Black and grey are white, since a caption's box is black. */
function colourOf(spelling: string): string | undefined {
  const digits = NAMES[spelling.toLowerCase()] ?? /^(?:#|color)?([0-9a-f]{3}|[0-9a-f]{6})$/i.exec(spelling)?.[1];
  const levels = digits
    ? digits.match(digits.length > 3 ? /../g : /./g)?.map((level) => Number.parseInt(level, 16))
    : /^rgba?\((\d+)\D+(\d+)\D+(\d+)/i.exec(spelling)?.slice(1).map(Number);
  if (!levels) return undefined;
  const most = Math.max(...levels);
  return String.fromCharCode(levels.reduce((code, level, bit) => code | (Number(level >= 0.6 * most) << bit), 0));
}

const TAG = /(<\/?[a-z][^<>]{0,200}>|<\d[\d:.]{3,15}>|\{\\[^{}]{0,200}\})/i;

export class CueMarkup {
  /** By class, or by `v` and a speaker's name. */
  private readonly colours = new Map<string, string>();
  private speakers = 0;

  /** `file` may have WebVTT's styles in it. */
  constructor(file: string) {
    const rule = /::cue\(\s*(?:\w*\.([\w-]+)|v\[voice=["']?([^"'\]]{1,80})["']?\])\s*\)\s*\{([^{}]{0,500})\}/g;
    for (const [, name, voice, body] of file.matchAll(rule)) {
      const colour = colourOf(/(?<![\w-])color\s*:\s*([^;]+)/.exec(body)?.[1].trim() ?? '');
      if (colour) this.colours.set(name ?? `v ${voice}`, colour);
    }
  }

  /** The text for a caption. A colour's code takes a cell, so one that changes within a word waits for the next. */
  captionOf(cue: string): string {
    const open: { name: string; colour: string }[] = [];
    let shown = WHITE;
    let text = '';
    for (const [index, part] of cue
      .replace(/<br\s*\/?>|\\N/gi, '\n')
      .split(TAG)
      .entries()) {
      const colour = open.at(-1)?.colour ?? WHITE;
      const [, isEnd, name] = /^<(\/?)(font|c|v)\b/i.exec(part) ?? [];
      if (index % 2 === 0) {
        text += part.replace(/\S+/g, (word, at: number) => {
          const isNew = colour !== shown && (at > 0 || !/[\p{L}\p{N}\p{P}]$/u.test(text) || /[.?!]$/.test(text));
          if (isNew) shown = colour;
          return (isNew ? colour : '') + (word.includes('&') ? textOfHtml(word) : word);
        });
      } else if (name && !isEnd) open.push({ name: name.toLowerCase(), colour: this.colourOfTag(part) ?? colour });
      else if (open.at(-1)?.name === name?.toLowerCase()) open.pop();
    }
    return text.replaceAll('…', '...').replace(/\p{Cf}/gu, '');
  }

  private colourOfTag(tag: string): string | undefined {
    const given = /\bcolor\s*=\s*["']?([^"'>\s]+)/i.exec(tag)?.[1];
    if (given) return colourOf(given);
    const [, classes = '', voice] = /^<[cv]((?:\.[\w-]+)*)(?:\s+([^>]+))?/i.exec(tag) ?? [];
    const styled = classes.split('.').map((name) => this.colours.get(name) ?? colourOf(name));
    if (!voice || styled.some(Boolean)) return styled.findLast(Boolean);
    const speaker = `v ${voice.trim()}`;
    if (!this.colours.has(speaker)) this.colours.set(speaker, SPEAKERS[this.speakers++ % SPEAKERS.length]);
    return this.colours.get(speaker);
  }
}

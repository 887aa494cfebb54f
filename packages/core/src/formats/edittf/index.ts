import { createFrame, type Frame, withoutSubcode } from '../../model/frame.ts';
import type { Page } from '../../model/page.ts';
import { FormatError, printable } from '../../model/warnings.ts';
import { type Format, PLAIN_TEXT, type Source } from '../format.ts';
import { readPacked } from '../packed.ts';
import { countLines } from '../syntax/lines.ts';
import { EDITOR_CHARSETS, editorUrl } from './editor-url.ts';
import { ZXNET_FIELDS } from './zxnet-fields.ts';

const HAS_URL = /(?:#|^[ \t]*)[0-9a-f]{1,2}(?::|%3A)[\w-]{200}/im;
const URL_PART = /(?:#|^[ \t]*)([0-9a-f]{1,2}):([\w-]{20}[^:\s"'<>)\]]*)((?::[^\s"'<>)\]]*)?)/gi;

/** Whether a line is an editor URL, with at most a label such as `Page 1:` or `URL=`, and brackets or quotes. */
function isOnlyUrl(line: string): boolean {
  const words = line.trim().split(/\s+/);
  return (
    HAS_URL.test(words.pop() ?? '') &&
    /^([^.]{0,40}[:,]|\W{0,4}|\d{1,4}\W?)$/.test(words.join(' ')) &&
    !line.includes('](')
  );
}

function readUrl([, settings, data, rest]: string[], source: Source, line: number): { id: string; frame: Frame } {
  // Early versions of edit.tf wrote the settings in decimal.
  const charset = EDITOR_CHARSETS[Number.parseInt(settings, settings.length === 1 ? 16 : 10) & 7];
  const frame = createFrame({ codes: readPacked(data, line), charset });
  const fields = new Map(
    rest.split(':').map((part) => [part.split('=')[0].toUpperCase(), part.slice(part.indexOf('=') + 1)]),
  );
  const id = /^([1-8][0-9a-f]{2}|9\d\d)/i.exec(fields.get('PN') ?? '')?.[0].toUpperCase() ?? source.pageId();
  for (const [key, field] of Object.entries(ZXNET_FIELDS)) {
    const value = fields.get(key);
    if (value === undefined) continue;
    if (field.pattern.test(value)) field.read(frame, value, Number(id[0]));
    else source.warn(`${key}=${printable(value, 20)} is malformed, and is left out`, line);
  }
  // A status word with no language in it says less than edit.tf's own setting does.
  if ((frame.charset & 7) === 0 && !fields.has('RE')) frame.charset = charset;
  return { id, frame };
}

export const edittf: Format = {
  name: 'edittf',
  summary: 'An edit.tf or zxnet editor URL; several, one to a line, make a carousel',
  contentType: PLAIN_TEXT,
  extensions: ['edittf', 'url'],
  holds: 'frame',
  detect: ({ decoded }) => HAS_URL.test(decoded.text),
  countLines({ decoded }) {
    const { used, unused } = countLines(decoded, isOnlyUrl);
    // A line that is a whole page may have a title.
    const hasTitle = used > 0 && /^\s*[^\s#;][^\r\n]{0,60}[\r\n]/.test(decoded.text.slice(0, 200));
    return { used, unused: unused - Number(hasTitle) };
  },
  read(source) {
    const pages = new Map<string, Page>();
    for (const [index, text] of source.decoded.text.split(/\r\n|\r|\n/).entries()) {
      for (const match of text.replace(/%3A/gi, ':').replace(/%3D/gi, '=').matchAll(URL_PART)) {
        const { id, frame } = readUrl(match, source, index + 1);
        const page = pages.get(id) ?? { id, frames: [] };
        page.frames.push({ ...frame, number: page.frames.length + 1 });
        pages.set(id, page);
      }
    }
    if (pages.size === 0)
      throw new FormatError('an editor URL ends with #, a digit, a colon and the packed page; there is none here');
    return [...pages.values()].map(({ id, frames }) => ({
      id,
      frames: frames.length > 1 ? frames.map(withoutSubcode) : frames,
    }));
  },
  write: ({ id, frames: [frame] }) => editorUrl(id, frame),
};

// vbit2's `vbit.conf`, which holds settings and no pages.

import { formatOutputLine } from '../charsets/output-line.ts';
import { codesOfText } from '../model/codes.ts';
import type { Settings } from '../model/settings.ts';
import type { Warning } from '../model/warnings.ts';
import { printable } from '../model/warnings.ts';
import { settingsSchema } from './schemas/settings.ts';
import { decodeText } from './syntax/encoding.ts';
import { splitLines } from './syntax/lines.ts';

interface Key {
  setting: keyof Settings;
  /** Text for the air, which vbit2 shows whole: quotation marks, comment and all. */
  isText?: true;
  read(value: string): unknown;
  write(settings: Settings): string;
}

const trim = (value: string): string => value.trim();
const COMMENT = /\s[#;] .*$/s;
const QUOTED = /^(["']).*\1$/s;
const bare = (value: string): string => value.replace(COMMENT, '').replace(/["'“”‘’]/g, '');
const escaped = (text: string, cells: number): string => formatOutputLine(codesOfText(text.padEnd(cells)));

const KEYS = new Map<string, Key>([
  [
    'header_template',
    { setting: 'header', isText: true, read: (value) => value, write: ({ header }) => escaped(header, 32) },
  ],
  [
    'status_display',
    { setting: 'statusText', isText: true, read: trim, write: ({ statusText }) => escaped(statusText, 20) },
  ],
  [
    'initial_teletext_page',
    { setting: 'initialPage', read: (value) => value.split(':')[0].trim(), write: (s) => s.initialPage },
  ],
  ['lines_per_field', { setting: 'linesPerField', read: Number, write: (s) => String(s.linesPerField) }],
  [
    'magazine_priority',
    {
      setting: 'magazinePriority',
      read: (value) => value.split(',').map(Number),
      write: (s) => s.magazinePriority.join(),
    },
  ],
  ['network_identification_code', { setting: 'networkCode', read: trim, write: (s) => s.networkCode }],
  ['country_network_identification', { setting: 'countryNetworkCode', read: trim, write: (s) => s.countryNetworkCode }],
  [
    'row_adaptive_mode',
    {
      setting: 'sendBlankRows',
      read: (value) => (/^\s*(true|false)\s*$/i.test(value) ? /false/i.test(value) : value),
      write: (s) => String(!s.sendBlankRows),
    },
  ],
]);

/** The settings in a configuration file of vbit2's. `file` is named in warnings. */
export function readVbitConf(
  input: Uint8Array | string,
  file = 'vbit.conf',
): { settings: Partial<Settings>; warnings: Warning[] } {
  const settings: Partial<Settings> = {};
  const warnings: Warning[] = [];
  for (const { number, text } of splitLines(decodeText(input).text, /^$/, /./)) {
    if (/^\s*([;#]|$)/.test(text)) continue;
    const warn = (cause: string): number => warnings.push({ file, line: number, cause });
    const [, name, gap, value] = /^\s*(\w+)( *)=(.*)$/s.exec(text) ?? [];
    const key = KEYS.get(name?.toLowerCase());
    if (!key) {
      warn(
        name
          ? `Edgefax has no use for ${printable(name)}; it is left out`
          : `"${printable(text, 30)}" is not name=value, and is left out`,
      );
      continue;
    }
    // A header may start with spaces, but `name = value` does not mean it to.
    const given = gap ? value.replace(/^ /, '') : value;
    const parsed = settingsSchema.shape[key.setting].safeParse(key.read(key.isText ? given : bare(given)));
    if (parsed.success && key.isText && (COMMENT.test(given) || QUOTED.test(given.trim())))
      warn(`all of ${name} is shown, as in vbit2, even its quotation marks or comment`);
    if (parsed.success) Object.assign(settings, { [key.setting]: parsed.data });
    else warn(`${name}=${printable(value, 40)} is left out: ${parsed.error.issues[0].message}`);
  }
  return { settings, warnings };
}

/** As many of the settings as vbit2's configuration file can hold. */
export function writeVbitConf(settings: Settings): string {
  return [...KEYS].map(([name, key]) => `${name}=${key.write(settings)}\r\n`).join('');
}

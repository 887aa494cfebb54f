import { ansiDisplay } from '../display/ansi.ts';
import { type Format, PLAIN_TEXT } from './format.ts';
import { displayOf } from './syntax/shown.ts';

export const ans: Format = {
  name: 'ans',
  summary: 'Text with ANSI colours, for a terminal whose font has sextants',
  contentType: PLAIN_TEXT,
  extensions: ['ans'],
  holds: 'frame',
  isDecoded: true,
  write: (page, options) => `${ansiDisplay(displayOf(page, options), options.reveal).join('\n')}\n`,
};

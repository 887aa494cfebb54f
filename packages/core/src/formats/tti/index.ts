import { type Format, PLAIN_TEXT } from '../format.ts';
import { countCommands } from './commands.ts';
import { readTti } from './read.ts';
import { writeTti } from './write.ts';

export const tti: Format = {
  name: 'tti',
  summary: 'The MRG page file that vbit2, wxTED and QTeletextMaker use',
  contentType: PLAIN_TEXT,
  extensions: ['tti', 'ttix'],
  holds: 'pages',
  frameMark: /^[ \t]*PN[ \t]*,/gim,
  detect: ({ decoded }) => /^[ \t]*PN[ \t]*,[ \t]*[0-9a-f]{3}/im.test(decoded.text),
  countLines: countCommands,
  read: readTti,
  write: writeTti,
};

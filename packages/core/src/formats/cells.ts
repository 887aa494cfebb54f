import { isEnhanced } from '../display/cell.ts';
import { type Format, JSON_TYPE } from './format.ts';
import { displayOf } from './syntax/shown.ts';

export const cells: Format = {
  name: 'cells',
  summary: 'Each cell’s character, colours and attributes, as a television decodes them',
  contentType: JSON_TYPE,
  extensions: ['cells'],
  holds: 'frame',
  isDecoded: true,
  write(page, options) {
    const display = displayOf(page, options);
    return JSON.stringify(isEnhanced(options.level) ? display : { rows: display.rows });
  },
};

import { charsetName } from '../../charsets/designation.ts';
import { charsetsOf } from '../../display/decode.ts';
import { type Format, JSON_TYPE } from '../format.ts';
import { outputLinesOf } from '../ol.ts';
import { countJsonLines, isJsonWith, parseJson, validate } from '../syntax/json.ts';
import { unicodeOf } from '../syntax/legacy.ts';
import { frameOfCast } from './frame.ts';
import { castPageSchema } from './schema.ts';

export const cast: Format = {
  name: 'cast',
  summary: 'The object that `ttxcaster.display` takes',
  contentType: JSON_TYPE,
  extensions: ['cast'],
  holds: 'frame',
  detect: ({ decoded }) => isJsonWith(decoded, /"(outputLines|packed)"\s*:/),
  countLines: countJsonLines,
  read(source) {
    const frame = frameOfCast(validate(castPageSchema, parseJson(unicodeOf(source))), source.warn);
    return [{ id: source.pageId(), frames: [frame] }];
  },
  write: ({ frames: [frame] }) =>
    JSON.stringify({ defaultG0Charset: charsetName(charsetsOf(frame)[0]), outputLines: outputLinesOf(frame) }),
};

// The page model: frames, page numbers, settings, and their plain spellings.

export { charsetByName, charsetName } from './charsets/designation.ts';
export { adviceFor } from './model/advice.ts';
export { ATTRIBUTE, COLOUR_NAMES } from './model/attributes.ts';
export { codesOfText, textOfCodes } from './model/codes.ts';
export {
  COLUMNS,
  type Cycle,
  createFrame,
  type ExtraPacket,
  FLAGS,
  type Flag,
  type Frame,
  LINK_NAMES,
  type Links,
  ROWS,
  rowOf,
} from './model/frame.ts';
export {
  type FrameJson,
  frameFromJson,
  frameToJson,
  type PageJson,
  pageFromJson,
  pageToJson,
} from './model/frame-json.ts';
export { LIMITS } from './model/limits.ts';
export { type FrameContext, findLinked, type LinkedFrame, type LinkedJson } from './model/linked-json.ts';
export { pack, packingProblem, unpack } from './model/packing.ts';
export { comparePageIds, isTeletextPage, type Page, parsePageId } from './model/page.ts';
export { defaultSettings, type Settings } from './model/settings.ts';

export {
  type Clip,
  clearSelection,
  clearSubpage,
  copySelection,
  pasteClip,
  recolourSelection,
  shiftSelection,
  textOfClip,
} from './actions/blocks.ts';
export { deleteRow, doubleRow, insertRow, type Key, pressKey, type Request } from './actions/keys.ts';
export { replacePage, replaceSubpage } from './actions/replace.ts';
export { beginStroke, type Stroke } from './actions/stroke.ts';
export { pasteTypeset } from './actions/typeset.ts';
export { pasteText, putCode, typeText } from './actions/typing.ts';
export { CODES } from './codes.ts';
export { Editor, TOOLS, type Tool } from './editor.ts';
export { explainCell, warningsFor } from './explain.ts';
export { positionOf } from './frame/area.ts';
export { extensionOf, withCharset, withExtension } from './frame/extension.ts';
export { contentOf } from './frame/identity.ts';
export { cellsOf } from './frame/remembered.ts';
export type { Clash, Side } from './merge/clash.ts';
export { tryMerge } from './merge/page.ts';
export type { Point } from './paint/shapes.ts';
export { Refused } from './refused.ts';
export {
  inPlaceOf,
  placedAt,
  withBlankAfter,
  withCopyAfter,
  withSubpageDeleted,
  withSubpageMoved,
} from './subpages.ts';
export { type Draft, type DraftStorage, Drafts, draftNames } from './sync/drafts.ts';
export { Publisher } from './sync/publisher.ts';
export { type Remote, remotePage } from './sync/remote.ts';

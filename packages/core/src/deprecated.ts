// Exports that were released by accident. They keep working from `@edgefax/core`, and nothing is added to them.

export {
  /** @deprecated Use a `Station`'s `showCaption`. */
  captionFrame,
  /** @deprecated Meant for Edgefax itself. */
  captionLines,
  /** @deprecated Meant for Edgefax itself. */
  noticeEnd,
  /** @deprecated Meant for Edgefax itself. */
  noticeFrame,
} from './air/announcements.ts';
export {
  /** @deprecated Meant for Edgefax itself. */
  linesOf,
} from './air/lines.ts';
export {
  /** @deprecated Meant for Edgefax itself. */
  fitToBlocks,
} from './compose/resample.ts';
export {
  /** @deprecated Meant for Edgefax itself. */
  describeReplaced,
} from './compose/text/flow.ts';
export {
  /** @deprecated Meant for Edgefax itself. */
  searchWords,
  /** @deprecated Meant for Edgefax itself. */
  snippetOf,
} from './display/search.ts';
export {
  /** @deprecated Meant for Edgefax itself. */
  sextantPart,
} from './display/sextant-part.ts';
export {
  /** @deprecated Meant for Edgefax itself. */
  cellsUnder,
} from './drawing/raster.ts';
export {
  /** @deprecated Use `readPages` with the format `cast`, and a `page`. */
  frameOfCast,
} from './formats/cast/frame.ts';
export {
  /** @deprecated Meant for Edgefax itself. */
  magazineSchema,
  /** @deprecated Meant for Edgefax itself. */
  toMagazine,
} from './formats/magazine.ts';
export {
  /** @deprecated Use `ArchiveReader`. */
  pageBegunBy,
} from './formats/ndjson/reader.ts';
export {
  /** @deprecated Use `writePage(page, 'ol')`. */
  outputLinesOf,
} from './formats/ol.ts';
export {
  /** @deprecated Meant for Edgefax itself. */
  describeIssues,
} from './formats/schemas/issues.ts';
export {
  /** @deprecated Use `parsePageId`. */
  pageIdSchema,
  /** @deprecated Meant for Edgefax itself. */
  timeSchema,
} from './formats/schemas/page.ts';
export {
  /** @deprecated Meant for Edgefax itself. */
  serviceNameSchema,
} from './formats/schemas/settings.ts';
export {
  /** @deprecated Meant for Edgefax itself. */
  responseDataSchema,
  /** @deprecated Meant for Edgefax itself. */
  withCurrentKeys,
} from './formats/schemas/viewdata.ts';
export {
  /** @deprecated Meant for Edgefax itself. */
  asProse,
  /** @deprecated Meant for Edgefax itself. */
  decodeText,
} from './formats/syntax/encoding.ts';
export {
  /** @deprecated Meant for Edgefax itself. */
  escapeMarkup,
} from './formats/syntax/escape.ts';
export {
  /** @deprecated Meant for Edgefax itself. */
  parseJson,
} from './formats/syntax/json.ts';
export {
  /** @deprecated Use `detectFormat`. */
  looksLikePackets,
} from './formats/t42.ts';
export {
  /** @deprecated Use `writePage(page, 'telstar')`. */
  toTelstar,
} from './formats/telstar.ts';
export {
  /** @deprecated Meant for Edgefax itself. */
  Batcher,
  /** @deprecated Meant for Edgefax itself. */
  batchesOf,
} from './import/batches.ts';
export {
  /** @deprecated Use `readCollection`. */
  collect,
  /** @deprecated Meant for Edgefax itself. */
  compareNames,
  /** @deprecated Meant for Edgefax itself. */
  isClutter,
  /** @deprecated Use `readCollection`. */
  type Reading,
  /** @deprecated Use `readCollection`. */
  readInputFile,
  /** @deprecated Meant for Edgefax itself. */
  SETTINGS_FILE,
} from './import/collection.ts';
export {
  /** @deprecated Meant for Edgefax itself. */
  namedIn,
} from './import/source.ts';
export {
  /** @deprecated Meant for Edgefax itself. */
  isZip,
} from './import/zip.ts';
export {
  /** @deprecated Meant for Edgefax itself. */
  parseTime,
} from './model/clock/parse.ts';
export {
  /** @deprecated Meant for Edgefax itself. */
  fillClock,
  /** @deprecated Take the type from `LiveHeader`. */
  type ZonedTime as Moment,
} from './model/clock/templates.ts';
export {
  /** @deprecated Meant for Edgefax itself. */
  PAGE_ID_RULE,
  /** @deprecated Use `comparePageIds`. */
  pageSortKey,
} from './model/page.ts';
export {
  /** @deprecated Meant for Edgefax itself. */
  followOn,
  /** @deprecated Meant for Edgefax itself. */
  LAST_FRAME,
  /** @deprecated Meant for Edgefax itself. */
  LAST_PAGE,
  /** @deprecated Meant for Edgefax itself. */
  routesOf,
  /** @deprecated Meant for Edgefax itself. */
  withoutArguments,
} from './model/viewdata.ts';
export {
  /** @deprecated Meant for Edgefax itself. */
  printable,
} from './model/warnings.ts';
export {
  /** @deprecated Meant for Edgefax itself. */
  quietPacket,
} from './packets/filler.ts';
export {
  /** @deprecated Meant for Edgefax itself. */
  concatenate,
} from './packets/packet.ts';
export {
  /** @deprecated Meant for Edgefax itself. */
  type SourceConfig,
  /** @deprecated Meant for Edgefax itself. */
  type SourceJson,
  /** @deprecated Meant for Edgefax itself. */
  type SourceStatus,
  /** @deprecated Meant for Edgefax itself. */
  sourceSchema,
  /** @deprecated Meant for Edgefax itself. */
  sourceStatusSchema,
} from './protocols/api/source.ts';
export {
  /** @deprecated Meant for Edgefax itself. */
  captionSchema,
  /** @deprecated Meant for Edgefax itself. */
  clientMessageSchema,
  /** @deprecated Meant for Edgefax itself. */
  noticeSchema,
  /** @deprecated Meant for Edgefax itself. */
  outputSchema,
} from './protocols/relay/schemas.ts';
export {
  /** @deprecated Meant for Edgefax itself. */
  moveFrame,
} from './viewdata/draw.ts';
export {
  /** @deprecated Meant for Edgefax itself. */
  fitsField,
} from './viewdata/form.ts';
export {
  /** @deprecated Meant for Edgefax itself. */
  readBlock,
} from './viewdata/telesoftware.ts';
export {
  /** @deprecated Meant for Edgefax itself. */
  TERMINAL_ROWS,
} from './viewdata/videotex.ts';

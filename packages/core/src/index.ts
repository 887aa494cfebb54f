export { captionFrame, captionLines, noticeEnd, noticeFrame } from './air/announcements.ts';
export type { Output } from './air/lines.ts';
export { linesOf } from './air/lines.ts';
export { Monitor, type MonitorReport } from './air/monitor/monitor.ts';
export { PageFilter } from './air/monitor/page-filter.ts';
export { CEA608_FRAME_MS, Cea608Encoder } from './air/outputs/cea608.ts';
export { MAX_DVB_LINES, TransportStream } from './air/outputs/transport-stream.ts';
export { type AirFrame, type AirPage, type AirSettings, toAirPage, toAirSettings } from './air/page.ts';
export { Replica } from './air/replica.ts';
export { FIELD_MS, FIELDS_PER_SECOND, FRAME_MS, type Lines, Scheduler } from './air/scheduler.ts';
export { Station } from './air/station.ts';
export { decodeUpdate, encodeUpdate, type Update } from './air/update.ts';
export { charsetByName, charsetName } from './charsets/designation.ts';
export { blocksOf, SEXTANTS } from './charsets/sextants.ts';
export { describeReplaced } from './compose/flow.ts';
export { ImageToSextants } from './compose/image-to-sextants.ts';
export { drawPicture, type PictureOptions, type Rectangle } from './compose/picture.ts';
export { type Bitmap, fitToBlocks } from './compose/resample.ts';
export { typeset } from './compose/typeset.ts';
export { wrap } from './compose/wrap.ts';
export { ansiRows, sextantPart } from './display/ansi.ts';
export { blankCell, type Cell, type Cells, LEVELS, type Level } from './display/cell.ts';
export { decodeFrame } from './display/decode.ts';
export { type Hotspot, hotspotsOf } from './display/links.ts';
export { type LiveHeader, liveFrame } from './display/live.ts';
export { searchWords, snippetOf } from './display/search.ts';
export { type TextOptions, textOfCell, textOfCells } from './display/text.ts';
export {
  CSS_COLOURS,
  GRID_HEIGHT,
  GRID_WIDTH,
  PAGE_ASPECT,
  type Picture,
  pictureOf,
  TRANSPARENT,
  type View,
} from './drawing/picture.ts';
export { encodePng } from './drawing/png.ts';
export { cellsUnder, Raster } from './drawing/raster.ts';
export { type Patch, smoothPatches } from './drawing/smooth/patches.ts';
export { frameOfCast } from './formats/cast/frame.ts';
export type { CastPage } from './formats/cast/schema.ts';
export { editorUrl } from './formats/edittf/editor-url.ts';
export type { Format, WriteOptions } from './formats/format.ts';
export { magazineSchema, toMagazine } from './formats/magazine.ts';
export { ArchiveReader, pageBegunBy, readArchive } from './formats/ndjson/reader.ts';
export { outputLinesOf } from './formats/ol.ts';
export { describeIssues } from './formats/schemas/issues.ts';
export { frameSchema, pageIdSchema, pageSchema, timeSchema } from './formats/schemas/page.ts';
export { serviceNameSchema, settingsSchema } from './formats/schemas/settings.ts';
export { responseDataSchema, withCurrentKeys } from './formats/schemas/viewdata.ts';
export { asProse, decodeText } from './formats/syntax/encoding.ts';
export { escapeMarkup } from './formats/syntax/escape.ts';
export { parseJson } from './formats/syntax/json.ts';
export { looksLikePackets } from './formats/t42.ts';
export { FORMATS, findFormat, READABLE, WRITABLE } from './formats/table.ts';
export { toTelstar } from './formats/telstar.ts';
export { readVbitConf, writeVbitConf } from './formats/vbit-conf.ts';
export { writePage } from './formats/write.ts';
export { Batcher, batchesOf } from './import/batches.ts';
export {
  type Collection,
  collect,
  compareNames,
  type InputFile,
  isClutter,
  type Reading,
  readCollection,
  readInputFile,
  SETTINGS_FILE,
} from './import/collection.ts';
export { feedPages } from './import/feeds/layout.ts';
export { readFeed } from './import/feeds/parse.ts';
export { type MergedPage, mergePages } from './import/merge.ts';
export { detectFormat, formatOfFile, namedIn, type ReadOptions, type ReadResult, readPages } from './import/read.ts';
export { isZip } from './import/zip.ts';
export { adviceFor } from './model/advice.ts';
export type { Caption, Notice, Programme } from './model/announcements.ts';
export { ATTRIBUTE, COLOUR_NAMES } from './model/attributes.ts';
export { parseTime } from './model/clock/parse.ts';
export { fillClock, type ZonedTime as Moment } from './model/clock/templates.ts';
export { utcOffset } from './model/clock/zone.ts';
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
export { pack, packingProblem, unpack } from './model/packing.ts';
export { comparePageIds, isTeletextPage, PAGE_ID_RULE, type Page, pageSortKey, parsePageId } from './model/page.ts';
export { defaultSettings, type Settings } from './model/settings.ts';
export {
  followOn,
  frameLetter,
  LAST_FRAME,
  LAST_PAGE,
  type Pid,
  type Place,
  placeOf,
  type ResponseData,
  type ResponseField,
  routesOf,
  type Viewdata,
  withoutArguments,
} from './model/viewdata.ts';
export { describeWarning, FormatError, printable, type Warning } from './model/warnings.ts';
export { encodeFrame } from './packets/encode.ts';
export { quietPacket } from './packets/filler.ts';
export { concatenate, PACKET_SIZE, packetsIn } from './packets/packet.ts';
export {
  type SourceConfig,
  type SourceJson,
  type SourceStatus,
  sourceSchema,
  sourceStatusSchema,
} from './protocols/api/source.ts';
export * from './protocols/relay/messages.ts';
export { captionSchema, clientMessageSchema, noticeSchema, outputSchema } from './protocols/relay/schemas.ts';
export * from './protocols/screen/messages.ts';
export { screenRequestSchema } from './protocols/screen/schemas.ts';
export { moveFrame } from './viewdata/draw.ts';
export { Driver, type Host } from './viewdata/driver.ts';
export type { ActionResult, Effect, Steps } from './viewdata/effects.ts';
export { fitsField } from './viewdata/form.ts';
export { Session, type SessionOptions } from './viewdata/session.ts';
export { encodeTelesoftware, readBlock, TelesoftwareDecoder } from './viewdata/telesoftware.ts';
export { HASH, TERMINAL_ROWS, Videotex } from './viewdata/videotex.ts';

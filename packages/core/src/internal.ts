// What Edgefax's own packages share. It is promised to nobody, and may change in any release.

export {
  CAPTION_COLUMNS,
  CAPTION_ROWS,
  captionFrame,
  colouredLines,
  noticeEnd,
  noticeFrame,
  unshownInCaption,
} from './air/announcements.ts';
export type { PacketSink } from './air/capture/sink.ts';
export { T42Reader } from './air/capture/t42-reader.ts';
export { MAX_PID, TransportReader } from './air/dvb/reader.ts';
export { looksLikeTransportStream } from './air/dvb/sync.ts';
export { linesOf } from './air/lines.ts';
export { isOnAir } from './air/page.ts';
export { UPDATE_EDITION } from './air/update.ts';
export { baseG0Of, DESIGNATIONS, g0Of } from './charsets/designation.ts';
export { blocksOfCode, codeOfBlocks } from './charsets/sextants.ts';
export { enhancementFor, plainCode } from './compose/from-unicode.ts';
export { fitToBlocks } from './compose/resample.ts';
export { FORBIDDEN, type PenState, SEPARATED, solveRow, stateOfPen } from './compose/solver/index.ts';
export { describeReplaced, flow } from './compose/text/flow.ts';
export { escapeValue } from './compose/text/literal.ts';
export { isEnhanced } from './display/cell.ts';
export { FIRST_OWN, FIXED_COLOURS, OWN_TABLES, paletteOf } from './display/enhanced/colour-map.ts';
export { magazinePageOf, motPageOf } from './display/enhanced/links.ts';
export { REMAPPINGS } from './display/enhanced/presentation.ts';
export { type LinkedPages, linkedPagesOf, loadLinkedPages } from './display/linked-pages.ts';
export { tunedFrame, withLocalClocks } from './display/live.ts';
export { fullRows, plainDisplay } from './display/page-display.ts';
export { Pen, penAfter } from './display/row.ts';
export { indexedWords, searchWords, snippetOf, withLatinRestored } from './display/search.ts';
export { sextantPart } from './display/sextant-part.ts';
export { columnsOf, MAX_COLUMNS } from './drawing/picture.ts';
export { GrowingPalette } from './drawing/png-palette.ts';
export { cellsUnder } from './drawing/raster.ts';
export { parseSize, SIZE_RULE } from './drawing/television.ts';
export { frameOfCast } from './formats/cast/frame.ts';
export { magazineSchema, toMagazine } from './formats/magazine.ts';
export { readFrontMatter } from './formats/markdown/front-matter.ts';
export { sectionOf } from './formats/markdown/section.ts';
export { pageBegunBy } from './formats/ndjson/reader.ts';
export { describeIssues } from './formats/schemas/issues.ts';
export { pageIdSchema, timeSchema } from './formats/schemas/page.ts';
export { serviceNameSchema } from './formats/schemas/settings.ts';
export { responseDataSchema, withCurrentKeys } from './formats/schemas/viewdata.ts';
export { asProse, type DecodedText, decodeText, encodingNamed } from './formats/syntax/encoding.ts';
export { textOfHtml } from './formats/syntax/html-text.ts';
export { parseJson } from './formats/syntax/json.ts';
export { LegacyDecoder, unicodeOf } from './formats/syntax/legacy.ts';
export { withoutVideo } from './formats/syntax/shown.ts';
export { looksLikePackets } from './formats/t42.ts';
export { toTelstar } from './formats/telstar.ts';
export { Batcher, batchesOf } from './import/batches.ts';
export {
  collect,
  compareNames,
  isClutter,
  isSettingsFile,
  type Reading,
  readInputFile,
  SETTINGS_FILE,
  settingsProblem,
} from './import/collection.ts';
export { modeOf } from './import/modes.ts';
export { namedIn } from './import/source.ts';
export { isZip } from './import/zip.ts';
export { isColourCode, isMosaicCode } from './model/attributes.ts';
export { parseTime } from './model/clock/parse.ts';
export { isSameCodes } from './model/codes.ts';
export { causeOf, Failure } from './model/failure.ts';
export { cycleSeconds, designationOf, findPacket, isBlank, SPACE, setPacket, withoutSubcode } from './model/frame.ts';
export { linkedToJson, MAX_LINKED_FRAMES } from './model/linked-json.ts';
export { isMagazinePage, PAGE_ID_RULE, pageOfSortKey, pageSortKey } from './model/page.ts';
export { blankViewdata, followOn, LAST_FRAME, LAST_PAGE, routesOf, withoutArguments } from './model/viewdata.ts';
export { printable, someOf } from './model/warnings.ts';
export { forced, stopsShort, WRITE_MODES, type WriteMode } from './model/write-mode.ts';
export { TRIPLETS_PER_PACKET } from './packets/coding.ts';
export {
  addressOf,
  END,
  IDLE_COLUMN_MODES,
  MAX_TRIPLETS,
  MODE,
  ROW_MODE,
  setEnhancementTriplets,
  tripletModeOf,
} from './packets/enhancements.ts';
export {
  DEFAULT_EXTENSION,
  declaredCharsets,
  type Extension,
  NO_SECOND_CHARSET,
  readExtension,
  writeExtension,
} from './packets/extension.ts';
export { localTriplets } from './packets/object-pages.ts';
export { concatenate } from './packets/packet.ts';
export { ATTRIBUTE_MODE, OBJECT_MODE } from './packets/triplet-list.ts';
export { isMember, mayEdit, mayRead, ROLES, shortenedLimits, type TokenScope } from './protocols/api/access.ts';
export { type Author, describeAuthor, describeTaken } from './protocols/api/author.ts';
export {
  authorSchema,
  BACKUP_PARTS,
  type BackupHead,
  type BackupItem,
  type BackupPart,
  type BackupToken,
  backupHeadSchema,
  type Keyring,
  keyringSchema,
} from './protocols/api/backup.ts';
export { type CastDevice, castDeviceSchema, type LocalCastAnswer, type LocalCastCall } from './protocols/api/cast.ts';
export { type Changes, type CompactFrame, fromCompactFrame, toCompactFrame } from './protocols/api/changes.ts';
export {
  isInRange,
  type SourceConfig,
  type SourceJson,
  type SourceStatus,
  sourceSchema,
  sourceStatusSchema,
} from './protocols/api/source.ts';
export { captionSchema, clientMessageSchema, noticeSchema, outputSchema } from './protocols/relay/schemas.ts';
export { DASHCAST, dashcastMessage, MEDIA_RECEIVER } from './protocols/screen/cast-apps.ts';
export { shownFrameOf } from './protocols/screen/shown-frame.ts';
export { letterProblem, moveFrame } from './viewdata/draw.ts';
export { fitsField } from './viewdata/form.ts';
export { frameOnScreen } from './viewdata/on-screen.ts';
export { withCodesKept } from './viewdata/redraw.ts';
export { readBlock } from './viewdata/telesoftware.ts';
export { TERMINAL_ROWS } from './viewdata/videotex.ts';

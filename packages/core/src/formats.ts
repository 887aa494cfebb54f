// Reading and writing files: one at a time, or a folder or zip at once.

export { editorUrl } from './formats/edittf/editor-url.ts';
export type { Format, WriteOptions } from './formats/format.ts';
export { ArchiveReader, readArchive } from './formats/ndjson/reader.ts';
export { frameSchema, pageSchema } from './formats/schemas/page.ts';
export { settingsSchema } from './formats/schemas/settings.ts';
export { FORMATS, findFormat, READABLE, WRITABLE } from './formats/table.ts';
export { readVbitConf, writeVbitConf } from './formats/vbit-conf.ts';
export { writePage } from './formats/write.ts';
export { type Collection, type InputFile, readCollection } from './import/collection.ts';
export { detectFormat, formatOfFile } from './import/detect.ts';
export { feedPages } from './import/feeds/layout.ts';
export { readFeed } from './import/feeds/parse.ts';
export { type MergedPage, mergePages } from './import/merge.ts';
export { type ReadResult, readPages } from './import/read.ts';
export type { ReadOptions } from './import/source.ts';
export { describeWarning, FormatError, type Warning } from './model/warnings.ts';

import { readFileSync } from 'node:fs';
import { type Collection, type InputFile, type ReadOptions, readCollection } from '@edgefax/core/formats';
import { causeOf } from '@edgefax/core/internal';
import { chunksOf } from './chunks.ts';
import { type Found, walk } from './walk.ts';

export function inputFile({ path, named, isLong, error }: Found): InputFile {
  function read(): Uint8Array {
    try {
      if (error) throw error;
      return readFileSync(path);
    } catch (thrown) {
      throw new Error(causeOf(thrown));
    }
  }
  return { path, named, read, ...(isLong && { chunks: () => chunksOf(path) }) };
}

export function readFolders(paths: string[], options: ReadOptions = {}): Collection {
  return readCollection([...walk(paths)].map(inputFile), options);
}

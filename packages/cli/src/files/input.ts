import { readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import type { FindPage } from '@edgefax/core/display';
import { describeWarning, type InputFile, type ReadOptions, readCollection } from '@edgefax/core/formats';
import { causeOf, Failure } from '@edgefax/core/internal';
import type { Frame, Page } from '@edgefax/core/pages';
import { say } from '../terminal.ts';
import { chunksOf } from './chunks.ts';
import { findAmong } from './neighbours.ts';
import { inputFile } from './read-folders.ts';
import { walk } from './walk.ts';

/** A file's bytes. `-` is standard input, and an editor URL stands for itself. */
export async function readInput(path: string): Promise<Uint8Array> {
  if (path === '-') return buffer(process.stdin);
  if (/^https?:\/\/.*#/.test(path)) return Buffer.from(path);
  return readFile(path).catch((error) => {
    throw new Failure(`Cannot read ${path}: ${causeOf(error)}.`);
  });
}

function listOf(items: (string | number)[]): string {
  return items.length > 12 ? `${items.length}, from ${items[0]} to ${items.at(-1)}` : items.join(', ');
}

async function filesAt(path: string): Promise<InputFile[]> {
  if (path === '-')
    return [{ path: 'the input', named: true, read: () => readFileSync(0), chunks: () => chunksOf(path) }];
  if (path.includes('://')) {
    const bytes = await readInput(path);
    return [{ path: 'the input', named: true, read: () => bytes }];
  }
  const found = [...walk([path])];
  if (found[0]?.named && found[0].error) throw new Failure(`Cannot read ${path}: ${causeOf(found[0].error)}.`);
  return found.map(inputFile);
}

/** The pages in some files, folders, zips or editor URLs, of which there is at least one. Warnings are printed. */
export async function readFiles(paths: string[], options: ReadOptions): Promise<Page[]> {
  const files: InputFile[] = [];
  for (const path of paths) files.push(...(await filesAt(path)));
  const { pages, warnings, errors } = readCollection(files, { defaultPage: '100', ...options });
  if (pages.length === 0)
    throw new Failure(errors.length > 0 ? describeWarning(errors[0]) : `There are no pages in ${paths.join(', ')}.`);
  for (const warning of [...warnings, ...errors]) say(`warning: ${describeWarning(warning)}`);
  return pages;
}

/** One page of a file: the first, unless `page` says which. `findPage` looks in the same file, and then beside it. */
export async function readOnePage(
  path: string,
  options: ReadOptions,
): Promise<{ page: Page; others: number; findPage: FindPage }> {
  const file = path === '-' || path.includes('://') ? undefined : path;
  const pages = await readFiles([path], options);
  const page = options.page === undefined ? pages[0] : pages.find(({ id }) => id === options.page);
  if (!page)
    throw new Failure(
      `There is no page ${options.page} in ${file ?? 'the input'}. It has ${listOf(pages.map(({ id }) => id))}.`,
    );
  return { page, others: pages.length - 1, findPage: findAmong(pages, [path]) };
}

export function chooseFrame({ id, frames }: Page, number: number | undefined): Frame {
  const frame = number === undefined ? frames[0] : frames.find((each) => each.number === number);
  if (!frame)
    throw new Failure(`Page ${id} has no frame ${number}. It has ${listOf(frames.map((each) => each.number))}.`);
  return frame;
}

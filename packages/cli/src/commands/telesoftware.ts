import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { describeWarning, FormatError, writePage } from '@edgefax/core/formats';
import { causeOf, Failure, followOn, readBlock } from '@edgefax/core/internal';
import type { Page } from '@edgefax/core/pages';
import { encodeTelesoftware, frameLetter, type Place, placeOf, TelesoftwareDecoder } from '@edgefax/core/viewdata';
import { Command } from 'commander';
import { readInput } from '../files/input.ts';
import { readFolders } from '../files/read-folders.ts';
import { wholeNumber, withExamples } from '../flags.ts';
import { count, emit, say } from '../terminal.ts';

function save(path: string, content: string | Uint8Array): void {
  try {
    mkdirSync(join(path, '..'), { recursive: true });
    writeFileSync(path, content);
  } catch (error) {
    throw new Failure(`Cannot write ${path}: ${causeOf(error)}.`);
  }
}

async function encode(file: string, flags: { page: number; name?: string; out: string }): Promise<void> {
  const pages = encodeTelesoftware(flags.name ?? basename(file), await readInput(file), String(flags.page));
  const files = pages.flatMap(({ id, frames }) =>
    frames.map(
      (frame) => [`${id}${frameLetter(frame.number)}.json`, writePage({ id, frames: [frame] }, 'telstar')] as const,
    ),
  );
  for (const [name, content] of files) save(join(flags.out, name), content);
  say(
    `Wrote ${count(files.length, 'frame')} to ${flags.out}. Import them, and the download starts at *${flags.page}#.`,
  );
}

/** Reads as a terminal would: from a page's first frame, through redirects and follow-on frames. */
function download(pages: Page[], page: Page): TelesoftwareDecoder {
  const decoder = new TelesoftwareDecoder();
  const seen = new Set<string>();
  for (let place: Place = { page: page.id, frame: page.frames[0].number }; !decoder.isFinished; ) {
    const name = place.page + frameLetter(place.frame);
    const viewdata = pages
      .find(({ id }) => id === place.page)
      ?.frames.find(({ number }) => number === place.frame)?.viewdata;
    if (!viewdata || seen.has(name))
      throw new Failure(`The file is not complete: frame ${name} is ${viewdata ? 'reached twice' : 'missing'}.`);
    seen.add(name);
    try {
      const payload = viewdata.redirect['frame-id'] ? undefined : readBlock(viewdata.content.data);
      if (payload !== undefined) decoder.add(payload);
    } catch (error) {
      throw error instanceof FormatError ? new Failure(`Frame ${name}: ${error.message}.`) : error;
    }
    place = viewdata.redirect['frame-id'] ? placeOf(viewdata.redirect) : followOn(place);
  }
  return decoder;
}

async function decode(paths: string[], flags: { page?: number; out?: string }): Promise<void> {
  const { pages, errors } = readFolders(paths);
  if (errors.length > 0) throw new Failure(describeWarning(errors[0]));
  const page = pages.find(({ id, frames }) =>
    flags.page === undefined
      ? frames.some(({ viewdata }) => viewdata?.content.data.includes('|A'))
      : id === String(flags.page),
  );
  if (!page)
    throw new Failure(
      `There is no telesoftware ${flags.page === undefined ? '' : `on page ${flags.page} `}in ${paths.join(', ')}.`,
    );
  const { name, bytes } = download(pages, page).file;
  // The name in the frames is a stranger's, so it is shown and never used as a path.
  if (flags.out !== undefined) save(flags.out, bytes);
  else if (process.stdout.isTTY) throw new Failure(`The frames hold ${name}. Give --out, or redirect stdout.`);
  else await emit(bytes);
  say(`Decoded ${name}: ${count(bytes.length, 'byte')}.`);
}

export function telesoftwareCommand(): Command {
  const command = new Command('telesoftware').description('turn a file into viewdata frames, and back');
  const page = wholeNumber(0, 999_999_999);
  command
    .command('encode')
    .description('write a file as Telstar frames')
    .argument('<FILE>')
    .requiredOption('--page <P>', 'the page that it is downloaded from', page)
    .requiredOption('--out <DIR>', 'the folder for the frames')
    .option('--name <NAME>', 'what the terminal saves it as; the file’s name unless given')
    .action(encode);
  command
    .command('decode')
    .description('get the file out of Telstar frames')
    .argument('<PATH...>', 'frames, or folders of them')
    .option('--page <P>', 'the first that has telesoftware unless given', page)
    .option('--out <FILE>', 'stdout unless given')
    .action(decode);
  return withExamples(command, [
    'edgefax telesoftware encode GAME --page 800 --out frames',
    'edgefax telesoftware decode frames > GAME',
  ]);
}

import { fetchLinked } from '@edgefax/client';
import { drawPicture, type PictureOptions, type Rectangle } from '@edgefax/core/compose';
import type { FindPage } from '@edgefax/core/display';
import { WRITABLE, writePage } from '@edgefax/core/formats';
import { Failure } from '@edgefax/core/internal';
import { createFrame, type Frame, frameFromJson, LIMITS, pageToJson } from '@edgefax/core/pages';
import { Command, InvalidArgumentError, Option } from 'commander';
import { clientFor } from '../client.ts';
import { chooseFrame, readInput, readOnePage } from '../files/input.ts';
import { decodePictures } from '../files/pictures.ts';
import { levelOption, pageId, type ServerFlags, serviceName, wholeNumber, withExamples, withServer } from '../flags.ts';
import { emit, say } from '../terminal.ts';

interface Flags extends ServerFlags, PictureOptions {
  to?: string;
  page?: string;
  frame?: number;
  onto?: string;
  rect?: Rectangle;
  service?: string;
}

function rectangle(text: string): Rectangle {
  const [column, row, width, height] = text.split(',').map(Number);
  if (!/^\d+(,\d+){3}$/.test(text) || width < 2 || height < 1 || column + width > 40 || row + height > 25)
    throw new InvalidArgumentError(
      'It must be COLUMN,ROW,WIDTH,HEIGHT, from 0,0, within 40 by 25 and at least 2 wide.',
    );
  return { column, row, width, height };
}

/** What the picture is drawn on: a page from a file, the page in the service if there is a rectangle, or nothing. */
async function background(flags: Flags): Promise<{ id: string; frame: Frame; findPage?: FindPage }> {
  const { onto, page = '100', frame: number = 1, service } = flags;
  if (onto !== undefined) {
    const { page: found, findPage } = await readOnePage(onto, { page: flags.page });
    return { id: found.id, frame: chooseFrame(found, flags.frame), findPage };
  }
  const stored =
    service &&
    flags.rect &&
    (await clientFor(flags)
      .service(service)
      .find('/pages/{page}/{frame}.{format}', { page, frame: number, format: 'json' }));
  return { id: page, frame: stored ? frameFromJson(stored.frames[0]) : createFrame({ number }) };
}

async function image(file: string, flags: Flags): Promise<void> {
  if (flags.service && flags.page === undefined && flags.onto === undefined)
    throw new Failure('Say which page to publish with --page.');
  const { bitmaps } = await decodePictures(await readInput(file), file);
  const {
    id,
    frame: { viewdata, ...frame },
    findPage: findBeside,
  } = await background(flags);
  const findPage = flags.service
    ? await fetchLinked(clientFor(flags).service(flags.service), { id, frames: [frame] })
    : findBeside;
  drawPicture(frame, bitmaps[0], { ...flags, page: id, findPage, rectangle: flags.rect });
  if (flags.service) {
    const client = clientFor(flags);
    const service = client.service(flags.service);
    await service.call('PUT', '', { body: {} });
    const body = pageToJson({ id, frames: [frame] });
    await service.call('PUT', '/pages/{page}', { page: id, format: 'json', merge: true, body });
    return say(`Published: ${client.url}/?service=${flags.service}&page=${id}`);
  }
  const output = writePage({ id, frames: [frame] }, flags.to ?? (process.stdout.isTTY ? 'ans' : 'tti'), {
    level: flags.level,
    findPage,
  });
  if (typeof output !== 'string' && process.stdout.isTTY)
    throw new Failure(`The ${flags.to} format is binary. Redirect it to a file.`);
  await emit(output);
}

export function withPictureFlags(command: Command): Command {
  return command
    .addOption(
      new Option('--fit <HOW>', 'cover crops the picture to fill the space')
        .choices(['contain', 'cover'])
        .default('contain'),
    )
    .option('--dither', 'mix colours in a pattern; good for photographs')
    .option('--separated', 'also use separated mosaics, as half tones')
    .option('--black', 'also use black mosaics, which older televisions ignore');
}

export function imageCommand(): Command {
  const command = new Command('image')
    .description('turn a PNG, JPEG, GIF or WebP picture into mosaics')
    .argument('<FILE>', 'the picture, or - for standard input')
    .addOption(new Option('--to <F>', 'tti unless given, or ans on a terminal').choices(WRITABLE))
    .addOption(new Option('--service <S>', 'publish it there instead').argParser(serviceName).conflicts('to'))
    .option('--page <P>', '100 unless given', pageId)
    .option('--frame <N>', 'the first unless given', wholeNumber(1, LIMITS.framesPerPage))
    .option('--rect <C,R,W,H>', 'draw only in these cells, keeping the rest of the page', rectangle)
    .addOption(levelOption('from 2.5, the picture gets colours of its own; 1 unless given'))
    .option('--onto <FILE>', 'the page to draw on')
    .action(image);
  return withExamples(withServer(withPictureFlags(command)), [
    'edgefax image cat.jpg --dither --page 555 > P555.tti',
    'edgefax image cat.jpg --level 2.5 --service mine --page 555',
    'edgefax image logo.png --service mine --page 100 --rect 0,1,20,6',
  ]);
}

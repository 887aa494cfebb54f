import { findFormat, READABLE, WRITABLE, type WriteOptions, writePage } from '@edgefax/core/formats';
import { Failure } from '@edgefax/core/internal';
import { LIMITS } from '@edgefax/core/pages';
import { Command, Option } from 'commander';
import { chooseFrame, readOnePage } from '../files/input.ts';
import { encodingOption, levelOption, pageId, pictureSize, pidOption, wholeNumber, withExamples } from '../flags.ts';
import { count, emit, say } from '../terminal.ts';

interface Flags extends WriteOptions {
  to: string;
  from?: string;
  page?: string;
  pid?: number;
  encoding?: string;
  frame?: number;
  allFrames?: boolean;
}

async function convert(file: string, flags: Flags): Promise<void> {
  if (flags.allFrames && findFormat(flags.to)?.holds === 'frame')
    throw new Failure(`The ${flags.to} format holds one frame; choose it with --frame.`);
  const { page, others, findPage } = await readOnePage(file, { ...flags, format: flags.from });
  const frames = flags.allFrames ? page.frames : [chooseFrame(page, flags.frame)];
  const output = writePage({ id: page.id, frames }, flags.to, { ...flags, findPage });
  if (typeof output !== 'string' && process.stdout.isTTY)
    throw new Failure(`The ${flags.to} format is binary, and stdout is a terminal. Redirect it to a file.`);
  if (others > 0 && flags.page === undefined)
    say(`This is page ${page.id}. The file has ${count(others, 'other')}: choose with --page.`);
  if (frames.length < page.frames.length && flags.frame === undefined)
    say(`This is the first of ${page.frames.length} frames: choose with --frame, or --all-frames.`);
  await emit(output);
  if (process.stdout.isTTY && !String(output).endsWith('\n')) await emit('\n');
}

export function convertCommand(): Command {
  const command = new Command('convert')
    .description('convert a file to another format, with no server')
    .argument('<FILE>', 'a file, an editor URL, or - for standard input')
    .addOption(new Option('--to <F>', 'the format to write').choices(WRITABLE).makeOptionMandatory())
    .addOption(new Option('--from <F>', 'detected unless given').choices(READABLE))
    .option('--page <P>', 'the first unless given', pageId)
    .addOption(encodingOption())
    .addOption(pidOption())
    .option('--frame <N>', 'the first unless given', wholeNumber(1, LIMITS.framesPerPage))
    .addOption(new Option('--all-frames', 'the whole carousel, in a format that can hold one').conflicts('frame'))
    .addOption(levelOption('how much enhancement to decode; 1.5 unless given'))
    .option('--smooth', 'smooth the mosaics, in svg and png')
    .option('--reveal', 'show concealed text')
    .option('--size <WxH>', 'in png, a television picture such as 1280x720', pictureSize)
    .action(convert);
  return withExamples(command, [
    'edgefax convert P100.tti --to txt',
    'edgefax convert art.tti --to png --level 2.5 --smooth > art.png',
    'edgefax convert capture.t42 --page 152 --all-frames --to tti > P152.tti',
  ]);
}

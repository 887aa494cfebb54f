import { Station, toAirPage, toAirSettings } from '@edgefax/core/air';
import { describeWarning } from '@edgefax/core/formats';
import { Failure, isOnAir } from '@edgefax/core/internal';
import { defaultSettings } from '@edgefax/core/pages';
import { type FlagValues, linesFor, OUTPUT_FLAGS, parseOutputOptions } from '@edgefax/transmitter';
import { Command } from 'commander';
import { readFolders } from '../files/read-folders.ts';
import { encodingOption, isoTime, withExamples, withFlags } from '../flags.ts';
import { playOut } from '../play-out.ts';
import { readSubtitles } from '../subtitles/read.ts';
import { say } from '../terminal.ts';

async function stream(paths: string[], flags: FlagValues): Promise<void> {
  const options = parseOutputOptions(flags);
  if (options.format === 'cea608')
    throw new Failure(
      'Line 21’s captions come from a server: use "edgefax transmit --format cea608", and "edgefax caption".',
    );
  if (flags.start !== undefined && !flags.fast)
    throw new Failure('--start goes with --fast. A paced stream shows the real time.');
  const { captions, encoding } = flags as Record<string, string | undefined>;
  if (paths.length === 0 && captions === undefined) throw new Failure('Give a folder of pages, or --captions.');
  const cues = captions === undefined ? undefined : await readSubtitles(captions, encoding);
  // A track ends with its film, but a service on air goes on.
  if (cues && (flags.fast || paths.length === 0)) options.seconds ??= cues[cues.length - 1].end / 1000 + 1;
  const contents = readFolders(paths, { encoding });
  for (const warning of contents.warnings) say(`warning: ${describeWarning(warning)}`);
  for (const error of contents.errors) say(`skipped: ${describeWarning(error)}`);
  const settings = toAirSettings({ ...defaultSettings('edgefax'), ...contents.settings });
  const pages = contents.pages.map((page) => toAirPage(page, settings.sendBlankRows)).filter(isOnAir);
  if (paths.length > 0 && !pages.some(({ frames }) => frames.length > 0))
    throw new Failure(`There is no page to broadcast in ${paths.join(', ')}.`);
  const station = new Station();
  station.apply({ epoch: 'files', from: 0, to: 1, more: false, settings, notice: null, pages });
  station.setLines(linesFor(options, {}, [settings.linesPerField, settings.linesPerField]));
  if (cues) station.playCaptions(cues);
  const from = flags.start === undefined ? Math.floor(Date.now() / 1000) * 1000 : Date.parse(String(flags.start));
  await playOut({ lines: station.lines, settings, nextFrame: (time) => station.nextFrame(time) }, options, flags, from);
}

export function streamCommand(): Command {
  const command = new Command('stream')
    .description('broadcast a folder of pages, with no server')
    .argument('[FOLDER...]', 'folders or files');
  withFlags(command, OUTPUT_FLAGS)
    .option('--captions <FILE>', 'subtitles in SRT or WebVTT, timed from the start of the stream')
    .addOption(encodingOption())
    .option('--fast', 'without the pacing')
    .option('--start <TIME>', 'with --fast, the time on the stream’s clock', isoTime)
    .action(stream);
  return withExamples(command, [
    'edgefax stream ./teefax | teletext -',
    'edgefax stream ./teefax --seconds 120 --fast > teefax.t42',
    'edgefax stream --captions film.srt --format ts --fast > subtitles.ts',
  ]);
}

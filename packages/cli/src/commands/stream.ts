import { Station, toAirPage, toAirSettings } from '@edgefax/core/air';
import { describeWarning } from '@edgefax/core/formats';
import { Failure, isOnAir } from '@edgefax/core/internal';
import { defaultSettings } from '@edgefax/core/pages';
import { type FlagValues, linesFor, OUTPUT_FLAGS, parseOutputOptions } from '@edgefax/transmitter';
import { Command } from 'commander';
import { readFolders } from '../files/read-folders.ts';
import { encodingOption, isoTime, withExamples, withFlags } from '../flags.ts';
import { playOut } from '../play-out.ts';
import { say } from '../terminal.ts';

async function stream(paths: string[], flags: FlagValues): Promise<void> {
  const options = parseOutputOptions(flags);
  if (options.format === 'cea608')
    throw new Failure('Captions come from a server: use "edgefax transmit --format cea608".');
  if (flags.start !== undefined && !flags.fast)
    throw new Failure('--start goes with --fast. A paced stream shows the real time.');
  const contents = readFolders(paths, { encoding: flags.encoding as string | undefined });
  for (const warning of contents.warnings) say(`warning: ${describeWarning(warning)}`);
  for (const error of contents.errors) say(`skipped: ${describeWarning(error)}`);
  const settings = toAirSettings({ ...defaultSettings('edgefax'), ...contents.settings });
  const pages = contents.pages.map((page) => toAirPage(page, settings.sendBlankRows)).filter(isOnAir);
  if (!pages.some(({ frames }) => frames.length > 0))
    throw new Failure(`There is no page to broadcast in ${paths.join(', ')}.`);
  const station = new Station();
  station.apply({ epoch: 'files', from: 0, to: 1, more: false, settings, notice: null, pages });
  station.setLines(linesFor(options, {}));
  const from = flags.start === undefined ? Math.floor(Date.now() / 1000) * 1000 : Date.parse(String(flags.start));
  await playOut({ lines: station.lines, settings, nextFrame: (time) => station.nextFrame(time) }, options, flags, from);
}

export function streamCommand(): Command {
  const command = new Command('stream')
    .description('broadcast a folder of pages, with no server')
    .argument('<FOLDER...>', 'folders or files');
  withFlags(command, OUTPUT_FLAGS)
    .addOption(encodingOption())
    .option('--fast', 'without the pacing')
    .option('--start <TIME>', 'with --fast, the time on the stream’s clock', isoTime)
    .action(stream);
  return withExamples(command, [
    'edgefax stream ./teefax | teletext -',
    'edgefax stream ./teefax --seconds 120 --fast > teefax.t42',
  ]);
}

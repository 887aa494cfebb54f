import type { Level } from '@edgefax/core/display';
import { Failure, printable } from '@edgefax/core/internal';
import { LIMITS } from '@edgefax/core/pages';
import { Command } from 'commander';
import { clientFor } from '../client.ts';
import {
  encodingOption,
  isoTime,
  levelOption,
  pageId,
  pidOption,
  type ServerFlags,
  serviceName,
  wholeNumber,
  withExamples,
  withServer,
} from '../flags.ts';
import { FullScreen } from '../full-screen.ts';
import { Browser } from '../show/browser.ts';
import { fileLibrary, serviceLibrary } from '../show/library.ts';
import { emit } from '../terminal.ts';

interface Flags extends ServerFlags {
  service?: string;
  page?: string;
  frame?: number;
  at?: string;
  reveal?: boolean;
  level?: Level;
  encoding?: string;
  pid?: number;
}

const KEYS = [
  '0-9      page number',
  'up down  next page',
  '<- ->    subpage',
  '[ ]      earlier, later',
  'r g y b  Fastext',
  '?        reveal',
  'l        level',
  'q        quit',
];

function interact(browser: Browser): void {
  let pressed = Promise.resolve();
  const draw = (trouble = ''): void => {
    const side = [...browser.notes(), printable(trouble, 36), '', ...KEYS];
    screen.show(browser.picture().map((row, index) => `${row}  ${side[index] ?? ''}`));
  };
  const screen = new FullScreen((text, { name, ctrl }) => {
    if (name === 'q' || name === 'escape' || (ctrl && name === 'c')) process.exit();
    pressed = pressed
      .then(() => browser.press(name ?? text ?? ''))
      .then(
        () => draw(),
        (error: Error) => draw(error.message),
      );
  });
  draw();
}

async function show(paths: string[], flags: Flags): Promise<void> {
  if (paths.length > 0 === (flags.service !== undefined)) throw new Failure('Give either files or --service.');
  const library = await (flags.service
    ? serviceLibrary(clientFor(flags), flags.service)
    : fileLibrary(paths, { encoding: flags.encoding, pid: flags.pid }));
  const browser = new Browser(library, flags.at === undefined ? undefined : Date.parse(flags.at));
  browser.reveal = Boolean(flags.reveal);
  browser.level = flags.level ?? browser.level;
  await browser.open(flags.page ?? library.start, flags.frame);
  if (process.stdin.isTTY && process.stdout.isTTY) return interact(browser);
  if (!browser.frame)
    throw new Failure(`There is no page ${flags.page ?? library.start}${flags.at ? ' at that time' : ''}.`);
  if (browser.frame.number !== (flags.frame ?? browser.frame.number))
    throw new Failure(`The page has no frame ${flags.frame}.`);
  await emit(`${browser.picture().join('\n')}\n`);
}

export function showCommand(): Command {
  const command = new Command('show')
    .description('browse pages, subpages and their history in the terminal; prints one frame if piped')
    .argument('[PATH...]', 'files or folders; several snapshots of an archive make a history')
    .option('--service <S>', 'a service instead', serviceName)
    .option('--page <P>', 'where to start', pageId)
    .option('--frame <N>', 'the first unless given', wholeNumber(1, LIMITS.framesPerPage))
    .option('--at <TIME>', 'as it was then', isoTime)
    .addOption(encodingOption())
    .addOption(pidOption())
    .addOption(levelOption('how much enhancement to decode; 2.5 unless given'))
    .option('--reveal', 'show concealed text')
    .action(show);
  return withExamples(withServer(command), ['edgefax show --service demo', 'edgefax show capture.t42 --page 152']);
}

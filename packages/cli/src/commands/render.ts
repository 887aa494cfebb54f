import { createReadStream, existsSync, statSync } from 'node:fs';
import { describeWarning, type Format, findFormat, WRITABLE } from '@edgefax/core/formats';
import { causeOf, decodeText, Failure, someOf, unicodeOf } from '@edgefax/core/internal';
import type { DataFile } from '@edgefax/core/layouts';
import type { Page } from '@edgefax/core/pages';
import { Command, InvalidArgumentError, Option } from 'commander';
import { readInput, readOnePage } from '../files/input.ts';
import { filesOf, printPages, saveFile } from '../files/output.ts';
import { encodingOption, isoTime, pageId, pageRange, withExamples } from '../flags.ts';
import { count, emit, printTable, say } from '../terminal.ts';

interface Flags {
  layout: string;
  set?: Record<string, string>;
  page?: string;
  pages?: [number, number];
  now?: string;
  zone?: string;
  encoding?: string;
  to?: string;
  out?: string;
}

/** Liquid and the map would slow the start of every other command. */
const loadLayouts = () => import('@edgefax/core/layouts');

/** 100 is left for the front page. */
const USUAL_PAGES = [101, 199];

function setting(text: string, before: Record<string, string> = {}): Record<string, string> {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError('It must be a name and a value, such as days=7.');
  return { ...before, [name]: value };
}

async function layoutAt(path: string, encoding: string | undefined): Promise<string | Page> {
  if (/^\w+$/.test(path)) return path;
  if (!/\.(liquid|md|markdown)$/i.test(path)) return (await readOnePage(path, { encoding })).page;
  const decoded = decodeText(await readInput(path), encoding);
  // With a line's end, even one word is not taken for a layout's name.
  return `${unicodeOf({ decoded, encoding, warn: (cause) => say(`warning: ${path}: ${cause}`) }).text}\n`;
}

function dataFile(path: string, encoding: string | undefined): DataFile {
  if (/^(https?|webcal):/.test(path))
    throw new Failure('render reads files. Download it first, or pipe it in: curl URL | edgefax render ...');
  async function* content(): AsyncGenerator<Uint8Array> {
    try {
      yield* path === '-' ? process.stdin : createReadStream(path);
    } catch (error) {
      throw new Failure(`Cannot read ${path}: ${causeOf(error)}.`);
    }
  }
  return { name: path === '-' ? 'the input' : path, content: content(), encoding };
}

/** Of a layout that needs some, data is taken from a pipe unasked. */
const needsData = (layout: string | Page): boolean =>
  typeof layout !== 'string' || /^\w+$|\b(data|reader)\b/.test(layout);

async function render(given: string[], flags: Flags): Promise<void> {
  const layout = await layoutAt(flags.layout, flags.encoding);
  const paths = given.length === 0 && !process.stdin.isTTY && needsData(layout) ? ['-'] : given;
  const [first, last] = flags.pages ?? USUAL_PAGES;
  const range = Array.from({ length: last - first + 1 }, (_, at) => String(first + at));
  const own = typeof layout === 'string' || flags.pages ? undefined : layout.id;
  const now = flags.now ? Date.parse(flags.now) : Date.now();
  const { renderLayout } = await loadLayouts();
  const { pages, warnings } = await renderLayout({
    layout,
    layoutName: layout === flags.layout ? undefined : flags.layout,
    files: paths.map((path) => dataFile(path, flags.encoding)),
    pages: [flags.page ?? own ?? range].flat(),
    settings: flags.set,
    now,
    updated: Math.min(now, ...paths.filter((path) => existsSync(path)).map((path) => statSync(path).mtimeMs)),
    zone: flags.zone ?? new Intl.DateTimeFormat().resolvedOptions().timeZone,
  });
  for (const warning of warnings) say(`warning: ${describeWarning(warning)}`);
  const usual = process.stdout.isTTY ? 'ans' : 'txt';
  const format = findFormat(flags.to ?? (flags.out ? 'tti' : usual)) as Format;
  if (!flags.out) return printPages(pages, format);
  const files = pages.flatMap((page) => filesOf(page, format, {}));
  for (const [name, content] of files) saveFile(flags.out, name, content);
  say(
    `${count(files.length, 'file')} written to ${flags.out}: ${someOf(
      files.map(([name]) => name),
      6,
    )}`,
  );
}

export function renderCommand(): Command {
  const command = new Command('render')
    .description('make pages from data, with no server')
    .argument('[FILE...]', 'JSON, XML, CSV, iCalendar or XMLTV; standard input unless given')
    .requiredOption('--layout <L>', 'one that `edgefax layouts` lists, a .liquid file, or a drawn page with fields')
    .option('--set <K=V>', 'one of the layout’s settings; can be repeated', setting)
    .addOption(
      new Option('--pages <FIRST-LAST>', `those that it may use; ${USUAL_PAGES.join('-')} unless given`).argParser(
        pageRange,
      ),
    )
    .addOption(
      new Option('--page <P>', 'make only this page, with the rest as its subpages')
        .argParser(pageId)
        .conflicts('pages'),
    )
    .option('--now <TIME>', 'the time to make them for', isoTime)
    .option('--zone <ZONE>', 'such as Europe/London; this computer’s unless given')
    .addOption(encodingOption())
    .addOption(new Option('--to <F>', 'the format: text unless given, or tti with --out').choices(WRITABLE))
    .option('--out <FOLDER>', 'write a file for each page or picture, replacing any of the same name')
    .action(render);
  return withExamples(command, [
    'edgefax render scores.csv --layout table --set title=Darts',
    'edgefax render family.ics --layout calendar --set days=7 --page 500 --out pages',
    'edgefax render forecast.json --layout mine.liquid --to png --out pictures',
  ]);
}

async function layouts(name: string | undefined, flags: { template?: boolean }): Promise<void> {
  const all = (await loadLayouts()).builtInLayouts();
  if (name === undefined && !flags.template)
    return printTable([['LAYOUT', 'SHOWS'], ...all.map((each) => [each.name, each.summary])]);
  const layout = all.find((each) => each.name === name);
  if (!layout) throw new Failure(`Give one of ${all.map((each) => each.name).join(', ')}.`);
  if (flags.template) return emit(layout.template);
  await emit(`${layout.summary}. It reads ${layout.from}.\n\n`);
  printTable([['SETTING', 'IS'], ...layout.settings.map((each) => [each.name, each.description])]);
}

export function layoutsCommand(): Command {
  const command = new Command('layouts')
    .description('list the built-in layouts, or describe one')
    .argument('[NAME]', 'show its settings')
    .option('--template', 'print its template, to start one of your own from')
    .action(layouts);
  return withExamples(command, ['edgefax layouts weather', 'edgefax layouts weather --template > mine.liquid']);
}

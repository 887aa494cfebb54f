import type { Client } from '@edgefax/client';
import { Failure } from '@edgefax/core/internal';
import { Command, Option } from 'commander';
import { findSubject, requestFor, type Subject, type SubjectFlags } from '../cast/cast-page.ts';
import { addressOf } from '../cast/device.ts';
import { DeviceToken } from '../cast/device-token.ts';
import { chooseDevice, screensAmong } from '../cast/discovery/choose.ts';
import { discover } from '../cast/discovery/mdns.ts';
import { type CastMethod, castToDevice, METHODS } from '../cast/methods.ts';
import { PairedScreen, screenWithCode } from '../cast/paired-screen.ts';
import { stopCasting } from '../cast/stop.ts';
import { clientFor } from '../client.ts';
import { levelOption, pageId, type ServerFlags, serviceName, wholeNumber, withExamples, withServer } from '../flags.ts';
import { printJson, printTable, say } from '../terminal.ts';

interface Flags extends ServerFlags, SubjectFlags {
  device?: string;
  screen?: string;
  via?: CastMethod;
  list?: boolean;
  stop?: boolean;
  json?: boolean;
}

async function list({ json }: Flags): Promise<void> {
  const screens = screensAmong(await discover());
  if (json) return printJson({ devices: screens.map(({ hasScreen, ...screen }) => screen) });
  printTable([
    ['NAME', 'MODEL', 'ADDRESS', 'STATE'],
    ...screens.map((screen) => [screen.name, screen.model, addressOf(screen), screen.busy ? 'in use' : 'idle']),
  ]);
}

async function stop(client: Client, flags: Flags): Promise<void> {
  const device = await chooseDevice(flags.device);
  const { stopped, message } = await stopCasting(device).finally(() => new DeviceToken(client, device).revoke());
  say(message);
  if (flags.json) printJson({ device: device.name, stopped });
}

async function toScreen(client: Client, subject: Subject, code: string, { json }: Flags): Promise<void> {
  const state = await PairedScreen.use(client, await screenWithCode(client, code), (screen) =>
    screen.ask(requestFor(subject)),
  );
  say(
    state.mode === 'tuned'
      ? `The screen is tuned to ${state.service}, page ${state.page}.`
      : 'The page is on the screen.',
  );
  if (json) printJson(state);
}

async function toDevice(client: Client, subject: Subject, flags: Flags): Promise<void> {
  const device = await chooseDevice(flags.device);
  const what = `Page ${subject.page.id} of ${'path' in subject ? 'the file' : subject.service}`;
  say(`Casting to ${device.name}…`);
  await castToDevice({ client, subject, device, via: flags.via }, ({ state, ...shown }) => {
    say(`${what} is on ${device.name}, through ${METHODS[shown.via]}.`);
    say(
      shown.via === 'pictures'
        ? 'Leave this running: it turns the carousel and follows edits. Ctrl-C stops.'
        : 'The television carries on by itself. "edgefax cast --stop" ends it.',
    );
    if (shown.remote) say(`For a remote control, open ${shown.remote}`);
    if (flags.json) printJson({ ...state, device: device.name, ...shown });
  });
}

async function cast(target: string | undefined, flags: Flags): Promise<void> {
  if (target !== undefined && (flags.list || flags.stop))
    throw new Failure(`--${flags.list ? 'list' : 'stop'} takes no page or file. To name a device, use --device.`);
  if (flags.list) return list(flags);
  const client = clientFor(flags);
  if (flags.stop) return stop(client, flags);
  if (target === undefined) throw new Failure('Give a page or a file, as in "edgefax cast 100 --service demo".');
  const subject = await findSubject(client, target, flags);
  return flags.screen === undefined ? toDevice(client, subject, flags) : toScreen(client, subject, flags.screen, flags);
}

export function castCommand(): Command {
  const command = new Command('cast')
    .description('show a page or a file on a Chromecast, or on a paired screen')
    .argument('[PAGE|FILE]', 'a page of a service, or a file in any readable format')
    .option('--device <NAME|HOST[:PORT]>', 'which Chromecast, unless the network has only one')
    .addOption(
      new Option('--via <WAY>', 'use only this way; otherwise each is tried in turn').choices(Object.keys(METHODS)),
    )
    .addOption(new Option('--list', 'list the Chromecasts on this network').conflicts(['device', 'via', 'stop']))
    .addOption(new Option('--stop', 'stop casting').conflicts('via'))
    .addOption(
      new Option('--screen <CODE>', 'the code that a browser’s screen shows').conflicts([
        'device',
        'via',
        'list',
        'stop',
      ]),
    )
    .option('--service <S>', 'needed for a page, unless the server has only one', serviceName)
    .option('--page <P>', 'which page of a file', pageId)
    .option('--frame <N>', 'hold this frame', wholeNumber(1, 999))
    .addOption(levelOption('how much enhancement to draw; a screen starts at 2.5'))
    .option('--json', 'print the screen’s state, or the list')
    .action(cast);
  return withExamples(withServer(command), [
    'edgefax cast 100 --service demo',
    'edgefax cast drawing.tti --device "Living room"',
    'edgefax cast --stop',
    'edgefax cast 100 --service teefax --screen K7MQ2X',
  ]);
}

import type { Answer } from '@edgefax/client';
import type { Output } from '@edgefax/core/air';
import { Failure } from '@edgefax/core/internal';
import { type FlagValues, OUTPUT_FLAGS, parseOutput } from '@edgefax/transmitter';
import { Command } from 'commander';
import { clientFor } from '../client.ts';
import { serviceName, withExamples, withFlags, withServer } from '../flags.ts';
import { printJson, printTable, say } from '../terminal.ts';
import { createToken, type Flags, findToken, revokeToken } from './token.ts';

type Device = Answer<'GET', '/v1/devices'>['devices'][number];

const TUNING_FLAGS = OUTPUT_FLAGS.filter(({ short }) => short !== undefined);

function describe({ evenMask, oddMask, whiteLevel, fullField }: Output): string {
  const mask = (flag: string, value: number | undefined): string =>
    value === undefined ? '' : `${flag} 0x${value.toString(16).toUpperCase()}`;
  return [
    mask('-m', evenMask),
    mask('-o', oddMask),
    whiteLevel === undefined ? '' : `-l ${whiteLevel}`,
    fullField ? '-f' : '',
  ]
    .filter(Boolean)
    .join(' ');
}

async function add(name: string | undefined, flags: Flags & FlagValues): Promise<void> {
  const client = clientFor(flags);
  await createToken(
    client,
    { role: 'device', service: flags.service, name: name ?? flags.name, output: parseOutput(flags) },
    flags.json,
  );
  const url = client.url.replace(/127\.0\.0\.1|localhost/, 'THIS-COMPUTER');
  say(`On the Pi, run this and paste the token: curl -fsSO ${url}/pi/install.sh && sudo bash install.sh ${url}`);
  if (url !== client.url) say('For the Pi to reach this computer, start the server with --host 0.0.0.0.');
}

async function list(flags: Flags): Promise<void> {
  const { devices } = await clientFor(flags).call('GET', '/v1/devices');
  const row = (device: Device): (string | number)[] => {
    const status = [device.revision, device.packetsPerSecond, device.underruns].map((value) => value ?? '-');
    return [
      device.id,
      device.name,
      device.service ?? '',
      device.online ? 'yes' : 'no',
      ...status,
      describe(device.output),
    ];
  };
  if (flags.json) printJson({ devices });
  else
    printTable([
      ['ID', 'NAME', 'SERVICE', 'ONLINE', 'REVISION', 'PACKETS/S', 'UNDERRUNS', 'OUTPUT'],
      ...devices.map(row),
    ]);
}

async function tune(key: string, flags: Flags & FlagValues): Promise<void> {
  const output = parseOutput(flags);
  if (flags.service === undefined && Object.keys(output).length === 0)
    throw new Failure('Give --service, a mask, --white-level or --full-field.');
  const client = clientFor(flags);
  const { id } = await findToken(client, key, 'device');
  const device = await client.call('PATCH', '/v1/devices/{id}', { id, body: { service: flags.service, output } });
  say(`${device.name || id} is tuned to ${device.service} ${describe(device.output)}`.trimEnd());
  if (flags.json) printJson(device);
}

export function deviceCommand(): Command {
  const command = new Command('device').description('add, watch, tune and revoke transmitters');
  const subcommand = (name: string, description: string): Command =>
    withServer(command.command(name).description(description).option('--json', 'print JSON'));
  withFlags(subcommand('add', 'make a device and print its token'), TUNING_FLAGS)
    .argument('[NAME]', 'such as "living-room"')
    .option('--name <NAME>', 'the same')
    .requiredOption('--service <S>', 'what it broadcasts', serviceName)
    .action(add);
  subcommand('list', 'show each device, and what it reports at this moment').action(list);
  withFlags(subcommand('tune', 'change what a device broadcasts, or how'), TUNING_FLAGS)
    .argument('<DEVICE>', 'its id or name')
    .option('--no-full-field', 'use only the blanking interval again')
    .option('--service <S>', 'move it to this service', serviceName)
    .action(tune);
  subcommand('revoke', 'end a device’s token and close its connection')
    .argument('<DEVICE>', 'its id or name')
    .action((key: string, flags: Flags) => revokeToken(flags, key, 'device'));
  return withExamples(command, [
    'edgefax device add den --service teefax',
    'edgefax device list',
    'edgefax device tune den --service demo -m 0xF000 -l 80',
  ]);
}

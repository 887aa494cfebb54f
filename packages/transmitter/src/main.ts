// The one file that runs on the Pi.
import { parseArgs } from 'node:util';
import { Failure } from '@edgefax/core/internal';
import { doctor, reportFindings } from './doctor/index.ts';
import { type Flag, type FlagValues, parseTransmitOptions, TRANSMIT_FLAGS } from './options.ts';
import { stopSignal } from './signals.ts';
import { transmit } from './transmit.ts';

const FLAGS: readonly Flag[] = [
  { name: 'url', value: 'URL', help: 'the server; or set EDGEFAX_URL' },
  { name: 'token', value: 'TOKEN', help: 'better set EDGEFAX_TOKEN, which process lists do not show' },
  ...TRANSMIT_FLAGS,
  { name: 'root', value: 'DIR', help: 'for doctor: check the system whose files are here' },
  { name: 'before-start', help: 'for doctor: leave out whether packets are being taken' },
  { name: 'json', help: 'for doctor: print JSON' },
  { name: 'help', short: 'h', help: 'print this' },
];

const HELP = `Usage: node transmitter.cjs [doctor] [flags]

${FLAGS.map(({ name, short, value = '', help }) => `  ${`${short ? `-${short}, ` : ''}--${name} ${value}`.padEnd(28)} ${help}`).join('\n')}

Examples:
  node transmitter.cjs --exec teletext --cache /var/cache/edgefax
  node transmitter.cjs --url https://example.org --service demo | teletext -
  node transmitter.cjs doctor
`;

function parse(): { values: FlagValues; command: string | undefined } {
  const options = Object.fromEntries(
    FLAGS.map(({ name, short, value }) => [
      name,
      { type: value ? 'string' : 'boolean', ...(short && { short }) } as const,
    ]),
  );
  try {
    const { values, positionals } = parseArgs({ options, allowPositionals: true });
    const named = Object.entries(values).map(([name, value]) => [
      name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase()),
      value,
    ]);
    return { values: Object.fromEntries(named), command: positionals[0] };
  } catch (error) {
    throw new Failure(`${(error as Error).message.split('. ')[0]}. See --help.`);
  }
}

async function main(): Promise<void> {
  const { values, command = 'transmit' } = parse();
  const given = values as Record<string, string | undefined>;
  const url = given.url ?? process.env.EDGEFAX_URL;
  const token = given.token ?? (process.env.EDGEFAX_TOKEN || undefined);
  if (values.help) process.stdout.write(HELP);
  else if (command === 'doctor') {
    const findings = await doctor(given.root ?? '/', url ? { url, token, service: given.service } : undefined);
    reportFindings(
      findings.filter(({ check }) => check !== 'air' || !values.beforeStart),
      Boolean(values.json),
    );
  } else if (command !== 'transmit') throw new Failure(`There is no command "${command}". See --help.`);
  else if (!url) throw new Failure('Give the server with --url or EDGEFAX_URL. See --help.');
  else {
    await transmit(parseTransmitOptions(values, { url, token }), console.error, stopSignal());
    process.exit();
  }
}

main().catch((error: unknown) => {
  console.error(error instanceof Failure ? error.message : error);
  process.exit(1);
});

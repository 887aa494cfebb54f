import type { Client } from '@edgefax/client';
import { ansiRows, decodeFrame } from '@edgefax/core/display';
import { Failure, TERMINAL_ROWS } from '@edgefax/core/internal';
import { COLUMNS, codesOfText, createFrame, textOfCodes } from '@edgefax/core/pages';
import { HASH, Videotex } from '@edgefax/core/viewdata';
import { aborted, stopSignal } from '@edgefax/transmitter';
import { Command } from 'commander';
import { clientFor } from '../client.ts';
import { type ServerFlags, serviceName, wholeNumber, withExamples, withServer } from '../flags.ts';
import { FullScreen } from '../full-screen.ts';
import { say } from '../terminal.ts';
import { type LineFlags, startBridge } from '../viewdata/bridge.ts';
import { call, defaultService } from '../viewdata/call.ts';
import { SlowLine } from '../viewdata/slow-line.ts';

interface Flags extends ServerFlags, LineFlags {
  service?: string;
  listen?: number;
  host: string;
}

/** A computer's keys that differ from a viewdata terminal's. */
const KEYS: Record<string, string | undefined> = { '#': HASH, '\r': HASH, '\x7f': '\x08', '£': '#' };

export function withLineFlags(command: Command): Command {
  return command
    .option('--baud <N>', 'send at a modem’s speed, such as 1200', wholeNumber(75, 115_200))
    .option('--parity', 'send even parity, for a terminal set to 7E1')
    .option('--telnet', 'open with telnet negotiation, instead of only answering it');
}

async function beTerminal(client: Client, flags: Flags): Promise<void> {
  const service = flags.service ?? (await defaultService(client));
  if (service === undefined) throw new Failure('The server has no public service. Give --service.');
  await client.service(service).call('GET', '');
  const videotex = new Videotex();
  let hasLeft = false;
  const terminal = new FullScreen((text, { ctrl, name }) => {
    hasLeft = Boolean(ctrl) && name === 'c';
    if (hasLeft) connected.hangUp();
    else if (text) connected.type(codesOfText(KEYS[text] ?? text.replace(/[^\x00-\x7e]/g, '')));
  });
  const line = new SlowLine(flags.baud, (bytes) => {
    const { codes, position, isCursorOn } = videotex.write(textOfCodes(bytes));
    const rows = [
      ...ansiRows(decodeFrame(createFrame({ codes }))).slice(0, TERMINAL_ROWS),
      '\x1b[2mEnter is #. Ctrl-C hangs up.\x1b[0m',
    ];
    terminal.show(rows, isCursorOn ? { row: Math.floor(position / COLUMNS), column: position % COLUMNS } : undefined);
  });
  const connected = call(client, service, line);
  const cause = await connected.ended;
  if (hasLeft) line.cancel();
  await new Promise<void>((resolve) => line.finish(resolve));
  terminal.close();
  if (hasLeft) return;
  if (cause) throw new Failure(`The call ended: ${cause}.`);
  // The last frame is the service's goodbye, and would otherwise vanish with the screen.
  process.stdout.write(
    `${ansiRows(decodeFrame(createFrame({ codes: videotex.codes })))
      .slice(0, TERMINAL_ROWS)
      .join('\n')}\n`,
  );
}

async function dial(flags: Flags): Promise<void> {
  const client = clientFor(flags);
  if (flags.listen === undefined) return beTerminal(client, flags);
  await (flags.service === undefined ? defaultService(client) : client.service(flags.service).call('GET', ''));
  const { port, stop } = await startBridge(client, { ...flags, port: flags.listen, service: flags.service });
  say(`Taking viewdata calls on ${flags.host} port ${port}.`);
  await aborted(stopSignal());
  stop();
}

export function dialCommand(): Command {
  const command = new Command('dial')
    .description('call a service as a viewdata terminal, or let real terminals call it over TCP')
    .option('--service <S>', 'a viewdata service if there is one, unless given', serviceName)
    .option('--listen <PORT>', 'take calls on this port instead', wholeNumber(0, 65_535))
    .option('--host <ADDRESS>', 'with --listen, 0.0.0.0 lets other computers call', '127.0.0.1')
    .action(dial);
  return withExamples(withServer(withLineFlags(command)), [
    'edgefax dial --service telstar --baud 1200',
    'edgefax dial --url https://example.org --service telstar --listen 6502',
  ]);
}

import { Monitor, type MonitorReport } from '@edgefax/core/air';
import { stopSignal } from '@edgefax/transmitter';
import { Command } from 'commander';
import {
  pidOption,
  positiveNumber,
  serviceName,
  teletextPage,
  wholeNumber,
  withExamples,
  withServer,
} from '../flags.ts';
import { readPackets, type SourceFlags } from '../packet-source.ts';
import { count, printJson } from '../terminal.ts';

interface Flags extends SourceFlags {
  epg: string;
  lines: number;
  seconds?: number;
  json?: boolean;
}

const UPDATE_MS = 500;
const two = (value: number): string => String(value).padStart(2, '0');

function describe(report: MonitorReport): string[] {
  const { lastHeader, pdc, epg, errors, utcOffset } = report;
  const label = pdc?.pil
    ? `${two(pdc.pil.day)}.${two(pdc.pil.month)} ${two(pdc.pil.hour)}:${two(pdc.pil.minute)}`
    : 'none';
  const rows = {
    Packets: `${report.packets.toLocaleString('en')} in ${report.seconds} s, ${report.packetsPerFrame} a frame`,
    Pages: report.pages,
    'Last header': lastHeader && `${lastHeader.page}  ${lastHeader.text}`,
    'Status text': report.statusText,
    '8/30/1':
      report.networkCode && `network ${report.networkCode}, ${report.time ?? 'no time'}, offset ${utcOffset} min`,
    PDC: pdc && `CNI ${pdc.cni}, PIL ${label}`,
    Network: report.networkName,
    [`EPG (${epg.page})`]: `${count(epg.pages, 'page')}, ${count(epg.packets, 'packet')}`,
    Errors: `${errors.corrected} corrected, ${errors.hamming} address, ${errors.parity} parity`,
    'Cycle time': Object.entries(report.cycleSeconds)
      .map(([magazine, seconds]) => `${magazine}: ${seconds.toFixed(1)}s`)
      .join(' '),
  };
  return Object.entries(rows).map(([name, value]) => `${name.padEnd(12)} ${value || value === 0 ? value : '-'}`);
}

async function monitor(file: string | undefined, flags: Flags): Promise<void> {
  const watcher = new Monitor(flags.epg, flags.lines);
  let linesShown = 0;
  const show = (): void => {
    if (flags.json) {
      printJson(watcher.report());
      return;
    }
    const lines = describe(watcher.report());
    if (process.stdout.isTTY) {
      const fitted = lines.map((line) => `${line.slice(0, (process.stdout.columns || 80) - 1)}\x1b[K\n`);
      process.stdout.write(`${linesShown > 0 ? `\x1b[${linesShown}A` : ''}${fitted.join('')}`);
      linesShown = lines.length;
    } else process.stdout.write(`${lines.join('\n')}\n`);
  };
  // A file, and plain text into a pipe, get one report at the end.
  const isLive = process.stdout.isTTY || (flags.json && (file === undefined || file === '-'));
  const timer = isLive ? setInterval(show, UPDATE_MS) : undefined;
  const signal = AbortSignal.any([
    stopSignal(),
    ...(flags.seconds ? [AbortSignal.timeout(Math.ceil(1000 * flags.seconds))] : []),
  ]);
  try {
    for await (const packets of readPackets(file, flags, signal)) for (const packet of packets) watcher.add(packet);
  } finally {
    clearInterval(timer);
  }
  show();
}

export function monitorCommand(): Command {
  const command = new Command('monitor')
    .description('report on a T42 or DVB stream, twice a second')
    .argument('[FILE]', 'a .t42 or .ts recording, or - for standard input')
    .option('--service <S>', 'watch a service’s live stream instead', serviceName)
    .option('--epg <PAGE>', 'the page to count', teletextPage, '1DF')
    .option('--lines <N>', 'lines a field, for a stream with no clock packets', wholeNumber(1, 305), 16)
    .addOption(pidOption().conflicts('service'))
    .option('--seconds <N>', 'stop after this long', positiveNumber)
    .option('--json', 'print each report as a line of JSON')
    .action(monitor);
  return withExamples(withServer(command), [
    'edgefax monitor capture.t42',
    'edgefax monitor --service teefax',
    'edgefax transmit --service teefax | edgefax monitor - --json',
  ]);
}

import { open } from 'node:fs/promises';
import { PageFilter } from '@edgefax/core/air';
import { causeOf, concatenate, Failure } from '@edgefax/core/internal';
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
import { count, emit, say } from '../terminal.ts';

interface Flags extends SourceFlags {
  out?: string;
  pages?: string[];
  seconds?: number;
  lines: number;
}

async function record(file: string | undefined, flags: Flags): Promise<void> {
  if (flags.out === undefined && process.stdout.isTTY) throw new Failure('Give --out, or redirect stdout.');
  const cannotWrite = (error: NodeJS.ErrnoException): never => {
    throw new Failure(
      error.code === 'EEXIST'
        ? `${flags.out} exists, and a recording is never overwritten.`
        : `Cannot write ${flags.out}: ${causeOf(error)}.`,
    );
  };
  const filter = flags.pages && new PageFilter(flags.pages, flags.lines);
  const signal = AbortSignal.any([
    stopSignal(),
    ...(flags.seconds ? [AbortSignal.timeout(Math.ceil(1000 * flags.seconds))] : []),
  ]);
  let out: Awaited<ReturnType<typeof open>> | undefined;
  let recorded = 0;
  for await (const received of readPackets(file, flags, signal)) {
    const packets = filter ? received.flatMap((packet) => filter.pass(packet)) : received;
    if (received.length === 0) continue;
    // Opened only now, so that a source which fails leaves no empty file in the way.
    if (flags.out !== undefined) out ??= await open(flags.out, 'ax').catch(cannotWrite);
    await (out ? out.appendFile(concatenate(packets)).catch(cannotWrite) : emit(concatenate(packets)));
    recorded += packets.length;
  }
  await out?.close();
  say(`Recorded ${count(recorded, 'packet')}.`);
}

export function recordCommand(): Command {
  const command = new Command('record')
    .description('record a T42 stream, or chosen pages of it')
    .argument('[FILE]', 'a .t42 or .ts recording, or - for standard input')
    .option('--service <S>', 'record a service’s live stream instead', serviceName)
    .option('--out <FILE>', 'stdout unless given')
    .option('--pages <LIST>', 'only these, such as 100,1DF', (list: string, earlier: string[] = []) => [
      ...earlier,
      ...list.split(',').map(teletextPage),
    ])
    .option('--lines <N>', 'with --pages, the most lines a field at which it will be replayed', wholeNumber(1, 305), 32)
    .addOption(pidOption().conflicts('service'))
    .option('--seconds <N>', 'stop after this long', positiveNumber)
    .action(record);
  return withExamples(withServer(command), [
    'edgefax record --service teefax --seconds 60 --out minute.t42',
    'edgefax record capture.t42 --pages 1DF --out epg.t42',
  ]);
}

import { doctor, reportFindings } from '@edgefax/transmitter';
import { Command } from 'commander';
import { clientFor } from '../client.ts';
import { type ServerFlags, serviceName, withExamples, withServer } from '../flags.ts';

interface Flags extends ServerFlags {
  service?: string;
  root: string;
  json?: boolean;
}

export function doctorCommand(): Command {
  const command = new Command('doctor')
    .description('check that a Raspberry Pi can transmit, and name each fix')
    .option('--service <S>', 'the service to reach; a device token needs none', serviceName)
    .option('--root <DIR>', 'check the system whose files are here', '/')
    .option('--json', 'print JSON')
    .action(async (flags: Flags) => {
      const { url, token } = clientFor(flags);
      const hasRelay = flags.service !== undefined || flags.token !== undefined;
      reportFindings(
        await doctor(flags.root, hasRelay ? { url, token, service: flags.service } : undefined),
        Boolean(flags.json),
      );
    });
  return withExamples(withServer(command), ['edgefax doctor --url https://example.org --service teefax']);
}

import { type FlagValues, parseTransmitOptions, stopSignal, TRANSMIT_FLAGS, transmit } from '@edgefax/transmitter';
import { Command } from 'commander';
import { clientFor } from '../client.ts';
import { type ServerFlags, withExamples, withFlags, withServer } from '../flags.ts';
import { say } from '../terminal.ts';

export function transmitCommand(): Command {
  const command = new Command('transmit')
    .description('write a service’s broadcast to stdout, or feed it to raspi-teletext')
    .action(async (flags: ServerFlags & FlagValues) => {
      const { url, token } = clientFor(flags);
      await transmit(parseTransmitOptions(flags, { url, token }), say, stopSignal());
      process.exit();
    });
  return withExamples(withServer(withFlags(command, TRANSMIT_FLAGS)), [
    'edgefax transmit --service teefax | teletext -',
    'edgefax transmit --service teefax --seconds 20 > teefax.t42',
    'edgefax transmit --exec teletext --cache /var/cache/edgefax    # with a device token',
  ]);
}

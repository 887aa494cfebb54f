import { networkInterfaces } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Client } from '@edgefax/client';
import { causeOf, Failure } from '@edgefax/core/internal';
import type { Page } from '@edgefax/core/pages';
import { aborted, stopSignal } from '@edgefax/transmitter';
import { Command } from 'commander';
import { LocalCaster } from '../cast/local-caster.ts';
import { clientAt } from '../client.ts';
import { readFolders } from '../files/read-folders.ts';
import { serviceName, wholeNumber, withExamples } from '../flags.ts';
import { upload } from '../import/uploader.ts';
import { installed } from '../installation.ts';
import { DataFolder } from '../server/data-folder.ts';
import { launch } from '../server/launch.ts';
import { registerServer } from '../server/registry.ts';
import { say } from '../terminal.ts';
import { type LineFlags, startBridge } from '../viewdata/bridge.ts';
import { withLineFlags } from './dial.ts';

interface Flags extends LineFlags {
  viewdataPort?: number;
  viewdataHost: string;
  viewdataService?: string;
  port: number;
  host: string;
  data: string;
  demo?: boolean;
  householdCast?: boolean;
}

/** The Worker's optional variables, which on this computer come from the environment. */
const VARIABLES = ['CAST_APP_ID', 'PAIRING_CODE_SECONDS', 'PAGE_READS', 'KV_COPY_SECONDS', 'SOURCE_CONTACT'];

function variablesOf(environment: NodeJS.ProcessEnv): Record<string, string> {
  return Object.fromEntries(VARIABLES.map((name) => [name, environment[name] ?? '']));
}

async function loadDemo(client: Client): Promise<void> {
  if (await client.service('demo').find('/pages/{page}', { page: '100' })) return;
  const { pages, settings } = readFolders([installed('demo')]);
  const isViewdata = ({ frames }: Page): boolean => frames[0].viewdata !== undefined;
  await upload(client.service('demo-viewdata'), {
    pages: pages.filter(isViewdata),
    settings: { title: 'Viewdata demo' },
  });
  await upload(client.service('demo'), { pages: pages.filter((page) => !isViewdata(page)), settings });
}

function sayNetworkAddresses(url: string): void {
  const addresses = Object.values(networkInterfaces())
    .flatMap((each) => each?.filter(({ family, internal }) => family === 'IPv4' && !internal) ?? [])
    .map(({ address }) => url.replace('127.0.0.1', address));
  if (addresses.length > 0) say(`Phones and other computers can use ${addresses.join(' or ')}`);
}

async function serve(flags: Flags): Promise<void> {
  const { port, host, data, demo, viewdataPort, viewdataHost } = flags;
  const folder = new DataFolder(data);
  const token = process.env.EDGEFAX_TOKEN || folder.adminToken();
  const stopping = stopSignal();
  const { url, ended, onCast, stop } = await launch({
    host,
    port,
    state: folder.state,
    variables: {
      ...variablesOf(process.env),
      WORK_IN: 'worker',
      ADMIN_TOKEN: token,
      HOUSEHOLD_CAST: flags.householdCast ? '1' : '',
    },
  });
  const caster = new LocalCaster(clientAt(url, token));
  onCast((call) => caster.answer(call));
  try {
    try {
      process.on('exit', registerServer(url, token));
    } catch (error) {
      say(`Other commands will need --url and --token, because this server could not be recorded: ${causeOf(error)}.`);
    }
    if (demo) await folder.once('demo-loaded', () => loadDemo(clientAt(url, token)));
    if (viewdataPort !== undefined) {
      const bridge = await startBridge(clientAt(url, token), {
        ...flags,
        host: viewdataHost,
        port: viewdataPort,
        service: flags.viewdataService,
      });
      stopping.addEventListener('abort', bridge.stop);
      say(`Taking viewdata calls on ${viewdataHost} port ${bridge.port}.`);
    }
    say(
      `Data is in ${folder.path}. The admin token is ${process.env.EDGEFAX_TOKEN ? 'EDGEFAX_TOKEN' : `in ${folder.tokenFile}`}.`,
    );
    const { code } = await clientAt(url, token).call('POST', '/v1/sign-ins');
    say(`Edgefax is running. The viewer is at ${url}/`);
    say(`To edit pages, sign in once with ${url}/console/#sign-in=${code}`);
    if (host === '0.0.0.0' || host === '::') sayNetworkAddresses(url);
    // Ctrl-C reaches the runtime too, and it may be the first to act on it.
    await Promise.race([aborted(stopping), ended.then(() => sleep(100))]);
    if (!stopping.aborted) throw new Failure('The Workers runtime has stopped.');
  } finally {
    await caster.close();
    await stop();
  }
}

export function serveCommand(): Command {
  const command = new Command('serve')
    .description('run the service on this computer')
    .option('--port <N>', '0 takes any free port', wholeNumber(0, 65_535), 8787)
    .option('--host <ADDRESS>', '0.0.0.0 lets televisions and other computers in', '127.0.0.1')
    .option('--data <DIR>', 'where pages and the admin token are kept', '.edgefax')
    .option('--demo', 'load the demo service, the first time only')
    .option('--household-cast', 'let anyone who can open the viewer cast from it, with no token')
    .option('--viewdata-port <N>', 'also take viewdata calls over TCP', wholeNumber(0, 65_535))
    .option('--viewdata-host <ADDRESS>', '0.0.0.0 lets other computers call', '127.0.0.1')
    .option('--viewdata-service <S>', 'what callers get; a viewdata service if there is one, unless given', serviceName)
    .action(serve);
  return withExamples(withLineFlags(command), [
    'edgefax serve --demo',
    'edgefax serve --host 0.0.0.0 --data ~/teletext',
  ]);
}

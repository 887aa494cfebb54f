import { randomBytes } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Failure } from '@edgefax/transmitter';
import { Command, InvalidArgumentError, Option } from 'commander';
import { Wrangler } from '../deploy/wrangler.ts';
import { withExamples } from '../flags.ts';
import { installed } from '../installation.ts';
import type { WorkerManifest } from '../server/runtime.ts';
import { printJson, printTable, say } from '../terminal.ts';

interface Flags {
  name: string;
  pageReads?: string;
  castAppId?: string;
  newToken?: boolean;
  dryRun?: boolean;
  json?: boolean;
}

function workerName(text: string): string {
  if (!/^[a-z0-9]([a-z0-9-]{0,48}[a-z0-9])?$/.test(text))
    throw new InvalidArgumentError('It must be up to 50 small letters, digits and hyphens.');
  return text;
}

/** wrangler.toml, for a Worker that is already built. A variable that is not given keeps its deployed value. */
function configOf({ name, pageReads, castAppId }: Flags, database?: string, namespace?: string): string {
  const { build, ...config } = (
    JSON.parse(readFileSync(installed('dist/worker/manifest.json'), 'utf8')) as WorkerManifest
  ).config;
  return JSON.stringify({
    ...config,
    name,
    main: installed('dist/worker/index.js'),
    no_bundle: true,
    assets: { directory: installed('dist/public') },
    d1_databases: [
      { binding: 'DB', database_name: name, database_id: database, migrations_dir: installed('workers/migrations') },
    ],
    kv_namespaces: [{ binding: 'PAGES', id: namespace }],
    vars: { PAGE_READS: pageReads, CAST_APP_ID: castAppId },
  });
}

async function findOrCreate(
  what: string,
  find: () => Promise<string | undefined>,
  create: () => Promise<unknown>,
): Promise<string> {
  const found = await find();
  say(`${found ? 'Using' : 'Creating'} the ${what}.`);
  const id = found ?? (await create().then(find));
  if (!id) throw new Failure(`Cloudflare does not list the ${what} yet. Run this again.`);
  return id;
}

/** Returns the admin token if it has just been set. Cloudflare never gives a secret back. */
async function setToken(wrangler: Wrangler, { newToken }: Flags): Promise<string | undefined> {
  const secrets = await wrangler.list<{ name: string }>(['secret', 'list', '--format', 'json']);
  if (!newToken && secrets.some(({ name }) => name === 'ADMIN_TOKEN')) return undefined;
  const token = `efx_${randomBytes(24).toString('hex')}`;
  await wrangler.run(['secret', 'put', 'ADMIN_TOKEN'], { input: token });
  return token;
}

async function deploy(flags: Flags): Promise<void> {
  const { name } = flags;
  const folder = mkdtempSync(join(tmpdir(), 'edgefax-deploy-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  const wrangler = new Wrangler(folder);
  const configure = (...ids: string[]): void => writeFileSync(join(folder, 'wrangler.json'), configOf(flags, ...ids));
  if (flags.dryRun) {
    configure();
    await wrangler.run(['deploy', '--dry-run'], { isShown: true });
    return say('This was a dry run: Cloudflare has not been contacted.');
  }
  // The namespace has the name that a plain `wrangler deploy` would give it, so that either can follow the other.
  const title = `${name}-pages`;
  const database = await findOrCreate(
    `D1 database ${name}`,
    async () =>
      (await wrangler.list<{ name: string; uuid: string }>(['d1', 'list', '--json'])).find((each) => each.name === name)
        ?.uuid,
    () => wrangler.run(['d1', 'create', name]),
  );
  const namespace = await findOrCreate(
    `KV namespace ${title}`,
    async () =>
      (await wrangler.list<{ title: string; id: string }>(['kv', 'namespace', 'list'])).find(
        (each) => each.title === title,
      )?.id,
    () => wrangler.run(['kv', 'namespace', 'create', title]),
  );
  configure(database, namespace);
  await wrangler.run(['d1', 'migrations', 'apply', 'DB', '--remote'], { isShown: true });
  const url = /https:\/\/[\w.-]+\.workers\.dev/.exec(await wrangler.run(['deploy'], { isShown: true }))?.[0];
  const token = await setToken(wrangler, flags);

  say(
    token
      ? 'Keep the admin token: it is not shown again.'
      : 'The admin token is unchanged. If it is lost, use --new-token.',
  );
  if (flags.json) return printJson({ url: url ?? null, token: token ?? null });
  const site = url ?? 'https://YOUR-DOMAIN';
  printTable([
    ['Viewer', `${site}/`],
    ['Console', `${site}/console/`],
    ['Receiver', `${site}/receiver/`],
    ['EDGEFAX_URL', site],
    ...(token ? [['EDGEFAX_TOKEN', token]] : []),
  ]);
}

export function deployCommand(): Command {
  const command = new Command('deploy')
    .description('put Edgefax on your Cloudflare account, or upgrade it there')
    .option('--name <NAME>', 'of the Worker and its database', workerName, 'edgefax')
    .addOption(new Option('--page-reads <FROM>', 'd1 at first; otherwise as it was').choices(['d1', 'kv']))
    .option('--cast-app-id <ID>', 'of the receiver, if you have registered it as a Cast app')
    .option('--new-token', 'replace the admin token')
    .option('--dry-run', 'check the Worker with Wrangler, and upload nothing')
    .option('--json', 'print the address and any new token as JSON')
    .action(deploy);
  return withExamples(command, [
    'npx wrangler login && edgefax deploy',
    'edgefax deploy --name teletext --page-reads kv',
  ]);
}

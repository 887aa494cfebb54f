import { randomBytes } from 'node:crypto';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Failure } from '@edgefax/core/internal';
import { Command, InvalidArgumentError, Option } from 'commander';
import { settleAccount } from '../deploy/account.ts';
import { explain } from '../deploy/faults.ts';
import { Wrangler } from '../deploy/wrangler.ts';
import { withExamples } from '../flags.ts';
import { installed } from '../installation.ts';
import type { WorkerManifest } from '../server/runtime.ts';
import { printJson, printTable, say } from '../terminal.ts';

interface Flags {
  name: string;
  account?: string;
  pageReads?: string;
  workIn?: string;
  castAppId?: string;
  newToken?: boolean;
  dryRun?: boolean;
  json?: boolean;
  contact?: string;
}

function workerName(text: string): string {
  if (!/^[a-z0-9]([a-z0-9-]{0,48}[a-z0-9])?$/.test(text))
    throw new InvalidArgumentError('It must be up to 50 small letters, digits and hyphens.');
  return text;
}

/** wrangler.toml, for a Worker that is already built. A variable that is not given keeps its deployed value. */
function configOf(
  { name, pageReads, workIn, castAppId, contact }: Flags,
  database?: string,
  namespace?: string,
): string {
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
    vars: { PAGE_READS: pageReads, WORK_IN: workIn, CAST_APP_ID: castAppId, SOURCE_CONTACT: contact },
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

/** Returns the Worker's address on workers.dev. */
async function upload(wrangler: Wrangler): Promise<string | undefined> {
  const { entries } = await wrangler.run(['deploy'], { show: 'questions' });
  const deployed = entries.find(({ type }) => type === 'deploy');
  // Told not to overwrite changes that were made elsewhere, Wrangler stops as if it had succeeded.
  if (!deployed?.version_id) throw new Failure('The Worker was not uploaded.');
  return deployed.targets?.find((target) => target.endsWith('.workers.dev'));
}

async function hasToken(wrangler: Wrangler): Promise<boolean> {
  const secrets = await wrangler.list<{ name: string }>(['secret', 'list', '--format', 'json']);
  return secrets.some(({ name }) => name === 'ADMIN_TOKEN');
}

async function setToken(wrangler: Wrangler, token: string): Promise<void> {
  say('Setting the admin token.');
  const { fault } = await wrangler.attempt(['secret', 'put', 'ADMIN_TOKEN'], { input: token });
  if (fault)
    throw new Failure(
      `${explain(fault, wrangler.account)} The token just printed may not have been set: use --new-token.`,
    );
  say('Keep the admin token: it is not shown again.');
}

function report({ json }: Flags, url: string | undefined, token: string | undefined): void {
  const site = url ?? 'https://YOUR-DOMAIN';
  if (json) printJson({ url: url ?? null, token: token ?? null });
  else
    printTable([
      ['Viewer', `${site}/`],
      ['Console', `${site}/console/`],
      ['Receiver', `${site}/receiver/`],
      ['EDGEFAX_URL', site],
      ...(token ? [['EDGEFAX_TOKEN', token]] : []),
    ]);
}

/** Under a coding agent, Wrangler gives an account with no subdomain one named after this folder, without asking. */
function workingFolder(name: string): string {
  const scratch = mkdtempSync(join(tmpdir(), 'edgefax-deploy-'));
  process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
  const folder = join(scratch, name);
  mkdirSync(folder);
  return folder;
}

async function deploy(flags: Flags): Promise<void> {
  const { name } = flags;
  const folder = workingFolder(name);
  const wrangler = new Wrangler(folder);
  const configure = (...ids: string[]): void => writeFileSync(join(folder, 'wrangler.json'), configOf(flags, ...ids));
  if (flags.dryRun) {
    configure();
    await wrangler.run(['deploy', '--dry-run'], { show: 'output' });
    return say('This was a dry run: Cloudflare has not been contacted.');
  }
  wrangler.account = await settleAccount(wrangler, flags.account || process.env.CF_ACCOUNT_ID);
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
  // The Worker migrates the database itself, so a failed upload leaves the earlier release serving as it was.
  const url = await upload(wrangler);
  const needsToken = flags.newToken || !(await hasToken(wrangler));
  const token = needsToken ? `efx_${randomBytes(24).toString('hex')}` : undefined;
  // Cloudflare never gives a secret back, so it is printed first: it may be stored even if we do not hear so.
  report(flags, url, token);
  if (token) await setToken(wrangler, token);
  else say('The admin token is unchanged. If it is lost, use --new-token.');
  if (url && token && !flags.newToken) say('A new address can take some minutes to work. Other commands wait for it.');
}

export function deployCommand(): Command {
  const command = new Command('deploy')
    .description('put Edgefax on your Cloudflare account, or upgrade it there')
    .option('--name <NAME>', 'of the Worker and its database', workerName, 'edgefax')
    .addOption(new Option('--account <ID>', 'if you have several Cloudflare accounts').env('CLOUDFLARE_ACCOUNT_ID'))
    .addOption(new Option('--page-reads <FROM>', 'd1 at first; otherwise as it was').choices(['d1', 'kv']))
    .addOption(
      new Option('--work-in <PLACE>', 'object at first, to fit the free plan; worker suits a paid one').choices([
        'object',
        'worker',
      ]),
    )
    .option('--cast-app-id <ID>', 'of the receiver, if you have registered it as a Cast app')
    .option('--new-token', 'replace the admin token')
    .option('--contact <ADDRESS>', 'an e-mail address or a site, for the providers of your sources')
    .option('--dry-run', 'check the Worker with Wrangler, and upload nothing')
    .option('--json', 'print the address and any new token as JSON')
    .action(deploy);
  return withExamples(command, ['edgefax deploy', 'edgefax deploy --name teletext --page-reads kv']);
}

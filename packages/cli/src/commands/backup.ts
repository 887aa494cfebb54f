import { randomBytes } from 'node:crypto';
import { Failure } from '@edgefax/transmitter';
import { Command } from 'commander';
import { type Rows, readBackup, writeBackup } from '../backup/file.ts';
import { Client } from '../client.ts';
import { type ServerFlags, withExamples, withServer } from '../flags.ts';
import { count, progress, say } from '../terminal.ts';
import { rebuildIndex } from './search.ts';

const ATTEMPTS = 3;
/** What lets anyone or anything change a service. These are restored only once it is whole. */
const WRITERS = ['tokens', 'users', 'sources', 'sweeps'];
/** Under the limit on a request's body, even if every character takes three bytes. */
const REQUEST_CHARACTERS = 2_000_000;

async function revisionsOf(client: Client): Promise<Map<string, number>> {
  const { services } = await client.json<{ services: { service: string; revision: number }[] }>('GET', '/v1/services');
  return new Map(services.map(({ service, revision }) => [service, revision]));
}

async function* everyRow(client: Client): AsyncGenerator<Rows> {
  let read = 0;
  for (const table of (await client.json<{ tables: string[] }>('GET', '/v1/backup')).tables) {
    for await (const { rows } of client.parts<Pick<Rows, 'rows'>>('GET', `/v1/backup/${table}`)) {
      if (rows.length > 0) yield { table, rows };
      read += rows.length;
      progress(`Read ${count(read, 'row')}`);
    }
  }
}

async function backup(file: string, flags: ServerFlags): Promise<void> {
  const client = new Client(flags);
  for (let attempt = 1; ; attempt++) {
    const before = await revisionsOf(client);
    const rows = await writeBackup(file, everyRow(client));
    const isStill = String([...before]) === String([...(await revisionsOf(client))]);
    if (!isStill && attempt < ATTEMPTS) continue;
    if (!isStill)
      say('warning: pages kept changing meanwhile, so the backup is not of one moment. Each page in it is whole.');
    return say(
      `${file} holds ${count(before.size, 'service')}, in ${count(rows, 'row')}. It has webhook secrets in it: keep it private.`,
    );
  }
}

async function send(client: Client, { table, rows }: Rows): Promise<void> {
  const half = rows.length >> 1;
  if (half > 0 && (rows.length > 200 || JSON.stringify(rows).length > REQUEST_CHARACTERS)) {
    for (const part of [rows.slice(0, half), rows.slice(half)]) await send(client, { table, rows: part });
  } else if (rows.length > 0) await client.json('POST', `/v1/backup/${table}`, rows);
}

async function restore(file: string, flags: ServerFlags & { replace?: boolean }): Promise<void> {
  const client = new Client(flags);
  // The whole file is checked before anything is changed.
  const services: Rows['rows'] = [];
  for await (const { table, rows } of readBackup(file)) if (table === 'services') services.push(...rows);
  await client.json('GET', '/v1/backup');
  const [names, present] = [services.map(({ name }) => String(name)), await revisionsOf(client)];
  const clashes = names.filter((name) => present.has(name));
  if (clashes.length > 0 && !flags.replace)
    throw new Failure(
      `${client.url} already has ${clashes.join(', ')}. With --replace, they are deleted, history and all, and restored.`,
    );
  for (const name of clashes) await client.json('DELETE', `/v1/services/${name}`);

  // A service is private until it is whole. Its new epoch makes each transmitter fetch everything again.
  const renewed = (changes: Rows['rows'][0]): Rows => ({
    table: 'services',
    rows: services.map((row) => ({ ...row, ...changes, epoch: randomBytes(8).toString('hex') })),
  });
  await send(client, renewed({ settings: '{"private":true}' }));
  const held: Rows[] = [];
  let sent = 0;
  for await (const { table, rows } of readBackup(file)) {
    const part = { table, rows: rows.filter(({ service }) => service === null || names.includes(String(service))) };
    if (WRITERS.includes(table)) held.push(part);
    else if (table !== 'services') await send(client, part);
    sent += rows.length;
    progress(`Stored ${count(sent, 'row')}`);
  }
  for (const part of [renewed({}), ...held]) await send(client, part);
  for (const name of names) await rebuildIndex(client, name);
  say(`Restored ${names.join(', ') || 'no services'} to ${client.url}.`);
}

export function backupCommand(): Command {
  const command = new Command('backup')
    .description('save a whole installation: pages, history, settings, tokens, users and sources')
    .argument('<FILE>', 'replaced, once the new one is whole')
    .action(backup);
  return withExamples(withServer(command), ['edgefax backup edgefax.backup.gz']);
}

export function restoreCommand(): Command {
  const command = new Command('restore')
    .description('put a backup into an installation, here or on Cloudflare')
    .argument('<FILE>', 'from "edgefax backup"')
    .option('--replace', 'first delete any services of the same names')
    .action(restore);
  return withExamples(withServer(command), [
    'edgefax restore edgefax.backup.gz --url https://edgefax.example.workers.dev --token TOKEN',
  ]);
}

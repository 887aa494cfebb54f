import { randomBytes } from 'node:crypto';
import { frameLetter } from '@edgefax/core';
import { Command } from 'commander';
import { Client } from '../client.ts';
import { type ServerFlags, serviceName, wholeNumber, withExamples, withServer } from '../flags.ts';
import { emit, printJson, printTable, say } from '../terminal.ts';

interface Flags extends ServerFlags {
  service: string;
  json?: boolean;
  remove?: boolean;
  name?: string;
  basePage: number;
  admin?: boolean;
  api?: boolean;
}

interface Outbound {
  actions: Record<string, string>;
  gateways: string[];
  secret: string;
}

function report(flags: Flags, value: unknown, table: (string | number)[][]): void {
  if (flags.json) printJson(value);
  else printTable(table);
}

async function user(id: string | undefined, flags: Flags): Promise<void> {
  const client = new Client(flags);
  if (id === undefined) {
    const { users } = await client.json<{ users: Record<string, string | number | boolean>[] }>(
      'GET',
      `/v1/services/${flags.service}/users`,
    );
    const columns = ['user-id', 'name', 'base-page', 'admin', 'api-access'];
    report(flags, { users }, [
      columns.map((name) => name.toUpperCase()),
      ...users.map((each) => columns.map((name) => String(each[name]))),
    ]);
  } else if (flags.remove) await client.json('DELETE', `/telstar/${flags.service}/user/${encodeURIComponent(id)}`);
  else {
    const password = process.env.EDGEFAX_PASSWORD || randomBytes(6).toString('hex');
    const fields = {
      'user-id': id,
      password,
      name: flags.name,
      'base-page': flags.basePage,
      admin: flags.admin,
      'api-access': flags.api || flags.admin,
    };
    await client.json('PUT', `/telstar/${flags.service}/user`, fields);
    if (!process.env.EDGEFAX_PASSWORD) await emit(`${password}\n`);
    say(`User ${id} is stored${process.env.EDGEFAX_PASSWORD ? '' : ', with that password'}.`);
  }
}

async function outbound(flags: Flags, change: (current: Outbound) => Partial<Outbound> | undefined): Promise<Outbound> {
  const client = new Client(flags);
  const path = `/v1/services/${flags.service}/outbound`;
  const current = await client.json<Outbound>('GET', path);
  const changes = change(current);
  return changes ? client.json('PUT', path, changes) : current;
}

async function action(name: string | undefined, url: string | undefined, flags: Flags): Promise<void> {
  const { actions, secret } = await outbound(flags, (current) => {
    if (name === undefined || (url === undefined && !flags.remove)) return undefined;
    const others = Object.entries(current.actions).filter(([other]) => other !== name);
    return { actions: Object.fromEntries(flags.remove || url === undefined ? others : [...others, [name, url]]) };
  });
  report(flags, { actions, secret }, [['EXEC', 'WEBHOOK'], ...Object.entries(actions)]);
  if (url !== undefined && !flags.json) say(`Requests are signed with the secret ${secret}`);
}

async function gateway(host: string | undefined, flags: Flags): Promise<void> {
  const { gateways } = await outbound(flags, (current) =>
    host === undefined
      ? undefined
      : {
          gateways: [
            ...current.gateways.filter((other) => other !== host.toLowerCase()),
            ...(flags.remove ? [] : [host]),
          ],
        },
  );
  report(flags, { gateways }, [['GATEWAY'], ...gateways.map((each) => [each])]);
}

async function responses(flags: Flags): Promise<void> {
  const client = new Client(flags);
  const path = `/v1/services/${flags.service}/responses`;
  const all: { id: number; at: string; page: string; frame: number; user: string | null; values: (string | null)[] }[] =
    [];
  for (let cursor: number | null = 0; cursor !== null; ) {
    const part: { responses: typeof all; next: number | null } = await client.json('GET', `${path}?cursor=${cursor}`);
    all.push(...part.responses);
    cursor = part.next;
  }
  const rows = all.map(({ at, page, frame, user, values }) => [
    at.slice(0, 16),
    page + frameLetter(frame),
    user ?? '',
    values.map((value) => value ?? '(password)').join(' | '),
  ]);
  report(flags, { responses: all }, [['TIME', 'FRAME', 'USER', 'VALUES'], ...rows]);
  if (flags.remove && all.length > 0) await client.json('DELETE', `${path}?through=${all[all.length - 1].id}`);
}

export function viewdataCommand(): Command {
  const command = new Command('viewdata').description(
    'look after a viewdata service’s users, actions, gateways and responses',
  );
  const subcommand = (name: string, description: string, removal: string): Command =>
    withServer(
      command
        .command(name)
        .description(description)
        .requiredOption('--service <S>', 'the service', serviceName)
        .option('--remove', removal)
        .option('--json', 'print JSON'),
    );
  subcommand(
    'user',
    'list users, or store one and print a new password (or take it from EDGEFAX_PASSWORD)',
    'delete the user',
  )
    .argument('[ID]', 'ten digits')
    .option('--name <NAME>', 'shown by [NAME]')
    .option(
      '--base-page <P>',
      'they may change pages that start with these digits; 0 is all',
      wholeNumber(0, 999_999_999),
      999_999_999,
    )
    .option('--api', 'let them use the Telstar API')
    .option('--admin', 'let them manage users there too')
    .action(user);
  subcommand('action', 'list the webhooks that forms may call, or register one', 'unregister it')
    .argument('[EXEC]', 'as in the response frame')
    .argument('[URL]')
    .action(action);
  subcommand('gateway', 'list the hosts that gateway frames may call, or allow one', 'disallow it')
    .argument('[HOST:PORT]')
    .action(gateway);
  subcommand('responses', 'show what visitors have sent', 'delete them once shown').action(responses);
  return withExamples(command, [
    'edgefax viewdata user 2222222222 --service telstar --admin --base-page 0',
    'edgefax viewdata action weather https://example.org/weather --service telstar',
    'edgefax viewdata gateway viewdata.example.org:6502 --service telstar',
  ]);
}

import { randomBytes } from 'node:crypto';
import type { Answer, ServiceRoutes } from '@edgefax/client';
import { frameLetter } from '@edgefax/core/viewdata';
import { Command } from 'commander';
import { clientFor, serviceFor } from '../client.ts';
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

type Outbound = Answer<'GET', '/outbound', ServiceRoutes>;

function report(flags: Flags, value: unknown, table: (string | number)[][]): void {
  if (flags.json) printJson(value);
  else printTable(table);
}

async function user(id: string | undefined, flags: Flags): Promise<void> {
  const client = clientFor(flags);
  const { service } = flags;
  if (id === undefined) {
    const { users } = await client.service(service).call('GET', '/users');
    const columns = ['user-id', 'name', 'base-page', 'admin', 'api-access'] as const;
    report(flags, { users }, [
      columns.map((name) => name.toUpperCase()),
      ...users.map((each) => columns.map((name) => String(each[name]))),
    ]);
  } else if (flags.remove) await client.call('DELETE', '/telstar/{service}/user/{id}', { service, id });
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
    await client.call('PUT', '/telstar/{service}/user', { service, body: fields });
    if (!process.env.EDGEFAX_PASSWORD) await emit(`${password}\n`);
    say(`User ${id} is stored${process.env.EDGEFAX_PASSWORD ? '' : ', with that password'}.`);
  }
}

async function outbound(flags: Flags, change: (current: Outbound) => Partial<Outbound> | undefined): Promise<Outbound> {
  const service = serviceFor(flags);
  const current = await service.call('GET', '/outbound');
  const body = change(current);
  return body ? service.call('PUT', '/outbound', { body }) : current;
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
  const service = serviceFor(flags);
  const all: Answer<'GET', '/responses', ServiceRoutes>['responses'] = [];
  for await (const answer of service.paged('GET', '/responses')) all.push(...answer.responses);
  const rows = all.map(({ at, page, frame, user, values }) => [
    at.slice(0, 16),
    page + frameLetter(frame),
    user ?? '',
    values.map((value) => value ?? '(password)').join(' | '),
  ]);
  report(flags, { responses: all }, [['TIME', 'FRAME', 'USER', 'VALUES'], ...rows]);
  if (flags.remove && all.length > 0) await service.call('DELETE', '/responses', { through: all[all.length - 1].id });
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

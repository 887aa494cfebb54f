import type { Args, Client, Token } from '@edgefax/client';
import { Failure, ROLES } from '@edgefax/core/internal';
import { Argument, Command, Option } from 'commander';
import { clientFor } from '../client.ts';
import { type ServerFlags, serviceName, withExamples, withServer } from '../flags.ts';
import { emit, printJson, printTable, say } from '../terminal.ts';

export interface Flags extends ServerFlags {
  role?: Token['role'];
  service?: string;
  name?: string;
  json?: boolean;
}

/** Makes a token and prints its secret, alone, to stdout. */
export async function createToken(
  client: Client,
  body: Args<'POST', '/v1/tokens'>['body'],
  asJson = false,
): Promise<void> {
  const created = await client.call('POST', '/v1/tokens', { body });
  if (asJson) printJson(created);
  else await emit(`${created.token}\n`);
  say(
    `Made ${created.role} token ${created.id}${created.service ? ` for ${created.service}` : ''}. Its secret cannot be shown again.`,
  );
}

/** The token with an id or, if only one has it, a name. */
export async function findToken(client: Client, key: string, role?: string): Promise<Token> {
  const { tokens } = await client.call('GET', '/v1/tokens');
  const found = tokens.filter(
    (token) => (token.id === key || token.name === key) && (role ?? token.role) === token.role,
  );
  if (found.length === 1) return found[0];
  const noun = role ?? 'token';
  throw new Failure(
    found.length === 0
      ? `There is no ${noun} "${key}". See "edgefax ${noun} list".`
      : `"${key}" names ${found.length} ${noun}s. Give one’s id.`,
  );
}

export async function revokeToken(flags: Flags, key: string, role?: string): Promise<void> {
  const client = clientFor(flags);
  const { id } = await findToken(client, key, role);
  await client.call('DELETE', '/v1/tokens/{id}', { id });
  say(`Revoked ${id}.`);
  if (flags.json) printJson({ revoked: id });
}

async function list(flags: Flags): Promise<void> {
  const { tokens } = await clientFor(flags).call('GET', '/v1/tokens');
  if (flags.json) printJson({ tokens });
  else
    printTable([
      ['ID', 'ROLE', 'SERVICE', 'NAME', 'CREATED'],
      ...tokens.map((each) => [each.id, each.role, each.service ?? '', each.name, each.created.slice(0, 10)]),
    ]);
}

export function tokenCommand(): Command {
  const command = new Command('token').description('make, list and revoke tokens');
  const subcommand = (name: string, description: string): Command =>
    withServer(command.command(name).description(description).option('--json', 'print JSON'));
  subcommand('create', 'make a token and print its secret')
    .addArgument(new Argument('[ROLE]', 'as --role').choices(ROLES))
    .addOption(new Option('--role <ROLE>', 'editor unless given').choices(ROLES))
    .option('--service <S>', 'needed for every role but admin', serviceName)
    .option('--name <NAME>', 'to tell it from the others')
    .action((given: Token['role'] | undefined, flags: Flags) => {
      const { role = given ?? 'editor', service, name } = flags;
      return createToken(clientFor(flags), { role, service, name }, flags.json);
    });
  subcommand('list', 'list tokens, without their secrets').action(list);
  subcommand('revoke', 'end a token and close its connections')
    .argument('<ID>', 'its id or name')
    .action((key: string, flags: Flags) => revokeToken(flags, key));
  return withExamples(command, [
    'edgefax token create --role editor --service teefax --name laptop',
    'edgefax token list',
    'edgefax token revoke laptop',
  ]);
}

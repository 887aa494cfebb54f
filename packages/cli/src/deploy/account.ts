// Logging in and choosing an account, before any command whose output is read and which therefore cannot ask.
import { createInterface } from 'node:readline';
import { Failure } from '@edgefax/core/internal';
import * as z from 'zod';
import { say } from '../terminal.ts';
import { credentialVariable, explain, isLoggedOut, isRefusal, PERMISSIONS } from './faults.ts';
import { canAsk, isCi, type Wrangler } from './wrangler.ts';

const userSchema = z.object({ accounts: z.array(z.object({ id: z.string(), name: z.string() })) });
type Account = z.infer<typeof userSchema>['accounts'][number];

const HOW_TO_NAME = '--account or CLOUDFLARE_ACCOUNT_ID';

/** Nothing, if it takes a login to find out. */
async function listAccounts(wrangler: Wrangler): Promise<Account[] | undefined> {
  const { output, errors, fault } = await wrangler.attempt(['whoami', '--json'], { show: 'nothing' });
  if (fault) {
    if (!credentialVariable() && (isLoggedOut(fault) || isRefusal(fault))) return undefined;
    process.stderr.write(errors);
    throw new Failure(explain(fault));
  }
  try {
    return userSchema.parse(JSON.parse(output.slice(output.search(/^\{/m), output.lastIndexOf('}') + 1))).accounts;
  } catch {
    throw new Failure('"wrangler whoami --json" did not print your accounts.');
  }
}

async function logIn(wrangler: Wrangler): Promise<Account[]> {
  if (!canAsk())
    throw new Failure(
      `You are not logged in to Cloudflare. Run this in a terminal, or set CLOUDFLARE_API_TOKEN to a token that may edit ${PERMISSIONS}.`,
    );
  say('Logging in to Cloudflare.');
  const { fault } = await wrangler.attempt(['login'], { show: 'questions' });
  const accounts = fault ? undefined : await listAccounts(wrangler);
  if (!accounts)
    throw new Failure('Logging in did not finish. Run this again or, with no browser here, set CLOUDFLARE_API_TOKEN.');
  return accounts;
}

async function ask(accounts: Account[]): Promise<Account> {
  for (const [index, { id, name }] of accounts.entries()) say(`${index + 1}  ${name} (${id})`);
  const prompt = (): unknown => process.stderr.write(`Which account, 1 to ${accounts.length}? `);
  const lines = createInterface({ input: process.stdin });
  try {
    prompt();
    for await (const line of lines) {
      const chosen = accounts[Number(line) - 1];
      if (chosen) return chosen;
      prompt();
    }
  } finally {
    // Otherwise we would take keys that are meant for Wrangler.
    lines.close();
  }
  throw new Failure('No account was chosen.');
}

async function choose(accounts: Account[]): Promise<Account> {
  if (accounts.length === 0) throw new Failure(`Cloudflare lists no account for you. Name one with ${HOW_TO_NAME}.`);
  if (accounts.length === 1) return accounts[0];
  if (canAsk()) return ask(accounts);
  // An account's name is often an email address, and a CI log is often public.
  const choices = accounts.map(({ id, name }) => (isCi() ? id : `${id} (${name})`));
  throw new Failure(
    `You have ${accounts.length} Cloudflare accounts. Give ${HOW_TO_NAME} one of: ${choices.join(', ')}.`,
  );
}

/** Returns the id of the account to deploy to. */
export async function settleAccount(wrangler: Wrangler, named: string | undefined): Promise<string> {
  // A token that may deploy need not be one that may list accounts.
  if (named && credentialVariable()) return named;
  const accounts = (await listAccounts(wrangler)) ?? (await logIn(wrangler));
  if (named) return named;
  const { id } = await choose(accounts);
  if (accounts.length > 1) say(`Next time, --account ${id} saves asking.`);
  return id;
}

// Why Wrangler failed, in terms of `edgefax deploy`. Its own advice names files and commands that our user has not got.

export interface Fault {
  args: string[];
  /** The API's error code, if the API is what failed. */
  code: unknown;
  message: string;
}

/** The API's codes for credentials that are malformed, unknown or not allowed to do the thing. */
const REFUSALS: unknown[] = [6003, 9103, 9106, 9109, 10000];

export const PERMISSIONS = 'Workers Scripts, Workers KV Storage and D1';

/** The variable that Wrangler takes credentials from, in place of a login. */
export function credentialVariable(): string | undefined {
  return ['CLOUDFLARE_API_KEY', 'CF_API_KEY', 'CLOUDFLARE_API_TOKEN', 'CF_API_TOKEN'].find(
    (name) => process.env[name] && (!name.endsWith('KEY') || process.env.CLOUDFLARE_EMAIL || process.env.CF_EMAIL),
  );
}

export const isRefusal = ({ code }: Fault): boolean => REFUSALS.includes(code);

const isUnreachable = ({ message }: Fault): boolean => /could not be reached|^fetch failed/.test(message);

/** Wrangler also says "Not logged in" when it has no network to renew a good login with. */
export const isLoggedOut = (fault: Fault): boolean =>
  /"loggedIn": ?false|^Not logged in/.test(fault.message) && !isUnreachable(fault);

export function explain(fault: Fault, account?: string): string {
  const command = `"wrangler ${fault.args.join(' ')}"`;
  const variable = credentialVariable();
  const onboarding = /https:\S+\/workers\/onboarding/.exec(fault.message)?.[0];
  if (onboarding) return `The account has no workers.dev subdomain. Register one at ${onboarding} and run this again.`;
  if (isUnreachable(fault)) return `${command} could not reach Cloudflare. Check the network, and run this again.`;
  if (isRefusal(fault) && account)
    return `Cloudflare refused ${command} on the account ${account}. Check that id, and that ${variable ? `${variable} is valid and` : 'your Cloudflare user'} may edit ${PERMISSIONS} there.`;
  if (isRefusal(fault) && variable)
    return `Cloudflare does not accept ${variable} for listing your accounts. Correct it, or name the account with --account.`;
  return `${command} failed; any reason that it gave is above. It is safe to run this again.`;
}

// The limits of Cloudflare's plans, told from the errors that D1 and Durable Objects throw on reaching them.

const DAY_MS = 86_400_000;

/** What to tell the client, and how many seconds it should wait; undefined for any other error. */
export function quotaOf(error: unknown): { detail: string; seconds?: number } | undefined {
  const { message = '', cause } = (error ?? {}) as Error;
  const text = `${message} ${(cause as Error | undefined)?.message ?? ''}`;
  if (/Exceeded maximum (DB size|account storage)/i.test(text))
    return {
      detail: 'The D1 database is full. Set historyDays or historyVersions, delete a service, or move to a paid plan.',
    };
  const rows = /D1's free tier daily row (read|write) limit/i.exec(text)?.[1];
  const objects = /Exceeded allowed ([a-z ]+) in Durable Objects free tier/i.exec(text)?.[1];
  if (!rows && !objects) return undefined;
  const limit = rows
    ? `D1’s daily limit of rows ${rows === 'read' ? 'read' : 'written'}`
    : `Durable Objects’ daily limit (${objects})`;
  const seconds = Math.ceil((DAY_MS - (Date.now() % DAY_MS)) / 1000);
  const wait = `${Math.floor(seconds / 3600)} h ${Math.floor(seconds / 60) % 60} min`;
  return { detail: `The account has reached ${limit} on the free plan. It resets at 00:00 UTC, in ${wait}.`, seconds };
}

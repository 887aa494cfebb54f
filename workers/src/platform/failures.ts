// Failures that trying again will not mend, told from the errors that D1 and Durable Objects throw.

import type { Env } from './env.ts';

const DAY_MS = 86_400_000;

const DAMAGED = /SQLITE_(CORRUPT|NOTADB)|disk image is malformed|file is not a database/i;
const FULL = /SQLITE_FULL|disk is full|No space left on device|Disk quota exceeded/i;

function textOf(error: unknown): string {
  const { message = '', cause } = (error ?? {}) as Error;
  return `${message} ${(cause as Error | undefined)?.message ?? ''}`;
}

/** In an object this is an exception, where in a Worker it is Cloudflare's error 1102. */
export const isOverrun = (error: unknown): boolean => /exceeded (its )?(CPU time|memory) limit/i.test(textOf(error));

/** The error, or one with the cause that it hides. */
export async function reveal(error: unknown, { STORAGE_FAULT }: Env): Promise<unknown> {
  if (!STORAGE_FAULT || !textOf(error).includes('internal error; reference')) return error;
  const fault = await STORAGE_FAULT.fetch('http://storage/').then((response) => response.text());
  return fault ? new Error(fault) : error;
}

/** Logs why a service could not be read, and says it in the 123 bytes that close a socket. */
export async function closeReasonOf(thrown: unknown, env: Env): Promise<string> {
  const error = await reveal(thrown, env);
  const detail = failureOf(error)?.detail;
  console.error(detail ?? error);
  if (DAMAGED.test(textOf(error)))
    return 'its database is damaged; save what is left with "edgefax export", then restore a backup';
  return detail?.replace(/\. .*/, '').slice(0, 110) ?? 'the service could not be read';
}

/** What to tell the client, and how many seconds it should wait; undefined for any other error. */
export function failureOf(error: unknown): { detail: string; seconds?: number } | undefined {
  const text = textOf(error);
  // Clients of every release send less at a time when they see that number.
  if (isOverrun(error))
    return { detail: 'The request needed more CPU or memory than Cloudflare’s plan allows (error 1102).' };
  if (DAMAGED.test(text))
    return {
      detail:
        'The database is damaged. Save the pages that can still be read with "edgefax export", then restore a backup into a new data folder.',
    };
  if (FULL.test(text))
    return {
      detail: 'The server’s disk is full. What was stored before is safe. Make room there, and then try again.',
    };
  if (/SQLITE_IOERR/.test(text))
    return { detail: 'The server’s disk could not be read or written. Check that it has room, and is not failing.' };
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

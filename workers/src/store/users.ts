import { LAST_PAGE } from '@edgefax/core/internal';
import * as z from 'zod';
import { randomHex, sha256, toHex } from '../platform/hash.ts';

/** About 6 ms. The platform allows 100,000, but that takes longer than a request on the free plan may. */
const ITERATIONS = 50_000;

export const userIdSchema = z.string().regex(/^[1-9]\d{9}$/, 'a user id is ten digits, not starting with 0');

/** Telstar's fields, under its names. */
export const userSchema = z.object({
  'user-id': userIdSchema,
  name: z
    .string()
    .refine((name) => new TextEncoder().encode(name).length <= 23, 'must be at most 23 bytes')
    .default(''),
  'base-page': z.int().min(0).max(LAST_PAGE).default(LAST_PAGE),
  admin: z.boolean().default(false),
  'api-access': z.boolean().default(false),
  editor: z.boolean().default(false),
});
export type User = z.infer<typeof userSchema>;

async function derive(password: string, salt: string, iterations: number): Promise<string> {
  const bytes = (text: string): Uint8Array => new TextEncoder().encode(text);
  const key = await crypto.subtle.importKey('raw', bytes(`:${password}`), 'PBKDF2', false, ['deriveBits']);
  const bits = await crypto.subtle.deriveBits(
    { name: 'PBKDF2', hash: 'SHA-256', salt: bytes(salt), iterations },
    key,
    256,
  );
  return `${iterations}:${salt}:${toHex(new Uint8Array(bits))}`;
}

export async function findUser(
  db: D1Database,
  service: string,
  id: string,
): Promise<{ user: User; password: string } | undefined> {
  const row = await db
    .prepare('SELECT password, profile FROM users WHERE service = ? AND id = ?')
    .bind(service, id)
    .first<{ password: string; profile: string }>();
  return row ? { user: JSON.parse(row.profile), password: row.password } : undefined;
}

export async function listUsers(db: D1Database, service: string): Promise<User[]> {
  const { results } = await db
    .prepare('SELECT profile FROM users WHERE service = ? ORDER BY id')
    .bind(service)
    .all<{ profile: string }>();
  return results.map(({ profile }) => JSON.parse(profile));
}

/** It takes as long for a user who does not exist, so that ids cannot be found by timing. */
export async function checkPassword(
  db: D1Database,
  service: string,
  id: string,
  password: string,
): Promise<{ user: User; password: string } | undefined> {
  const found = await findUser(db, service, id);
  const [iterations, salt] = (found?.password ?? `${ITERATIONS}:`).split(':');
  return (await sha256(await derive(password, salt, Number(iterations)))) === (await sha256(found?.password ?? ''))
    ? found
    : undefined;
}

export async function putUser(db: D1Database, service: string, user: User, password: string): Promise<void> {
  const hashed = await derive(password, randomHex(16), ITERATIONS);
  await db
    .prepare('INSERT OR REPLACE INTO users VALUES (?, ?, ?, ?)')
    .bind(service, user['user-id'], hashed, JSON.stringify(user))
    .run();
}

export async function deleteUser(db: D1Database, service: string, id: string): Promise<boolean> {
  return (
    (await db.prepare('DELETE FROM users WHERE service = ? AND id = ? RETURNING id').bind(service, id).first()) !== null
  );
}

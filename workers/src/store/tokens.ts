import type { Output } from '@edgefax/core/air';
import type { TokenScope } from '@edgefax/core/internal';
import { randomHex, sha256 } from '../platform/hash.ts';

/** What is known of a token. Its secret is not: only a hash is stored. */
export interface Token extends TokenScope {
  id: string;
  name: string;
  output: Output;
  created: string;
}

/** Stands for the ADMIN_TOKEN secret, which is not in D1. */
export const ROOT: Token = { id: 'root', role: 'admin', service: null, name: 'ADMIN_TOKEN', output: {}, created: '' };

export interface TokenRow extends Omit<Token, 'output' | 'created'> {
  output: string;
  created_at: number;
}

export function tokenOfRow({ id, role, service, name, output, created_at }: TokenRow): Token {
  return { id, role, service, name, output: JSON.parse(output), created: new Date(created_at).toISOString() };
}

async function first(statement: D1PreparedStatement): Promise<Token | undefined> {
  const row = await statement.first<TokenRow>();
  return row ? tokenOfRow(row) : undefined;
}

export function findToken(db: D1Database, hash: string): Promise<Token | undefined> {
  return first(db.prepare('SELECT * FROM tokens WHERE hash = ?').bind(hash));
}

export async function findTokenById(db: D1Database, id: string): Promise<Token | undefined> {
  return id === ROOT.id ? ROOT : first(db.prepare('SELECT * FROM tokens WHERE id = ?').bind(id));
}

export async function listTokens(db: D1Database): Promise<Token[]> {
  const { results } = await db.prepare('SELECT * FROM tokens ORDER BY created_at, id').all<TokenRow>();
  return results.map(tokenOfRow);
}

export async function createToken(
  db: D1Database,
  fields: Omit<Token, 'id' | 'created'>,
): Promise<Token & { token: string }> {
  const id = randomHex(5);
  const secret = `efx_${randomHex(24)}`;
  const now = Date.now();
  await db
    .prepare('INSERT INTO tokens (hash, id, role, service, name, output, created_at) VALUES (?, ?, ?, ?, ?, ?, ?)')
    .bind(await sha256(secret), id, fields.role, fields.service, fields.name, JSON.stringify(fields.output), now)
    .run();
  return { id, ...fields, created: new Date(now).toISOString(), token: secret };
}

export async function updateToken(db: D1Database, { id, service, name, output }: Token): Promise<void> {
  await db
    .prepare('UPDATE tokens SET service = ?, name = ?, output = ? WHERE id = ?')
    .bind(service, name, JSON.stringify(output), id)
    .run();
}

/** Its hash is kept, so that no backup can bring it back. */
export async function revokeToken(db: D1Database, id: string): Promise<Token | undefined> {
  const [, { results }] = await db.batch<TokenRow>([
    db.prepare('INSERT OR IGNORE INTO revoked_tokens SELECT hash FROM tokens WHERE id = ?').bind(id),
    db.prepare('DELETE FROM tokens WHERE id = ? RETURNING *').bind(id),
  ]);
  return results.map(tokenOfRow)[0];
}

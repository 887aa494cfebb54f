import * as z from 'zod';
import { randomHex } from '../platform/hash.ts';

const webhookUrl = z
  .url()
  .max(500)
  .refine(
    (url) => /^https:\/\/|^http:\/\/(127\.0\.0\.1|localhost|\[::1\])(:\d+)?(\/|$)/.test(url),
    'must be https, or http on this computer',
  );

export const outboundSchema = z.strictObject({
  actions: z
    .record(z.string().min(1).max(500), webhookUrl)
    .describe('From the exec of a response frame to its webhook'),
  gateways: z
    .array(
      z
        .string()
        .toLowerCase()
        .regex(/^[a-z0-9.-]+:\d{1,5}$/, 'must be host:port'),
    )
    .max(100),
  gatewayIdleSeconds: z.int().min(1).max(3600),
});

export interface Outbound extends z.infer<typeof outboundSchema> {
  /** Signs what is sent to webhooks. */
  secret: string;
}

const NOTHING: Outbound = { actions: {}, gateways: [], gatewayIdleSeconds: 300, secret: '' };

export async function readOutbound(db: D1Database, service: string): Promise<Outbound> {
  const row = await db
    .prepare('SELECT config, secret FROM outbound WHERE service = ?')
    .bind(service)
    .first<{ config: string; secret: string }>();
  return row ? { ...NOTHING, ...JSON.parse(row.config), secret: row.secret } : NOTHING;
}

export async function writeOutbound(db: D1Database, service: string, changes: Partial<Outbound>): Promise<Outbound> {
  const { secret: held, ...config } = { ...(await readOutbound(db, service)), ...changes };
  const secret = held || randomHex(24);
  await db
    .prepare('INSERT OR REPLACE INTO outbound VALUES (?, ?, ?)')
    .bind(service, JSON.stringify(config), secret)
    .run();
  return { ...config, secret };
}

import * as z from 'zod';
import { json } from '../../http/route.ts';

export const TELSTAR = '/telstar/{service}';

export const resultSchema = z.object({ result: z.string() });

export function result(text: string, init: ResponseInit = {}): Response {
  return json({ result: text }, init);
}

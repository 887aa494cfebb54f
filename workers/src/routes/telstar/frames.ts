// The statuses here, 418 and 500 for refusals among them, are those that Telstar gives.
import { FormatError, readPages } from '@edgefax/core/formats';
import { LAST_PAGE, letterProblem, routesOf, toTelstar } from '@edgefax/core/internal';
import type { Place } from '@edgefax/core/viewdata';
import * as z from 'zod';
import type { Rights } from '../../access/telstar.ts';
import { FILE, json, type Route, route } from '../../http/route.ts';
import type { Env } from '../../platform/env.ts';
import { Problem } from '../../platform/problem.ts';
import { charsetOf } from '../../platform/read-body.ts';
import { serviceParams } from '../params.ts';
import { result, resultSchema, TELSTAR } from './answers.ts';
import { type Database, type PlacedFrame, primary, secondary } from './databases.ts';

const dbQuery = { db: z.enum(['primary', 'secondary']).default('secondary') };
const frameParams = {
  ...serviceParams,
  id: z
    .string()
    .regex(/^\d{1,9}[a-z]$/, 'a frame id is a page number and a small letter, such as 101a')
    .transform((id): Place => ({ page: String(Number(id.slice(0, -1))), frame: id.charCodeAt(id.length - 1) - 0x60 })),
};

const databaseOf = (env: Env, service: string, { author }: Rights, db: string): Database =>
  db === 'primary' ? primary(env, service, author) : secondary(env, service);
const isInScope = (rights: Rights, page: string): boolean =>
  rights['base-page'] === 0 || page.startsWith(String(rights['base-page']));

function checkScope(rights: Rights, page: string): void {
  if (!isInScope(rights, page)) throw new Problem(500, `page ${page} is outside the user's base page`);
}

async function find(database: Database, rights: Rights, { page, frame }: Place): Promise<PlacedFrame> {
  const found = isInScope(rights, page)
    ? (await database.read([page])).find((held) => held.frame.number === frame)
    : undefined;
  if (!found) throw new Problem(404, 'frame not found');
  return found;
}

/** Telstar fills in the default routing table. */
function describe({ page, frame }: PlacedFrame): object {
  const fields = toTelstar(page, frame);
  return { ...fields, 'routing-table': routesOf(page, fields['routing-table']) };
}

/** A page and those that follow on from it. Below 100 they stop at 99, since page 100 is not page 10's continuation. */
function chainFrom(page: string): string[] {
  const chain = [Number(page)];
  while (chain[0] > 0 && chain[chain.length - 1] * 10 <= (chain[0] < 100 ? 99 : LAST_PAGE))
    chain.push(chain[chain.length - 1] * 10);
  return chain.map(String);
}

function readOne(request: Request, body: Uint8Array): PlacedFrame {
  try {
    const [{ id, frames }, ...others] = readPages(body, { format: 'telstar', encoding: charsetOf(request) }).pages;
    if (frames.length + others.length > 1) throw new FormatError('send one frame at a time');
    return { page: id, frame: frames[0] };
  } catch (error) {
    throw error instanceof FormatError
      ? new Problem(error.message.startsWith('pid') ? 500 : 418, error.message)
      : error;
  }
}

const routesUnder = (name: string): Route[] => [
  route({
    method: 'GET',
    path: `${TELSTAR}/${name}`,
    summary: 'Every frame in the user’s scope',
    access: 'telstar',
    params: serviceParams,
    query: dbQuery,
    returns: 'An array of Telstar frames, or null',
    async handle({ env, service, rights, query }) {
      const held = (await databaseOf(env, service.name, rights, query.db).read()).filter(({ page }) =>
        isInScope(rights, page),
      );
      return json(held.length > 0 ? held.map(describe) : null);
    },
  }),
  route({
    method: 'PUT',
    path: `${TELSTAR}/${name}`,
    summary: 'Store one frame',
    access: 'telstar',
    params: serviceParams,
    query: dbQuery,
    body: FILE,
    returns: resultSchema.extend({ warnings: z.array(z.object({ cause: z.string() })).optional() }),
    async handle({ request, env, service, rights, query, body }) {
      const held = readOne(request, body);
      checkScope(rights, held.page);
      await databaseOf(env, service.name, rights, query.db).put(held);
      const letters = held.frame.viewdata && letterProblem(held.frame.viewdata);
      return json({ result: 'frame updated', ...(letters && { warnings: [{ cause: letters }] }) });
    },
  }),
  route({
    method: 'GET',
    path: `${TELSTAR}/${name}/{id}`,
    summary: 'One frame, even if it is invisible',
    access: 'telstar',
    params: frameParams,
    query: dbQuery,
    returns: 'A Telstar frame',
    handle: async ({ env, service, rights, params, query }) =>
      json(describe(await find(databaseOf(env, service.name, rights, query.db), rights, params.id))),
  }),
  route({
    method: 'DELETE',
    path: `${TELSTAR}/${name}/{id}`,
    summary: 'Delete one frame or, with purge, all that follow on from it too',
    access: 'telstar',
    params: frameParams,
    query: { ...dbQuery, purge: z.stringbool().default(false) },
    returns: resultSchema,
    async handle({ env, service, rights, params: { id }, query: { db, purge } }) {
      checkScope(rights, id.page);
      const database = databaseOf(env, service.name, rights, db);
      const held = await database.read(purge ? chainFrom(id.page) : [id.page]);
      const doomed = held.filter(
        ({ page, frame: { number } }) => page !== id.page || number === id.frame || (purge && number > id.frame),
      );
      if (doomed.length === 0) return result('frame not found', { status: 404 });
      await database.remove(doomed.map(({ page, frame }) => ({ page, frame: frame.number })));
      return result(purge ? `${doomed.length} frames deleted` : 'frame deleted');
    },
  }),
];

export const telstarFrameRoutes = [
  ...routesUnder('frame'),
  ...routesUnder('frames'),
  route({
    method: 'GET',
    path: `${TELSTAR}/publish/{id}`,
    summary: 'Copy a frame from the secondary database to the primary',
    access: 'telstar',
    params: frameParams,
    returns: 'Nothing',
    async handle({ env, service, rights, params }) {
      await primary(env, service.name, rights.author).put(await find(secondary(env, service.name), rights, params.id));
      return new Response(null);
    },
  }),
];

import { READABLE, type Warning } from '@edgefax/core/formats';
import {
  describeTaken,
  MAX_PID,
  moveFrame,
  timeSchema,
  WRITE_MODES,
  type WriteMode,
  withoutSubcode,
} from '@edgefax/core/internal';
import { LIMITS } from '@edgefax/core/pages';
import * as z from 'zod';
import { conditionsOf } from '../http/conditional.ts';
import { FILE, json, noContent, route, switchSchema } from '../http/route.ts';
import type { Env } from '../platform/env.ts';
import { Problem, unwrap } from '../platform/problem.ts';
import { serviceObject } from '../relay/stub.ts';
import { authorOf } from '../store/authors.ts';
import { toStored } from '../store/frames.ts';
import type { PageResult, PageWrite } from '../store/plan-page.ts';
import type { Service } from '../store/services.ts';
import type { Token } from '../store/tokens.ts';
import type { WriteOptions } from '../store/write-pages.ts';
import { type BodyPage, pageFor, pagesOf, readOptionsOf } from './page-bodies.ts';
import { frameParams, PAGE, pageParams, SERVICE, serviceParams } from './params.ts';

const formatQuery = {
  format: z
    .enum(READABLE, `must be one of ${READABLE.join(', ')}`)
    .optional()
    .describe('Detected if left out'),
};
const pidQuery = {
  pid: z.coerce
    .number()
    .int()
    .min(0)
    .max(MAX_PID)
    .optional()
    .describe('Of a transport stream, the PID to read. Found if left out'),
};
const modeQuery = {
  mode: z
    .enum(WRITE_MODES)
    .optional()
    .describe('What becomes of the frames of a page that the body does not have. Told from the body if left out'),
  merge: switchSchema.default(false).describe('The same as mode=chosen'),
};

const resultSchema = z.object({
  page: z.string(),
  status: z.enum(['added', 'changed', 'unchanged', 'deleted', 'backdated']),
  frames: z.int(),
  etag: z.string(),
  takenFrom: z.string().optional().describe('The source whose page it was, which now leaves it alone'),
});
const reportShape = { revision: z.int(), warnings: z.array(z.object({ line: z.int().optional(), cause: z.string() })) };
export const oneResultSchema = resultSchema.extend(reportShape);

export async function write(
  { request, env, service, token }: { request: Request; env: Env; service: Service; token: Token },
  writes: PageWrite[],
  options: Pick<WriteOptions, 'isDry' | 'live'> = {},
): Promise<{ revision: number; pages: PageResult[] }> {
  const frames = writes.reduce((sum, each) => sum + each.frames.length, 0);
  if (writes.length > LIMITS.pagesPerRequest || frames > LIMITS.framesPerRequest) {
    const most = `${LIMITS.pagesPerRequest} pages and ${LIMITS.framesPerRequest} frames`;
    throw new Problem(
      422,
      `The body has ${writes.length} pages and ${frames} frames; the most in one request is ${most}.`,
    );
  }
  const written = unwrap<{ revision: number; pages: PageResult[] }>(
    await serviceObject(env, service.name).writePages(writes, {
      ...conditionsOf(request),
      ...options,
      author: authorOf(token),
    }),
  );
  return { revision: written.revision, pages: written.pages.map((page) => ({ ...page, etag: `"${page.etag}"` })) };
}

function toWrite(page: BodyPage, { mode, merge }: { mode?: WriteMode | undefined; merge?: boolean }): PageWrite {
  return { page: page.id, frames: page.frames.map(toStored), mode: mode ?? (merge ? 'chosen' : page.mode) };
}

const warningsOf = (results: PageResult[]): Warning[] =>
  results.flatMap(({ page, takenFrom }) => (takenFrom ? [{ cause: describeTaken(page, takenFrom) }] : []));

export function reportOne(
  { revision, pages: [result] }: { revision: number; pages: PageResult[] },
  warnings: Warning[],
): Response {
  const body: z.infer<typeof oneResultSchema> = {
    ...result,
    revision,
    warnings: [...warnings, ...warningsOf([result])],
  };
  return json(body, { status: result.status === 'added' ? 201 : 200, headers: { ETag: result.etag } });
}

export const writePageRoutes = [
  route({
    method: 'POST',
    path: `${SERVICE}/pages`,
    summary: 'Store every page in the body, all or none',
    access: 'edit',
    params: serviceParams,
    query: {
      ...formatQuery,
      ...pidQuery,
      ...modeQuery,
      dry: switchSchema.default(false).describe('Say what would change, and store nothing'),
    },
    body: FILE,
    returns: z.object({ pages: z.array(resultSchema), ...reportShape }),
    async handle(context) {
      const { request, service, query, body } = context;
      const { pages, warnings } = pagesOf(body, readOptionsOf(request, query), service);
      const writes = pages.map((page) => ({ ...toWrite(page, query), at: page.at }));
      const written = await write(context, writes, { isDry: query.dry });
      return { ...written, warnings: [...warnings, ...warningsOf(written.pages)] };
    },
  }),
  route({
    method: 'PUT',
    path: PAGE,
    summary: 'Store a page',
    access: 'edit',
    params: pageParams,
    query: {
      ...formatQuery,
      ...pidQuery,
      ...modeQuery,
      live: switchSchema.default(false).describe('One of many quick edits, which share a version in the history'),
    },
    body: FILE,
    conditional: true,
    returns: oneResultSchema,
    async handle(context) {
      const { request, token, params, query, body } = context;
      const { page, warnings } = pageFor(params.page, body, readOptionsOf(request, query));
      const written = await write(context, [toWrite(page, query)], query.live ? { live: { token: token.id } } : {});
      return reportOne(written, warnings);
    },
  }),
  route({
    method: 'PUT',
    path: `${PAGE}/{frame}.{format}`,
    summary: 'Store one frame, leaving the others of its page alone',
    access: 'edit',
    params: { ...frameParams, format: formatQuery.format.unwrap() },
    body: FILE,
    conditional: true,
    returns: oneResultSchema,
    async handle(context) {
      const { request, params, body } = context;
      const { page, warnings } = pageFor(params.page, body, readOptionsOf(request, params));
      if (page.frames.length > 1)
        throw new Problem(422, `The body has ${page.frames.length} frames. PUT it to the page’s own address.`);
      // Any frame but the first is one of a carousel, whose subcodes only count.
      const frames = [moveFrame(params.frame > 1 ? withoutSubcode(page.frames[0]) : page.frames[0], params)];
      return reportOne(await write(context, [toWrite({ ...page, frames }, { mode: 'chosen' })]), warnings);
    },
  }),
  route({
    method: 'DELETE',
    path: PAGE,
    summary: 'Delete a page. Its history stays',
    access: 'edit',
    params: pageParams,
    query: {
      at: timeSchema.optional().describe('When it was deleted, for a history that is being imported'),
      keep: z.literal('invisible').optional().describe('Delete only the frames that are on show, as with `at`'),
    },
    conditional: true,
    returns: 'Deleted',
    async handle(context) {
      const {
        params,
        query: { at, keep },
      } = context;
      const remove = keep || at !== undefined ? undefined : 'all';
      await write(context, [{ page: params.page, frames: [], mode: 'whole', remove, at, ifPresent: at !== undefined }]);
      return noContent();
    },
  }),
  route({
    method: 'DELETE',
    path: `${PAGE}/{frame}`,
    summary: 'Delete one frame. The others keep their numbers',
    access: 'edit',
    params: frameParams,
    conditional: true,
    returns: 'Deleted',
    async handle(context) {
      const { params } = context;
      await write(context, [{ page: params.page, frames: [], mode: 'chosen', remove: [params.frame] }]);
      return noContent();
    },
  }),
];

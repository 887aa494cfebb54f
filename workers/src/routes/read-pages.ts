import { LEVELS } from '@edgefax/core/display';
import { findFormat, WRITABLE, writePage } from '@edgefax/core/formats';
import {
  frameOnScreen,
  isEnhanced,
  linkedToJson,
  mayEdit,
  pageIdSchema,
  parseSize,
  SIZE_RULE,
  timeSchema,
} from '@edgefax/core/internal';
import {
  createFrame,
  type FrameJson,
  frameFromJson,
  frameToJson,
  LIMITS,
  type PageJson,
  pageFromJson,
  type Settings,
} from '@edgefax/core/pages';
import * as z from 'zod';
import { withTag } from '../http/conditional.ts';
import { json, route, switchSchema } from '../http/route.ts';
import type { Env } from '../platform/env.ts';
import { Problem } from '../platform/problem.ts';
import { VERSION } from '../platform/version.ts';
import { readCopy } from '../reads/kv-reader.ts';
import { type Linked, readLinked } from '../reads/linked.ts';
import { publicFrame } from '../store/frames.ts';
import { frameOfPage, listPages, type PageRead, readFrame, readPage } from '../store/read-pages.ts';
import type { Service } from '../store/services.ts';
import type { Token } from '../store/tokens.ts';
import { endOfVersion, readVersion, type VersionSelector } from '../store/versions.ts';
import { frameParams, PAGE, PAGE_JSON, pageParams, SERVICE, serviceParams } from './params.ts';

const formatSchema = z.enum(WRITABLE, `must be one of ${WRITABLE.join(', ')}`);

const renderingQuery = {
  at: timeSchema.optional().describe('The page as it was at this time'),
  revision: z.coerce.number().int().optional().describe('The version that has this revision in the page’s history'),
  level: z.enum(LEVELS).optional().describe('How much enhancement to decode; 1.5 unless given'),
  linked: switchSchema.optional().describe('In json, add the pages that this one draws on at Levels 2.5 and 3.5'),
  smooth: switchSchema.optional().describe('Smooth the mosaics, in svg and png'),
  reveal: switchSchema.optional().describe('Show concealed text'),
  live: switchSchema.optional().describe('Fill in the service’s header and the clocks, as screens do'),
  size: z
    .string()
    .refine(parseSize, SIZE_RULE)
    .transform(parseSize)
    .optional()
    .describe(`In png, a television picture with the page centred inside the overscan margin. It ${SIZE_RULE}`),
};

type Query = z.infer<z.ZodObject<typeof renderingQuery>>;

function render(page: PageJson, at: number, format: string, query: Query, linked: Linked | undefined): Response {
  const current = query.at === undefined && query.revision === undefined;
  const options = { ...query, current, findPage: (id: string) => linked?.pages.get(id) };
  const headers = {
    'Content-Type': findFormat(format)?.contentType ?? 'application/octet-stream',
    // Page text is escaped anyway; this makes sure that no rendering can run a script on the console's origin.
    'Content-Security-Policy': "default-src 'none'; style-src 'unsafe-inline'; font-src data:",
  };
  return format === 'json'
    ? json({ ...page, ...(linked && { linked: linkedToJson(linked.pages) }) })
    : new Response(writePage({ ...pageFromJson(page), at }, format, options), { headers });
}

function framesFor(token: Token | undefined, service: Service, frames: FrameJson[]): FrameJson[] {
  return mayEdit(token, service.name) ? frames : frames.map(publicFrame);
}

/** What a request has found: a page, or as much of it as was read, and the frames that are wanted of that. */
interface Found extends PageRead {
  page: string;
  wanted: FrameJson[];
}

function liveFrames({ page, frames, wanted }: Found, settings: Settings, time: number): FrameJson[] {
  const whole = pageFromJson({ page, frames });
  return wanted.map((frame) => frameToJson(frameOnScreen(whole, whole.frames[frames.indexOf(frame)], settings, time)));
}

interface Asked {
  request: Request;
  env: Env;
  service: Service;
  token: Token | undefined;
  query: Query;
}

/** Undefined if the answer does not draw on other pages. An old version has them as they last were in its time. */
async function linkedFor({ env, service, query }: Asked, found: Found, format: string): Promise<Linked | undefined> {
  const isDrawn =
    findFormat(format)?.isDecoded && isEnhanced(query.level) && !(query.live && service.settings.viewdata);
  if (format === 'json' ? !query.linked : !isDrawn) return undefined;
  const { page, wanted, at } = found;
  const { revision } = query;
  const time =
    revision === undefined ? query.at : await endOfVersion(env.DB, { service: service.name, page }, at, revision);
  // Only its packets say what a frame draws on, so the many frames that have none need not be unpacked.
  const frames = wanted.filter(({ packets }) => packets.length > 0).map(frameFromJson);
  if (frames.length < wanted.length) frames.push(createFrame());
  return readLinked(
    env.DB,
    service,
    { id: page, frames },
    time === undefined ? undefined : { at: time, isArriving: time === at },
  );
}

async function answer(asked: Asked, found: Found, format: string): Promise<Response> {
  const { request, service, token, query } = asked;
  const linked = await linkedFor(asked, found, format);
  // A version from the past is shown with the clock of its own time.
  const time = query.revision !== undefined ? found.at : (query.at ?? Date.now());
  // A later release may draw the same page better, and a live one changes with the settings and with every second.
  const live = query.live ? [service.revision, Math.floor(time / 1000)] : [];
  const tag = [found.tag, VERSION, ...(linked ? [linked.tag] : []), ...live].join('.');
  return withTag(request, tag, () => {
    const frames = query.live ? liveFrames(found, service.settings, time) : framesFor(token, service, found.wanted);
    return render({ page: found.page, frames }, found.at, format, query, linked);
  });
}

export function noSuchPage(service: string, page: string): Problem {
  return new Problem(404, `Service ${service} has no page ${page}.`);
}

/** Undefined if the page is wanted as it is now. */
function versionAsked({ at, revision }: Query): VersionSelector | undefined {
  if (revision !== undefined) return { revision };
  return at === undefined ? undefined : { at };
}

/** Undefined if the page is to be read from D1 as it is now. */
async function readFromHistoryOrKv(
  env: Env,
  service: Service,
  token: Token | undefined,
  page: string,
  query: Query,
): Promise<PageRead | undefined> {
  const version = versionAsked(query);
  if (!version) return readCopy(env, service, page);
  const found = await readVersion(
    env.DB,
    { service: service.name, page, isEditor: mayEdit(token, service.name) },
    version,
  );
  if (!found) throw new Problem(404, `Page ${page} did not exist then. Its history lists its versions.`);
  return found;
}

export const readPageRoutes = [
  route({
    method: 'GET',
    path: `${SERVICE}/pages`,
    summary: 'The pages of a service, in order',
    access: 'read',
    params: serviceParams,
    query: {
      cursor: pageIdSchema.optional().describe('The `next` of the previous answer'),
      limit: z.coerce.number().int().min(1).max(LIMITS.pagesPerRequest).default(500),
    },
    conditional: true,
    returns: z.object({
      pages: z.array(
        z.object({
          page: z.string(),
          frames: z.int(),
          description: z.string(),
          revision: z.int(),
          updated: z.string(),
        }),
      ),
      next: z.string().nullable(),
    }),
    handle: ({ request, env, service, query: { cursor, limit } }) =>
      withTag(request, `${service.epoch}-${service.revision}`, async () => {
        const pages = await listPages(env.DB, service.name, cursor, limit + 1);
        return json({ pages: pages.slice(0, limit), next: pages.length > limit ? pages[limit - 1].page : null });
      }),
  }),
  route({
    method: 'GET',
    path: PAGE,
    summary: 'A page with all its frames. A format that holds one frame gives the first',
    access: 'read',
    params: pageParams,
    query: { format: formatSchema.default('json'), ...renderingQuery },
    conditional: true,
    returns: 'The page, in the format asked for',
    returnsJson: PAGE_JSON,
    cacheable: true,
    async handle(context) {
      const { env, service, token, params, query } = context;
      const found =
        (await readFromHistoryOrKv(env, service, token, params.page, query)) ??
        (await readPage(env.DB, service.name, params.page));
      if (!found) throw noSuchPage(service.name, params.page);
      const wanted = findFormat(query.format)?.holds === 'frame' ? found.frames.slice(0, 1) : found.frames;
      return answer(context, { ...found, page: params.page, wanted }, query.format);
    },
  }),
  route({
    method: 'GET',
    path: `${PAGE}/{frame}.{format}`,
    summary: 'One frame',
    access: 'read',
    params: { ...frameParams, format: formatSchema },
    query: renderingQuery,
    conditional: true,
    returns: 'The frame, in the format asked for',
    returnsJson: PAGE_JSON,
    cacheable: true,
    async handle(context) {
      const { env, service, token, query } = context;
      const { page, frame: number, format } = context.params;
      // A viewdata screen says which of its page's frames this is, and so needs them all.
      const whole =
        (await readFromHistoryOrKv(env, service, token, page, query)) ??
        (query.live && service.settings.viewdata ? await readPage(env.DB, service.name, page) : undefined);
      const found = whole ? frameOfPage(whole, number) : await readFrame(env.DB, service.name, page, number);
      if (!found) throw noSuchPage(service.name, page);
      const { frame, numbers } = found;
      if (!frame)
        throw new Problem(
          404,
          `Page ${page} has no frame ${number}. Its first is ${numbers[0]} and its last ${numbers.at(-1)}.`,
        );
      return answer(context, { ...found, page, frames: whole?.frames ?? [frame], wanted: [frame] }, format);
    },
  }),
];

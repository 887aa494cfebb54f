import * as z from 'zod';
import { openApiDocument } from '../http/openapi.ts';
import { type Route, route } from '../http/route.ts';
import { VERSION } from '../platform/version.ts';
import { announcementRoutes } from './announcements.ts';
import { backupRoutes } from './backup.ts';
import { castRoutes } from './cast.ts';
import { changeRoutes } from './changes.ts';
import { deviceRoutes } from './devices.ts';
import { historyRoutes } from './history.ts';
import { magazineRoutes } from './magazines.ts';
import { readPageRoutes } from './read-pages.ts';
import { screenRoutes } from './screens.ts';
import { searchRoutes } from './search.ts';
import { serviceRoutes } from './services.ts';
import { signInRoutes } from './sign-ins.ts';
import { sourceRoutes } from './sources.ts';
import { streamRoutes } from './stream.ts';
import { tableBackupRoutes } from './table-backup.ts';
import { telstarFrameRoutes } from './telstar/frames.ts';
import { telstarUserRoutes } from './telstar/users.ts';
import { tokenRoutes } from './tokens.ts';
import { viewdataRoutes } from './viewdata.ts';
import { writePageRoutes } from './write-pages.ts';

const health = route({
  method: 'GET',
  path: '/healthz',
  summary: 'Whether the server and its database answer',
  access: 'open',
  returns: z.object({ ok: z.literal(true), version: z.string() }),
  async handle({ env }) {
    await env.DB.prepare('SELECT 1 FROM services LIMIT 1').first();
    return { ok: true as const, version: VERSION };
  },
});

let document: string | undefined;

const openApi = route({
  method: 'GET',
  path: '/openapi.json',
  summary: 'This document',
  access: 'open',
  returns: 'OpenAPI 3.1',
  async handle() {
    document ??= JSON.stringify(openApiDocument(ROUTES, VERSION));
    return new Response(document, { headers: { 'Content-Type': 'application/json' } });
  },
});

export const ROUTES: readonly Route[] = [
  health,
  openApi,
  ...serviceRoutes,
  ...readPageRoutes,
  ...changeRoutes,
  ...writePageRoutes,
  ...historyRoutes,
  ...searchRoutes,
  ...sourceRoutes,
  ...magazineRoutes,
  ...streamRoutes,
  ...announcementRoutes,
  ...viewdataRoutes,
  ...telstarFrameRoutes,
  ...telstarUserRoutes,
  ...castRoutes,
  ...screenRoutes,
  ...tokenRoutes,
  ...signInRoutes,
  ...deviceRoutes,
  ...backupRoutes,
  ...tableBackupRoutes,
];

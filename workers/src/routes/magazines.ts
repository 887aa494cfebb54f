import { magazineSchema, toMagazine } from '@edgefax/core/internal';
import * as z from 'zod';
import { withTag } from '../http/conditional.ts';
import { json, route } from '../http/route.ts';
import { readMagazine } from '../store/read-pages.ts';
import { SERVICE, serviceParams } from './params.ts';

export const magazineRoutes = [
  route({
    method: 'GET',
    path: `${SERVICE}/magazines/{magazine}.json`,
    summary: 'A whole magazine, in the layout that @techandsoftware/teletext-service fetches',
    access: 'read',
    params: { ...serviceParams, magazine: z.string().regex(/^[1-8]$/, 'magazines are numbered from 1 to 8') },
    conditional: true,
    returns: magazineSchema,
    handle: ({ request, env, service, params }) =>
      withTag(request, `${service.epoch}-${service.revision}`, async () => {
        const pages = await readMagazine(env.DB, service.name, Number(params.magazine));
        return json(toMagazine([...pages].map(([id, frames]) => ({ id, frames }))));
      }),
  }),
];

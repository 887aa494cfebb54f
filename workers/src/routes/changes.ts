import type { Changes } from '@edgefax/core/internal';
import * as z from 'zod';
import { json, route } from '../http/route.ts';
import { unwrap } from '../platform/problem.ts';
import { serviceObject } from '../relay/stub.ts';
import { SERVICE, serviceParams } from './params.ts';

/** Whoever asks keeps the pages, and can drop them when they are withdrawn. A browser's cache could not. */
const HEADERS = { 'Content-Type': 'application/json', 'Cache-Control': 'no-store' };

export const changeRoutes = [
  route({
    method: 'GET',
    path: `${SERVICE}/changes`,
    summary: 'The pages that have changed since a revision, some at a time. From nothing, the whole service',
    access: 'read',
    params: serviceParams,
    query: {
      epoch: z.string().max(64).default('').describe('That of the previous answer'),
      revision: z.coerce.number().int().min(0).default(0).describe('The `to` of the previous answer'),
    },
    returns: 'The pages, with the span of revisions that they cover',
    returnsJson: z.custom<Changes>().meta({ tsType: 'Changes' }),
    async handle({ request, env, service, query: { epoch, revision } }) {
      if (epoch === service.epoch && revision === service.revision)
        return json({ epoch, from: revision, to: revision, more: false, pages: [] } satisfies Changes, {
          headers: HEADERS,
        });
      const gzipped = unwrap<ArrayBuffer>(await serviceObject(env, service.name).readChanges(epoch, revision));
      // The runtime may have put its own wishes in the header.
      const accepted = request.cf?.clientAcceptEncoding ?? request.headers.get('Accept-Encoding');
      if (/\bgzip\b/.test(String(accepted)))
        return new Response(gzipped, { headers: { ...HEADERS, 'Content-Encoding': 'gzip' }, encodeBody: 'manual' });
      return new Response(new Blob([gzipped]).stream().pipeThrough(new DecompressionStream('gzip')), {
        headers: HEADERS,
      });
    },
  }),
];

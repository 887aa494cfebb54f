import { captionSchema, noticeSchema } from '@edgefax/core/internal';
import * as z from 'zod';
import { noContent, route } from '../http/route.ts';
import { unwrap } from '../platform/problem.ts';
import { serviceObject } from '../relay/stub.ts';
import { SERVICE, serviceParams } from './params.ts';

export const announcementRoutes = [
  route({
    method: 'POST',
    path: `${SERVICE}/captions`,
    summary: 'Show a caption now. Empty text takes it down. Captions are not stored',
    access: 'edit',
    params: serviceParams,
    body: captionSchema,
    returns: 'Sent',
    async handle({ env, service, body }) {
      await serviceObject(env, service.name).showCaption(body);
      return noContent();
    },
  }),
  route({
    method: 'GET',
    path: `${SERVICE}/notice`,
    summary: 'The programme notice',
    access: 'read',
    params: serviceParams,
    returns: z.object({ notice: noticeSchema.nullable() }),
    handle: async ({ service }) => ({ notice: service.notice }),
  }),
  route({
    method: 'PUT',
    path: `${SERVICE}/notice`,
    summary: 'Announce a programme, as the PDC label, a newsflash page and an overlay on tuned screens',
    access: 'edit',
    params: serviceParams,
    body: noticeSchema,
    returns: z.object({ notice: noticeSchema }),
    async handle({ env, service, body }) {
      unwrap(await serviceObject(env, service.name).writeNotice(body));
      return { notice: body };
    },
  }),
  route({
    method: 'DELETE',
    path: `${SERVICE}/notice`,
    summary: 'Withdraw the programme notice',
    access: 'edit',
    params: serviceParams,
    returns: 'Withdrawn',
    async handle({ env, service }) {
      unwrap(await serviceObject(env, service.name).writeNotice(null));
      return noContent();
    },
  }),
];

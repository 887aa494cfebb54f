// A device is a token with the role `device`; these routes add what is particular to one.

import { linesOf, outputSchema, serviceNameSchema } from '@edgefax/core/internal';
import { CLOSE } from '@edgefax/core/protocols';
import * as z from 'zod';
import { route } from '../http/route.ts';
import type { Env } from '../platform/env.ts';
import { Problem } from '../platform/problem.ts';
import { serviceObject } from '../relay/stub.ts';
import { requireService } from '../store/services.ts';
import { findTokenById, listTokens, type Token, updateToken } from '../store/tokens.ts';
import { tokenNameSchema, tokenParams, tokenSchema } from './tokens.ts';

const deviceSchema = tokenSchema.extend({
  online: z.boolean(),
  revision: z.number().nullable(),
  packetsPerSecond: z.number().nullable(),
  underruns: z.number().nullable(),
});

async function withStatus(env: Env, service: string, devices: Token[]): Promise<z.infer<typeof deviceSchema>[]> {
  const reports = await serviceObject(env, service).reports(devices.map(({ id }) => id));
  const offline = { revision: null, packetsPerSecond: null, underruns: null };
  return devices.map((device, index) => ({
    ...device,
    online: reports[index] !== null,
    ...(reports[index] ?? offline),
  }));
}

export const deviceRoutes = [
  route({
    method: 'GET',
    path: '/v1/devices',
    summary: 'Every device, with what it reports at this moment',
    access: 'admin',
    returns: z.object({ devices: z.array(deviceSchema) }),
    async handle({ env }) {
      const devices = (await listTokens(env.DB)).filter(({ role }) => role === 'device');
      const services = [...new Set(devices.map(({ service }) => service ?? ''))];
      const groups = services.map((name) =>
        withStatus(
          env,
          name,
          devices.filter(({ service }) => service === name),
        ),
      );
      return { devices: (await Promise.all(groups)).flat() };
    },
  }),
  route({
    method: 'PATCH',
    path: '/v1/devices/{id}',
    summary: 'Move a device to another service, or change its output. It reconnects at once',
    access: 'admin',
    params: tokenParams,
    body: z.strictObject({ service: serviceNameSchema, name: tokenNameSchema, output: outputSchema }).partial(),
    returns: tokenSchema,
    async handle({ env, params, body }) {
      const before = await findTokenById(env.DB, params.id);
      if (before?.role !== 'device' || before.service === null)
        throw new Problem(404, 'There is no device with that id.');
      if (body.service !== undefined) await requireService(env.DB, body.service);
      const device = { ...before, ...body, output: { ...before.output, ...body.output } };
      if (linesOf(device.output)?.every((lines) => lines === 0))
        throw new Problem(422, 'These masks leave no line for teletext.');
      await updateToken(env.DB, device);
      await serviceObject(env, before.service).disconnect(device.id, CLOSE.retuned, 'the device was retuned');
      return device;
    },
  }),
  route({
    method: 'GET',
    path: '/v1/device',
    summary: 'The device whose token this is',
    access: 'device',
    returns: tokenSchema,
    handle: async ({ token }) => token,
  }),
];

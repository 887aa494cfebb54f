import { type CastDevice, castDeviceSchema, type LocalCastAnswer, type LocalCastCall } from '@edgefax/core/internal';
import * as z from 'zod';
import { route } from '../http/route.ts';
import type { Env } from '../platform/env.ts';
import { Problem, unwrap } from '../platform/problem.ts';

async function askComputer({ LOCAL_CAST }: Env, call: LocalCastCall): Promise<CastDevice[]> {
  if (!LOCAL_CAST) throw new Problem(404, 'Only "edgefax serve" is on a home network, where it can find Cast devices.');
  const response = await LOCAL_CAST.fetch('http://localhost/', { method: 'POST', body: JSON.stringify(call) });
  return unwrap(await response.json<LocalCastAnswer>());
}

const DEVICE_ROUTES = [
  ['PUT', 'start', 'Start to make a device that was found into a paired screen'],
  ['GET', 'status', 'How casting to a device is going'],
  ['DELETE', 'stop', 'Stop casting to a device'],
] as const;

export const castRoutes = [
  route({
    method: 'GET',
    path: '/v1/cast',
    summary: 'The Google Cast app id of this installation’s receiver, if it has been registered',
    access: 'open',
    returns: z.object({
      appId: z.string().nullable(),
      findsDevices: z.boolean().describe('Whether this server can itself find Cast devices and cast to them'),
    }),
    handle: async ({ env }) => ({ appId: env.CAST_APP_ID || null, findsDevices: env.LOCAL_CAST !== undefined }),
  }),
  route({
    method: 'GET',
    path: '/v1/cast/devices',
    summary: 'Under `edgefax serve`, the Cast devices with screens on its network. It takes a few seconds',
    access: 'cast',
    returns: z.object({ devices: z.array(castDeviceSchema) }),
    handle: async ({ env }) => ({ devices: await askComputer(env, { action: 'list' }) }),
  }),
  // None is a POST, which another site could make a browser send without asking.
  ...DEVICE_ROUTES.map(([method, action, summary]) =>
    route({
      method,
      path: '/v1/cast/devices/{id}',
      summary,
      access: 'cast',
      params: { id: z.string().max(64) },
      returns: castDeviceSchema,
      handle: async ({ env, params: { id } }) => (await askComputer(env, { action, id }))[0],
    }),
  ),
];

import { isMember, linesOf } from '@edgefax/core/internal';
import { RELAY_MODES, RELAY_PROTOCOL, type RelayMode } from '@edgefax/core/protocols';
import * as z from 'zod';
import { unauthorized } from '../access/rules.ts';
import { route, switchSchema } from '../http/route.ts';
import { handOver } from '../platform/hand-over.ts';
import { Problem } from '../platform/problem.ts';
import { isUpgrade } from '../platform/sockets.ts';
import type { Ticket } from '../relay/relay.ts';
import { TICKET_HEADER } from '../relay/service-object.ts';
import { serviceObject } from '../relay/stub.ts';
import type { Service } from '../store/services.ts';
import type { Token } from '../store/tokens.ts';
import { SERVICE, serviceParams } from './params.ts';

const lineCount = z.coerce.number().int().min(0).max(305).optional();
const linesQuery = {
  even: lineCount.describe(
    'In live mode, teletext lines in even fields. The device’s or the service’s setting unless given',
  ),
  odd: lineCount.describe('Lines in odd fields; as even unless given'),
};
const socketQuery = {
  mode: z.enum(RELAY_MODES).default('carousel'),
  protocol: z.literal(String(RELAY_PROTOCOL), `this server speaks relay protocol ${RELAY_PROTOCOL}`).optional(),
  pages: switchSchema.optional().describe('In watch mode, send small changes with their pages'),
  ...linesQuery,
};

interface Connection {
  request: Request;
  service: Service;
  token: Token | undefined;
  query: { even?: number | undefined; odd?: number | undefined; pages?: boolean | undefined };
}

function connect({ service, token, query }: Connection, mode: RelayMode): Response {
  const usual = linesOf(token?.output ?? {}) ?? [service.settings.linesPerField, service.settings.linesPerField];
  const lines = [query.even ?? query.odd ?? usual[0], query.odd ?? query.even ?? usual[1]] as const;
  if (lines[0] + lines[1] === 0) throw new Problem(400, 'At least one field must have a line.');
  const ticket: Ticket = { mode, token: token?.id, lines, isHolding: mode === 'watch' && query.pages };
  return handOver({ binding: 'SERVICES', name: service.name, header: [TICKET_HEADER, JSON.stringify(ticket)] });
}

async function connectSocket(connection: Connection & { query: { mode: RelayMode } }): Promise<Response> {
  const { request, token, service, query } = connection;
  // Live mode keeps the service's object awake, which costs its owner money.
  if (query.mode === 'live' && !token) throw unauthorized('Live mode needs a token of the service.');
  if (query.mode === 'live' && !isMember(token, service.name)) {
    throw new Problem(403, 'Live mode needs a token of this service.');
  }
  if (!isUpgrade(request))
    throw new Problem(426, 'This address is a WebSocket. For plain HTTP, use stream.t42.', { Upgrade: 'websocket' });
  return connect(connection, query.mode);
}

export const streamRoutes = [
  route({
    method: 'GET',
    path: `${SERVICE}/stream`,
    summary: 'The relay, as a WebSocket. Live mode needs a token even for a public service',
    access: 'read',
    params: serviceParams,
    query: socketQuery,
    returns: 'A WebSocket',
    handle: connectSocket,
  }),
  route({
    method: 'GET',
    path: '/v1/device/stream',
    summary: 'The relay of whichever service the device is tuned to',
    access: 'device',
    query: socketQuery,
    returns: 'A WebSocket',
    handle: connectSocket,
  }),
  route({
    method: 'GET',
    path: `${SERVICE}/stream.t42`,
    summary: 'The live stream, paced, as plain HTTP',
    access: 'stream',
    params: serviceParams,
    query: linesQuery,
    returns: 'T42 packets without end',
    async handle(connection) {
      if (connection.request.method === 'HEAD')
        return new Response(null, { headers: { 'Content-Type': 'application/octet-stream' } });
      return connect(connection, 'live');
    },
  }),
  route({
    method: 'GET',
    path: `${SERVICE}/relay`,
    summary: 'How many clients the relay has in each mode, and whether its live timer is running',
    access: 'edit',
    params: serviceParams,
    returns: z.object({ clients: z.record(z.enum(RELAY_MODES), z.int()), liveTimer: z.boolean() }),
    handle: async ({ env, service }) => serviceObject(env, service.name).status(),
  }),
];

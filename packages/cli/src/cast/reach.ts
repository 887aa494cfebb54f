// The address by which a television can reach the server.
import { createSocket } from 'node:dgram';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { isIPv6 } from 'node:net';
import { causeOf, Failure } from '@edgefax/core/internal';
import { addressOf, type Device, isLoopback } from './device.ts';

const PROBE_MS = 3000;
/** A Chromecast asks Google's DNS, which knows none of a home's own names. */
const HOME_NAME = /^[^.:]+$|\.(local|localhost|lan|home|home\.arpa|internal)$/;

/** The two ends of a connection to a device. */
export interface Route {
  local: string;
  remote: string;
}

/** Connecting a UDP socket makes the system choose a route, and sends nothing. */
export async function routeTo({ name, host, port }: Device): Promise<Route> {
  const socket = createSocket(isIPv6(host) ? 'udp6' : 'udp4');
  try {
    socket.connect(port, host);
    await once(socket, 'connect');
    return { local: socket.address().address, remote: socket.remoteAddress().address };
  } catch (error) {
    throw new Failure(`Cannot reach ${name}: ${causeOf(error)}. "edgefax cast --list" shows the screens that answer.`);
  } finally {
    socket.close();
  }
}

function withHost(server: string, host: string): string {
  const url = new URL(server);
  url.hostname = isIPv6(host) ? `[${host}]` : host;
  return url.href.replace(/\/$/, '');
}

function answers(server: string): Promise<boolean> {
  return fetch(`${server}/healthz`, { signal: AbortSignal.timeout(PROBE_MS) }).then(
    async (response) => (await response.text()).includes('"version"'),
    () => false,
  );
}

/** If the server is on this computer, that is this computer's address on the television's network. */
export async function addressForTelevision(server: string, { local, remote }: Route): Promise<string> {
  const { protocol, hostname, port } = new URL(server);
  const name = hostname.replace(/^\[|\]$/g, '');
  const host = protocol === 'http:' && HOME_NAME.test(name) ? (await lookup(name, 4)).address : name;
  if (isLoopback(remote) || !(isLoopback(host) || host === '0.0.0.0')) return withHost(server, host);
  if (await answers(withHost(server, local))) return withHost(server, local);
  throw new Failure(
    `The server listens only on loopback (${addressOf({ host, port: Number(port || 80) })}), so the television cannot reach it. Start it again with --host 0.0.0.0, as in "npm start -- --host 0.0.0.0", which lets everyone on this network read its public services.`,
  );
}

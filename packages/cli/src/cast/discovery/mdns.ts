import { createSocket } from 'node:dgram';
import { networkInterfaces } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { causeOf, Failure } from '@edgefax/core/internal';
import mdns from 'multicast-dns';
import { type Discovered, isLoopback } from '../device.ts';
import { Announcements } from './announcements.ts';

/** Wi-Fi loses multicast packets, so the question is put again and again. */
const ROUND_MS = 500;
/** Rounds to wait for every screen. */
const USUAL_ROUNDS = 4;
/** Rounds to wait for the first. */
const MOST_ROUNDS = 8;

interface Querier {
  socket: mdns.MulticastDNS;
  /** Everyone, unless given. */
  to?: mdns.RemoteInfoOutgoing;
}

/** One for each network, since a socket multicasts on only one, and that may be a VPN's. */
function multicastQueriers(): Querier[] {
  return Object.values(networkInterfaces())
    .flatMap((addresses) => addresses?.find(({ family, internal }) => family === 'IPv4' && !internal) ?? [])
    .map(({ address }) => ({ socket: mdns({ interface: address, bind: '0.0.0.0' }) }));
}

function unicastQuerier(responder: string): Querier {
  const [, address, port = '5353'] = /^(\d+\.\d+\.\d+\.\d+)(?::(\d+))?$/.exec(responder) ?? [];
  if (!address || !(Number(port) > 0 && Number(port) < 65_536))
    throw new Failure(`EDGEFAX_MDNS must be an IPv4 address, with or without a port, not "${responder}".`);
  const socket = createSocket('udp4').bind(0, isLoopback(address) ? '127.0.0.1' : undefined);
  return { socket: mdns({ socket, multicast: false, port: 0, ip: address }), to: { address, port: Number(port) } };
}

/**
 * The Cast devices that answer within a few seconds, speakers too; or as soon as one `isWanted`. `EDGEFAX_MDNS` names a
 * single responder to ask instead of the whole network.
 */
export async function discover(isWanted?: (device: Discovered) => boolean): Promise<Discovered[]> {
  const responder = process.env.EDGEFAX_MDNS;
  const queriers = responder ? [unicastQuerier(responder)] : multicastQueriers();
  const heard = new Announcements();
  const errors = new Map<Querier, Error>();
  for (const querier of queriers) {
    querier.socket.on('error', (error: Error) => errors.set(querier, error));
    querier.socket.on('response', ({ answers, additionals }, { address }) =>
      heard.hear([...answers, ...additionals], address),
    );
  }
  for (let round = 1; round <= MOST_ROUNDS && errors.size < queriers.length; round++) {
    for (const querier of queriers)
      querier.socket.query(heard.questions, querier.to, (error) => error && errors.set(querier, error));
    await sleep(ROUND_MS);
    const { devices } = heard;
    if (isWanted ? devices.some(isWanted) : round >= USUAL_ROUNDS && devices.some(({ hasScreen }) => hasScreen)) break;
  }
  for (const { socket } of queriers) socket.destroy();
  if (errors.size < queriers.length || heard.devices.length > 0) return heard.devices;
  const [error] = errors.values();
  throw new Failure(
    `Cannot look for Chromecasts: ${error ? causeOf(error) : 'this computer is on no network'}. Give one’s address with --device.`,
  );
}

import { isIPv6 } from 'node:net';

export const CAST_PORT = 8009;

export interface Device {
  /** What its owner calls it, or its address if that is all that is known. */
  name: string;
  host: string;
  port: number;
}

export interface Discovered extends Device {
  id: string;
  model: string;
  /** False for a speaker, or a group of them. */
  hasScreen: boolean;
  /** Whether an app is running on it. */
  busy: boolean;
}

export function addressOf({ host, port }: Pick<Device, 'host' | 'port'>): string {
  return `${isIPv6(host) ? `[${host}]` : host}:${port}`;
}

export function isLoopback(address: string): boolean {
  return /^(::ffff:)?127\.\d+\.\d+\.\d+$|^::1$/.test(address);
}

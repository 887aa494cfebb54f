// From what a user typed, or did not, to one device.
import { isIP } from 'node:net';
import { Failure } from '@edgefax/core/internal';
import { addressOf, CAST_PORT, type Device, type Discovered } from '../device.ts';
import { discover } from './mdns.ts';

/** Phones put curly apostrophes in the names that they give devices, and keyboards type straight ones. */
const plain = (name: string): string => name.normalize().toLowerCase().replace(/[‘’]/g, "'").trim();
const isCalled = (device: Discovered, name: string): boolean => [plain(device.name), device.id].includes(plain(name));
const listOf = (devices: Discovered[]): string =>
  devices.map((device) => `"${device.name}" (${addressOf(device)})`).join(', ');

function deviceAt(host: string, port = CAST_PORT): Device {
  if (port < 1 || port > 65_535) throw new Failure(`A device’s port is from 1 to 65535, not ${port}.`);
  return { name: addressOf({ host, port }), host, port };
}

/** Undefined if the text may be a name. */
export function parseAddress(text: string): Device | undefined {
  if (isIP(text) || text === 'localhost') return deviceAt(text);
  const [, bracketed, host = bracketed, port] = /^(?:\[([\da-f:.]+)\]|([\w.-]+)(?=:))(?::(\d+))?$/i.exec(text) ?? [];
  return host ? deviceAt(host, port === undefined ? undefined : Number(port)) : undefined;
}

/** The screens among some devices, of which there is at least one. */
export function screensAmong(devices: Discovered[]): Discovered[] {
  const screens = devices.filter(({ hasScreen }) => hasScreen);
  if (screens.length > 0) return screens;
  const found = devices.length > 0 ? ` Only speakers answered: ${listOf(devices)}.` : '';
  throw new Failure(
    `No Chromecast was found.${found} Check that it is switched on and on the same network as this computer: guest Wi-Fi, VPNs and containers hide it. Or give its address, as in --device 192.168.1.20.`,
  );
}

export function pickDevice(devices: Discovered[], name: string | undefined): Device {
  const called = name === undefined ? [] : devices.filter((device) => isCalled(device, name));
  if (called.length > 0 && !called.some(({ hasScreen }) => hasScreen))
    throw new Failure(`${called[0].name} is a speaker, with no screen. "edgefax cast --list" shows the screens.`);
  if (name !== undefined && called.length === 0 && /^[\w-]+(\.[\w-]+)+$/.test(name)) return deviceAt(name);
  const screens = screensAmong(devices);
  const matches = screens.filter((screen) =>
    called.length > 0 ? called.includes(screen) : plain(screen.name).includes(plain(name ?? '')),
  );
  if (matches.length === 1) return matches[0];
  throw new Failure(
    matches.length === 0
      ? `No screen is called "${name}". Give --device one of these: ${listOf(screens)}.`
      : `There are ${matches.length} screens to choose from. Give --device one of these: ${listOf(matches)}.`,
  );
}

/** By its address, its name or part of that; or else the only screen on the network. */
export async function chooseDevice(given: string | undefined): Promise<Device> {
  if (given === undefined) return pickDevice(await discover(), undefined);
  return parseAddress(given) ?? pickDevice(await discover((device) => isCalled(device, given)), given);
}

// What is being cast, and the request that puts it on a screen.
import { existsSync } from 'node:fs';
import type { Client } from '@edgefax/client';
import { writePage } from '@edgefax/core/formats';
import { Failure, frameOnScreen } from '@edgefax/core/internal';
import { type Frame, frameToJson, type Page, pageFromJson, parsePageId, type Settings } from '@edgefax/core/pages';
import type { ShownFrame } from '@edgefax/core/protocols';
import { MAX_SCREEN_MESSAGE_BYTES, type ScreenRequest } from '@edgefax/core/protocols';
import { chooseFrame, readOnePage } from '../files/input.ts';
import { say } from '../terminal.ts';

export interface ServicePage {
  service: string;
  settings: Settings;
  page: Page;
  /** The one frame to hold. */
  frame: number | undefined;
}

export interface FilePage {
  path: string;
  page: Page;
  frame: number | undefined;
}

export type Subject = ServicePage | FilePage;

export interface SubjectFlags {
  service?: string;
  page?: string;
  frame?: number;
}

/** Room for a request's id. */
const ID_BYTES = 50;

async function onlyService(client: Client): Promise<string> {
  const { services } = await client.call('GET', '/v1/services');
  if (services.length !== 1)
    throw new Failure(`Give --service. The server has ${services.map(({ service }) => service).join(', ') || 'none'}.`);
  return services[0].service;
}

/** Checks that there is such a thing, before any television is disturbed. */
export async function findSubject(client: Client, target: string, flags: SubjectFlags): Promise<Subject> {
  const { frame } = flags;
  const id = existsSync(target) ? undefined : parsePageId(target);
  if (id !== undefined && flags.page !== undefined)
    throw new Failure('--page is for choosing among the pages of a file.');
  const service = id === undefined ? undefined : (flags.service ?? (await onlyService(client)));
  const page =
    service && id
      ? pageFromJson(await client.service(service).call('GET', '/pages/{page}', { page: id }))
      : (await readOnePage(target, { page: flags.page })).page;
  chooseFrame(page, frame);
  return service
    ? { service, settings: await client.service(service).call('GET', ''), page, frame }
    : { path: target, page, frame };
}

function shown(frame: Frame): ShownFrame {
  const { packed, charset, flags, cycle, packets } = frameToJson(frame);
  return { packed, charset, flags, cycle, packets };
}

function displayRequest(id: string, all: Frame[]): ScreenRequest {
  const page = JSON.parse(writePage({ id, frames: all }, 'cast') as string);
  const request = { type: 'display' as const, page, frames: [] as ShownFrame[] };
  let bytes = ID_BYTES + Buffer.byteLength(JSON.stringify(request));
  for (const frame of all.map(shown)) {
    bytes += Buffer.byteLength(JSON.stringify(frame)) + 1;
    if (bytes <= MAX_SCREEN_MESSAGE_BYTES) request.frames.push(frame);
  }
  if (request.frames.length < all.length)
    say(`warning: a screen can be sent only the first ${request.frames.length} of these ${all.length} frames.`);
  return request;
}

export const isPrivate = (subject: Subject): subject is ServicePage => 'service' in subject && subject.settings.private;

/** A screen follows a service by itself if it can read it. Otherwise it is given the frames as they are now. */
export function requestFor(subject: Subject, token?: string): ScreenRequest {
  const { page, frame } = subject;
  const frames = frame === undefined ? page.frames : [chooseFrame(page, frame)];
  if ('path' in subject) return displayRequest(page.id, frames);
  const { service, settings } = subject;
  if (token || !settings.private) return { type: 'tune', service, page: page.id, frame, token };
  // Viewdata's frames wait for a key.
  const turning = settings.viewdata ? frames.slice(0, 1) : frames;
  return displayRequest(
    page.id,
    turning.map((each) => frameOnScreen(page, each, settings, Date.now())),
  );
}

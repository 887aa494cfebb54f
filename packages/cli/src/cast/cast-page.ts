// What is being cast, and the request that puts it on a screen.
import { existsSync } from 'node:fs';
import type { Client } from '@edgefax/client';
import type { Level } from '@edgefax/core/display';
import { writePage } from '@edgefax/core/formats';
import { Failure, frameOnScreen, linkedPagesOf, linkedToJson, shownFrameOf } from '@edgefax/core/internal';
import { type Frame, type LinkedJson, type Page, pageFromJson, parsePageId, type Settings } from '@edgefax/core/pages';
import type { ShownFrame } from '@edgefax/core/protocols';
import { MAX_SCREEN_MESSAGE_BYTES, type ScreenRequest } from '@edgefax/core/protocols';
import { chooseFrame, readOnePage } from '../files/input.ts';
import { say } from '../terminal.ts';

interface Shown {
  page: Page;
  /** The pages that it draws on. */
  linked: LinkedJson;
  /** The one frame to hold. */
  frame: number | undefined;
  /** Unless given, the screen keeps its own. */
  level: Level | undefined;
}

export interface ServicePage extends Shown {
  service: string;
  settings: Settings;
}

export interface FilePage extends Shown {
  path: string;
}

export type Subject = ServicePage | FilePage;

export interface SubjectFlags {
  service?: string;
  page?: string;
  frame?: number;
  level?: Level;
}

/** Room for a request's id. */
const ID_BYTES = 50;
/** The rest of a message is room for the page's largest frame, twice. */
const MAX_LINKED_BYTES = MAX_SCREEN_MESSAGE_BYTES - 15_000;

async function onlyService(client: Client): Promise<string> {
  const { services } = await client.call('GET', '/v1/services');
  if (services.length !== 1)
    throw new Failure(`Give --service. The server has ${services.map(({ service }) => service).join(', ') || 'none'}.`);
  return services[0].service;
}

export async function readFilePage(path: string, id: string | undefined): Promise<Pick<Shown, 'page' | 'linked'>> {
  const { page, findPage } = await readOnePage(path, { page: id });
  return { page, linked: linkedToJson(linkedPagesOf(page, findPage)) };
}

export async function fetchPage(client: Client, service: string, id: string): Promise<Pick<Shown, 'page' | 'linked'>> {
  const found = await client.service(service).call('GET', '/pages/{page}', { page: id, linked: true });
  return { page: pageFromJson(found), linked: found.linked ?? {} };
}

/** Checks that there is such a thing, before any television is disturbed. */
export async function findSubject(client: Client, target: string, flags: SubjectFlags): Promise<Subject> {
  const { frame, level } = flags;
  const id = existsSync(target) ? undefined : parsePageId(target);
  if (id !== undefined && flags.page !== undefined)
    throw new Failure('--page is for choosing among the pages of a file.');
  const service = id === undefined ? undefined : (flags.service ?? (await onlyService(client)));
  const found = await (service && id ? fetchPage(client, service, id) : readFilePage(target, flags.page));
  chooseFrame(found.page, frame);
  return service
    ? { service, settings: await client.service(service).call('GET', ''), ...found, frame, level }
    : { path: target, ...found, frame, level };
}

function displayRequest({ page: { id }, linked, level }: Subject, all: Frame[]): ScreenRequest {
  const page = JSON.parse(writePage({ id, frames: all }, 'cast') as string);
  const isSent = Buffer.byteLength(JSON.stringify(linked)) <= MAX_LINKED_BYTES;
  if (!isSent)
    say('warning: this page’s objects and characters are too many to send. Import it, and cast the service.');
  const context = isSent && Object.values(linked).some(Boolean) ? { page: id, linked } : undefined;
  const request = { type: 'display' as const, page, frames: [] as ShownFrame[], context, level };
  let bytes = ID_BYTES + Buffer.byteLength(JSON.stringify(request));
  for (const frame of all.map(shownFrameOf)) {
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
  const { page, frame, level } = subject;
  const frames = frame === undefined ? page.frames : [chooseFrame(page, frame)];
  if ('path' in subject) return displayRequest(subject, frames);
  const { service, settings } = subject;
  if (token || !settings.private) return { type: 'tune', service, page: page.id, frame, token, level };
  // Viewdata's frames wait for a key.
  const turning = settings.viewdata ? frames.slice(0, 1) : frames;
  return displayRequest(
    subject,
    turning.map((each) => frameOnScreen(page, each, settings, Date.now())),
  );
}

// What happens when a response frame is sent. Workers cannot run programs, so `exec` names a built-in or a webhook.

import { FormatError, readPages } from '@edgefax/core/formats';
import { fitsField } from '@edgefax/core/internal';
import type { Page } from '@edgefax/core/pages';
import { type ActionResult, frameLetter, type Place, type ResponseData } from '@edgefax/core/viewdata';
import { allowed, guard } from '../access/guard.ts';
import { logIn } from '../access/login.ts';
import { splitCredentials } from '../platform/credentials.ts';
import type { Env } from '../platform/env.ts';
import { hmac } from '../platform/hash.ts';
import { Problem } from '../platform/problem.ts';
import { readBody } from '../platform/read-body.ts';
import { readOutbound } from '../store/outbound.ts';
import { addResponse } from '../store/responses.ts';
import type { User } from '../store/users.ts';

const WEBHOOK_MS = 10_000;
const MAX_ANSWER_BYTES = 256 * 1024;
const MAX_ANSWER_FRAMES = 100;
/** Telstar's own mail and chat have no counterpart here, so what is sent to them is kept for the editors. */
const STORING = ['store', 'edgefax.store', 'telstar.mail.send', 'telstar.chat.send'];
const LOGIN = ['login', 'telstar.login'];

export interface Submission {
  service: string;
  place: Place;
  form: ResponseData;
  values: string[];
  user: User | undefined;
  /** For rate limits. */
  caller: string;
}

export type Performed = ActionResult & { login?: { user: User; session: string } };

/** As in Telstar, an answer that is not frames is no failure. */
function framesIn(answer: Uint8Array): Page[] | undefined {
  try {
    const { pages } = readPages(answer, { format: 'telstar' });
    if (pages.flatMap(({ frames }) => frames).length > MAX_ANSWER_FRAMES)
      throw new Error(`it answered with over ${MAX_ANSWER_FRAMES} frames`);
    return pages;
  } catch (error) {
    if (error instanceof FormatError) return undefined;
    throw error;
  }
}

async function callWebhook(
  url: string,
  secret: string,
  { service, place, form, values, user }: Submission,
): Promise<Performed> {
  const { exec, args } = form['response-action'];
  const body = JSON.stringify({
    service,
    frame: place.page + frameLetter(place.frame),
    exec,
    args: args ?? [],
    values,
    user: user?.['user-id'] ?? null,
  });
  const time = Math.floor(Date.now() / 1000);
  const target = splitCredentials(url);
  const headers = {
    ...target.headers,
    'Content-Type': 'application/json',
    'X-Edgefax-Signature': `t=${time},v1=${await hmac(secret, `${time}.${body}`)}`,
  };
  const response = await fetch(target.url, {
    method: 'POST',
    body,
    headers,
    redirect: 'manual',
    signal: AbortSignal.timeout(WEBHOOK_MS),
  });
  if (!response.ok) throw new Error(`it answered HTTP ${response.status}`);
  return { ok: true, pages: framesIn(await readBody(response, MAX_ANSWER_BYTES)) };
}

/** Throws a problem if the values do not fit the form, or the caller is over the limit. */
export async function perform(env: Env, submission: Submission): Promise<Performed> {
  const { service, place, form, values, user, caller } = submission;
  const fields = form['response-fields'] ?? [];
  const { exec } = form['response-action'];
  if (values.length !== fields.length || !fields.every((field, index) => fitsField(field, values[index])))
    throw new Problem(422, 'The values do not fit the form’s fields.');
  if (LOGIN.includes(exec)) {
    const login = await logIn(env, service, values[0], values[1] ?? '', caller);
    return { ok: login !== undefined, name: login?.user.name, login };
  }
  allowed<null>(await guard(env).attempt([{ key: `form ${caller}`, most: 30, seconds: 60 }]));
  const { actions, secret } = await readOutbound(env.DB, service);
  // An exec that is the path of one of Telstar's plugins may be registered by its last part alone.
  const name = [exec, exec.slice(exec.lastIndexOf('/') + 1)].find((each) => Object.hasOwn(actions, each));
  if (name === undefined && STORING.includes(exec)) {
    const kept = values.map((value, index) => (fields[index].password ? null : value));
    return {
      ok: await addResponse(env.DB, service, {
        at: new Date().toISOString(),
        ...place,
        user: user?.['user-id'] ?? null,
        values: kept,
      }),
    };
  }
  try {
    if (name === undefined) throw new Error('no action of that name is registered');
    return await callWebhook(actions[name], secret, submission);
  } catch (error) {
    console.warn(`${service}: the action ${JSON.stringify(exec)} failed: ${(error as Error).message}`);
    return { ok: false };
  }
}

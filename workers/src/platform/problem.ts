import { describeWarning, FormatError } from '@edgefax/core/formats';
import * as z from 'zod';
import type { Env } from './env.ts';
import { failureOf, reveal } from './failures.ts';

const TITLES = {
  400: 'Bad Request',
  401: 'Unauthorized',
  403: 'Forbidden',
  404: 'Not Found',
  405: 'Method Not Allowed',
  409: 'Conflict',
  412: 'Precondition Failed',
  413: 'Content Too Large',
  418: "I'm a teapot",
  422: 'Unprocessable Content',
  426: 'Upgrade Required',
  429: 'Too Many Requests',
  500: 'Internal Server Error',
  503: 'Service Unavailable',
} as const;
type Status = keyof typeof TITLES;

export const problemSchema = z.object({
  title: z.string(),
  status: z.int(),
  detail: z.string(),
  line: z.int().optional(),
});

/** A refusal, to be sent as RFC 9457 problem details. The message says what was wrong and what to do. */
export class Problem extends Error {
  readonly status: Status;
  readonly headers: Record<string, string>;

  constructor(status: Status, detail: string, headers: Record<string, string> = {}) {
    super(detail);
    this.status = status;
    this.headers = headers;
  }
}

function respond(status: Status, detail: string, headers: Record<string, string> = {}, line?: number): Response {
  const body: z.infer<typeof problemSchema> = { title: TITLES[status], status, detail, line };
  return new Response(JSON.stringify(body), {
    status,
    headers: {
      'Content-Type': 'application/problem+json',
      'Cache-Control': 'no-store',
      'Access-Control-Allow-Origin': '*',
      'X-Content-Type-Options': 'nosniff',
      ...headers,
    },
  });
}

export function problemResponse(error: unknown): Response {
  if (error instanceof Problem) return respond(error.status, error.message, error.headers);
  if (error instanceof FormatError)
    return respond(422, describeWarning({ line: error.line, cause: error.message }), {}, error.line);
  const failure = failureOf(error);
  console.error(failure?.detail ?? error);
  // Not 429, which an old transmitter takes for a refusal.
  if (failure) return respond(503, failure.detail, failure.seconds ? { 'Retry-After': String(failure.seconds) } : {});
  return respond(500, 'The server could not finish the request; its log has the cause. Trying again is safe.');
}

/** The same, in the shape that Telstar's clients expect. */
async function telstarProblem(error: unknown): Promise<Response> {
  const response = problemResponse(error);
  const { title, detail } = await response.json<z.infer<typeof problemSchema>>();
  response.headers.set('Content-Type', 'application/json');
  return new Response(JSON.stringify({ status: title, error: detail }), response);
}

export const isForTelstar = ({ url }: Request): boolean => /^\w+:\/\/[^/]+\/telstar\//.test(url);

/** In whichever shape the request's route answers. */
export async function failureResponse(thrown: unknown, request: Request, env: Env): Promise<Response> {
  const error = await reveal(thrown, env);
  return isForTelstar(request) ? telstarProblem(error) : problemResponse(error);
}

/** A result from a Durable Object. An error thrown across that boundary would lose its class and status. */
export type Outcome<T> = { value: T } | { status: Status; detail: string };

export async function capture<T>(work: Promise<T>): Promise<Outcome<T>> {
  try {
    return { value: await work };
  } catch (error) {
    if (error instanceof Problem) return { status: error.status, detail: error.message };
    throw error;
  }
}

export function unwrap<T>(outcome: Outcome<T>): T {
  if ('value' in outcome) return outcome.value;
  throw new Problem(outcome.status, outcome.detail);
}

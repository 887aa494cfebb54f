import type { Env } from '../platform/env.ts';
import { Problem } from '../platform/problem.ts';
import type { Guarded, GuardObject } from './guard-object.ts';

export function guard(env: Env): DurableObjectStub<GuardObject> {
  return (env.GUARD as DurableObjectNamespace<GuardObject>).getByName('guard');
}

/** Who is asking, for rate limits. One household has a whole IPv6 /64, so that counts as one caller. */
export function callerOf({ headers }: Request): string {
  const address = headers.get('CF-Connecting-IP') ?? '';
  if (!address.includes(':') || address.includes('.')) return address;
  const [head, tail = []] = address.split('::').map((half) => half.split(':').filter(Boolean));
  return [...head, ...new Array(Math.max(0, 8 - head.length - tail.length)).fill('0'), ...tail].slice(0, 4).join(':');
}

export function allowed<T>(result: Guarded<T>): T {
  if ('value' in result) return result.value;
  throw new Problem(429, `Too many tries. Wait ${result.wait} seconds.`, { 'Retry-After': String(result.wait) });
}

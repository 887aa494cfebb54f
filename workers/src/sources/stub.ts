import type { Env } from '../platform/env.ts';
import type { SourceKey } from '../store/sources.ts';
import type { SourceObject } from './source-object.ts';

export function sourceObject(env: Env, { service, name }: SourceKey): DurableObjectStub<SourceObject> {
  return (env.SOURCES as DurableObjectNamespace<SourceObject>).getByName(`${service}/${name}`);
}

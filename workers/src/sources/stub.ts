import type { Env } from '../platform/env.ts';
import { listSources, type SourceKey } from '../store/sources.ts';
import type { SourceObject } from './source-object.ts';

export function sourceObject(env: Env, { service, name }: SourceKey): DurableObjectStub<SourceObject> {
  return (env.SOURCES as DurableObjectNamespace<SourceObject>).getByName(`${service}/${name}`);
}

/** For whatever needs all of a service's claims, and may come before its sources' first refresh after an upgrade. */
export async function adoptEarlierPages(env: Env, service: string): Promise<void> {
  const sources = await listSources(env.DB, service);
  await Promise.all(sources.map(({ name }) => sourceObject(env, { service, name }).adopt({ service, name })));
}

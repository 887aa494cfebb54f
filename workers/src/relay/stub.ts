import type { Env } from '../platform/env.ts';
import type { ServiceObject } from './service-object.ts';

export function serviceObject(env: Env, service: string): DurableObjectStub<ServiceObject> {
  return (env.SERVICES as DurableObjectNamespace<ServiceObject>).getByName(service);
}

import type { GuardObject } from '../access/guard-object.ts';
import type { ScreenObject } from '../pairing/screen-object.ts';
import type { ServiceObject } from '../relay/service-object.ts';
import type { SourceObject } from '../sources/source-object.ts';
import type { SourceKey } from '../store/sources.ts';
import type { TerminalObject } from '../viewdata/terminal-object.ts';

/** The bindings of `wrangler.toml`, the one secret, and optional variables. */
export interface Env {
  DB: D1Database;
  PAGES: KVNamespace;
  SERVICES: DurableObjectNamespace<ServiceObject>;
  SCREENS: DurableObjectNamespace<ScreenObject>;
  GUARD: DurableObjectNamespace<GuardObject>;
  TERMINALS: DurableObjectNamespace<TerminalObject>;
  SOURCES: DurableObjectNamespace<SourceObject>;
  /** Under `edgefax serve`, a way out that will not connect to a private address, whatever name leads there. */
  PUBLIC_NETWORK?: Fetcher;
  /** Under `edgefax serve`, its own process, which can find Cast devices and speak to them. */
  LOCAL_CAST?: Fetcher;
  /** Set by `serve --household-cast`: casting to those devices needs no token. */
  HOUSEHOLD_CAST?: string;
  /** Without it, nothing can be written. */
  ADMIN_TOKEN?: string;
  /** The receiver's own id, if it has been registered as a Cast app. */
  CAST_APP_ID?: string;
  PAIRING_CODE_SECONDS?: string;
  /** `kv` serves published pages from a copy in KV. */
  PAGE_READS?: string;
  KV_COPY_SECONDS?: string;
}

export function sourceObject(env: Env, { service, name }: SourceKey): DurableObjectStub<SourceObject> {
  return env.SOURCES.getByName(`${service}/${name}`);
}

export function serviceObject(env: Env, service: string): DurableObjectStub<ServiceObject> {
  return env.SERVICES.getByName(service);
}

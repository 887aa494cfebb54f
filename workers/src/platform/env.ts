/** The bindings of `wrangler.toml`, the one secret, and optional variables. */
export interface Env {
  DB: D1Database;
  PAGES: KVNamespace;
  // The folder that has an object's class gives its stub a type, as `serviceObject` does.
  SERVICES: DurableObjectNamespace;
  SCREENS: DurableObjectNamespace;
  GUARD: DurableObjectNamespace;
  TERMINALS: DurableObjectNamespace;
  SOURCES: DurableObjectNamespace;
  WORK: DurableObjectNamespace;
  /** Under `edgefax serve`, a way out that will not connect to a private address, whatever name leads there. */
  PUBLIC_NETWORK?: Fetcher;
  /** Under `edgefax serve`, its own process, which can find Cast devices and speak to them. */
  LOCAL_CAST?: Fetcher;
  /** On one computer, says what SQLite has just complained of. workerd logs that, and throws only an "internal error". */
  STORAGE_FAULT?: Fetcher;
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
  /** An e-mail address or a site, which providers of sources are given. */
  SOURCE_CONTACT?: string;
  /** On one computer, different each time that the server starts. */
  RUN_ID?: string;
  /** `worker` runs the routes in the Worker itself, where its CPU is not rationed. */
  WORK_IN?: string;
}

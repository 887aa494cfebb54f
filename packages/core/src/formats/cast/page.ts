// Apart from its schema, so that the sender's declarations do not need zod.

/** The object that `ttxcaster.display` takes. */
export interface CastPage {
  defaultG0Charset?: string | undefined;
  header?: string | undefined;
  outputLines?: string[] | undefined;
  packed?: string | undefined;
}

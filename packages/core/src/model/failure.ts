/** An error that the user can act on. It is printed as one line, without a stack trace. */
export class Failure extends Error {
  override readonly name = 'Failure';
}

const CAUSES: Record<string, string> = {
  ECONNREFUSED: 'nothing is listening there',
  ECONNRESET: 'the connection was cut',
  ENOTFOUND: 'the name is not known',
  EAI_AGAIN: 'the name could not be looked up',
  ETIMEDOUT: 'it did not answer',
  EHOSTUNREACH: 'nothing is at that address',
  ENETUNREACH: 'this computer is not on that network',
  EADDRINUSE: 'another program is using the port',
  ENOENT: 'there is no such file or folder',
  EACCES: 'permission is denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of the path is not a folder',
  EEXIST: 'a file is in the way',
  ENOSPC: 'the disk is full',
  EROFS: 'the disk is read-only',
};

/** A system error in plain words. A `Failure` is in them already. */
export function causeOf(error: unknown): string {
  if (error instanceof Failure) return error.message;
  const { code, cause, message } = error as Error & { code?: string };
  return CAUSES[code ?? ''] ?? (cause ? causeOf(cause) : (message ?? String(error)));
}

import { Failure } from '@edgefax/core/internal';

/** The server, or Cloudflare in front of it, answered and said no. */
export class Refusal extends Failure {
  readonly status: number;
  /** The answer as it came. */
  readonly body: string;

  constructor(status: number, detail: string, body = '') {
    super(detail);
    this.status = status;
    this.body = body;
  }
}

/** No answer came, or none that could be read. `cause` is the error that stopped it. */
export class Unreachable extends Failure {}

export function hasStatus(error: unknown, status: number): error is Refusal {
  return error instanceof Refusal && error.status === status;
}

/** Whether a status means "not now", as against "no". */
export const isBusy = (status: number): boolean => status >= 500 || status === 429;

/** Whether an error says nothing of the service, but only that it cannot be had just now. */
export const isAway = (error: unknown): boolean =>
  error instanceof Unreachable || (error instanceof Refusal && isBusy(error.status));

/** The server's own explanation in an error's body. Telstar's routes call it `error`. */
export function detailIn(body: string): string | undefined {
  try {
    const { detail, error } = JSON.parse(body);
    return [detail, error].find((each) => typeof each === 'string');
  } catch {
    return undefined;
  }
}

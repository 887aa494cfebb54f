import { Failure } from '@edgefax/core/internal';

/** One way of casting has not worked, though another may. After any other failure, trying again would be no use. */
export class MethodFailure extends Failure {}

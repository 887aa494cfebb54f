import type { Collection } from '@edgefax/core/formats';
import { Failure, settingsProblem } from '@edgefax/core/internal';

/** Nothing is sent while the files' settings cannot be read. */
export class BadSettings extends Failure {}

export function checkSettings(found: Pick<Collection, 'errors'>): void {
  const problem = settingsProblem(found);
  if (problem) throw new BadSettings(problem);
}

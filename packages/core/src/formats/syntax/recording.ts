// What the readers of T42 and of transport streams share.

import type { Recovery } from '../../air/capture/recover.ts';
import type { Page } from '../../model/page.ts';
import { someOf } from '../../model/warnings.ts';
import type { Source } from '../format.ts';

/** Ends a recovery, and warns of what it had to mend or leave out. */
export function recoveredPages(recovery: Recovery, { warn }: Source): Page[] {
  const { pages, packets, corrected, damaged, overruns, phantoms, overruled } = recovery.end();
  if (corrected + damaged > 0)
    warn(`of ${packets} packets, ${corrected} had errors that were corrected and ${damaged} were damaged`);
  if (overruns > 0)
    warn(
      `rows that seem to have lost their page’s header are left out, in ${overruns} place${overruns > 1 ? 's' : ''}`,
    );
  if (phantoms > 0) warn(`copies of pages that came under a damaged number are left out: ${phantoms}`);
  if (overruled.length > 0)
    warn(`changes that come and go are taken for noise, and put to a vote, on page ${someOf(overruled, 5)}`);
  return pages;
}

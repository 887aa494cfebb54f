import { pageSortKey } from '@edgefax/core/internal';
import { insertRows } from './insert-rows.ts';

/** A frame that is no longer invisible, whose versions from before `until` the public may not see. */
export interface Withdrawal {
  page: string;
  number: number;
  until: number;
}

export function withdraw(db: D1Database, service: string, withdrawals: Withdrawal[]): D1PreparedStatement[] {
  return insertRows(
    db,
    'INSERT OR REPLACE INTO withdrawals (service, position, number, until)',
    withdrawals.map(({ page, number, until }) => [service, pageSortKey(page), number, until]),
  );
}

export interface Finding {
  check: string;
  status: 'ok' | 'warning' | 'problem';
  detail: string;
  fix?: string;
}

export type Result = Omit<Finding, 'check'>;

export const ok = (detail: string): Result => ({ status: 'ok', detail });
export const problem = (detail: string, fix: string): Result => ({ status: 'problem', detail, fix });
export const warning = (detail: string, fix: string): Result => ({ status: 'warning', detail, fix });

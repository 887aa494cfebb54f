import type { Settings } from '../../model/settings.ts';
// What a token allows. The server enforces it, and the editor and the console ask it before they offer to write.

export const ROLES = ['admin', 'editor', 'reader', 'device'] as const;

export interface TokenScope {
  role: (typeof ROLES)[number];
  /** Null for an admin, who has them all. */
  service: string | null;
}

export function isMember(token: TokenScope | undefined, service: string | null): boolean {
  return token !== undefined && (token.role === 'admin' || token.service === service);
}

export function mayRead(
  token: TokenScope | undefined,
  service: { name: string; settings: { private: boolean } },
): boolean {
  return !service.settings.private || isMember(token, service.name);
}

export function mayEdit(token: TokenScope | undefined, service: string | null): boolean {
  return isMember(token, service) && (token?.role === 'admin' || token?.role === 'editor');
}

const HISTORY_LIMITS = ['historyDays', 'historyVersions'] as const;

/** The limits on history that a change would make tighter, which only an admin may. */
export function shortenedLimits(old: Partial<Settings>, change: Partial<Settings>): (keyof Settings)[] {
  return HISTORY_LIMITS.filter((limit) => (change[limit] ?? Infinity) < (old[limit] ?? Infinity));
}

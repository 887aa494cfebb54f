import { DurableObject } from 'cloudflare:workers';
import { Codes } from '../pairing/codes.ts';
import { Invitations } from '../pairing/invitations.ts';
import type { Env } from '../platform/env.ts';
import { Attempts, type Limit } from './attempts.ts';

const DEFAULT_CODE_SECONDS = 600;

const issuing = (caller: string): Limit[] => [{ key: `issue ${caller}`, most: 60, seconds: 600 }];

/** Either a result, or how many seconds to wait before trying again. */
export type Guarded<T> = { value: T } | { wait: number };

/** One for the whole installation: what strangers may ask for without a token, and how often. */
export class GuardObject extends DurableObject<Env> {
  private readonly attempts = new Attempts(this.ctx.storage.sql);
  private readonly codes = new Codes(this.ctx.storage.sql);
  private readonly invitations = new Invitations(this.ctx.storage.sql, 'invitations');
  private readonly signIns = new Invitations(this.ctx.storage.sql, 'sign_ins');

  /** Counts an attempt, unless it is over a limit. */
  attempt(limits: Limit[]): Guarded<null> {
    const wait = this.attempts.wait(limits);
    if (wait > 0) return { wait };
    this.attempts.count(limits);
    return { value: null };
  }

  /** Takes back an attempt that turned out to be honest. */
  forgive(limits: Limit[]): void {
    this.attempts.count(limits, -1);
  }

  issueCode(screen: string, caller: string): Guarded<{ code: string; seconds: number }> {
    const allowed = this.attempt(issuing(caller));
    const seconds = Number(this.env.PAIRING_CODE_SECONDS) || DEFAULT_CODE_SECONDS;
    return 'wait' in allowed ? allowed : { value: { code: this.codes.issue(screen, seconds), seconds } };
  }

  invite(key: string, caller: string): Guarded<string> {
    const allowed = this.attempt(issuing(caller));
    return 'wait' in allowed ? allowed : { value: this.invitations.issue(key) };
  }

  /** An invitation is too long to guess, so tries are not counted. */
  acceptInvitation(invitation: string): string | null {
    return this.invitations.take(invitation) ?? null;
  }

  /** `issuer` names the token that asked, which must still be good when the code is used. */
  issueSignIn(issuer: string, seconds: number): string {
    return this.signIns.issue(issuer, seconds);
  }

  /** As long as an invitation, and so not counted either. */
  takeSignIn(code: string): string | null {
    return this.signIns.take(code) ?? null;
  }

  /** Once over a limit, even the right code is refused: otherwise guessing would go on as before. */
  claimCode(code: string, caller: string): Guarded<string | null> {
    const limits = [
      { key: `guess ${caller}`, most: 10, seconds: 60 },
      { key: 'guess', most: 200, seconds: 60 },
    ];
    const wait = this.attempts.wait(limits);
    if (wait > 0) return { wait };
    const screen = this.codes.find(code);
    if (screen === undefined) this.attempts.count(limits);
    return { value: screen ?? null };
  }
}

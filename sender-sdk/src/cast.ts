import { CAST_NAMESPACE } from '@edgefax/core/protocols';
import type { CastState, Transport, TransportEvents } from './transport.ts';

const POLL_MS = 250;
const MAX_POLLS = 120;

/** Calls back once Google's sender script is ready. Its own signal may come too early, or may have come already. */
export function whenCastLoads(ready: () => void): void {
  let isReady = false;
  const look = (polls: number): void => {
    if (isReady) return;
    isReady = Boolean(window.cast?.framework?.CastContext && window.chrome?.cast?.AutoJoinPolicy);
    if (isReady) ready();
    else if (polls > 0) setTimeout(look, POLL_MS, polls - 1);
  };
  const earlier = window.__onGCastApiAvailable;
  window.__onGCastApiAvailable = (isAvailable, ...rest) => {
    earlier?.(isAvailable, ...rest);
    if (isAvailable) look(MAX_POLLS);
  };
  setTimeout(look, 0, MAX_POLLS);
}

export function castTransport(appId: string, events: TransportEvents): Transport {
  const { CastContext, CastContextEventType } = cast.framework;
  const context = CastContext.getInstance();
  let heard: cast.framework.CastSession | null = null;
  // A session that is resumed needs its listener just as a new one does.
  const changed = (): void => {
    const session = context.getCurrentSession();
    if (session !== heard) session?.addMessageListener(CAST_NAMESPACE, (_, text) => events.message(text));
    heard = session;
    events.changed();
  };
  context.addEventListener(CastContextEventType.CAST_STATE_CHANGED, changed);
  context.addEventListener(CastContextEventType.SESSION_STATE_CHANGED, changed);
  context.setOptions({
    receiverApplicationId: appId,
    autoJoinPolicy: chrome.cast.AutoJoinPolicy.ORIGIN_SCOPED,
    resumeSavedSession: true,
  });
  setTimeout(changed);
  return {
    state() {
      const state = context.getCastState() as string as CastState;
      return state === 'CONNECTED' && !heard ? 'CONNECTING' : state;
    },
    send: async (message) => heard?.sendMessage(CAST_NAMESPACE, message),
    leave: () => context.endCurrentSession(false),
  };
}

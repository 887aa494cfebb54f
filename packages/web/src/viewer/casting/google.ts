// Google's sender script, which only Chrome and Edge can use, and only from a secure address.
import { create } from '../../dom.ts';
import { comesTrue } from './waiting.ts';

const SCRIPT = 'https://www.gstatic.com/cv/js/sender/v1/cast_sender.js?loadCastFramework=1';
const LOAD_SECONDS = 5;

export const NO_GOOGLE_CAST = 'Google Cast needs Chrome or Edge and an https address, but any browser can pair.';

let script: HTMLScriptElement | undefined;
let hasFailed = false;

export function loadGoogleScript(): void {
  if (script && !hasFailed) return;
  hasFailed = false;
  const fail = (): void => {
    hasFailed = true;
  };
  const earlier = window.__onGCastApiAvailable;
  window.__onGCastApiAvailable = (isAvailable, ...rest) => {
    earlier?.(isAvailable, ...rest);
    if (!isAvailable) fail();
  };
  script = document.head.appendChild(create('script', { src: SCRIPT, onerror: fail }));
}

/** Throws if this browser cannot cast. */
export async function castContext(): Promise<cast.framework.CastContext> {
  const isLoaded = (): unknown => window.cast?.framework?.CastContext && window.chrome?.cast?.AutoJoinPolicy;
  if (window.chrome && isSecureContext) {
    loadGoogleScript();
    // The script's own signal comes too early, or not at all.
    await comesTrue(LOAD_SECONDS, () => hasFailed || isLoaded());
  }
  if (!isLoaded()) throw new Error(NO_GOOGLE_CAST);
  return cast.framework.CastContext.getInstance();
}

// The Pair button, and the screen that the viewer is paired with, however it came to be.
import { ttxcaster } from '@edgefax/sender';
import { element } from '../../dom.ts';
import { storedScreen } from '../../stored.ts';
import type { Mirror } from './mirror.ts';
import { comesTrue } from './waiting.ts';

const dialog = element<HTMLDialogElement>('pairing');
const code = element<HTMLInputElement>('code');

export function askForCode(why = ''): void {
  element('pairing-why').textContent = why;
  element('pairing-error').textContent = '';
  element('receiver-address').textContent = `${location.host}/receiver`;
  dialog.showModal();
}

async function pair(mirror: Mirror, isJoining = false): Promise<void> {
  mirror.forget();
  mirror.isJoining = isJoining;
  try {
    storedScreen.set(await ttxcaster.pair(code.value));
    code.value = '';
    dialog.close();
  } catch (error) {
    ttxcaster.disconnect();
    if (!dialog.open) askForCode();
    element('pairing-error').textContent = (error as Error).message;
  }
  showButtons();
}

/** Pairs with a screen that has been cast to, and gives it the viewer's page. Returns whether it came in time. */
export async function adopt(mirror: Mirror, screen: string, seconds: number): Promise<boolean> {
  mirror.forget();
  // The SDK's own wait is shorter, but it connects whenever the screen does come.
  ttxcaster.resume(screen).catch(() => undefined);
  if (!(await comesTrue(seconds, () => ttxcaster.getCastState() === 'CONNECTED'))) {
    unpair();
    return false;
  }
  storedScreen.set(screen);
  showButtons();
  return true;
}

function showButtons(): void {
  const isPaired = storedScreen.get() !== undefined;
  const isConnected = ttxcaster.getCastState() === 'CONNECTED';
  element('pair').textContent = isPaired ? 'Unpair' : 'Pair';
  element('pair').classList.toggle('primary', isPaired && isConnected);
  element('cast').classList.toggle('primary', !isPaired && isConnected);
  const waiting = isPaired ? 'Waiting for the paired screen.' : '';
  element('status').textContent = isConnected ? 'Showing on the television.' : waiting;
}

export function unpair(): void {
  storedScreen.set(undefined);
  ttxcaster.disconnect();
  showButtons();
}

export function startPairing(mirror: Mirror, offeredCode: string | null, mayAdopt: boolean): void {
  ttxcaster.castStateChanged.attach(showButtons);
  element('pair').addEventListener('click', () => (storedScreen.get() === undefined ? askForCode() : unpair()));
  element('pairing-cancel').addEventListener('click', () => dialog.close());
  dialog.addEventListener('submit', (event) => {
    event.preventDefault();
    pair(mirror);
  });
  const paired = storedScreen.get();
  if (offeredCode) {
    code.value = offeredCode;
    // Whoever follows a code to a screen that is showing something wants to control it, not to start it afresh.
    pair(mirror, mayAdopt);
  } else if (paired) {
    // Only an address that has just been chosen takes the television away from what it is showing.
    const [arrival] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
    mirror.isJoining = mayAdopt || arrival?.type !== 'navigate';
    ttxcaster.resume(paired).catch(() => undefined);
  }
}

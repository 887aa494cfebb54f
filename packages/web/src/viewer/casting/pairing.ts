// The Cast and Pair buttons.
import { requestJson } from '@edgefax/screen';
import { ttxcaster } from '@edgefax/sender';
import { create, element } from '../../dom.ts';
import { storedScreen } from '../../stored.ts';
import type { Mirror } from './mirror.ts';

const CAST_SCRIPT = 'https://www.gstatic.com/cv/js/sender/v1/cast_sender.js?loadCastFramework=1';

const dialog = element<HTMLDialogElement>('pairing');
const code = element<HTMLInputElement>('code');

function askForCode(why = ''): void {
  element('pairing-why').textContent = why;
  element('pairing-error').textContent = '';
  element('receiver-address').textContent = `${location.host}/receiver`;
  dialog.showModal();
}

async function pair(mirror: Mirror): Promise<void> {
  mirror.forget();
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

function showButtons(): void {
  const [isPaired, isConnected] = [storedScreen.get() !== undefined, ttxcaster.getCastState() === 'CONNECTED'];
  element('pair').textContent = isPaired ? 'Unpair' : 'Pair';
  element('pair').classList.toggle('primary', isPaired && isConnected);
  element('cast').classList.toggle('primary', !isPaired && isConnected);
  element('status').textContent = isConnected
    ? 'Showing on the television.'
    : isPaired
      ? 'Waiting for the paired screen.'
      : '';
}

function unpair(): void {
  storedScreen.set(undefined);
  ttxcaster.disconnect();
  showButtons();
}

/** Google's script is loaded only once the installation has a Cast app id: until then it would be of no use. */
async function offerCast(): Promise<void> {
  let why: string | undefined =
    'This server has no Google Cast app id yet, but any television with a browser can be paired.';
  ttxcaster.available.attach(() => {
    why = undefined;
  });
  element('cast').addEventListener('click', () => {
    if (why !== undefined) return askForCode(why);
    if (storedScreen.get() !== undefined) unpair();
    // Closing the device list rejects, and is no error.
    cast.framework.CastContext.getInstance()
      .requestSession()
      .catch(() => undefined);
  });
  const { appId } = await requestJson<{ appId: string | null }>('/v1/cast');
  if (appId === null) return;
  why = 'Google Cast needs Chrome or Edge and an https address, but any browser can pair.';
  ttxcaster.configure({ appId });
  document.head.append(create('script', { src: CAST_SCRIPT }));
}

export function startCasting(mirror: Mirror, offeredCode: string | null, mayAdopt: boolean): void {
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
    pair(mirror);
  } else if (paired) {
    // Only an address that has just been chosen takes the television away from what it is showing.
    const [arrival] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
    mirror.isJoining = mayAdopt || arrival?.type !== 'navigate';
    ttxcaster.resume(paired).catch(() => undefined);
  }
  offerCast().catch(console.warn);
}

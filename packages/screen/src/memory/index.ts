// What a television or the viewer keeps of a service, so that pages come at once, and without the network.
import type { Screen } from '../screen.ts';
import { erase } from './disk.ts';
import type { Holding } from './holding.ts';
import { rehearse } from './rehearse.ts';
import { WholeService } from './whole.ts';

export { Nearby } from './nearby.ts';

/** Most services start here, and a wrong guess costs only a request. */
const USUAL_FIRST_PAGE = '100';

/** A browser takes a tenth of a second to load its time zones. That can be while the first page is on its way. */
const warmUp = (): unknown => new Intl.DateTimeFormat('en-US', { timeZone: 'UTC', hour: 'numeric' }).format();

/** Makes a screen hold each service that it is tuned to. `filled` is called whenever one is all to hand. */
export function holdServices(screen: Screen, filled: () => void): void {
  let isRehearsed = false;
  async function whenFilled(holding: Holding): Promise<void> {
    screen.makeRoom();
    filled();
    const enhancer = await screen.fetchEnhancer();
    if (!isRehearsed) rehearse(holding, enhancer);
    isRehearsed = true;
  }
  screen.onservice = (service, page = USUAL_FIRST_PAGE) => {
    service.memory ??= new WholeService(service, page, whenFilled);
    if (!screen.frame) setTimeout(warmUp);
  };
}

/** Takes off the disk any of this server's services that is not among those named. */
export function keepOnly(names: string[]): Promise<void> {
  const prefix = `${location.origin}/v1/services/`;
  return erase((url) => url.startsWith(prefix) && !names.includes(url.slice(prefix.length)));
}

/** Lets the app that is in a folder of the site start without the network. Only a secure page may. */
export function keepApp(scope: string): void {
  navigator.serviceWorker?.register('/offline.js', { scope }).catch(console.warn);
}

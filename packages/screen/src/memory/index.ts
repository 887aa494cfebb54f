// What a television or the viewer keeps of a service, so that pages come at once, and without the network.
import type { Screen } from '../screen.ts';
import { erase } from './disk.ts';
import { Replicator } from './replicator.ts';

export { Nearby } from './nearby.ts';

/** Most services start here, and a wrong guess costs only a request. */
const USUAL_FIRST_PAGE = '100';

/** Makes a screen keep a replica of each service that it is tuned to. `onReady` is called whenever one is all to hand. */
export function replicateServices(screen: Screen, onReady: () => void): void {
  function whenReady(): void {
    onReady();
    // Without it, a page of Level 2.5 would show at Level 1.5 for a moment, and for good if the network went.
    screen.fetchEnhancer();
  }
  screen.onservice = (service, page = USUAL_FIRST_PAGE) => {
    service.memory ??= new Replicator(service, page, whenReady);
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

// The receiver as a Cast app of this installation's own.
import { CAST_NAMESPACE, type ScreenReply, type ScreenRequest, type ScreenState } from '@edgefax/core/protocols';
import type { Log } from '../terminal.ts';
import { type App, type Chromecast, speaks } from './castv2/chromecast.ts';
import { MethodFailure } from './method-failure.ts';
import { ANSWER_MS, acknowledged } from './paired-screen.ts';

/** Joins the app if it is running, so that other senders keep their hold on it. */
export async function openOwnApp(chromecast: Chromecast, appId: string, report: Log): Promise<App> {
  const isReady = (app: App): boolean => speaks(app, CAST_NAMESPACE);
  const { app } = chromecast;
  return app?.appId === appId && isReady(app) ? chromecast.join(app) : chromecast.launch(appId, isReady, report);
}

export async function askOwnApp(chromecast: Chromecast, app: App, request: ScreenRequest): Promise<ScreenState> {
  const id = crypto.randomUUID();
  chromecast.send(app.transportId, CAST_NAMESPACE, { ...request, id });
  const state = await chromecast.inbox.until(ANSWER_MS, ({ namespace, data }) =>
    namespace === CAST_NAMESPACE ? acknowledged(data as ScreenReply, id, MethodFailure) : undefined,
  );
  if (!state)
    throw new MethodFailure('The app started, but did not answer. Check the address that is registered for it.');
  return state;
}

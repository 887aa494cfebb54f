// Google Cast, through the Cast Application Framework (CAF) v3.
import { CAST_NAMESPACE, type ScreenReply, TTXCASTER_NAMESPACE } from '@edgefax/core/protocols';
import type { Controller } from './controller.ts';
import { isKeepAlive, keepHubAwake, looksLikeHub } from './nest-hub.ts';

/** Google does not allow this script to be hosted elsewhere. */
const FRAMEWORK = 'https://www.gstatic.com/cast/sdk/libs/caf_receiver/v3/cast_receiver_framework.js';

interface Undocumented {
  setLastSenderDisconnectedHandler?(handler: () => void): void;
}

export function isCastDevice(): boolean {
  return 'cast' in window || /\bCrKey\b/.test(navigator.userAgent) || new URLSearchParams(location.search).has('cast');
}

function loadFramework(): Promise<unknown> {
  if (typeof cast !== 'undefined' && cast.framework) return Promise.resolve();
  return new Promise((onload, reject) => {
    const onerror = (): void => reject(new Error('Google’s Cast framework could not be loaded.'));
    document.head.appendChild(Object.assign(document.createElement('script'), { src: FRAMEWORK, onload, onerror }));
  });
}

/** Sets the framework up for an app that has no media and needs no sender. Returns the options to start it with. */
function prepareFramework(): InstanceType<typeof cast.framework.CastReceiverOptions> {
  const { CastReceiverContext, CastReceiverOptions } = cast.framework;
  const options = new CastReceiverOptions();
  // Messages do not count as activity, so an app with no media would be closed after five minutes.
  options.disableIdleTimeout = true;
  // Whether a picture can be loaded without the players is not documented, and a Hub must load one.
  options.skipPlayersLoad = !looksLikeHub();
  options.statusText = 'Teletext';
  // Neither of these is documented. Without the first, the framework takes a Google TV's keys for its own controls.
  Object.assign(options, { uiConfig: { disableRemoteControlOptimizedUi: true } });
  // Without this, it closes the app when the last sender leaves.
  (CastReceiverContext.getInstance() as Undocumented).setLastSenderDisconnectedHandler?.(() => undefined);
  keepHubAwake();
  return options;
}

/** For a page that another app has opened. Only a Hub needs the framework, which is suspected of breaking old dongles. */
export async function stayOpen(): Promise<void> {
  if (!looksLikeHub()) return;
  await loadFramework();
  cast.framework.CastReceiverContext.getInstance().start(prepareFramework());
}

/** Starts the receiver app. Returns the way to speak to its senders. */
export async function startCast(controller: Controller): Promise<(reply: ScreenReply) => void> {
  await loadFramework();
  const { CastReceiverContext, messages, system } = cast.framework;
  const context = CastReceiverContext.getInstance();
  const options = prepareFramework();
  options.customNamespaces = {};
  for (const namespace of [CAST_NAMESPACE, TTXCASTER_NAMESPACE]) {
    options.customNamespaces[namespace] = system.MessageType.JSON;
    context.addCustomMessageListener(namespace, ({ data }) => controller.receive(data));
  }
  // The original ttxcaster sends a page as the entity of a silent media item, which need not be played.
  context.getPlayerManager().setMessageInterceptor(messages.MessageType.LOAD, (request) => {
    if (isKeepAlive(request.media?.contentId)) return request;
    const entity: unknown = request.media?.entity;
    const isJson = typeof entity === 'string' && entity.startsWith('{');
    controller.receive(isJson ? `{"type":"display","page":${entity}}` : { type: 'display', page: entity });
    // Null drops the request. The typings do not allow for an interceptor that drops only some.
    return null as unknown as typeof request;
  });
  context.addEventListener(system.EventType.SENDER_CONNECTED, () => controller.report(true));
  context.start(options);
  return (reply) => {
    if (context.getSenders().length > 0) context.sendCustomMessage(CAST_NAMESPACE, undefined, reply);
  };
}

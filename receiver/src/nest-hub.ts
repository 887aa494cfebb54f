// A Nest Hub closes any app that has loaded no media for ten minutes, whatever its options. So a picture is loaded,
// again and again, into a player that the style sheet hides.

const RELOAD_MS = 9 * 60_000;
const PICTURE = new URL('black.png', location.href).href;

/** A guess, for use before the framework is there to be asked. Hubs are the only Cast devices with touch screens. */
export function looksLikeHub(): boolean {
  const { userAgent, maxTouchPoints } = navigator;
  return /\bCrKey\b/.test(userAgent) && (/Fuchsia|SmartSpeaker/.test(userAgent) || maxTouchPoints > 0);
}

export function isKeepAlive(contentId: string | undefined): boolean {
  return contentId === PICTURE;
}

function addPlayer(): void {
  if (!document.querySelector('cast-media-player'))
    document.body.appendChild(document.createElement('cast-media-player'));
}

/** Call before the framework is started. */
export function keepHubAwake(): void {
  const { CastReceiverContext, messages, system } = cast.framework;
  const context = CastReceiverContext.getInstance();
  const load = (): void => {
    const request = new messages.LoadRequestData();
    request.autoplay = true;
    request.media = new messages.MediaInformation();
    request.media.contentId = PICTURE;
    request.media.contentType = 'image/png';
    request.media.streamType = messages.StreamType.NONE;
    context.getPlayerManager().load(request).catch(console.warn);
  };
  if (looksLikeHub()) addPlayer();
  context.addEventListener(system.EventType.READY, () => {
    if (!looksLikeHub() && !context.getDeviceCapabilities()?.touch_input_supported) return;
    addPlayer();
    load();
    setInterval(load, RELOAD_MS);
  });
}

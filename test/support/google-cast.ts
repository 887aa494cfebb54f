// Stands in for Google's two Cast scripts, which cannot be loaded here. It is type-checked against the official
// typings (see google-cast.tsconfig.json), and enforces the rules on namespaces and sizes that the real ones do.
// Sender and receiver are pages of one browser context, joined by a BroadcastChannel.
/// <reference types="chromecast-caf-sender" />
import type * as Receiver from 'chromecast-caf-receiver/cast.framework';
import type * as System from 'chromecast-caf-receiver/cast.framework.system';

type Wire = {
  kind: 'join' | 'leave' | 'load' | 'up' | 'down' | 'stopped';
  sender: string;
  namespace?: string;
  data?: string;
};
type Handler = (event: System.Event) => void;

function check(namespace: string, data: string): void {
  if (!namespace.startsWith('urn:x-cast:')) throw new Error('invalid_parameter: a namespace must begin urn:x-cast:');
  if (new TextEncoder().encode(namespace + data).length > 65_536) throw new Error('invalid_parameter: over 64 KB');
}

/** A Nest Hub closes an app this long after it last loaded any media. */
const HUB_IDLE_MS = 600_000;

/** With the platform flag `enable_dpad_ui`, the framework focuses an element of its own, which keeps keys to itself. */
function takeKeys(): void {
  const controls = document.body.appendChild(Object.assign(document.createElement('div'), { tabIndex: 0 }));
  controls.addEventListener('keydown', (event) => event.stopPropagation());
  controls.focus();
}

/** On a touch screen, the framework lays its controls over the page. */
function coverPage(): void {
  const controls = document.body.appendChild(document.createElement('touch-controls'));
  controls.style.cssText = 'display: block; position: fixed; inset: 0; background: grey';
}

/** The kind of device is told from its user agent. `castStopped` says why the app has been closed, if it has. */
export function installReceiver(): void {
  const [isHub, hasDpad] = [/Fuchsia|SmartSpeaker/, /AndroidTV/].map((kind) => kind.test(navigator.userAgent));
  const channel = new BroadcastChannel('cast');
  const listeners = new Map<string, Handler>();
  const handlers: Record<string, Handler[]> = { senderconnected: [], ready: [] };
  const stop = (why: string): void => {
    Object.assign(window, { castStopped: why });
    document.body.replaceChildren();
    channel.postMessage({ kind: 'stopped', sender: '' } satisfies Wire);
  };
  let lastSenderLeft = (): void => stop('the last sender left');
  let idle: number | undefined;
  const stayAwake = (): void => {
    clearTimeout(idle);
    if (isHub) idle = window.setTimeout(() => stop('no media was loaded'), HUB_IDLE_MS);
  };
  /** Media counts only if the app's interceptor lets it through, and there is a player that can load it. */
  async function load(request: unknown): Promise<void> {
    const passed = (await (intercept ? intercept(request as never) : request)) as {
      media: { contentId: string };
    } | null;
    if (!passed || !document.querySelector('cast-media-player')) return;
    await Object.assign(new Image(), { src: passed.media.contentId }).decode();
    Object.assign(window, { castLoads: ++loads });
    stayAwake();
  }
  let loads = 0;
  const senders = new Set<string>();
  let options: Receiver.CastReceiverOptions | undefined;
  let intercept: ((request: never) => unknown) | undefined;
  const player: Pick<Receiver.PlayerManager, 'setMessageInterceptor' | 'load'> = {
    load,
    setMessageInterceptor(type: string, interceptor: unknown) {
      if (type === 'LOAD') intercept = interceptor as typeof intercept;
    },
  };
  const context: Pick<
    Receiver.CastReceiverContext,
    | 'addCustomMessageListener'
    | 'addEventListener'
    | 'sendCustomMessage'
    | 'start'
    | 'getSenders'
    | 'getPlayerManager'
    | 'getDeviceCapabilities'
  > & { setLastSenderDisconnectedHandler(handler: () => void): void } = {
    setLastSenderDisconnectedHandler(handler) {
      lastSenderLeft = handler;
    },
    getDeviceCapabilities: () => (options ? ({ touch_input_supported: isHub } as System.DeviceCapabilitiesObj) : null),
    addCustomMessageListener(namespace, listener) {
      check(namespace, '');
      if (options) throw new Error('listeners must be added before start()');
      listeners.set(namespace, listener as Handler);
    },
    addEventListener(type, handler) {
      handlers[type as string]?.push(handler);
    },
    sendCustomMessage(namespace, senderId, message) {
      if (!options?.customNamespaces?.[namespace]) throw new Error(`${namespace} was not declared`);
      check(namespace, JSON.stringify(message));
      channel.postMessage({
        kind: 'down',
        sender: senderId ?? '',
        namespace,
        data: JSON.stringify(message),
      } satisfies Wire);
    },
    start(given) {
      options = given;
      Object.assign(window, { castOptions: given });
      if (hasDpad && !Object(given?.uiConfig).disableRemoteControlOptimizedUi) takeKeys();
      if (isHub) coverPage();
      stayAwake();
      setTimeout(() => {
        for (const handler of handlers.ready) handler({} as System.Event);
      });
      return context as unknown as Receiver.CastReceiverContext;
    },
    getSenders: () => [...senders].map((id) => ({ id }) as System.Sender),
    getPlayerManager: () => player as Receiver.PlayerManager,
  };
  channel.onmessage = ({ data: { kind, sender, namespace = '', data = '' } }: MessageEvent<Wire>) => {
    if (!options) return;
    if (kind === 'leave' && senders.delete(sender) && senders.size === 0) lastSenderLeft();
    if (kind === 'join' && senders.add(sender))
      for (const handler of handlers.senderconnected) handler({} as System.Event);
    if (kind === 'load') load(JSON.parse(data));
    const type = options.customNamespaces?.[namespace];
    if (kind === 'up' && type)
      listeners.get(namespace)?.({
        senderId: sender,
        data: type === ('JSON' as string) ? JSON.parse(data) : data,
      } as unknown as System.Event);
  };
  const system = {
    MessageType: { JSON: 'JSON', STRING: 'STRING' },
    EventType: { SENDER_CONNECTED: 'senderconnected', READY: 'ready' },
  };
  const framework = {
    CastReceiverContext: { getInstance: () => context },
    CastReceiverOptions: class {},
    system,
    messages: {
      MessageType: { LOAD: 'LOAD' },
      StreamType: { NONE: 'NONE' },
      LoadRequestData: class {},
      MediaInformation: class {},
    },
  };
  Object.assign(window, { cast: { framework } });
}

/** Where a test has put one in the page, the way to a stand-in Chromecast. It reports through `castRouted`. */
declare const castRouter:
  | ((action: 'launch' | 'send' | 'leave' | 'stop', ...args: string[]) => Promise<void>)
  | undefined;

export function installSender(): void {
  const router = typeof castRouter === 'undefined' ? undefined : castRouter;
  let status: string | null = null;
  let launched = (): void => undefined;
  const castRouted = (text: string | null): void => {
    status = text;
    if (text === null) become('NOT_CONNECTED');
    else launched();
  };
  Object.assign(window, { castRouted });
  const channel = new BroadcastChannel('cast');
  const sender = crypto.randomUUID();
  const events = new EventTarget();
  const heard: [string, (namespace: string, message: string) => void][] = [];
  const post = (wire: Omit<Wire, 'sender'>): void => channel.postMessage({ ...wire, sender });
  let state = 'NOT_CONNECTED';
  let options: cast.framework.CastOptions | undefined;
  const become = (next: string): void => {
    state = next;
    sessionStorage.setItem('cast', next);
    for (const type of ['caststatechanged', 'sessionstatechanged']) events.dispatchEvent(new Event(type));
  };
  const session: Pick<
    cast.framework.CastSession,
    'sendMessage' | 'addMessageListener' | 'loadMedia' | 'getApplicationStatus' | 'getCastDevice'
  > = {
    getApplicationStatus: () => status ?? '',
    getCastDevice: () => ({ friendlyName: 'Living room' }) as chrome.cast.Receiver,
    async sendMessage(namespace, message) {
      const data = typeof message === 'string' ? message : JSON.stringify(message);
      check(namespace, data);
      post({ kind: 'up', namespace, data });
      await router?.('send', namespace, data);
      return undefined;
    },
    addMessageListener: (namespace, listener) => void heard.push([namespace, listener]),
    async loadMedia(request) {
      post({ kind: 'load', data: JSON.stringify(request) });
      return undefined;
    },
  };
  const context: Pick<
    cast.framework.CastContext,
    'setOptions' | 'getCastState' | 'getCurrentSession' | 'requestSession' | 'endCurrentSession' | 'addEventListener'
  > = {
    setOptions(given) {
      if (!given.receiverApplicationId) throw new Error('invalid_parameter: no app id');
      options = given;
      Object.assign(window, { castOptions: given });
      if (given.resumeSavedSession && sessionStorage.getItem('cast') === 'CONNECTED')
        setTimeout(() => context.requestSession());
    },
    getCastState: () => state as cast.framework.CastState,
    getCurrentSession: () => (state === 'CONNECTED' ? (current as cast.framework.CastSession) : null),
    async requestSession() {
      if (!options) throw new Error('Cannot start session before cast options are provided');
      // Chrome shows its dialog for stopping, which here is closed again.
      if (router && state === 'CONNECTED') return Promise.reject('cancel');
      become('CONNECTING');
      const { receiverApplicationId = '' } = options;
      if (router)
        await new Promise<void>((resolve) => {
          launched = resolve;
          router('launch', receiverApplicationId);
        });
      current = { ...session };
      post({ kind: 'join' });
      become('CONNECTED');
      return undefined;
    },
    endCurrentSession(stopCasting) {
      router?.(stopCasting ? 'stop' : 'leave');
      post({ kind: 'leave' });
      heard.length = 0;
      become('NOT_CONNECTED');
    },
    addEventListener: (type: string, handler: unknown) => events.addEventListener(type, handler as EventListener),
  };
  let current = session;
  channel.onmessage = ({ data: { kind, sender: to, namespace, data = '' } }: MessageEvent<Wire>) => {
    for (const [wanted, listener] of heard)
      if (kind === 'down' && wanted === namespace && (to === '' || to === sender)) listener(wanted, data);
  };
  const framework = {
    CastContext: { getInstance: () => context },
    CastContextEventType: { CAST_STATE_CHANGED: 'caststatechanged', SESSION_STATE_CHANGED: 'sessionstatechanged' },
    RemotePlayer: class {
      get isConnected(): boolean {
        return state === 'CONNECTED';
      }
    },
    RemotePlayerController: class {
      stop(): void {}
    },
  };
  const media = {
    MediaInfo: class {},
    LoadRequest: class {
      media: unknown;
      constructor(info: unknown) {
        this.media = info;
      }
    },
  };
  Object.assign(window.chrome, { cast: { AutoJoinPolicy: { ORIGIN_SCOPED: 'origin_scoped' }, media } });
  // The real script is known to announce itself before `cast` exists.
  window.__onGCastApiAvailable?.(true);
  setTimeout(() => Object.assign(window, { cast: { framework } }), 50);
}

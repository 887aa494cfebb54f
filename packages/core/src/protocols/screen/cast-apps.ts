// Other people's Cast apps, which any device will launch.

/** madmod/dashcast: it leaves for any address that it is sent. */
export const DASHCAST = {
  appId: '84912283',
  namespace: 'urn:x-cast:com.madmod.dashcast',
  /** Its status text once it is listening. An address sent sooner is lost. */
  ready: 'Application ready',
  /** How long a television is given to open the address. */
  pageSeconds: 20,
} as const;

/** Google's Default Media Receiver. */
export const MEDIA_RECEIVER = { appId: 'CC1AD845', namespace: 'urn:x-cast:com.google.cast.media' } as const;

/** Has DashCast open an invited screen. Without `force` it would use a frame, in which an http page is blocked. */
export function dashcastMessage(server: string, invitation: string): object {
  return { url: `${server}/receiver/?invitation=${invitation}`, force: true, reload: false, reload_time: 0 };
}

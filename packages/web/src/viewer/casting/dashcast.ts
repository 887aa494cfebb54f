// With no app id and no server at home, the browser itself has DashCast open the receiver.
import { Client } from '@edgefax/client';
import { DASHCAST, dashcastMessage } from '@edgefax/core/internal';

import { element } from '../../dom.ts';
import { storedScreen } from '../../stored.ts';
import { castContext } from './google.ts';
import type { Mirror } from './mirror.ts';
import { adopt, unpair } from './pairing.ts';
import { comesTrue } from './waiting.ts';

const FIND_SECONDS = 3;
const READY_SECONDS = 15;

let context: cast.framework.CastContext | undefined;
/** The screen that the present session has opened. */
let opened: string | undefined;

async function prepare(): Promise<cast.framework.CastContext> {
  const made = await castContext();
  // Somebody else's DashCast is not ours to join.
  made.setOptions({
    receiverApplicationId: DASHCAST.appId,
    autoJoinPolicy: chrome.cast.AutoJoinPolicy.PAGE_SCOPED,
    resumeSavedSession: false,
  });
  made.addEventListener(cast.framework.CastContextEventType.SESSION_STATE_CHANGED, () => {
    if (opened !== undefined && !made.getCurrentSession() && storedScreen.get() === opened) unpair();
  });
  return made;
}

async function openReceiver(session: cast.framework.CastSession, mirror: Mirror): Promise<void> {
  const { friendlyName } = session.getCastDevice();
  element('status').textContent = `Casting to ${friendlyName}…`;
  if (!(await comesTrue(READY_SECONDS, () => session.getApplicationStatus() === DASHCAST.ready)))
    throw new Error(`DashCast did not start on ${friendlyName}. It needs the internet to do so.`);
  const { screen, invitation } = await new Client(location.origin).call('POST', '/v1/screens');
  await session.sendMessage(DASHCAST.namespace, dashcastMessage(location.origin, invitation));
  opened = screen;
  if (!(await adopt(mirror, screen, DASHCAST.pageSeconds)))
    throw new Error(`${friendlyName} did not open ${location.host}. "edgefax cast" can show pictures on it instead.`);
}

export async function castThroughDashcast(mirror: Mirror): Promise<void> {
  context ??= await prepare();
  const ready = context;
  if (!(await comesTrue(FIND_SECONDS, () => (ready.getCastState() as string) !== 'NO_DEVICES_AVAILABLE')))
    throw new Error('Chrome has found no Chromecast. Check that it is switched on, and on the same network.');
  // While there is a session, this shows Chrome's own dialog for stopping it.
  const before = ready.getCurrentSession();
  const refusal = await ready.requestSession().catch((code: unknown) => code);
  const session = ready.getCurrentSession();
  if (refusal && refusal !== 'cancel')
    throw new Error(`Chrome could not start casting (${refusal}). Press Cast again.`);
  if (!session || session === before) return;
  await openReceiver(session, mirror).catch((error: unknown) => {
    ready.endCurrentSession(true);
    unpair();
    throw error instanceof Error ? error : new Error(`The television did not take the address (${error}).`);
  });
}

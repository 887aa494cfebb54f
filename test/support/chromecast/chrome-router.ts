import { connect } from 'node:tls';
import { onTestFinished } from 'vitest';
import { CONNECTION, frameOf, RECEIVER, readFrames } from './wire.ts';

/** Stands in for Chrome's own link to a device, behind the stand-in for Google's sender script in a page. */
export async function routeCastTo(page, device) {
  const socket = connect({ host: '127.0.0.1', port: device.port, rejectUnauthorized: false }).on(
    'error',
    () => undefined,
  );
  onTestFinished(() => socket.destroy());
  const send = (...message) => socket.write(frameOf('sender-0', ...message));
  let [wanted, app] = [];
  readFrames(socket, ({ data }) => {
    if (data.type !== 'RECEIVER_STATUS') return;
    const before = app;
    app = data.status.applications.find(({ appId }) => appId === wanted);
    if (app && !before) send(app.transportId, CONNECTION, { type: 'CONNECT' });
    if (app || before) page.evaluate((text) => castRouted(text), app?.statusText ?? null).catch(() => undefined);
  });
  send('receiver-0', CONNECTION, { type: 'CONNECT' });
  const actions = {
    launch(appId) {
      wanted = appId;
      send('receiver-0', RECEIVER, { type: 'LAUNCH', appId, requestId: 1 });
    },
    send: (namespace, data) => send(app.transportId, namespace, data),
    leave: () => app && send(app.transportId, CONNECTION, { type: 'CLOSE' }),
    stop: () => app && send('receiver-0', RECEIVER, { type: 'STOP', sessionId: app.sessionId, requestId: 2 }),
  };
  await page.exposeFunction('castRouter', (action, ...args) => void actions[action](...args));
}

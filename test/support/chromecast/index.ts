// Stands in for a Chromecast, on loopback: it speaks CASTV2 over TLS, and opens what it is given in Chromium.

import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createServer } from 'node:tls';
import { onTestFinished } from 'vitest';
import { DEVICES, serveGoogleScripts } from '../google-scripts.ts';
import { startWebServer } from '../local-servers.ts';
import { appsWith } from './apps.ts';
import { CONNECTION, frameOf, HEARTBEAT, RECEIVER, readFrames } from './wire.ts';

export { DASHCAST, MEDIA_RECEIVER } from './apps.ts';

const BACKDROP = { appId: 'E8C28D3C', sessionId: 'backdrop', transportId: 'backdrop', displayName: 'Backdrop' };

/** A TLS server with a certificate of its own making, as a device has. */
export async function startTlsServer(onConnection) {
  const pem = readFileSync(join(process.env.EDGEFAX_TEST_SCRATCH, 'device.pem'));
  const sockets = new Set();
  const server = createServer({ key: pem, cert: pem }, (socket) => {
    sockets.add(socket.setNoDelay().on('error', () => undefined));
    onConnection(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => {
    for (const socket of sockets) socket.destroy();
    server.close();
  };
  onTestFinished(close);
  return { port: server.address().port, address: `127.0.0.1:${server.address().port}`, close };
}

/**
 * `faults` may be changed at any time: `launchErrors` lists, by app id, the answers to its next launches; and there are
 * `asksApproval`, `pageNeverArrives`, `picturesFail` and `silent`.
 */
export async function startChromecast(browser, { userAgent = DEVICES.dongle, registered = {}, faults = {} } = {}) {
  const apps = appsWith(registered);
  /** Each sender's socket, with the destinations that it has connected to. */
  const senders = new Map();
  const device = {
    faults,
    app: undefined,
    page: undefined,
    launches: [],
    addresses: [],
    heard: [],
    scripts: [],
    launch,
    end,
  };
  let [running, sessions] = [undefined, 0];

  function tell(source, namespace, data, only) {
    for (const [socket, joined] of senders)
      if (!faults.silent && joined.has(source) && socket === (only ?? socket))
        socket.write(frameOf(source, '*', namespace, data));
  }

  function tellStatus(requestId = 0, only = undefined) {
    const status = {
      applications: [{ namespaces: [], statusText: '', ...(device.app ?? BACKDROP) }],
      volume: { level: 1, muted: false },
    };
    tell('receiver-0', RECEIVER, { type: 'RECEIVER_STATUS', requestId, status }, only);
  }

  function end(requestId) {
    device.page
      ?.context()
      .close()
      .catch(() => undefined);
    if (device.app) tell(device.app.transportId, CONNECTION, { type: 'CLOSE' });
    [device.app, device.page, device.media, running] = [];
    tellStatus(requestId);
  }

  function launch(appId) {
    // An app that is running is not started again.
    if (device.app?.appId === appId) return tellStatus();
    end();
    const id = `${crypto.randomUUID()}-${++sessions}`;
    const app = { appId, sessionId: id, transportId: `transport-${id}`, displayName: appId };
    const ifCurrent =
      (action) =>
      (...args) =>
        device.app === app ? action(...args) : undefined;
    device.app = app;
    device.launches.push(appId);
    const session = {
      report: ifCurrent((fields) => Object.assign(app, fields) && tellStatus()),
      send: (namespace, data) => tell(app.transportId, namespace, data),
      end: ifCurrent(() => end()),
      open: ifCurrent(async (url, before) => {
        const prepare = async (page) => {
          device.scripts = await serveGoogleScripts(page.context());
          await before?.(page);
        };
        // A screenshot that is asked for while a page is loading can hang, so nobody is given it until it has loaded.
        const page = await browser.open(url, { userAgent, prepare }).catch(() => undefined);
        if (device.app === app) device.page = page;
        else await page?.context().close();
        return page;
      }),
    };
    running = apps[appId](session, device);
  }

  function obey({ type, requestId, appId, sessionId }, socket) {
    const answer = (data) => tell('receiver-0', RECEIVER, data, socket);
    if (type === 'GET_STATUS') tellStatus(requestId, socket);
    if (type === 'STOP' && sessionId === device.app?.sessionId) end(requestId);
    if (type !== 'LAUNCH') return;
    const error = faults.launchErrors?.[appId]?.shift() ?? (apps[appId] ? undefined : { reason: 'NOT_FOUND' });
    if (error) return answer({ type: 'LAUNCH_ERROR', requestId, ...error });
    if (!faults.asksApproval) return launch(appId);
    answer({ type: 'LAUNCH_STATUS', launchRequestId: requestId, status: 'USER_PENDING_AUTHORIZATION' });
    device.approve = () => {
      answer({ type: 'LAUNCH_STATUS', launchRequestId: requestId, status: 'USER_ALLOWED' });
      launch(appId);
    };
  }

  function hear(message, socket) {
    const { source, destination, namespace, data } = message;
    const joined = senders.get(socket);
    const app = destination === device.app?.transportId ? running : undefined;
    device.heard.push(message);
    if (namespace === CONNECTION && data.type === 'CONNECT' && joined.add(destination)) app?.joined?.(source);
    // Nothing is heard from a sender that has not connected.
    else if (!joined.has(destination)) return;
    else if (namespace === CONNECTION && joined.delete(destination)) app?.left?.(source);
    else if (namespace === HEARTBEAT && data.type === 'PING') tell('receiver-0', HEARTBEAT, { type: 'PONG' }, socket);
    else if (namespace === RECEIVER) obey(data, socket);
    else app?.hear?.(message);
  }

  const server = await startTlsServer((socket) => {
    senders.set(socket, new Set());
    socket.on('close', () => senders.delete(socket));
    readFrames(socket, (message) => hear(message, socket));
  });
  onTestFinished(() => end());
  // Chromium lets only a page from loopback load pictures from there.
  const { url: emptyPage } = await startWebServer((_, response) =>
    response.setHeader('Content-Type', 'text/html').end('<body style="margin:0;background:black"><img>'),
  );
  return Object.assign(device, server, {
    flags: ['--device', server.address],
    emptyPage,
    unplug: server.close,
    /** Sends every sender a message from the device itself. */
    tell: (namespace, data) => tell('receiver-0', namespace, data),
  });
}

// A mock of Cloudflare on loopback, and the environment that holds the real Wrangler to it.
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { delimiter, join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { folder } from '../files.ts';
import { answerApi, refusal } from './api.ts';

export const API_TOKEN = 'the-api-token';
const OAUTH_TOKEN = 'the-oauth-token';
const BROWSER = '#!/bin/sh\necho "$1" > "$HOME/opening" && mv "$HOME/opening" "$HOME/opened"\n';

/** A deploy starts Wrangler up to a dozen times, and much of each start is compiling. */
const compiled = folder();

function environmentFor(host, home) {
  // Nothing is inherited, since Wrangler acts on credentials, and on signs of CI and of coding agents.
  const cleared = Object.keys(process.env).filter((name) => !/^(EDGEFAX_|VITEST|LANG$|TERM$)/.test(name));
  return {
    ...Object.fromEntries(cleared.map((name) => [name, undefined])),
    PATH: `${join(home, 'bin')}${delimiter}${process.env.PATH}`,
    HOME: home,
    XDG_CONFIG_HOME: home,
    TMPDIR: home,
    NO_COLOR: '1',
    NODE_COMPILE_CACHE: compiled,
    CLOUDFLARE_API_BASE_URL: `http://${host}/client/v4`,
    CLOUDFLARE_CF_FETCH_ENABLED: 'false',
    WRANGLER_AUTH_DOMAIN: host,
    WRANGLER_AUTH_URL: `http://${host}/oauth2/auth`,
    WRANGLER_TOKEN_URL: `http://${host}/oauth2/token`,
    WRANGLER_REVOKE_URL: `http://${host}/oauth2/revoke`,
    WRANGLER_HIDE_BANNER: 'true',
    WRANGLER_SEND_METRICS: 'false',
    WRANGLER_SEND_ERROR_REPORTS: 'false',
    // A request for any other host comes here too, and fails the test.
    HTTPS_PROXY: `http://${host}`,
    NO_PROXY: '127.0.0.1,localhost',
  };
}

function homeWith(login) {
  return folder({
    'bin/xdg-open': BROWSER,
    'bin/open': BROWSER,
    // After an unexpected error Wrangler looks for an update, whatever it is told, unless it has a fresh answer.
    'update-check/wrangler-latest.json': JSON.stringify({ latest: null, lastUpdate: Date.now() }),
    ...(login && {
      '.wrangler/config/default.toml': `oauth_token = "${login === 'revoked' ? 'revoked' : OAUTH_TOKEN}"
refresh_token = "stale"
expiration_time = "${login === 'expired' ? 2001 : 2999}-01-01T00:00:00Z"`,
    }),
  });
}

async function answer(accounts, request) {
  const { pathname, searchParams } = new URL(request.url);
  if (pathname === '/oauth2/auth') {
    const query = new URLSearchParams({ code: 'the-code', state: searchParams.get('state') });
    return Response.redirect(`${searchParams.get('redirect_uri')}?${query}`);
  }
  if (pathname === '/oauth2/token')
    return new URLSearchParams(await request.text()).get('code') === 'the-code'
      ? Response.json({ access_token: OAUTH_TOKEN, refresh_token: 'fresh', expires_in: 3600, scope: 'account:read' })
      : Response.json({ error: 'invalid_grant' }, { status: 400 });
  if (![API_TOKEN, OAUTH_TOKEN].includes(request.headers.get('authorization')?.replace('Bearer ', '')))
    return refusal(403, 9109, 'Invalid access token');
  return answerApi(accounts, request, pathname.replace('/client/v4', ''));
}

/** `login` is what an earlier `wrangler login` has left: 'valid', 'expired', 'revoked' or nothing. */
export async function startCloudflare(accounts, { login } = {}) {
  const [home, strays] = [homeWith(login), []];
  const server = createServer(async (incoming, response) => {
    const { method, url, headers } = incoming;
    const body = method === 'GET' ? undefined : Buffer.concat(await incoming.toArray());
    const request = new Request(`http://${headers.host}${url}`, { method, headers, body });
    const call = `${method} ${new URL(request.url).pathname}`;
    const reply = await cloudflare.intercept(call, () => answer(accounts, request));
    if (!reply) strays.push(call);
    const sent = reply ?? refusal(404, 7003, 'No such route');
    response.writeHead(sent.status, Object.fromEntries(sent.headers)).end(await sent.text());
  }).on('connect', ({ url }, socket) => {
    strays.push(`CONNECT ${url}`);
    socket.destroy();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close().closeAllConnections();
    expect(strays).toEqual([]);
  });
  const cloudflare = {
    env: environmentFor(`127.0.0.1:${server.address().port}`, home),
    /** Replace it to make a call go wrong. */
    intercept: (_call, proceed) => proceed(),
    /** Does the user's part in the browser, short of following the last redirect, which is to Cloudflare's own site. */
    async allowLogin() {
      const opened = join(home, 'opened');
      await expect.poll(() => existsSync(opened), { timeout: 60_000 }).toBe(true);
      const consent = await fetch(readFileSync(opened, 'utf8').trim(), { redirect: 'manual' });
      await fetch(consent.headers.get('location'), { redirect: 'manual' });
    },
  };
  return cloudflare;
}

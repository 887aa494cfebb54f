import WebSocket from 'ws';

export const ADMIN = 'test-admin-token';

/** Calls to a server, as its admin unless `token` says otherwise. `token: null` sends none. */
export function apiAt(url, signal) {
  async function call(method, path, { body, token = ADMIN, headers, cache } = {}) {
    const isRaw = body === undefined || typeof body === 'string' || body instanceof Uint8Array;
    const response = await fetch(url + path, {
      method,
      signal,
      cache,
      body: isRaw ? body : JSON.stringify(body),
      headers: { ...(token && { Authorization: `Bearer ${token}` }), ...headers },
    });
    const bytes = Buffer.from(await response.arrayBuffer());
    const text = bytes.toString();
    const json = /[/+]json/.test(response.headers.get('Content-Type')) && text ? JSON.parse(text) : undefined;
    return { status: response.status, headers: response.headers, bytes, text, json };
  }
  async function must(method, path, body) {
    const response = await call(method, path, { body });
    if (response.status >= 300) throw new Error(`${method} ${path}: ${response.status} ${response.text}`);
    return response.json;
  }
  let services = 0;
  return {
    url,
    call,
    must,
    flags: ['--url', url, '--token', ADMIN],
    get: (path, options) => call('GET', path, { token: null, ...options }),
    /** The text of row 1 of a page as the public sees it, or the status if that is refused. */
    async row(path, page = '100', query = '') {
      const { status, text } = await call('GET', `${path}/pages/${page}/1.txt${query}`, { token: null });
      return status === 200 ? text.split('\n')[1].trim() : status;
    },
    /** Makes a service holding the pages of some .tti text. */
    async service(tti, settings = {}, name = `s${++services}`) {
      const path = `/v1/services/${name}`;
      await must('PUT', path, settings);
      if (tti) await must('POST', `${path}/pages`, tti);
      return { name, path };
    },
    token: (role, service, more) => must('POST', '/v1/tokens', { role, service, ...more }),
    /** A WebSocket that keeps what it is sent. Rejects with the HTTP status if it is refused. */
    socket(path, token) {
      const socket = new WebSocket(url.replace('http', 'ws') + path, {
        closeTimeout: 200,
        headers: token ? { Authorization: `Bearer ${token}` } : {},
      });
      Object.assign(socket, { texts: [], binaries: [] });
      socket.on('message', (data, isBinary) =>
        isBinary ? socket.binaries.push(data) : socket.texts.push(String(data)),
      );
      socket.on('close', (code) => Object.assign(socket, { closedWith: code }));
      return new Promise((resolve, reject) => {
        socket.on('open', () => resolve(socket));
        socket.on('error', reject);
      });
    },
  };
}

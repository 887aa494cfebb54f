import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';
import { connect } from 'node:net';
import { onTestFinished } from 'vitest';

export const OVER_CPU = { status: 503, body: 'error code: 1102' };
export const DAILY_LIMIT = { status: 429, body: 'error code: 1027' };

/**
 * Stands where Cloudflare does, in front of a server on loopback. `fault` is shown each request, and may answer for the
 * server with `{status, body}`, or with `{cut: true}`. With `after`, the server has dealt with the request first.
 */
export async function startEdge(port, fault = () => undefined) {
  const edge = { fault, requests: [] };
  const sockets = new Set();
  const server = createServer(async (request, response) => {
    const { method, url, headers } = request;
    const body = Buffer.concat(await request.toArray());
    const failure = await edge.fault({ method, url, body: body.toString() }, edge.requests.push(`${method} ${url}`));
    const fail = () => (failure.cut ? response.destroy() : response.writeHead(failure.status).end(failure.body));
    if (failure && !failure.after) return fail();
    const onward = forward({ host: '127.0.0.1', port, method, path: url, headers }, (answer) => {
      if (failure) answer.resume().on('end', fail);
      else answer.on('error', () => response.destroy()).pipe(response.writeHead(answer.statusCode, answer.headers));
    });
    response.on('close', () => onward.destroy());
    onward.on('error', () => response.destroy()).end(body);
  });
  server.on('connection', (socket) => sockets.add(socket.on('error', () => undefined)));
  server.on('upgrade', async ({ url, rawHeaders }, socket) => {
    const failure = await edge.fault({ method: 'GET', url, body: '' }, edge.requests.push(`GET ${url}`));
    if (failure) return socket.end(`HTTP/1.1 ${failure.status} No\r\nConnection: close\r\n\r\n${failure.body}`);
    const onward = connect(port, '127.0.0.1').on('error', () => socket.destroy());
    sockets.add(onward);
    onward.write(
      `GET ${url} HTTP/1.1\r\n${rawHeaders.map((text, index) => text + (index % 2 ? '\r\n' : ': ')).join('')}\r\n`,
    );
    socket.pipe(onward).pipe(socket);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const cut = () => {
    for (const socket of sockets) socket.destroy();
  };
  onTestFinished(() => cut() ?? void server.close());
  return Object.assign(edge, { cut, url: `http://127.0.0.1:${server.address().port}` });
}

import { createHash } from 'node:crypto';
import { startWebServer } from './local-servers.ts';

/** A source of a service, whose provider is on loopback and honours ETags. `refresh(body)` has it give something else. */
export async function addSource(api, { path }, name, config, body) {
  const provider = await startWebServer(({ headers }, response) => {
    const ETag = `"${createHash('md5').update(body).digest('hex')}"`;
    response.writeHead(headers['if-none-match'] === ETag ? 304 : 200, { ETag }).end(body);
  });
  const address = `${path}/sources/${name}`;
  const change = (more) => api.must('PUT', address, { url: provider.url, allowPrivate: true, ...config, ...more });
  async function refresh(next = body) {
    body = next;
    return (await api.must('POST', `${address}/refresh`)).status;
  }
  const { warnings } = await change();
  return { provider, address, change, refresh, warnings, status: await refresh() };
}

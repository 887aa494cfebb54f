// For programs: a page from Markdown, and pages onto a server. This is the one place where core reaches the network.
import { readPages } from '../import/read.ts';
import { pageToJson } from '../model/frame-json.ts';
import type { Page } from '../model/page.ts';
import { describeWarning, printable } from '../model/warnings.ts';

declare function fetch(url: string, options: object): Promise<{ ok: boolean; status: number; text(): Promise<string> }>;

/** Typesets Markdown. `warn` hears of anything that could not be shown as it was written. */
export function markdownPage(id: string, markdown: string, warn?: (message: string) => void): Page {
  const { pages, warnings } = readPages(markdown, { format: 'markdown', page: id });
  for (const warning of warnings) warn?.(describeWarning(warning));
  return pages[0];
}

/** Where `publish` sends pages. */
export interface Destination {
  /** The server, such as http://127.0.0.1:8787. */
  url: string;
  service: string;
  /** An editor's, or an admin's, which also makes the service if it is not there. */
  token: string | undefined;
}

/** Stores pages, all or none, in place of any of the same numbers. Screens show them at once. Throws the server's reason if it refuses. */
export async function publish(pages: Page | readonly Page[], { url, service, token }: Destination): Promise<void> {
  if (!token) throw new Error('There is no token. `edgefax token create` makes one.');
  async function send(method: string, path: string, body: unknown): Promise<{ status: number; problem?: string }> {
    const address = `${url.replace(/\/$/, '')}/v1/services/${encodeURIComponent(service)}${path}`;
    const headers = { Authorization: `Bearer ${token?.trim()}`, 'Content-Type': 'application/json' };
    const response = await fetch(address, { method, headers, body: JSON.stringify(body) }).catch((cause) => {
      throw new Error(`Cannot reach ${url}.`, { cause });
    });
    const [, detail = '""'] = /"detail":("(?:[^"\\]|\\.)*")/.exec(await response.text()) ?? [];
    return {
      status: response.status,
      ...(!response.ok && { problem: printable(JSON.parse(detail), 500) || `${url} answered ${response.status}.` }),
    };
  }
  const store = (): ReturnType<typeof send> =>
    send('POST', '/pages?format=json&mode=whole', [pages].flat().map(pageToJson));
  let { status, problem } = await store();
  if (status === 404 && !(await send('PUT', '', {})).problem) ({ problem } = await store());
  if (problem) throw new Error(problem);
}

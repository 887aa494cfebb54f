// Where the terminal viewer gets its pages: a server, or files.
import { type Page, type PageJson, pageFromJson } from '@edgefax/core';
import { Failure } from '@edgefax/core/internal';
import type { Client } from '../client.ts';
import { readFiles } from '../files/input.ts';

export interface Version {
  at: number | undefined;
  /** Undefined for a deletion. */
  load(): Promise<Page | undefined>;
}

export interface Library {
  name: string;
  /** In order. */
  ids: string[];
  start: string;
  /** Oldest first. */
  versions(id: string): Promise<Version[]>;
}

export async function serviceLibrary(client: Client, service: string): Promise<Library> {
  const { initialPage } = await client.settings(service);
  const ids: string[] = [];
  for await (const { page } of client.pages(service)) ids.push(page);
  if (ids.length === 0) throw new Failure(`Service ${service} has no pages.`);
  return {
    name: service,
    ids,
    start: ids.includes(initialPage) ? initialPage : ids[0],
    async versions(id) {
      const versions = await client
        .versions(service, id)
        .catch((error) => (error.status === 404 ? [] : Promise.reject(error)));
      return versions.reverse().map(({ at, revision }) => ({
        at: Date.parse(at),
        load: () =>
          client
            .find<PageJson>(`/v1/services/${service}/pages/${id}?revision=${revision}`)
            .then((page) => page && pageFromJson(page)),
      }));
    },
  };
}

export async function fileLibrary(paths: string[]): Promise<Library> {
  const pages = await readFiles(paths, {});
  const ids = [...new Set(pages.map(({ id }) => id))];
  return {
    name: paths.join(' '),
    ids,
    start: ids[0],
    versions: async (id) =>
      pages
        .filter((page) => page.id === id)
        .sort((a, b) => (a.at ?? 0) - (b.at ?? 0))
        .map((page) => ({ at: page.at, load: async () => page })),
  };
}

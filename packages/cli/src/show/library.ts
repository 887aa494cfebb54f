// Where the terminal viewer gets its pages: a server, or files.

import { type Client, hasStatus, listPageIds, listVersions } from '@edgefax/client';
import type { FindPage } from '@edgefax/core/display';
import type { ReadOptions } from '@edgefax/core/formats';
import { Failure } from '@edgefax/core/internal';
import { findLinked, type Page, pageFromJson } from '@edgefax/core/pages';
import { readFiles } from '../files/input.ts';
import { findAmong } from '../files/neighbours.ts';

/** A page, and the way to those that it draws on. */
export interface LoadedPage extends Page {
  findPage: FindPage;
}

export interface Version {
  at: number | undefined;
  /** Undefined for a deletion. */
  load(): Promise<LoadedPage | undefined>;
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
  const routes = client.service(service);
  const { initialPage } = await routes.call('GET', '');
  const ids = await listPageIds(routes);
  if (ids.length === 0) throw new Failure(`Service ${service} has no pages.`);
  return {
    name: service,
    ids,
    start: ids.includes(initialPage) ? initialPage : ids[0],
    async versions(id) {
      const versions = await listVersions(routes, id).catch((error) =>
        hasStatus(error, 404) ? [] : Promise.reject(error),
      );
      return versions.reverse().map(({ at, revision }) => ({
        at: Date.parse(at),
        load: async () => {
          const page = await routes.find('/pages/{page}', { page: id, revision, linked: true });
          return page && { ...pageFromJson(page), findPage: findLinked(page.linked) };
        },
      }));
    },
  };
}

export async function fileLibrary(paths: string[], options: ReadOptions = {}): Promise<Library> {
  const pages = await readFiles(paths, options);
  const ids = [...new Set(pages.map(({ id }) => id))];
  const findPage = findAmong(pages, paths);
  return {
    name: paths.join(' '),
    ids,
    start: ids[0],
    versions: async (id) =>
      pages
        .filter((page) => page.id === id)
        .sort((a, b) => (a.at ?? 0) - (b.at ?? 0))
        .map((page) => ({ at: page.at, load: async () => ({ ...page, findPage }) })),
  };
}

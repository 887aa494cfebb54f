import type { Answer, Client, ServiceRoutes } from '@edgefax/client';
import { isTooMuch } from '@edgefax/client';
import { BACKUP_PARTS, type BackupItem, type BackupPart } from '@edgefax/core/internal';
import { count, progress, say } from '../terminal.ts';
import type { Entry } from './entries.ts';
import { type Section, type Version, writeBackup } from './file.ts';

const ATTEMPTS = 3;
const ITEMS_PER_REQUEST = 32;

type Items = Answer<'GET', '/backup/{part}', ServiceRoutes>;
type VersionStamp = { at: number; revision: number };

export async function revisionsOf(client: Client): Promise<Map<string, number>> {
  const { services } = await client.call('GET', '/v1/services');
  return new Map(services.map(({ service, revision }) => [service, revision]));
}

/** Asks for fewer at a time if a request runs out of CPU. */
async function* itemsOf(
  client: Client,
  service: string,
  part: BackupPart,
  version: Version,
): AsyncGenerator<BackupItem[]> {
  let limit = ITEMS_PER_REQUEST;
  for (let cursor: string | null = ''; cursor !== null; ) {
    try {
      const { items, next }: Items = await client
        .service(service)
        .call('GET', '/backup/{part}', { part, limit, cursor, version }, { canShrink: limit > 1 });
      yield items as BackupItem[];
      cursor = next;
    } catch (error) {
      if (limit === 1 || !isTooMuch(error)) throw error;
      limit >>= 1;
    }
  }
}

/** A page's history is read after the page, by when it may have gone on. */
function earlierThan(latest: Map<string, VersionStamp>, items: BackupItem<'history'>[]): BackupItem<'history'>[] {
  return items.flatMap((item) => {
    const end = latest.get(item.page);
    const versions = item.versions.filter(({ at, revision }) => end && (at - end.at || revision - end.revision) < 0);
    return versions.length > 0 ? [{ ...item, versions }] : [];
  });
}

async function* entriesOf(client: Client, service: string, version: Version): AsyncGenerator<Entry> {
  yield { service, head: await client.service(service).call('GET', '/backup', { version }) };
  const latest = new Map<string, VersionStamp>();
  for (const part of Object.keys(BACKUP_PARTS) as BackupPart[]) {
    for await (const read of itemsOf(client, service, part, version)) {
      for (const { page, current } of part === 'pages' ? (read as BackupItem<'pages'>[]) : [])
        if (current) latest.set(page, current.version);
      const items = part === 'history' ? earlierThan(latest, read as BackupItem<'history'>[]) : read;
      if (items.length > 0) yield { service, part, items };
      progress(`Reading ${service}: ${count(latest.size, 'page')}${part === 'pages' ? '' : `, and ${part}`}`);
    }
  }
}

/** All that an older server can give, as it must before it is upgraded. */
async function* tablesOf(client: Client): AsyncGenerator<object> {
  for (const table of (await client.call('GET', '/v1/backup')).tables) {
    progress(`Reading ${table}`);
    for await (const { rows } of client.paged('GET', '/v1/backup/{table}', { table }))
      if (rows.length > 0) yield { table, rows };
  }
}

/** A section that is read again, a few times, if any of its services changes meanwhile. */
function sectionOf(client: Client, services: string[], read: () => AsyncGenerator<object>, doubt: string): Section {
  const stamp = async (): Promise<string> =>
    String([...(await revisionsOf(client))].filter(([name]) => services.includes(name)));
  let [before, attempts] = ['', 0];
  return {
    async *entries() {
      before = await stamp();
      yield* read();
    },
    async isStale() {
      if (before === (await stamp())) return false;
      if (++attempts < ATTEMPTS) return true;
      say(
        `warning: pages of ${services.join(', ')} kept changing meanwhile, so the backup is not of one moment. ${doubt}`,
      );
      return false;
    },
  };
}

/** The latest version of the file that a server can fill, and take back. */
export async function versionOf(client: Client): Promise<Version> {
  if (!(await client.find('/v1/keyring'))) return 1;
  return ((await client.call('GET', '/v1/backup')).version ?? 2) >= 3 ? 3 : 2;
}

/** Returns how many services the file holds. */
export async function saveBackup(client: Client, file: string): Promise<number> {
  const version = await versionOf(client);
  const services = [...(await revisionsOf(client)).keys()];
  async function* keyring(): AsyncGenerator<Entry> {
    yield { keyring: await client.call('GET', '/v1/keyring') };
  }
  const sections =
    version === 1
      ? [
          sectionOf(
            client,
            services,
            () => tablesOf(client),
            'This server is too old to promise that each page is whole.',
          ),
        ]
      : [
          { entries: keyring },
          ...services.map((service) =>
            sectionOf(client, [service], () => entriesOf(client, service, version), 'Each page in it is whole.'),
          ),
        ];
  await writeBackup(file, version, sections);
  return services.length;
}

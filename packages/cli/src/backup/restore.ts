import type { Answer, Client, ServiceClient, ServiceRoutes } from '@edgefax/client';
import { inHalves } from '@edgefax/client';
import type { BackupHead, BackupItem, BackupPart, Keyring } from '@edgefax/core/internal';
import { Failure } from '@edgefax/core/internal';
import { count, progress, say } from '../terminal.ts';
import { type Items, readEntries } from './entries.ts';
import { versionOfFile } from './file.ts';
import { revisionsOf, versionOf } from './save.ts';

/** About what an import sends at a time. A larger item goes alone. */
const REQUEST_CHARACTERS = 100_000;

type Begun = Answer<'POST', '/restores', ServiceRoutes>;

/** One service on its way in. The one that is serving is not touched until `commit`. */
class Restore {
  readonly service: string;
  /** Whether the backup was made of the very service that it is to replace. */
  readonly isOwn: boolean;
  pages = 0;
  private readonly client: ServiceClient;
  private readonly head: BackupHead;
  private readonly id: string;
  private readonly waiting = new Map<BackupPart, { items: BackupItem[]; characters: number }>();

  constructor(client: Client, service: string, head: BackupHead, { id, own }: Begun) {
    this.client = client.service(service);
    this.service = service;
    this.head = head;
    this.id = id;
    this.isOwn = own;
  }

  async add({ part, items }: Items): Promise<void> {
    for (const item of items) {
      if (part === 'pages' && (item as BackupItem<'pages'>).current) this.pages++;
      const characters = JSON.stringify(item).length;
      if ((this.waiting.get(part)?.characters ?? 0) + characters > REQUEST_CHARACTERS) await this.send(part);
      const batch = this.waiting.get(part) ?? { items: [], characters: 0 };
      batch.items.push(item);
      batch.characters += Math.max(characters, 200);
      this.waiting.set(part, batch);
    }
  }

  async flush(): Promise<void> {
    for (const part of [...this.waiting.keys()]) await this.send(part);
  }

  commit(replace: boolean): Promise<unknown> {
    return this.client.call('PUT', '/restores/{id}', { id: this.id, pages: this.pages, replace, body: this.head });
  }

  /** If the server cannot be told, it clears up by itself a day later. */
  abandon(): Promise<unknown> {
    return this.client
      .call('DELETE', '/restores/{id}', { id: this.id }, { signal: AbortSignal.timeout(3000) })
      .catch(() => undefined);
  }

  private async send(part: BackupPart): Promise<void> {
    const items = this.waiting.get(part)?.items;
    this.waiting.delete(part);
    if (items)
      await inHalves(items, (body, options) =>
        this.client.call('POST', '/restores/{id}/{part}', { id: this.id, part, body }, options),
      );
  }
}

/** Checks the whole file, and that the server can take it. Returns its keyring. */
async function check(client: Client, file: string, replace: boolean): Promise<Keyring> {
  const names: string[] = [];
  let keyring: Keyring = { admins: [], revoked: [] };
  for await (const entry of readEntries(file, say)) {
    if ('head' in entry) names.push(entry.service);
    if ('keyring' in entry) keyring = entry.keyring;
  }
  if ((await versionOf(client)) < Math.max(2, await versionOfFile(file)))
    throw new Failure(`${client.url} runs an older Edgefax, which cannot restore safely. Upgrade it first.`);
  const present = await revisionsOf(client);
  const clashes = names.filter((name) => present.has(name));
  if (clashes.length > 0 && !replace)
    throw new Failure(
      `${client.url} already has ${clashes.join(', ')}. With --replace, the backup takes their place, history and all.`,
    );
  return keyring;
}

async function stageAll(client: Client, file: string, replace: boolean, restores: Map<string, Restore>): Promise<void> {
  for await (const entry of readEntries(file, () => undefined)) {
    if ('keyring' in entry) continue;
    const { service } = entry;
    if ('head' in entry) {
      const begun = await client.service(service).call('POST', '/restores', { replace, epoch: entry.head.epoch });
      if (begun.private && !entry.head.settings.private)
        say(`${service} is private, and stays so, though it was public in the backup.`);
      restores.set(service, new Restore(client, service, entry.head, begun));
    } else await restores.get(service)?.add(entry);
    progress(`Sending ${service}: ${count(restores.get(service)?.pages ?? 0, 'page')}`);
  }
  for (const restore of restores.values()) await restore.flush();
}

/** No service changes until all have been sent. Returns their names. */
export async function restoreBackup(client: Client, file: string, replace: boolean): Promise<string[]> {
  const keyring = await check(client, file, replace);
  const restores = new Map<string, Restore>();
  const done: string[] = [];
  let committing: string | undefined;
  try {
    await stageAll(client, file, replace, restores);
    const own = [...restores.values()].some(({ isOwn }) => isOwn);
    await client.call('PUT', '/v1/keyring', { own, body: keyring });
    for (const restore of restores.values()) {
      committing = restore.service;
      await restore.commit(replace);
      done.push(restore.service);
    }
    return done;
  } catch (error) {
    for (const restore of restores.values()) if (!done.includes(restore.service)) await restore.abandon();
    if (!(error instanceof Failure)) throw error;
    const restored = done.length > 0 ? `Restored ${done.join(', ')}. ` : '';
    const rest = committing
      ? `${committing} is either wholly restored or as it was, and any others are as they were.`
      : 'No service has been changed.';
    throw new Failure(`${error.message} ${restored}${rest}`);
  }
}

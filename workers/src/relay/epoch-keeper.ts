// A client says where it is by an epoch and a revision. If the data is put back to an earlier time, the same revisions
// come round again for other pages, so the service must have a new epoch before that.
import type { Env } from '../platform/env.ts';
import { findService, renewEpoch, type Service } from '../store/services.ts';

const KEY = 'last write';

interface LastWrite extends Pick<Service, 'epoch' | 'revision'> {
  run: string | undefined;
}

/**
 * The object's own storage shows when D1 alone has gone back. A data folder or a whole disk goes back with that storage,
 * and nothing shows it, so on one computer every start is suspect from its first write.
 */
export class EpochKeeper {
  private readonly storage: SyncKvStorage;
  private readonly env: Env;
  private readonly name: string;

  constructor(storage: SyncKvStorage, env: Env, name: string) {
    this.storage = storage;
    this.env = env;
    this.name = name;
  }

  record({ epoch, revision }: Service): void {
    this.storage.put(KEY, { epoch, revision, run: this.env.RUN_ID } satisfies LastWrite);
  }

  /** Returns the service if it has been given a new epoch. No write may be under way. */
  async check(purpose: 'read' | 'write'): Promise<Service | undefined> {
    const last = this.storage.get<LastWrite>(KEY);
    const service = await findService(this.env.DB, this.name);
    if (!service) return undefined;
    const hasGoneBack = last !== undefined && (last.epoch !== service.epoch || last.revision > service.revision);
    const isSuspect = purpose === 'write' && (!last || last.run !== this.env.RUN_ID);
    return hasGoneBack || isSuspect ? renewEpoch(this.env.DB, service, hasGoneBack) : undefined;
  }
}

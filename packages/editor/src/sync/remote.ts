// One page on the server. Every write names the version that it replaces, so none can overwrite a change unseen.
import { hasStatus, type ServiceClient } from '@edgefax/client';
import { type Frame, frameToJson, type PageJson, pageFromJson } from '@edgefax/core/pages';
import { isSameFrame } from '../frame/identity.ts';
import { Refused } from '../refused.ts';
import type { Version } from './drafts.ts';

export interface Remote {
  read(): Promise<Version>;
  /** Undefined if the page is no longer as `base` has it. */
  write(
    frames: readonly Frame[],
    base: Version,
    isLive: boolean,
  ): Promise<{ tag: string; revision: number; takenFrom?: string | undefined } | undefined>;
}

/** Whatever follows a dot names a rendering, and Cloudflare may have marked it as weak. */
const plainTag = (tag: string | null): string => `"${/\w{8,}/.exec(tag ?? '')?.[0]}"`;

export function remotePage(client: ServiceClient, page: string): Remote {
  /** A write takes the place of an invisible frame of the same number, which the editor is not shown. */
  async function checkInvisible(added: Frame[], isNew: boolean): Promise<void> {
    if (added.length === 0) return;
    const hidden = (await client.call('GET', '/unpublished')).find((each) => each.page === page)?.frames ?? [];
    const taken = hidden.find(({ number }) => added.some((frame) => frame.number === number));
    if (taken) throw new Refused(`Page ${page} has an invisible frame ${taken.number}, which this would replace.`);
    if (isNew && hidden.length > 0)
      throw new Refused(`Page ${page} has only invisible frames. Make one visible, or delete them, first.`);
  }

  return {
    async read() {
      try {
        const response = (await client.call('GET', '/pages/{page}', { page }, { isRaw: true })) as unknown as Response;
        return {
          frames: pageFromJson((await response.json()) as PageJson).frames,
          tag: plainTag(response.headers.get('ETag')),
        };
      } catch (error) {
        if (hasStatus(error, 404) && error.message.includes(`no page ${page}`)) return { frames: [], tag: undefined };
        throw error;
      }
    },
    async write(frames, base, isLive) {
      const stored = new Map(base.frames.map((frame) => [frame.number, frame]));
      const added = frames.filter(({ number }) => base.tag === undefined || !stored.has(number));
      await checkInvisible(added, base.tag === undefined);
      const isWhole = base.tag === undefined || frames.length - added.length < stored.size;
      const sent = isWhole ? frames : frames.filter((frame) => !isSameFrame(frame, stored.get(frame.number)));
      const body = { page, frames: sent.map(frameToJson) };
      const args = {
        page,
        format: 'json',
        mode: isWhole ? 'whole' : 'chosen',
        live: isLive || undefined,
        body,
      } as const;
      const headers: Record<string, string> = base.tag ? { 'If-Match': base.tag } : { 'If-None-Match': '*' };
      try {
        const { etag, revision, takenFrom } = await client.call('PUT', '/pages/{page}', args, { headers });
        return { tag: plainTag(etag), revision, takenFrom };
      } catch (error) {
        if (hasStatus(error, 412)) return undefined;
        throw error;
      }
    },
  };
}

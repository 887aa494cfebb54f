// What `data` can be, and how each kind becomes frames.
import type { Level } from '@edgefax/core/display';
import { frameFromJson, packingProblem } from '@edgefax/core/pages';
import { useEffect, useMemo, useRef, useState } from 'react';
import { serviceAddress } from '../address.ts';
import { decode, loadTeletext } from '../animation/decode.ts';
import type { TeletextData } from '../animation/types.ts';
import { Follower } from '../follower.ts';
import { animationOf } from '../page-frames.ts';
import { shownFrame } from '../shown-frames.ts';
import type { Content, PageData } from './props.ts';

interface Loaded {
  animation?: TeletextData | undefined;
  error?: Error | undefined;
}

function readPage({ page = '', frames, linked = {} }: PageData, level: Level): Loaded {
  const problem = frames.map(({ packed }) => packingProblem(String(packed))).find(Boolean);
  return problem
    ? { error: new Error(problem) }
    : { animation: animationOf(frames.map(frameFromJson), (frame) => shownFrame(frame, level, { page, linked })) };
}

/** For all that needs no waiting, and so can be rendered on a server. */
function readNow(data: Content, level: Level): Loaded | undefined {
  if (!data) return {};
  // No address is that long without a slash or a dot in it.
  if (typeof data === 'string')
    return /^\s*[\w-]{500,}\s*$/.test(data) ? readPage({ frames: [{ packed: data.trim() }] }, level) : undefined;
  if (ArrayBuffer.isView(data) || data instanceof ArrayBuffer) return undefined;
  if (!data.frames?.length) return { error: new Error('The data has no frames.') };
  return 'fps' in data ? { animation: data } : readPage(data, level);
}

export function useContent(
  data: Content,
  page: string | undefined,
  token: string | undefined,
  level: Level,
  isPaused: boolean,
): Loaded {
  // An object that is made afresh on each render, around the same frames, is the same content.
  const { frames = data, fps } = (data ?? {}) as Partial<TeletextData>;
  const now = useMemo(() => readNow(data, level), [frames, fps, level]);
  const [later, setLater] = useState<Loaded & { of?: Content }>({});
  const following = useRef<Follower | undefined>(undefined);
  useEffect(() => {
    if (now) return undefined;
    const show = (loaded: Loaded): void => setLater({ ...loaded, of: data });
    const address = typeof data === 'string' ? serviceAddress(data) : undefined;
    if (address) {
      const follower = new Follower({ ...address, page: page ?? address.page, token, level }, (frame, error) =>
        show({ error, animation: frame && { fps: 1, frames: [frame] } }),
      );
      following.current = follower;
      return () => follower.stop();
    }
    const stopping = new AbortController();
    const loading =
      typeof data === 'string' ? loadTeletext(data, { signal: stopping.signal }) : decode(data as Uint8Array);
    loading
      .then(
        (animation) => ({ animation }),
        (error: Error) => ({ error }),
      )
      .then((loaded) => stopping.signal.aborted || show(loaded));
    return () => stopping.abort();
  }, [data, now, page, token, level]);
  // A new service or page starts paused, and must be told again.
  useEffect(() => following.current?.pause(isPaused), [isPaused, data, page, token, level]);
  return now ?? (later.of === data ? later : {});
}

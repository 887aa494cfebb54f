// Where a dated version goes in a page's history. Whatever order versions come in, the history ends up the same.

export interface Version {
  at: number;
  /** Undefined until it is stored. */
  revision: number | undefined;
  manifest: string;
  /** Later times at which the page was still like this, in order. */
  seen: number[];
  /** As it is stored. Undefined for a new one, which is its writer's. */
  author?: string | null | undefined;
}

export interface Placed {
  put: Version[];
  drop: Version[];
  /** Whether the version is now the page's latest. */
  isLatest: boolean;
}

export const NO_FRAMES = '{}';

/** `before` has the versions at the latest time up to `at`, in order; `next` is the first after it. */
export function placeVersion(at: number, manifest: string, before: Version[], next: Version | undefined): Placed {
  const previous = before.at(-1);
  const nothing = { put: [], drop: [], isLatest: false };
  if (before.some((version) => version.at === at && version.manifest === manifest)) return nothing;
  if (previous?.manifest === manifest) {
    if (previous.seen.includes(at)) return nothing;
    return { ...nothing, put: [{ ...previous, seen: [...previous.seen, at].sort((a, b) => a - b) }], isLatest: !next };
  }
  if (!previous && !next && manifest === NO_FRAMES) return nothing;

  const version: Version = { at, revision: undefined, manifest, seen: [] };
  const [resumed, ...later] = previous?.seen.filter((time) => time > at) ?? [];
  const cut = previous?.seen.some((time) => time >= at)
    ? [{ ...previous, seen: previous.seen.filter((time) => time < at) }]
    : [];
  if (previous && resumed !== undefined)
    return {
      ...nothing,
      put: [...cut, version, { ...previous, at: resumed, revision: undefined, seen: later }],
    };
  if (next?.manifest === manifest)
    return { ...nothing, put: [...cut, { ...next, at, seen: [next.at, ...next.seen] }], drop: [next] };
  return { ...nothing, put: [...cut, version], isLatest: !next };
}

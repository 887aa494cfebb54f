let generation = 0;

/** Empties every cache in this isolate. Those in others are waited out. */
export function clearCaches(): void {
  generation++;
}

/** Holds a value until the clock enters its next period, or the caches are cleared. Then it makes a new one. */
export function expiring<T>(periodMs: number, create: () => T): () => T {
  let held: { period: number; generation: number; value: T } | undefined;
  return () => {
    const period = Math.floor(Date.now() / periodMs);
    if (held?.period !== period || held.generation !== generation) held = { period, generation, value: create() };
    return held.value;
  };
}

/** An answer that is a moment old will not do for editors, nor for screens that have just heard of a change. */
export function acceptsCached({ method, headers }: Request): boolean {
  return (
    method === 'GET' && !['Cache-Control', 'Authorization', 'Sec-WebSocket-Protocol'].some((name) => headers.has(name))
  );
}

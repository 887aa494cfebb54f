/** A Durable Object's events interleave whenever one waits on D1, so work that must not overlap needs a lock. */
export class Mutex {
  private queue: Promise<unknown> = Promise.resolve();

  run<T>(work: () => Promise<T>): Promise<T> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => undefined);
    return result;
  }
}

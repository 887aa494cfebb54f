interface Waiter<Message> {
  hear(message: Message): void;
  fail(error: Error): void;
}

/** Messages from a connection, for those who are waiting for one. Once it has failed, every wait fails. */
export class Inbox<Message> {
  private readonly waiters = new Set<Waiter<Message>>();
  private failure: Error | undefined;

  deliver(message: Message): void {
    for (const waiter of [...this.waiters]) waiter.hear(message);
  }

  fail(error: Error): void {
    this.failure ??= error;
    this.interrupt(this.failure);
  }

  /** Fails the present waits, and not later ones. */
  interrupt(error: Error): void {
    for (const waiter of [...this.waiters]) waiter.fail(error);
  }

  /**
   * What `pick` makes of the first message for which that is not undefined; undefined if the time passes first. `pick`
   * may throw, or allow another time from now.
   */
  until<T>(
    milliseconds: number,
    pick: (message: Message, allow: (milliseconds: number) => void) => T | undefined,
  ): Promise<T | undefined> {
    if (this.failure) return Promise.reject(this.failure);
    return new Promise((resolve, reject) => {
      let timer: NodeJS.Timeout | undefined;
      const end = (settle: () => void): void => {
        clearTimeout(timer);
        this.waiters.delete(waiter);
        settle();
      };
      const allow = (time: number): void => {
        clearTimeout(timer);
        if (Number.isFinite(time)) timer = setTimeout(() => end(() => resolve(undefined)), time);
      };
      const waiter: Waiter<Message> = {
        fail: (error) => end(() => reject(error)),
        hear(message) {
          try {
            const picked = pick(message, allow);
            if (picked !== undefined) end(() => resolve(picked));
          } catch (error) {
            waiter.fail(error as Error);
          }
        },
      };
      this.waiters.add(waiter);
      allow(milliseconds);
    });
  }
}

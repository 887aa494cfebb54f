const POLL_MS = 50;

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** Whether something comes true within a time. */
export async function comesTrue(seconds: number, isTrue: () => unknown): Promise<boolean> {
  for (const end = Date.now() + 1000 * seconds; !isTrue() && Date.now() < end; ) await sleep(POLL_MS);
  return Boolean(isTrue());
}

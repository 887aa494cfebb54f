import { isAway } from '@edgefax/client';

/** How long the server is waited for, when there is something to show instead. */
const PATIENCE_MS = 2000;

export const savesData = (): boolean =>
  (navigator as { connection?: { saveData?: boolean } }).connection?.saveData === true;

/** The server's answer or, if it is away or slow, what is `remembered`. That is in a list, as undefined may be an answer. */
export async function orRemembered<T>(asked: Promise<T>, remembered: () => Promise<[T] | undefined>): Promise<T> {
  let timer: number | undefined;
  const answer = await Promise.race([
    asked.then(
      (value): [T] => [value],
      (error) => (isAway(error) ? undefined : Promise.reject(error)),
    ),
    new Promise<undefined>((resolve) => {
      timer = window.setTimeout(resolve, PATIENCE_MS);
    }),
  ]).finally(() => clearTimeout(timer));
  return (answer ?? (await remembered()) ?? [await asked])[0];
}

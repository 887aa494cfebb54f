/** Gives a test of whether any of some values is not the one that it was at the last test. */
export function changeDetector(): (...parts: unknown[]) => boolean {
  let last: unknown[] | undefined;
  return (...parts) => {
    const isSame = last?.length === parts.length && last.every((part, index) => part === parts[index]);
    last = parts;
    return !isSame;
  };
}

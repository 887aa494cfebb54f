/** A value that outlasts the page. Where the browser refuses storage, it simply does not. */
function stored(
  name: string,
  storage: () => Storage,
): { get(): string | undefined; set(value: string | undefined): void } {
  const attempt = <T>(action: () => T): T | undefined => {
    try {
      return action();
    } catch {
      return undefined;
    }
  };
  return {
    get: () => attempt(() => storage().getItem(name)) ?? undefined,
    set: (value) => attempt(() => (value === undefined ? storage().removeItem(name) : storage().setItem(name, value))),
  };
}

/** Kept only until the tab is closed. */
export const storedToken = stored('edgefax.token', () => sessionStorage);
export const storedScreen = stored('edgefax.paired', () => localStorage);
export const storedLevel = stored('edgefax.level', () => localStorage);
export const storedSmooth = stored('edgefax.smooth', () => localStorage);

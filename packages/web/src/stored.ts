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

const typedToken = stored('edgefax.token', () => sessionStorage);
/** A sign-in link works once, so the token that it gives is kept until its owner signs out. */
export const linkedToken = stored('edgefax.signed-in', () => localStorage);

/** One that is typed is kept only until the tab is closed. */
export const storedToken = {
  get: (): string | undefined => typedToken.get() ?? linkedToken.get(),
  set(token: string | undefined): void {
    if (token === undefined && typedToken.get() === undefined) linkedToken.set(undefined);
    typedToken.set(token);
  },
};
/** Which draft was this tab's, before it was reloaded. */
export const storedWindow = stored('edgefax.window', () => sessionStorage);
export const storedScreen = stored('edgefax.paired', () => localStorage);
export const storedLevel = stored('edgefax.level', () => localStorage);
export const storedSmooth = stored('edgefax.smooth', () => localStorage);
export const storedService = stored('edgefax.first-service', () => localStorage);

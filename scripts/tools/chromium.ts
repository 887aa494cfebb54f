import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Browser } from 'playwright-core';

/** Chromium without its windows and toolbars, which take four fifths of the time to open a tab. */
export const HEADLESS_SHELL = 'chromium-headless-shell';
const NAMES = [HEADLESS_SHELL, 'chromium', 'chromium-browser', 'google-chrome'];

export function findChromium(): string | undefined {
  const onPath = NAMES.flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)));
  return [process.env.CHROMIUM ?? '', ...onPath].find((path) => existsSync(path));
}

/** A browser that can reach nothing but this computer. */
export async function launchChromium(flags: string[] = []): Promise<Browser> {
  const { chromium } = await import('playwright-core');
  const args = [
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-quic',
    '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
    ...flags,
  ];
  return chromium.launch({ executablePath: findChromium(), args });
}

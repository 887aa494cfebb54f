import { existsSync, readFileSync, writeFileSync } from 'node:fs';

/** Writes source that git ignores. `script` is the file beside this one that makes it. */
export function saveGenerated(name: string, script: string, source: string): void {
  const path = `${name}.generated.ts`;
  const text = `// Made by scripts/build/${script}.ts.\n${source}\n`;
  if (!existsSync(path) || readFileSync(path, 'utf8') !== text) writeFileSync(path, text);
}

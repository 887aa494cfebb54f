import { type Collection, describeWarning } from '@edgefax/core/formats';
import { someOf } from '@edgefax/core/internal';
import { count, printJson, say } from '../terminal.ts';
import type { Uploader } from './uploader.ts';

export interface Findings extends Partial<Omit<Collection, 'pages'>> {
  /** False if some pages may be missing only because of damage. */
  hasAllPages?: boolean;
}

export type Summary = Required<Findings>;

export function summarise(findings: Findings[]): Summary {
  const errors = findings.flatMap((each) => each.errors ?? []);
  return {
    warnings: findings.flatMap((each) => each.warnings ?? []),
    errors,
    ignored: findings.flatMap((each) => each.ignored ?? []),
    settings: Object.assign({}, ...findings.map(({ settings }) => settings)),
    hasAllPages: errors.length === 0 && findings.every(({ hasAllPages }) => hasAllPages !== false),
  };
}

export function report(
  { service, dryRun, git, json }: { service: string; dryRun?: boolean; git?: boolean; json?: boolean },
  { totals, altered }: Uploader,
  { warnings, errors, ignored, settings }: Summary,
): void {
  for (const warning of warnings) say(`warning: ${describeWarning(warning)}`);
  for (const error of errors) say(`skipped: ${describeWarning(error)}`);
  if (ignored.length > 0) say(`Not pages, so left out: ${someOf(ignored, 5)}`);
  const applied = Object.entries(settings).map(([name, value]) => `${name} ${JSON.stringify(value)}`);
  if (applied.length > 0) say(`Settings: ${applied.join(', ')}`);
  if (dryRun && altered.size > 0) say(`Would publish ${someOf([...altered], 40)}`);
  const { added, changed, unchanged, backdated, deleted, subpages } = totals;
  const stored = `${count(added + changed + unchanged + backdated, git ? 'version' : 'page')} (${count(subpages, 'subpage')})`;
  const rarer = `${backdated ? `, ${backdated} put into history` : ''}${deleted ? `, ${deleted} deleted` : ''}`;
  say(
    `${service}: ${stored}: ${added} added, ${changed} changed, ${unchanged} unchanged${rarer}; ${errors.length} skipped, ${count(warnings.length, 'warning')}`,
  );
  if (dryRun) say('This was a dry run: nothing has changed.');
  if (json) printJson({ service, ...totals, skipped: errors.length, warnings, errors, ignored, settings });
}

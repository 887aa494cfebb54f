// A backup of either version as checked entries of today's kind.
import {
  BACKUP_PARTS,
  type BackupHead,
  type BackupItem,
  type BackupPart,
  backupHeadSchema,
  causeOf,
  describeIssues,
  Failure,
  type Keyring,
  keyringSchema,
  serviceNameSchema,
} from '@edgefax/core/internal';
import * as z from 'zod';
import type { Log } from '../terminal.ts';
import { type Line, readLines } from './file.ts';
import { entriesOfTables } from './tables.ts';

export type Items = { service: string; part: BackupPart; items: BackupItem[] };
export type Entry = { service: string; head: BackupHead } | Items | { keyring: Keyring };

const service = serviceNameSchema;
const partSchema = z.enum(Object.keys(BACKUP_PARTS) as BackupPart[]);

function schemaOf(line: Line): z.ZodType<Entry> {
  if ('keyring' in line) return z.strictObject({ keyring: keyringSchema });
  if ('head' in line) return z.strictObject({ service, head: backupHeadSchema });
  const items = z.array(BACKUP_PARTS[partSchema.safeParse(line.part).data ?? 'pages']);
  return z.strictObject({ service, part: partSchema, items });
}

async function* linesOf(path: string, warn: Log): AsyncGenerator<Line> {
  for await (const { version, line } of readLines(path)) {
    if (version === 1) return yield* entriesOfTables(path, warn);
    yield line;
  }
}

/** A service's head comes before its items. */
export async function* readEntries(path: string, warn: Log): AsyncGenerator<Entry> {
  const begun = new Set<string>();
  try {
    for await (const line of linesOf(path, warn)) {
      const entry = schemaOf(line).parse(line);
      if ('head' in entry) begun.add(entry.service);
      else if ('items' in entry && !begun.has(entry.service))
        throw new Error(`it has pages of ${entry.service}, but not the service`);
      yield entry;
    }
  } catch (error) {
    const cause =
      error instanceof z.ZodError
        ? `it is damaged, or from a later Edgefax (${describeIssues(error)})`
        : causeOf(error);
    throw new Failure(`Cannot restore ${path}: ${cause}.`);
  }
}

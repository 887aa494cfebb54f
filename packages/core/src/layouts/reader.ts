import type { z } from 'zod/mini';
import type { Input } from './data/input.ts';

export interface ReadContext<Settings = unknown> {
  settings: Settings;
  /** In milliseconds since 1970. */
  now: number;
  zone: string;
  language: string;
  /** How many pages the layout may make. */
  pageCount: number;
  warn(cause: string): void;
}

/** Does the work that Liquid is bad at: it turns what providers send into plain values, for a template's `data`. */
export interface Reader<Schema extends z.ZodMiniObject = z.ZodMiniObject, Part = unknown> {
  /** What its layout shows. */
  summary: string;
  /** What it reads. */
  from: string;
  settings: Schema;
  /** What matters in one file or reply. */
  read(input: Input, context: ReadContext<z.output<Schema>>): Promise<Part>;
  /** What is to be shown now, from all that has been read. */
  values(parts: Part[], context: ReadContext<z.output<Schema>>): unknown;
}

/** Only lets the types be inferred. */
export const reader = <Schema extends z.ZodMiniObject, Part>(given: Reader<Schema, Part>): Reader<Schema, Part> =>
  given;

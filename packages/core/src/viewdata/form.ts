import type { ResponseField } from '../model/viewdata.ts';
import { CURSOR_ON, HASH, LEFT, moveTo } from './videotex.ts';

const ACCEPTS: Record<string, RegExp | undefined> = { numeric: /^\d*$/, alpha: /^[A-Za-z ]*$/ };
const ANYTHING = /^[ -\x7f]*$/;

export const ERASE = `${LEFT} ${LEFT}`;

/** Whether a field could hold a value once it is finished. */
export function fitsField(field: ResponseField, value: string): boolean {
  return (
    value.length <= field.length && (ACCEPTS[field.type] ?? ANYTHING).test(value) && (value !== '' || !field.required)
  );
}

/** A response frame being filled in. */
export class Form {
  readonly values: string[] = [''];
  outcome: 'sent' | 'cancelled' | undefined;
  private readonly fields: ResponseField[];
  private lastKey = '';

  constructor(fields: ResponseField[]) {
    this.fields = fields;
  }

  get field(): ResponseField {
    return this.fields[this.values.length - 1];
  }

  /** Puts the cursor in the field. */
  prompt(): string {
    return moveTo(this.field.vpos, this.field.hpos) + CURSOR_ON;
  }

  /** Returns the echo. */
  press(key: string): string {
    const { field, lastKey } = this;
    const index = this.values.length - 1;
    const value = this.values[this.values.length - 1];
    this.lastKey = key;
    if (key === HASH && lastKey === '*') this.outcome = 'cancelled';
    else if (key === HASH) return fitsField(field, value) ? this.advance() : '';
    else if (key === LEFT || key === '\x7f') {
      this.values[index] = value.slice(0, -1);
      return value ? ERASE : '';
    } else if (key >= ' ' && fitsField(field, value + key)) {
      this.values[index] += key;
      // A star may be the start of a cancel, so it never sends the form by itself.
      const isFinished = field['auto-submit'] && value.length + 1 === field.length && key !== '*';
      return (field.password ? '*' : key) + (isFinished ? this.advance() : '');
    }
    return '';
  }

  private advance(): string {
    if (this.values.length === this.fields.length) {
      this.outcome = 'sent';
      return '';
    }
    this.values.push('');
    return this.prompt();
  }
}

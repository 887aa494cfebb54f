/** A number in a CSV. A template shows it as it was written, such as `1.234,50`, and adds, sorts and compares it by value. */
export class WrittenNumber {
  readonly #text: string;
  readonly #value: number;

  private constructor(text: string, value: number) {
    this.#text = text;
    this.#value = value;
  }

  /** Anything else stays text, as do telephone numbers and others with a leading zero. */
  static from(text: string, hasDecimalCommas: boolean): WrittenNumber | string {
    const usual = hasDecimalCommas ? text.replace(/[.,]/g, (mark) => (mark === ',' ? '.' : ',')) : text;
    const isNumber = /^[-+]?(0|[1-9]\d{0,14}|[1-9]\d{0,2}([,' \u00a0\u202f]\d{3})+)(\.\d+)?(E[-+]?\d+)?$/i.test(usual);
    return isNumber ? new WrittenNumber(text, Number(usual.replace(/[,'\s]/g, ''))) : text;
  }

  toString(): string {
    return this.#text;
  }

  valueOf(): number {
    return this.#value;
  }

  toJSON(): number {
    return this.#value;
  }

  // Liquid compares through these five.
  equals(other: unknown): boolean {
    return other === this.#text || (typeof other !== 'string' && other?.valueOf() === this.#value);
  }

  gt(other: unknown): boolean {
    return this.#value > Number(other);
  }

  geq(other: unknown): boolean {
    return this.#value >= Number(other);
  }

  lt(other: unknown): boolean {
    return this.#value < Number(other);
  }

  leq(other: unknown): boolean {
    return this.#value <= Number(other);
  }
}

const NUMBER = /^[-+]?(0|[1-9]\d{0,14}|[1-9]\d{0,2}([,' \u00a0\u202f]\d{3})+)(\.\d+)?(E[-+]?\d+)?$/i;

/** A number in CSV or XML. A template shows it as it was written, such as `1.234,50`, and adds, sorts and compares it by value. */
export class WrittenNumber {
  readonly #text: string;
  readonly #value: number;

  private constructor(text: string, value: number) {
    this.#text = text;
    this.#value = value;
  }

  /**
   * Reads one file's values. Anything else stays text, as do telephone numbers and others with a leading zero. The same
   * text gives the same object, since `uniq` and `group_by` go by that.
   */
  static reader(hasDecimalCommas: boolean): (text: string) => WrittenNumber | string {
    const made = new Map<string, WrittenNumber>();
    return (text) => {
      const bare = text.replace(/^([-+]?)[£$€] ?|\s?[%€]$/g, '$1');
      const usual = hasDecimalCommas ? bare.replace(/[.,]/g, (mark) => (mark === ',' ? '.' : ',')) : bare;
      if (!NUMBER.test(usual)) return text;
      const number = made.get(text) ?? new WrittenNumber(text, Number(usual.replace(/[,'\s]/g, '')));
      made.set(text, number);
      return number;
    };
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

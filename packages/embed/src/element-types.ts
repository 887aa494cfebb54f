/** `<teletext-page>`. Each property mirrors the attribute of its name. */
export interface TeletextPageElement extends HTMLElement {
  src: string | null;
  page: string | null;
  frame: string | null;
  packed: string | null;
  token: string | null;
  /** `1`, `1.5`, `2.5` or `3.5`; 2.5 unless given. */
  level: string | null;
  smooth: boolean;
  reveal: boolean;
  interactive: boolean;
  /** A digit, a Fastext colour, `up`, `down`, `left`, `right`, `index` or `hold`. */
  press(key: string): Promise<void>;
}

declare global {
  interface HTMLElementTagNameMap {
    'teletext-page': TeletextPageElement;
  }
}

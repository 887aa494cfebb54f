import { Embedded, isOn, type Loaders, SWITCHES, TEXTS } from './embedded.ts';

const TAG = 'teletext-page';

// The element keeps its shape, so a page with side panels is letterboxed in it, on its screen colour.
const STYLE = `:host{display:block;width:100%;position:relative;aspect-ratio:1.2;background:#000}:host([hidden]){display:none}
div,canvas,nav{position:absolute;inset:0;width:100%;height:100%}canvas,nav{margin:auto 0;height:calc(100%/var(--wide))}
div{--wide:1;--left:0;--screen:none;overflow:clip}canvas{box-shadow:0 0 0 50vw var(--screen)}nav{left:var(--left);width:calc(100%/var(--wide))}a:hover{background:#fff3}
pre{position:absolute;width:1px;height:1px;margin:0;overflow:hidden;clip-path:inset(50%)}`;

/** Does nothing on a server, or if the element is defined already. */
export function defineElement(...loaders: Loaders): void {
  if (typeof customElements === 'undefined' || customElements.get(TAG)) return;
  // Unlike a style element, this needs nothing of the page's content security policy.
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(STYLE);

  class TeletextPage extends HTMLElement {
    static readonly observedAttributes = [...TEXTS, ...SWITCHES];
    private readonly root = Object.assign(this.attachShadow({ mode: 'open' }), { adoptedStyleSheets: [sheet] });
    private embedded: Embedded | undefined;
    private resumed: string | undefined;

    connectedCallback(): void {
      // A property that was set before the script loaded hides the real one.
      for (const name of TeletextPage.observedAttributes.filter((each) => Object.hasOwn(this, each))) {
        const value = Reflect.get(this, name);
        Reflect.deleteProperty(this, name);
        Reflect.set(this, name, value);
      }
      this.embedded = new Embedded(this, this.root, loaders);
      this.embedded.update(this.resumed);
    }

    disconnectedCallback(): void {
      this.resumed = this.embedded?.screen.state.page;
      this.embedded?.dispose();
      this.embedded = undefined;
    }

    attributeChangedCallback(name: string): void {
      if (name === 'page' || name === 'src') this.resumed = undefined;
      if (name === 'page') this.embedded?.forget();
      // Attributes that are set together take effect together.
      queueMicrotask(() => this.embedded?.update());
    }

    async press(key: string): Promise<void> {
      await this.embedded?.screen.press(key);
    }
  }
  for (const name of TeletextPage.observedAttributes) {
    const isSwitch = (SWITCHES as readonly string[]).includes(name);
    Object.defineProperty(TeletextPage.prototype, name, {
      get(this: Element) {
        return isSwitch ? isOn(this, name) : this.getAttribute(name);
      },
      set(this: Element, value: unknown) {
        if (value === null || value === undefined || value === false) this.removeAttribute(name);
        else this.setAttribute(name, value === true ? '' : String(value));
      },
    });
  }
  customElements.define(TAG, TeletextPage);
}

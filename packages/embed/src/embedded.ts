import { Refusal } from '@edgefax/client';
import { LEVELS } from '@edgefax/core/display';
import { createFrame, packingProblem, unpack } from '@edgefax/core/pages';
import { keyOf, type LoadCaller, type LoadEnhanced, messageFrame, PageLayer, Screen } from '@edgefax/screen';
import { checkPage, serviceAddress } from './address.ts';
import { watchAttention } from './attention.ts';

const RETRY_MS = 5000;

/** Each is an attribute, and a property that mirrors it. */
export const TEXTS = ['level', 'src', 'page', 'frame', 'packed', 'token'] as const;
export const SWITCHES = ['smooth', 'reveal', 'interactive'] as const;

export const isOn = (element: Element, name: string): boolean => (element.getAttribute(name) ?? 'false') !== 'false';

/** The code that an element fetches only when it is needed. */
export type Loaders = [LoadCaller, LoadEnhanced, () => Promise<typeof import('./nearby.ts')>];

/** All that an element has while it is in a document. */
export class Embedded {
  readonly screen: Screen;
  private readonly host: HTMLElement;
  private readonly layer: PageLayer;
  private readonly loadNearby: Loaders[2];
  private readonly stopping = new AbortController();
  /** The source and the page as last shown, to tell what is news. */
  private source = '';
  private announced = '';
  private hasTabStop = false;
  private nearby: Promise<Awaited<ReturnType<Loaders[2]>> | undefined> | undefined;
  private retry: number | undefined;

  constructor(host: HTMLElement, root: ShadowRoot, [loadCaller, loadEnhanced, loadNearby]: Loaders) {
    const [glass, canvas, links, text] = (['div', 'canvas', 'nav', 'pre'] as const).map((tag) =>
      document.createElement(tag),
    );
    glass.append(canvas, links);
    root.replaceChildren(glass, text);
    this.host = host;
    this.loadNearby = loadNearby;
    this.screen = new Screen(canvas as HTMLCanvasElement, loadCaller, loadEnhanced);
    this.layer = new PageLayer(links, text, (page) => `#${page}`);
    this.screen.onchange = () => this.changed();
    const { signal } = this.stopping;
    signal.addEventListener(
      'abort',
      watchAttention(host, (isSeen, prefersStill) => this.screen.pause(!isSeen || prefersStill)),
    );
    host.addEventListener('keydown', (event) => this.keyed(event), { signal });
    links.addEventListener('click', (event) => {
      event.preventDefault();
      const { page } = (event.target as HTMLElement).dataset;
      if (page === undefined) return;
      host.focus({ preventScroll: true });
      this.screen.tuned?.navigator.go(page);
    });
  }

  /** `resumed` is the page that the element was on before it was moved. */
  async update(resumed?: string): Promise<void> {
    const { host, screen } = this;
    if (this.stopping.signal.aborted) return;
    const [asked = '2.5', ...values] = TEXTS.map((name) => host.getAttribute(name) || undefined);
    const [src, page, frame, packed, token] = values;
    const source = JSON.stringify(values);
    const needsStop = isOn(host, 'interactive') && !host.hasAttribute('tabindex');
    if (needsStop) host.tabIndex = 0;
    if (!isOn(host, 'interactive') && this.hasTabStop) host.removeAttribute('tabindex');
    this.hasTabStop = isOn(host, 'interactive') && (needsStop || this.hasTabStop);
    const level = LEVELS.find((each) => each === asked);
    if (!level) this.complain(`The level must be one of ${LEVELS.join(', ')}.`);
    screen.set({ smooth: isOn(host, 'smooth'), reveal: isOn(host, 'reveal'), level });
    if (source === this.source) return;
    this.source = source;
    clearTimeout(this.retry);
    try {
      const problem = packed && packingProblem(packed.trim());
      if (problem) throw new Refusal(400, problem);
      if (packed || !src) return screen.show(createFrame(packed ? { codes: unpack(packed.trim()) } : {}));
      const address = serviceAddress(src);
      await screen.tune(address?.service ?? src, resumed ?? checkPage(page ?? address?.page), {
        frame: Number(frame) || undefined,
        token,
      });
      screen.set({ reveal: isOn(host, 'reveal') });
      if (source === this.source && screen.tuned && !screen.tuned.navigator.page)
        this.complain(`There is no page ${screen.state.page}.`);
    } catch (error) {
      if (source === this.source && !this.stopping.signal.aborted) this.failed(error as Error);
    }
  }

  /** Makes the next update go to the page named, even if that is the one that was named before. */
  forget(): void {
    this.source = '';
  }

  dispose(): void {
    clearTimeout(this.retry);
    this.stopping.abort();
    this.screen.onchange = undefined;
    this.screen.dispose();
  }

  private complain(message: string): void {
    this.host.dispatchEvent(new CustomEvent('error', { detail: { message } }));
  }

  private failed(error: Error): void {
    this.complain(error.message);
    // A tuner tries again by itself.
    if (this.screen.tuned?.navigator.failure) return;
    this.screen.show(messageFrame('No signal', error.message));
    if (error instanceof Refusal && error.status < 500) return;
    this.retry = window.setTimeout(() => {
      this.forget();
      this.update();
    }, RETRY_MS);
  }

  private keyed(event: KeyboardEvent): void {
    const key = isOn(this.host, 'interactive') && this.screen.tuned ? keyOf(event, this.screen) : undefined;
    if (key === undefined) return;
    event.preventDefault();
    this.screen.press(key).catch(() => undefined);
  }

  private changed(): void {
    const { screen, host } = this;
    this.layer.update(screen, isOn(host, 'interactive'));
    const { service, page, frame } = screen.state;
    if (frame && isOn(host, 'interactive')) this.nearby ??= this.loadNearby().catch(() => undefined);
    this.nearby?.then((loaded) => loaded?.keepNearby(screen));
    const place = `${service} ${page}`;
    if (frame === undefined || screen.tuned?.navigator.page?.id !== page || place === this.announced) return;
    this.announced = place;
    host.dispatchEvent(new CustomEvent('navigate', { bubbles: true, composed: true, detail: { page, frame } }));
  }
}

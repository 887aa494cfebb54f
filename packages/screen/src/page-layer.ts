import { decodeFrame, hotspotsOf, textOfCells } from '@edgefax/core/display';
import { COLUMNS, ROWS } from '@edgefax/core/pages';
import type { Screen } from './screen.ts';

/** What a canvas cannot give: links over its page numbers and prompts, and its text for screen readers. */
export class PageLayer {
  private readonly links: HTMLElement;
  private readonly text: HTMLElement;
  private readonly hrefOf: (page: string) => string;
  private shown = '';

  /** `links` must lie exactly over the page's 40 columns. Each link has its page in `data-page`. */
  constructor(links: HTMLElement, text: HTMLElement, hrefOf: (page: string) => string) {
    this.links = links;
    this.text = text;
    this.hrefOf = hrefOf;
  }

  async update({ cells, enhanced, frame, state, tuned }: Screen, withLinks = true): Promise<void> {
    // The header is left out, or a screen reader would be told the time every second.
    const whole = cells.map((row, y) => (enhanced ? [...enhanced.left[y], ...row, ...enhanced.right[y]] : row));
    const rows = textOfCells(whole, { reveal: state.reveal, mosaics: false }).slice(tuned ? 1 : 0);
    const text = rows
      .map((row) =>
        row
          .trim()
          .replace(/([^\w\s])\1{2,}/g, ' ')
          .replace(/ +/g, ' ')
          .trim(),
      )
      .filter(Boolean)
      .join('\n');
    const isDownloading = tuned?.service.memory?.isDownloading;
    const key = `${isDownloading}${withLinks}${tuned?.name}${frame?.links}${rows}`;
    if (key === this.shown) return;
    this.shown = key;
    this.text.textContent = text;
    this.links.textContent = '';
    if (!frame || !tuned || !withLinks || tuned.settings.viewdata) return;
    const ids = isDownloading ? undefined : await tuned.service.pageIds().catch(() => undefined);
    if (key !== this.shown) return;
    this.links.textContent = '';
    // Fastext prompts are known by their Level 1 colours.
    const linked = enhanced ? [...cells.slice(0, -1), ...decodeFrame(frame).slice(-1)] : cells;
    for (const { page, label, row, column, width, height } of hotspotsOf(linked, frame, state.reveal)) {
      // Most three-digit numbers that are not pages of the service are scores, prices or years.
      if (label === page && ids && !ids.includes(page)) continue;
      const link = this.links.appendChild(document.createElement('a'));
      link.href = this.hrefOf(page);
      link.dataset.page = page;
      link.setAttribute('aria-label', label === page ? `Page ${page}` : `${label}, page ${page}`);
      const [left, top] = [(100 * column) / COLUMNS, (100 * row) / ROWS];
      Object.assign(link.style, {
        position: 'absolute',
        left: `${left}%`,
        top: `${top}%`,
        width: `${(100 * width) / COLUMNS}%`,
        height: `${(100 * height) / ROWS}%`,
      });
    }
  }
}

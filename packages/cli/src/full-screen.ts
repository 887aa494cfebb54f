import { emitKeypressEvents, type Key } from 'node:readline';
import { Failure } from '@edgefax/core/internal';

/** The user's whole terminal, key by key. It is put back as it was however the program ends. */
export class FullScreen {
  private shown: string[] = [];

  constructor(onKey: (text: string | undefined, key: Key) => void) {
    if (!process.stdin.isTTY || !process.stdout.isTTY) throw new Failure('This needs a terminal.');
    emitKeypressEvents(process.stdin);
    process.stdin.setRawMode(true).on('keypress', onKey);
    process.stdout.write('\x1b[?1049h\x1b[2J');
    process.stdout.on('resize', this.redraw);
    process.on('exit', this.close);
    process.on('SIGTERM', () => process.exit());
  }

  /** Rewrites the rows that differ. The cursor shows only if it is given a place. */
  show(rows: string[], cursor?: { row: number; column: number }): void {
    const fitting = rows.slice(0, process.stdout.rows || rows.length);
    const changes = fitting.map((row, index) => (row === this.shown[index] ? '' : `\x1b[${index + 1}H${row}\x1b[K`));
    this.shown = rows;
    process.stdout.write(
      `\x1b[?25l${changes.join('')}${cursor ? `\x1b[${cursor.row + 1};${cursor.column + 1}H\x1b[?25h` : ''}`,
    );
  }

  readonly close = (): void => {
    process.off('exit', this.close);
    process.stdout.off('resize', this.redraw).write('\x1b[0m\x1b[?25h\x1b[?1049l');
    process.stdin.setRawMode(false).pause();
  };

  private readonly redraw = (): void => {
    const rows = this.shown;
    this.shown = [];
    this.show(rows);
  };
}

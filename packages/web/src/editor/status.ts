import type { PageDisplay } from '@edgefax/core/display';
import { isSameCodes } from '@edgefax/core/internal';
import { rowOf } from '@edgefax/core/pages';
import { explainCell, warningsFor } from '@edgefax/editor';
import { create, element } from '../dom.ts';
import type { Session } from './session.ts';

function write(id: string, text: string): void {
  if (element(id).textContent !== text) element(id).textContent = text;
}

/** Many files have an old header in row 0, which is no news to anyone. One that has just been typed is. */
function hasNewHeader({ editor, publisher }: Session): boolean {
  const header = rowOf(editor.frame.codes, 0);
  const isOld = (publisher?.base.frames ?? editor.frames).some(({ codes }) => isSameCodes(rowOf(codes, 0), header));
  return (!isOld || editor.cursor.row === 0) && header.some((code) => code > 0x20);
}

export function showStatus(session: Session, { rows }: PageDisplay): void {
  const { editor, pages } = session;
  const { cursor, frame, selection, isEscaped, isInserting } = editor;
  const size = selection ? `, ${selection.width} × ${selection.height} selected` : '';
  write(
    'where',
    `Row ${cursor.row}, column ${cursor.column}${size}${isInserting && !editor.isPainting ? ', inserting' : ''}`,
  );
  write('what', isEscaped ? 'Esc: now a code’s key, or ? for the list' : explainCell(frame, rows, cursor));
  element('status').classList.toggle('escaped', isEscaped);
  write('note', editor.note);
  if (editor.preview) return;
  const warnings = warningsFor(editor.id, frame, rows, { pages, hasNewHeader: hasNewHeader(session) });
  if (element('warnings').textContent !== warnings.join(''))
    element('warnings').replaceChildren(...warnings.map((warning) => create('li', {}, warning)));
}

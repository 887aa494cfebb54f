// The buttons for tools, colours, codes and ways of viewing.
import { CSS_COLOURS, LEVELS, type PageDisplay } from '@edgefax/core/display';
import { isColourCode, isEnhanced, REMAPPINGS } from '@edgefax/core/internal';
import { COLOUR_NAMES } from '@edgefax/core/pages';
import { CODES, type Editor, extensionOf, putCode, recolourSelection, type Tool } from '@edgefax/editor';
import { create, element } from '../dom.ts';
import { changeDetector } from './changes.ts';
import { type ViewSwitch, view } from './view.ts';

const all = (selector: string): HTMLElement[] => [...document.querySelectorAll<HTMLElement>(selector)];

export function setPressed(button: HTMLElement, isPressed: boolean): void {
  if (button.ariaPressed !== String(isPressed)) button.ariaPressed = String(isPressed);
}

export function toggleView(editor: Editor, name: ViewSwitch): void {
  view[name] = !view[name];
  editor.changed();
}

function chooseColour(editor: Editor, colour: number): void {
  const { tool } = editor.brush;
  const tools: Partial<Record<Tool, Tool>> = { codes: 'text', rubber: 'brush' };
  editor.setBrush({ colour, tool: tools[tool] ?? tool });
  if (editor.selection) recolourSelection(editor, colour);
}

function codeButton(editor: Editor, { code, name, sign, keys, does }: (typeof CODES)[number]): HTMLElement {
  const isColour = isColourCode(code);
  const title = `${name} (Esc ${keys[0]}): ${does}`;
  const button = create('button', { type: 'button', title, ariaLabel: name }, isColour ? sign : name);
  button.onclick = () => putCode(editor, code);
  if (isColour) {
    button.style.background = CSS_COLOURS[code & 7];
    button.style.color = [0, 1, 4].includes(code & 7) ? '#fff' : '#000';
  }
  return button;
}

export function listenToTools(editor: Editor): void {
  for (const button of all('button[data-tool]')) {
    button.onclick = () => {
      const tool = button.dataset.tool as Tool;
      if (tool !== 'select' && tool !== 'codes') editor.anchor = undefined;
      editor.setBrush({ tool });
    };
  }
  for (const button of all('[data-view]')) button.onclick = () => toggleView(editor, button.dataset.view as ViewSwitch);
  element('colours').append(
    ...COLOUR_NAMES.map((name, colour) =>
      create('button', {
        type: 'button',
        ariaLabel: `Paint in ${name}`,
        title: name,
        onclick: () => chooseColour(editor, colour),
      }),
    ),
  );
  for (const entry of CODES)
    element(isColourCode(entry.code) ? 'colour-codes' : 'other-codes').append(codeButton(editor, entry));
  const size = element<HTMLInputElement>('size');
  size.oninput = () => editor.setBrush({ size: size.valueAsNumber });
  element('filled').onclick = () => editor.setBrush({ isFilled: !editor.brush.isFilled });
  element('separated').onclick = () => editor.setBrush({ isSeparated: !editor.brush.isSeparated });
  const level = element<HTMLSelectElement>('level');
  level.onchange = () => {
    view.level = LEVELS[level.selectedIndex];
    editor.changed();
  };
}

const hasChanged = changeDetector();

export function showTools(editor: Editor, { palette }: PageDisplay): void {
  const { brush, frame, findPage } = editor;
  if (!hasChanged(brush, frame.packets, findPage, ...Object.values(view))) return;
  const { tool, colour, isFilled, isSeparated } = brush;
  for (const button of all('button[data-tool]')) setPressed(button, button.dataset.tool === tool);
  for (const button of all('[data-view]')) setPressed(button, view[button.dataset.view as ViewSwitch]);
  const [inks] = REMAPPINGS[isEnhanced(view.level) ? extensionOf(frame, editor.around).remapping : 0];
  for (const [index, button] of all('#colours button').entries()) {
    setPressed(button, editor.isPainting && index === colour);
    button.style.background = palette[8 * inks + index];
  }
  setPressed(element('filled'), isFilled);
  setPressed(element('separated'), isSeparated);
  element<HTMLButtonElement>('filled').disabled = tool !== 'rectangle' && tool !== 'ellipse';
  element<HTMLInputElement>('size').disabled = tool !== 'brush' && tool !== 'rubber';
}

export function showHistory({ history }: Editor): void {
  element<HTMLButtonElement>('undo').disabled = !history.canUndo;
  element<HTMLButtonElement>('redo').disabled = !history.canRedo;
}

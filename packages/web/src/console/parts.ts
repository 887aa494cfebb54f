// What the console's sections are built from.
import { create, element } from '../dom.ts';

type Child = Node | string;

export function tell(...message: Child[]): void {
  element('message').className = '';
  element('message').replaceChildren(...message);
}

/** Runs some work, and shows why if it fails. */
export async function attempt(work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (error) {
    tell((error as Error).message);
    element('message').className = 'error';
  }
}

async function whileDisabled(control: HTMLButtonElement, work: () => unknown): Promise<void> {
  control.disabled = true;
  await attempt(work);
  control.disabled = false;
}

export function button(label: string, work: () => unknown, className = ''): HTMLButtonElement {
  const made: HTMLButtonElement = create(
    'button',
    { type: 'button', className, onclick: () => whileDisabled(made, work) },
    label,
  );
  return made;
}

export function field(label: string, properties: Partial<HTMLInputElement>): HTMLLabelElement {
  return create('label', {}, label, create('input', { autocomplete: 'off', ...properties }));
}

export function select(options: readonly string[], properties: Partial<HTMLSelectElement>): HTMLSelectElement {
  const made = create('select', {}, ...options.map((value) => create('option', { value }, value)));
  Object.assign(made, properties);
  return made;
}

export function choice(label: string, name: string, options: readonly string[]): HTMLLabelElement {
  return create('label', {}, label, select(options, { name }));
}

/** An empty field, or a box that is not ticked, is undefined. */
export type Values = Record<string, string | undefined>;

export function valuesOf(form: HTMLFormElement): Values {
  return Object.fromEntries(
    [...new FormData(form)].map(([name, value]) => [name, (typeof value === 'string' && value.trim()) || undefined]),
  );
}

export function form(
  title: string,
  fields: Child[],
  action: string,
  submit: (values: Values) => unknown,
): HTMLFormElement {
  const send = create('button', { className: 'primary' }, action);
  const made = create('form', {}, create('h2', {}, title), ...fields, send);
  made.onsubmit = (event) => {
    event.preventDefault();
    whileDisabled(send, () => submit(valuesOf(made)));
  };
  return made;
}

export function table(headings: string[], rows: (Child | Child[])[][], empty: string): HTMLElement {
  if (rows.length === 0) return create('p', {}, empty);
  const head = create('tr', {}, ...headings.map((heading) => create('th', {}, heading)));
  const body = rows.map((row) => create('tr', {}, ...row.map((cell) => create('td', {}, ...[cell].flat()))));
  return create('div', { className: 'scrolls' }, create('table', {}, head, ...body));
}

export const timeOf = (time: string | null): string => (time === null ? 'never' : new Date(time).toLocaleString());

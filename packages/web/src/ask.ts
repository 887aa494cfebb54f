import { create } from './dom.ts';

export interface Question {
  title: string;
  body: (Node | string)[];
  /** The words on the button that goes ahead. */
  action: string;
  /** Is given the form's values. If it throws, the dialog stays and says why. */
  answer(values: Record<string, string>): unknown;
  className?: string;
}

/** Shows a dialog, and resolves once it has closed. */
export function ask({ title, body, action, answer, className = '' }: Question): Promise<void> {
  const problem = create('p', { className: 'error', role: 'alert' });
  const go = create('button', { className: 'primary' }, action);
  const cancel: HTMLButtonElement = create('button', { type: 'button', onclick: (): void => dialog.close() }, 'Cancel');
  const actions = create('div', { className: 'actions' }, cancel, go);
  const form = create('form', {}, create('h2', {}, title), ...body, problem, actions);
  const dialog = create('dialog', { className: `question ${className}`, ariaLabel: title }, form);
  form.onsubmit = async (event) => {
    event.preventDefault();
    go.disabled = true;
    try {
      await answer(Object.fromEntries([...new FormData(form)].map(([name, value]) => [name, String(value).trim()])));
      dialog.close();
    } catch (error) {
      problem.textContent = (error as Error).message;
    }
    go.disabled = false;
  };
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      dialog.remove();
      resolve();
    };
  });
}

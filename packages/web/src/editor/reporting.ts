import { describeWarning, FormatError } from '@edgefax/core/formats';
import type { Editor } from '@edgefax/editor';

/** Runs some work, and has the status line say why if it fails. */
export async function reporting(editor: Editor, work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (error) {
    const { file, line, message } = error as FormatError;
    editor.say(error instanceof FormatError ? describeWarning({ file, line, cause: message }) : message);
  }
}

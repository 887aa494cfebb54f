import { describeWarning, FormatError } from '@edgefax/core/formats';
import { Failure } from '@edgefax/core/internal';
import { createProgram } from './program.ts';
import { say } from './terminal.ts';

// As in `edgefax convert … | head`: a reader that has had enough is not an error.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (process.stdout.listenerCount('error') > 1) return;
  if (error.code !== 'EPIPE') say(`edgefax: cannot write the output: ${error.message}`);
  process.exit(error.code === 'EPIPE' ? 0 : 1);
});

try {
  await createProgram().parseAsync();
} catch (error) {
  if (error instanceof FormatError)
    say(`edgefax: ${describeWarning({ file: error.file, line: error.line, cause: error.message })}`);
  else if (error instanceof Failure) say(`edgefax: ${error.message}`);
  else console.error(error);
  process.exit(1);
}

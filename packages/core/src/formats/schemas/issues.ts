import type { core } from 'zod';

/** What is wrong with a value, and where in it, as one line. */
export function describeIssues(error: core.$ZodError): string {
  const described = error.issues
    .slice(0, 5)
    .map(({ path, message }) => (path.length > 0 ? `${path.join('.')}: ${message}` : message));
  return described.join('; ').slice(0, 1000);
}

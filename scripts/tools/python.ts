import { spawnSync } from 'node:child_process';

/** A Python that has a module. Debian's packages are for Debian's own, which need not be first on the PATH. */
export function findPython(module: string): string | undefined {
  return ['/usr/bin/python3', 'python3'].find(
    (python) => spawnSync(python, ['-c', `import ${module}`], { stdio: 'ignore' }).status === 0,
  );
}

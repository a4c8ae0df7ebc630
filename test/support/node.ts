import { execFile } from 'node:child_process';
import { resolve } from 'node:path';

export const MAIN = resolve('dist/cli/main.js');

/** Runs Node to its end, whatever its exit code. Plugins load through Node's own loader, which vitest replaces. */
export function node(args, cwd = '.') {
  return new Promise((done) => {
    const child = execFile(process.execPath, args, { cwd, timeout: 50_000 }, (error, stdout, stderr) =>
      done({ code: error === null ? 0 : (error.code ?? error.signal), stdout, stderr }),
    );
    child.stdin.end();
  });
}

import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const MAIN = process.env.TAGBUS_COMMAND ?? fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

/** Runs the built command line, which simulates several times faster than the test runner's copy of the source. */
export function tagbus(...args) {
  return new Promise((resolve) => {
    const child = execFile(process.execPath, [MAIN, ...args], { maxBuffer: 1 << 30 }, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    );
    child.stdin.end();
  });
}

/** What a command prints as JSON with the checker on. It must not complain. */
export async function checkedJson(...args) {
  const { stdout, stderr } = await tagbus(...args, '--check', '--json');
  if (stderr !== '') throw new Error(stderr);
  return JSON.parse(stdout);
}

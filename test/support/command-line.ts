import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect } from 'vitest';
import { MAIN } from '../external/command.js';

/** Runs the built command line in a folder. `meddle` gets the process as it starts. `nodeFlags` go to Node. */
export function commandLineIn(folder, ...nodeFlags) {
  return async function (line, meddle = (child) => child.stdin.end()) {
    const child = spawn(process.execPath, [...nodeFlags, MAIN, ...line.split(' ')], { cwd: folder, timeout: 30_000 });
    const output = { stdout: '', stderr: '' };
    for (const stream of ['stdout', 'stderr'])
      child[stream].setEncoding('utf8').on('data', (text) => (output[stream] += text));
    meddle(child);
    const [code] = await once(child, 'close');
    expect(output.stderr).not.toMatch(/^\s+at |internal error/m);
    expect(output.stdout + output.stderr).not.toMatch(/[^\P{Cc}\n]/u);
    return { code, ...output };
  };
}

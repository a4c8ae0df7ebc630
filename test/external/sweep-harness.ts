/** Processes that a test can watch and kill, and a plugin that shows which points were begun. */
import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { vi } from 'vitest';
import { MAIN } from './command.js';

/** It logs each point that it is built for. From the id that the file "gate" holds, it waits, and then it may misbehave. */
const PROBE = `
import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { Direction, PREDICTOR } from 'tagbus/contracts';
import { definePlugin, integer } from 'tagbus/kernel';
const wait = (milliseconds) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, milliseconds);
export default definePlugin({
  kind: PREDICTOR,
  name: 'probe',
  summary: 'For tests',
  parameters: { id: integer({ default: 0, min: 0, max: 99, description: 'The point' }) },
  create({ id }) {
    appendFileSync('begun', id + '\\n');
    while (id >= Number(readFileSync('gate', 'utf8'))) wait(20);
    if (existsSync('trouble')) [() => null.boom, () => wait(Infinity), () => process.exit(3)][id - 1]?.();
    return { predict: (_, guess) => void (guess.direction = id % 2 ? Direction.Taken : Direction.NotTaken), train() {} };
  },
});`;

export const PROBED = 'sweep loop.s --plugin ./probe.mjs --set predictor=probe --vary predictor.id=1..6';

export const until = (condition) => vi.waitUntil(condition, { timeout: 240_000, interval: 50 });

/** A folder of its own for one test, whose processes end with it. */
export function benchIn(parent, { onTestFinished }) {
  const folder = mkdtempSync(join(parent, 'sweep-'));
  const write = (name, text) => writeFileSync(join(folder, name), text);
  const read = (name) => (existsSync(join(folder, name)) ? readFileSync(join(folder, name), 'utf8') : '');
  write('loop.s', 'li t0, 50\nloop: lw t1, -4(sp)\naddi t0, t0, -1\nbnez t0, loop');
  write('probe.mjs', PROBE);
  write('gate', '99');

  function launch(command, words, env = {}) {
    const child = spawn(command, words, { cwd: folder, env: { ...process.env, ...env } });
    const ended = new Promise((resolve) => child.on('close', (status) => resolve({ status, ...output })));
    const output = { stdout: '', stderr: '' };
    for (const stream of ['stdout', 'stderr']) child[stream].on('data', (text) => (output[stream] += text));
    const kill = (signal = 'SIGKILL') => (child.kill(signal), ended);
    onTestFinished(() => kill());
    return { output, ended, kill };
  }
  const start = (line, env = {}) => launch(process.execPath, [MAIN, ...line.split(' ')], env);

  /** Runs the manual's examples that do, or do not, use a queue. A limit keeps their sweeps short. */
  function runExamples(queueUrl = undefined) {
    const examples = [...readFileSync('docs/sweeps.md', 'utf8').matchAll(/^```sh\n(.*?)^```/gms)]
      .map(([, text]) => text)
      .filter((text) => text.includes('--queue') === (queueUrl !== undefined));
    const wrapper = '#!/bin/sh\nexec "$NODE" "$MAIN" "$@" $([ "$1" = sweep ] && echo --max-instructions 5000)';
    writeFileSync(join(folder, 'tagbus'), wrapper, { mode: 0o755 });
    const env = { NODE: process.execPath, MAIN, REDIS_URL: queueUrl, PATH: `${folder}:${process.env.PATH}` };
    return launch('bash', ['-ec', ["trap 'kill $(jobs -p)' ERR", ...examples].join('\n')], env).ended;
  }

  return {
    ...{ folder, write, read, launch, start, runExamples },
    run: (line, env = {}) => start(line, env).ended,
    begun: () => read('begun').split('\n').filter(Boolean).map(Number).sort(),
    stored: (out) =>
      existsSync(join(folder, out, 'points'))
        ? readdirSync(join(folder, out, 'points'), { recursive: true }).filter((name) => /\w{64}\.json$/.test(name))
            .length
        : 0,
    results: (out) =>
      ['csv', 'json', 'html'].map((ending) => readFileSync(join(folder, out, `results.${ending}`), 'utf8')),
  };
}

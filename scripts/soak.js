/**
 * Runs random programs on random machines, on every core of the host: `npm run soak -- [--jit] [PAIRS] [FIRST_SEED]`.
 * Each pair is held to the reference, or with --jit, each compiled run of the built package to the same in JavaScript.
 */
import { availableParallelism } from 'node:os';
import { parseArgs } from 'node:util';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { importSource } from './import-source.js';

if (isMainThread) await soak(parseArgs({ options: { jit: { type: 'boolean' } }, allowPositionals: true }));
else await work(workerData);

/** `check(seed)` tries `pairs` pairs. */
async function trialOf(jit) {
  if (!jit) {
    const { MACHINES_PER_PROGRAM, checkRandomPairs } = await importSource('test/support/random-pairs.ts');
    return { pairs: MACHINES_PER_PROGRAM, check: checkRandomPairs };
  }
  const { PROGRAMS_PER_MACHINE, checkCompiledPairs } = await importSource('test/support/compiled-pairs.ts');
  const { run } = await import('tagbus');
  return { pairs: PROGRAMS_PER_MACHINE, check: (seed) => checkCompiledPairs(run, seed) };
}

async function soak({ values: { jit }, positionals }) {
  const [wanted = jit ? 20_000 : 100_000, firstSeed = 1000] = positionals.map(Number);
  if (!(Number.isInteger(wanted) && wanted > 0 && Number.isInteger(firstSeed))) {
    console.error('Usage: npm run soak -- [--jit] [PAIRS] [FIRST_SEED]');
    process.exit(2);
  }
  const { pairs } = await trialOf(jit);
  const seeds = Math.ceil(wanted / pairs);
  const taken = new Int32Array(new SharedArrayBuffer(4));
  let [done, failed] = [0, 0];
  const report = (failure) => {
    done++;
    if (failure !== undefined) console.error(`${++failed}. ${failure}\n`);
    if ((done * pairs) % 1000 === 0 || done === seeds) console.log(`${done * pairs} pairs, ${failed} failed`);
    process.exitCode = failed > 0 ? 1 : 0;
  };
  for (let thread = 0; thread < availableParallelism(); thread++)
    new Worker(new URL(import.meta.url), { workerData: { jit, seeds, firstSeed, taken } }).on('message', report);
}

async function work({ jit, seeds, firstSeed, taken }) {
  const { check } = await trialOf(jit);
  for (let index; (index = Atomics.add(taken, 0, 1)) < seeds;) {
    try {
      check(firstSeed + index);
      parentPort.postMessage(undefined);
    } catch (error) {
      parentPort.postMessage(error.message);
    }
  }
}

/** Runs random programs on random machines, on every core of the host: `npm run soak -- [PAIRS] [FIRST_SEED]`. */
import { availableParallelism } from 'node:os';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';

const bundle = new URL('../.cache/soak/random-pairs.mjs', import.meta.url);

if (isMainThread) await soak(...process.argv.slice(2).map(Number));
else await work(workerData);

async function soak(pairs = 100_000, firstSeed = 1000) {
  if (!(Number.isInteger(pairs) && pairs > 0 && Number.isInteger(firstSeed))) {
    console.error('Usage: npm run soak -- [PAIRS] [FIRST_SEED]');
    process.exit(2);
  }
  const { build } = await import('esbuild');
  await build({
    entryPoints: ['test/support/random-pairs.ts'],
    outfile: '.cache/soak/random-pairs.mjs',
    bundle: true,
    packages: 'external',
    format: 'esm',
    platform: 'node',
    logLevel: 'warning',
  });
  const { MACHINES_PER_PROGRAM } = await import(bundle);
  const programs = Math.ceil(pairs / MACHINES_PER_PROGRAM);
  const taken = new Int32Array(new SharedArrayBuffer(4));
  let [done, failed] = [0, 0];
  const report = (failure) => {
    done++;
    if (failure !== undefined) console.error(`${++failed}. ${failure}\n`);
    if (done % 100 === 0 || done === programs) console.log(`${done * MACHINES_PER_PROGRAM} pairs, ${failed} failed`);
    process.exitCode = failed > 0 ? 1 : 0;
  };
  for (let thread = 0; thread < availableParallelism(); thread++)
    new Worker(new URL(import.meta.url), { workerData: { programs, firstSeed, taken } }).on('message', report);
}

async function work({ programs, firstSeed, taken }) {
  const { checkRandomPairs } = await import(bundle);
  for (let index; (index = Atomics.add(taken, 0, 1)) < programs;) {
    try {
      checkRandomPairs(firstSeed + index);
      parentPort.postMessage(undefined);
    } catch (error) {
      parentPort.postMessage(error.message);
    }
  }
}

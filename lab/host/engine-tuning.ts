/**
 * Settings of V8. They affect the whole process, so only the command line makes them and the library leaves them alone.
 * They are made only for the V8 of Node 20, on which they were measured.
 */
import { setFlagsFromString } from 'node:v8';
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';

const TUNED = 'tagbus tunes V8';

const FLAGS = [
  // Nearly all that is made while Tagbus loads stays alive. Growing the young heap in one step saves a fifth of a short run.
  '--semi-space-growth-factor=16',
  // A cycle passes through many short methods. Twice the usual budget gains a tenth; more costs as much as it gains.
  '--max-inlined-bytecode-size-cumulative=1840',
  // The compiled machine says which way its branches go, and its loops are too short to gain from being copied.
  '--experimental-wasm-branch-hinting',
  '--no-wasm-loop-unrolling',
  '--no-wasm-loop-peeling',
];

export function tuneEngine(): void {
  if (!process.versions.v8.startsWith('11.')) return;
  for (const flag of FLAGS) setFlagsFromString(flag);
  setEnvironmentData(TUNED, true);
}

/** For much code that is soon done with. V8 would spend longer on optimising it than it runs for. */
export function withoutOptimising<Result>(work: () => Result): Result {
  if (getEnvironmentData(TUNED) !== true) return work();
  setFlagsFromString('--no-turbofan');
  try {
    return work();
  } finally {
    setFlagsFromString('--turbofan');
  }
}

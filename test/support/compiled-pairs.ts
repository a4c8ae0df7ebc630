/** Random programs on random machines, run by the built package with the compiler on and off. */
import { deepStrictEqual } from 'node:assert';
import { Random } from '../../kernel/index.js';
import { randomProgram } from '../../lab/testing/random-program.js';
import { randomMachine } from './random-machines.js';
import { randomPreciseMachine } from './random-traps.js';

/** Each brings other code into the compiled part of a run. Most pairs have none. */
const CONDITIONS = [
  () => ({ check: true }),
  (random) => ({ skip: 1 + random.below(300), warmup: random.below(100), check: random.below(2) === 0 }),
  (random) => ({ samplePeriod: 150 + random.below(100), sampleLength: 20, warmup: 20 }),
  (random) => ({ maxCycles: 1 + random.below(2000) }),
  (random) => ({ maxInstructions: 1 + random.below(500), stepEveryCycle: true }),
  (random) => ({ faultAt: [1 + random.below(200)], interruptAt: [1 + random.below(400)] }),
];

/** Throws unless the whole results are the same. `run` is the built library's, since the source is not marked for the compiler. */
export function checkCompiledPair(run, seed) {
  const random = new Random(seed);
  const { source, xlen } = randomProgram(seed);
  const conditions = CONDITIONS[random.below(2 * CONDITIONS.length)]?.(random) ?? {};
  const machine = conditions.faultAt ? randomPreciseMachine(seed) : randomMachine(seed);
  try {
    const [plain, compiled] = ['off', 'on'].map((jit) => run({ source }, { machine, xlen, jit, ...conditions }));
    deepStrictEqual([plain.host.jit, compiled.host.jit], [false, true]);
    deepStrictEqual({ ...compiled, host: 0 }, { ...plain, host: 0 });
  } catch (error) {
    const pair = JSON.stringify({ machine, ...conditions });
    throw new Error(`Pair ${seed}: ${error.message}\n${pair}`, { cause: error });
  }
}

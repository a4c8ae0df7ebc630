/**
 * A stations core with no front-end stages, caches or predictor, and no shortage of stations or units. Left alone, an add
 * that issues in cycle 1 executes in 2 and writes in 3, and with a reorder buffer commits in 4. A multiply takes five cycles.
 */
import { IDEAL_MEMORY, stagesOf } from '../../support/machines.js';

export function machineWith(core, rest = {}) {
  const units = { mul: { count: 1, latency: 5 }, store: { count: 1, latency: 2 } };
  return { core: { use: 'stations', ...core }, units, ...IDEAL_MEMORY, ...rest };
}

/** Each instruction's cycle of one stage. */
export const column = (source, machine, stage, options = {}) => stagesOf(source, machine, [stage], options).flat();

export const THREE_ADDS = 'li x5, 1\n li x6, 2\n li x7, 3';

/** The multiply executes in 2 to 6 and writes in 7. The branch, guessed untaken, executes in 3 and resolves in 4. */
export const MISPREDICTION = 'mul x5, x6, x7\n beq x0, x0, 1f\n li x8, 1\n 1: li x9, 1';

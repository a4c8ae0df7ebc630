import { run, scenarioOf, stagesOf } from '../../support/machines.js';

/**
 * Four wide, with no front end and units to spare. An instruction that enters in cycle 1 starts in 2. A one-cycle one
 * writes in 3, when its dependants start, and commits in 4. A divide writes in 12 and commits in 13.
 */
export function machineWith(core = {}, { units, ...rest } = {}) {
  return {
    core: {
      use: 'stations',
      issueWidth: 4,
      commitWidth: 4,
      wakeup: 'withWrite',
      buses: 'unlimited',
      storeWrite: 'atCommit',
      ...core,
    },
    units: { div: { latency: 10 }, ...units },
    memoryOrder: 'forward',
    ...rest,
  };
}

export const programOf = (...lines) => scenarioOf(lines.join('\n'), '{x1: 1024, x2: 1}');

/** The cycle in which each instruction reaches a stage. */
export const cyclesOf = (stage, lines, machine) => stagesOf(programOf(...lines), machine, [stage]).flat();

export const statsOf = (lines, machine) => run(programOf(...lines), machine).stats;

export const times = (count, line) => Array(count).fill(line);

/** x5 is 1024, in cycle 12. */
export const DIVIDE = 'div x5, x1, x2';
export const INDEPENDENT = 'li x9, 1';

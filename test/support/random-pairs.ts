import { deepStrictEqual } from 'node:assert';
import { demandAgreement } from '../../lab/testing/machine.js';
import { randomProgram } from '../../lab/testing/random-program.js';
import { run, scenarioOf } from './machines.js';
import { randomMachine } from './random-machines.js';

/** A random program, with what the reference makes of it. */
export function referenceFor(seed) {
  const { source, xlen } = randomProgram(seed);
  const scenario = scenarioOf(source, '{}', xlen);
  return { scenario, expected: run(scenario, 'functional') };
}

/** Throws unless the machine computes what the reference does, and accounts for every cycle. Returns its result. */
export function checkAgainstReference({ scenario, expected }, machine, options = {}) {
  const actual = run(scenario, machine, options);
  demandAgreement(actual, expected);
  return actual;
}

export const MACHINES_PER_PROGRAM = 10;

/** Runs one random program on its own random machines. A failure names the seeds and the machine. */
export function checkRandomPairs(programSeed) {
  const reference = referenceFor(programSeed);
  for (let index = 0; index < MACHINES_PER_PROGRAM; index++) {
    const machineSeed = programSeed * MACHINES_PER_PROGRAM + index;
    const machine = randomMachine(machineSeed);
    try {
      const first = checkAgainstReference(reference, machine);
      // Observers only listen: a second run, with none, takes the same cycles.
      if (index === 0)
        deepStrictEqual({ ...run(reference.scenario, machine, { check: false }), host: 0 }, { ...first, host: 0 });
      // A sleeping core misses nothing.
      if (index === 1)
        deepStrictEqual(
          { ...run(reference.scenario, machine, { stepEveryCycle: true }), host: 0 },
          { ...first, host: 0 },
        );
    } catch (error) {
      throw new Error(`Program ${programSeed}, machine ${machineSeed}: ${error.message}\n${JSON.stringify(machine)}`, {
        cause: error,
      });
    }
  }
}

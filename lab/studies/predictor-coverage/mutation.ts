/** Tests the tests: runs each sequence on each mutant, and notes which of them see its error. */
import type { Outline, Scenario } from '../../input/scenario.js';
import type { Machine } from '../../machine/sections.js';
import { drive } from '../../run/drive.js';
import { type Mutant, registryWithMutant } from './mutants.js';
import { type Expectation, type ValidationOptions, WatchedRun } from './watched-run.js';

export interface Sequence {
  readonly program: Scenario | Outline;
  /** For a generated test. */
  readonly expectation?: Expectation;
}

export interface MutantReport {
  /** Its table's place in the machine, such as `btb`. */
  readonly table: string;
  readonly mutant: string;
  /** The sequences in which it caused a violation. */
  readonly killedBy: readonly string[];
}

/** Most mutants die at once, so a run is looked at after this many cycles, and then at ever longer intervals. */
const FIRST_CYCLES = 256;

/** Returns undefined if the signal stops it. */
export async function tryMutant(
  mutant: Mutant,
  sequences: readonly Sequence[],
  machine: Machine,
  options: ValidationOptions,
  signal?: AbortSignal,
): Promise<MutantReport | undefined> {
  const killedBy: string[] = [];
  for (const { program, expectation } of sequences) {
    const registry = registryWithMutant(options.registry, mutant);
    const run = new WatchedRun(program, machine, { ...options, registry }, expectation);
    for (let throughCycle = FIRST_CYCLES; !run.simulation.finished && !run.hasViolation; throughCycle *= 2) {
      await drive(run.simulation, { signal, throughCycle });
      if (signal?.aborted) return undefined;
    }
    if (run.hasViolation || run.finish().violation !== undefined) killedBy.push(program.name);
  }
  await new Promise((resume) => setTimeout(resume));
  return { table: mutant.path, mutant: mutant.description, killedBy };
}

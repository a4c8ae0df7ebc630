import type { Outline, Scenario } from '../input/scenario.js';
import { workloadOf, type Workload } from '../input/workload.js';
import type { Machine } from '../machine/sections.js';
import { conditionsOf, type Conditions } from './conditions.js';

/**
 * The one description of a run. It is plain data, and with the code it decides the result. Every verb makes one and hands
 * it to a `Simulation`, in its own thread, in another, or through a queue.
 */
export interface RunDescription {
  /** What results and messages call the workload. */
  readonly name: string;
  readonly workload: Workload;
  readonly machine: Machine;
  readonly conditions: Conditions;
}

/** `options` may hold more than conditions. An outline is read with the machine's instruction set. */
export function describeRun(input: Scenario | Outline, machine: Machine, options: Conditions = {}): RunDescription {
  const workload = 'program' in input ? workloadOf(input) : input.workloadFor(machine.config.isa);
  return { name: input.name, workload, machine, conditions: conditionsOf(options) };
}

/** Tries a program on a hart alone, which is some twenty times as fast as a machine, to learn whether it is long. */

import { TagbusError } from '../../kernel/errors.js';
import { Registry } from '../../kernel/registry.js';
import type { Hart, InstructionSet } from '../../plugins/contracts/index.js';
import { instructionSetOf } from '../input/program.js';
import type { RunDescription } from './description.js';
import { completeHost } from './guest-host.js';

class OutsideNeeded extends TagbusError {}

function refuse(): never {
  throw new OutsideNeeded('A trial run cannot read input.');
}

/** A hart that has no files, and whose output is dropped. If it wants input that the workload lacks, it throws. */
export function startTrial(workload: RunDescription['workload'], instructionSet: InstructionSet): Hart {
  const host = completeHost({ read: refuse }, workload.stdin, undefined);
  return instructionSet.start(workload.program, { ...workload, host });
}

/** Undefined if it wants input or files before then, which it cannot be given twice. */
export function runsFor(
  instructions: number,
  { workload, machine, conditions }: RunDescription,
  registry: Registry,
  hasFiles = false,
): boolean | undefined {
  const { maxInstructions = Infinity, maxCycles = Infinity } = conditions;
  if (Math.min(maxInstructions, maxCycles) < instructions) return false;
  if (hasFiles) return undefined;
  try {
    const hart = startTrial(workload, instructionSetOf(registry, machine.config.isa));
    hart.run(Math.ceil(instructions));
    return hart.exit === undefined;
  } catch (error) {
    if (error instanceof OutsideNeeded) return undefined;
    // The real run will meet the same error, and report it in its turn.
    if (error instanceof TagbusError) return false;
    throw error;
  }
}

/** Counts which way each branch of a program goes, in a functional run of its own, for a static scheduler that asks. */
import { TagbusError } from '../../kernel/index.js';
import { type Address, BranchKind, type BranchProfiler, type InstructionSet } from '../../plugins/contracts/index.js';
import type { RunDescription } from './description.js';
import { startTrial } from './look-ahead.js';

/** A profile covers no more of a run than this. */
const MAX_PROFILED_INSTRUCTIONS = 100_000_000;

export class FunctionalProfile implements BranchProfiler {
  instructions = 0;
  private counts: Map<Address, { executed: number; taken: number }> | undefined = undefined;

  constructor(
    private readonly description: RunDescription,
    private readonly instructionSet: InstructionSet,
    private readonly warn: (message: string) => void,
  ) {}

  countsOf(pc: Address): { executed: number; taken: number } | undefined {
    return (this.counts ??= this.run()).get(pc);
  }

  private run(): Map<Address, { executed: number; taken: number }> {
    const { workload, conditions, machine } = this.description;
    const counts = new Map<Address, { executed: number; taken: number }>();
    const hart = startTrial(workload, this.instructionSet);
    try {
      hart.run(Math.min(conditions.maxInstructions ?? Infinity, MAX_PROFILED_INSTRUCTIONS), {
        accessed() {},
        branched({ pc, branchKind }, taken) {
          if (branchKind !== BranchKind.Conditional) return;
          let own = counts.get(pc);
          if (own === undefined) counts.set(pc, (own = { executed: 0, taken: 0 }));
          own.executed++;
          if (taken) own.taken++;
        },
      });
    } catch (error) {
      // The profile ends where the program wants input that cannot be given twice, or meets an error that the real run will report.
      if (!(error instanceof TagbusError)) throw error;
    }
    this.instructions = hart.retired;
    const isWhole = hart.exit !== undefined || hart.retired === conditions.maxInstructions;
    this.warn(
      `${machine.name} is scheduled from a profile of the same program and input, which is the best case for a profile.` +
        (isWhole ? '' : ` It covers only the first ${hart.retired} instructions.`),
    );
    return counts;
  }
}

/** Sums the costs of instructions by function, source line and basic block. A live run and a trace feed it alike. */
import type { FunctionProfile, LineProfile, Profile, ProfileCounts } from '../../run/profile.js';
import type { TraceInstruction, TraceItem } from '../../trace/items.js';
import { addCauses, type Cost, type CostedExecution, type CostListener } from '../costs.js';
import { Blocks } from './blocks.js';
import { functionOf } from './names.js';
import type { CallStacks } from './stacks.js';

class Sums {
  cycles = 0;
  instructions = 0;
  mispredictions = 0;
  misses = 0;
  readonly causes = new Map<string, number>();
  readonly cacheMisses = new Map<string, number>();

  add({ cycles, executions, traps, mispredictions, misses, causes }: Cost): void {
    this.cycles += cycles;
    this.instructions += executions - traps;
    this.mispredictions += mispredictions;
    this.misses += misses;
    addCauses(this.causes, causes);
  }

  counts(): ProfileCounts {
    const { cycles, instructions, mispredictions, misses } = this;
    // In a fixed order, since that in which they were met depends on when a trace described its instructions.
    const sorted = (sums: Map<string, number>): Record<string, number> =>
      Object.fromEntries([...sums].sort(([a, x], [b, y]) => y - x || compareText(a, b)));
    return {
      cycles,
      instructions,
      causes: sorted(this.causes),
      mispredictions,
      misses,
      cacheMisses: sorted(this.cacheMisses),
    };
  }
}

export class ProfileRecorder implements CostListener {
  private readonly blocks = new Blocks();
  /** By address, and then by cache. */
  private readonly cacheMisses = new Map<number, { instruction: TraceInstruction; counts: Map<string, number> }>();

  constructor(private readonly stacks?: CallStacks) {}

  retired(execution: CostedExecution): number {
    this.blocks.add(execution);
    return this.stacks?.retired(execution) ?? 0;
  }

  charged(instruction: TraceInstruction, _cause: string, cycles: number, context: number): void {
    this.stacks?.charged(instruction, cycles, context);
  }

  skipped(): void {
    this.blocks.skip();
    this.stacks?.skipped();
  }

  /** For a miss that an instruction caused, and that was not merged with another. */
  missed(cache: string, instruction: TraceInstruction): void {
    let entry = this.cacheMisses.get(instruction.pc);
    if (entry === undefined) this.cacheMisses.set(instruction.pc, (entry = { instruction, counts: new Map() }));
    entry.counts.set(cache, (entry.counts.get(cache) ?? 0) + 1);
  }

  /** Takes any item of a trace, and keeps the misses. */
  addTraced(item: TraceItem): void {
    if (item.kind === 'cacheAccess' && item.subject && !item.merged) this.missed(item.cache, item.subject.instruction);
  }

  /** `costs` are of the executions that it has heard of. */
  profileOf(costs: readonly Cost[]): Profile {
    const functions = this.sum(costs, functionOf).map(({ instruction, counts }): FunctionProfile => ({
      name: functionOf(instruction),
      ...counts,
    }));
    const lines = this.sum(costs, lineKeyOf).map(({ instruction, counts }): LineProfile => ({
      file: instruction.file,
      line: instruction.line,
      ...counts,
      function: functionOf(instruction),
    }));
    return { functions, lines, blocks: this.blocks.statisticsOf(costs) };
  }

  /** A group for each key, costliest first, with its costliest instruction. */
  private sum(
    costs: readonly Cost[],
    keyOf: (instruction: TraceInstruction) => string | undefined,
  ): { instruction: TraceInstruction; counts: ProfileCounts }[] {
    const groups = new Map<string, { instruction: TraceInstruction; sums: Sums }>();
    const sumsOf = (instruction: TraceInstruction): Sums | undefined => {
      const key = keyOf(instruction);
      if (key !== undefined && !groups.has(key)) groups.set(key, { instruction, sums: new Sums() });
      return key === undefined ? undefined : groups.get(key)?.sums;
    };
    for (const cost of costs.toSorted((a, b) => b.cycles - a.cycles)) sumsOf(cost.instruction)?.add(cost);
    for (const { instruction, counts } of this.cacheMisses.values()) {
      const sums = sumsOf(instruction);
      if (sums !== undefined) addCauses(sums.cacheMisses, counts);
    }
    return [...groups]
      .sort(
        ([a, { sums: x }], [b, { sums: y }]) =>
          y.cycles - x.cycles || y.instructions - x.instructions || compareText(a, b),
      )
      .map(([, { instruction, sums }]) => ({ instruction, counts: sums.counts() }));
  }
}

/** Undefined if the line is not known. */
export function lineKeyOf({ file, line }: TraceInstruction): string | undefined {
  return line === 0 ? undefined : `${file}:${line}`;
}

function compareText(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}

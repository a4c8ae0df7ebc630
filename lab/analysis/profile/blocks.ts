/** Finds the basic blocks of a run: a block ends at a branch, and before any instruction that control has jumped to. */
import { Statistics } from '../../../kernel/statistics.js';
import { BranchDistances } from '../../../plugins/observers/basic-blocks.js';
import type { BlockProfile, BlockStatistics } from '../../run/profile.js';
import type { Cost, CostedExecution } from '../costs.js';
import { functionOf } from './names.js';

const COSTLIEST_KEPT = 20;
const NOWHERE = -1;

export class Blocks {
  private readonly distances = new BranchDistances(new Statistics());
  private readonly jumpedTo = new Set<number>();
  private fallThrough = NOWHERE;

  add({ instruction, taken, trapped }: CostedExecution): void {
    const { pc, lengthBytes, branchKind } = instruction;
    if (pc !== this.fallThrough && this.fallThrough !== NOWHERE) this.jumpedTo.add(pc);
    this.fallThrough = pc + lengthBytes;
    if (!trapped) this.distances.add(branchKind !== 0, taken);
  }

  skip(): void {
    this.fallThrough = NOWHERE;
    this.distances.skip();
  }

  statisticsOf(costs: readonly Cost[]): BlockStatistics {
    const blocks = this.blocksOf(costs);
    const sum = (of: (block: (typeof blocks)[number]) => number): number =>
      blocks.reduce((all, block) => all + of(block), 0);
    const instructions = sum((block) => block.instructions);
    let [covered, coveringNineTenths] = [0, 0];
    for (const block of blocks.toSorted((a, b) => b.instructions - a.instructions)) {
      if (10 * covered >= 9 * instructions) break;
      covered += block.instructions;
      coveringNineTenths++;
    }
    const { toBranch, toTakenBranch } = this.distances;
    return {
      count: blocks.length,
      meanLength: instructions / (sum(({ executions }) => executions) || 1),
      betweenBranches: toBranch.instructions / (toBranch.count || 1),
      betweenTakenBranches: toTakenBranch.instructions / (toTakenBranch.count || 1),
      coveringNineTenths,
      costliest: blocks
        .toSorted((a, b) => b.cycles - a.cycles)
        .slice(0, COSTLIEST_KEPT)
        .map(({ instructions: _, ...block }) => block),
    };
  }

  /** A block that the edge of a measured part cuts counts as often as its most frequent instruction ran. */
  private blocksOf(costs: readonly Cost[]): (BlockProfile & { instructions: number })[] {
    const groups: Cost[][] = [];
    let continuesAt = NOWHERE;
    for (const cost of costs.toSorted((a, b) => a.instruction.pc - b.instruction.pc)) {
      const { pc, lengthBytes, branchKind } = cost.instruction;
      if (pc !== continuesAt || this.jumpedTo.has(pc)) groups.push([]);
      groups[groups.length - 1].push(cost);
      continuesAt = branchKind === 0 ? pc + lengthBytes : NOWHERE;
    }
    return groups.map((members) => {
      const [{ instruction: first }] = members;
      return {
        ...{ pc: first.pc, function: functionOf(first), file: first.file, line: first.line, length: members.length },
        executions: members.reduce((most, { executions }) => Math.max(most, executions), 0),
        cycles: members.reduce((sum, { cycles }) => sum + cycles, 0),
        instructions: members.reduce((sum, { executions, traps }) => sum + executions - traps, 0),
      };
    });
  }
}

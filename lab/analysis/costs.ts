/**
 * What each static instruction cost. A trace charges the empty cycles to the instruction that entered the core after
 * them. Two kinds are plainly not its own doing, and are passed on here: those lost to a branch go to that branch, and
 * those lost to a miss go to the oldest load or store that was waiting for one.
 */
import type { RetiredInstruction, TraceInstruction } from '../trace/items.js';

export interface Cost {
  readonly instruction: TraceInstruction;
  executions: number;
  /** The cycles that it is to blame for, useful ones included, and the same by cause. */
  cycles: number;
  readonly causes: Map<string, number>;
  mispredictions: number;
  /** The executions that waited for a miss, and for how long. Such waits may overlap. */
  misses: number;
  missCycles: number;
}

/** No machine has more accesses in flight. */
const MAX_MISSES = 4096;

export class Costs {
  readonly byInstruction = new Map<TraceInstruction, Cost>();
  executions = 0;

  private lastBranch: Cost | undefined;
  /** The latest accesses that missed, oldest first, each with the cycle in which it ended. */
  private readonly misses: { readonly cost: Cost; readonly end: number }[] = [];

  add(retired: RetiredInstruction): void {
    const { instruction, cycles, lost } = retired;
    const own = this.costOf(instruction);
    this.executions++;
    own.executions++;
    if (retired.mispredicted) own.mispredictions++;
    if (retired.useful) charge(own, 'useful', 1);
    const entry = cycles.allocate ?? cycles.start ?? retired.cycle;
    const firstEmpty = lost.reduce((cycle, part) => cycle - part.cycles, entry);
    for (const { reason, cause, cycles: count } of lost) {
      if (reason === 'dataMiss') this.chargeMisses(own, firstEmpty, count, cause);
      else charge(cause === 'branch' ? (this.lastBranch ?? own) : own, cause, count);
    }
    if (instruction.branchKind !== 0) this.lastBranch = own;
    const miss = retired.waits.find(({ before, reason }) => before === 'end' && reason === 'dataMiss');
    if (miss === undefined) return;
    own.misses++;
    own.missCycles += miss.cycles;
    if (this.misses.push({ cost: own, end: cycles.end ?? retired.cycle }) > MAX_MISSES) this.misses.shift();
  }

  /** The cycles charged so far, by cause. */
  causes(): Record<string, number> {
    const totals = new Map<string, number>();
    for (const { causes } of this.byInstruction.values()) addCauses(totals, causes);
    return Object.fromEntries(totals);
  }

  /** Cycles that no miss in sight accounts for go to the latest, since a miss is counted some time after it began. */
  private chargeMisses(own: Cost, firstCycle: number, count: number, cause: string): void {
    const { misses } = this;
    const end = firstCycle + count;
    let cycle = firstCycle;
    while (misses.length > 1 && misses[0].end < end) {
      const share = Math.max(misses[0].end + 1 - cycle, 0);
      if (share > 0) charge(misses[0].cost, cause, share);
      cycle += share;
      misses.shift();
    }
    if (cycle < end) charge(misses[0]?.cost ?? own, cause, end - cycle);
  }

  private costOf(instruction: TraceInstruction): Cost {
    let cost = this.byInstruction.get(instruction);
    if (cost === undefined) {
      cost = { instruction, executions: 0, cycles: 0, causes: new Map(), mispredictions: 0, misses: 0, missCycles: 0 };
      this.byInstruction.set(instruction, cost);
    }
    return cost;
  }
}

function charge(cost: Cost, cause: string, cycles: number): void {
  cost.cycles += cycles;
  cost.causes.set(cause, (cost.causes.get(cause) ?? 0) + cycles);
}

export function addCauses(totals: Map<string, number>, causes: Iterable<[string, number]>, sign = 1): void {
  for (const [cause, cycles] of causes) totals.set(cause, (totals.get(cause) ?? 0) + sign * cycles);
}

export function total(causes: Readonly<Record<string, number>>): number {
  return Object.values(causes).reduce((sum, cycles) => sum + cycles, 0);
}

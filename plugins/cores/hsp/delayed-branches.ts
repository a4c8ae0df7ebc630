/**
 * Taken branches that have yet to redirect fetch, oldest first. Each keeps its unit until the last op of its delay
 * region has been fetched, and only one redirects in a cycle. A branch in the region of another counts along the stream
 * that survives, so the rest of its region comes from the first one's target.
 */
import { TagbusError } from '../../../kernel/index.js';
import { type Op, OperationClass, someday, Wait } from '../../contracts/index.js';
import type { Unit, UnitPool } from '../../parts/index.js';
import type { InstructionBuffer } from './instruction-buffer.js';
import type { HspOptions } from './parameters.js';

/** Whole rows enter the buffer, so a held branch with a longer region could wait for a row that never fits. */
export function maxDelayCount({ holdBranches, bufferEntries, fetchWidth, fetchCycles }: HspOptions): number {
  if (holdBranches === 'never') return 1 << 16;
  return bufferEntries - fetchWidth + (holdBranches === 'untilFetched' ? (fetchCycles - 1) * fetchWidth : 0);
}

export function checkDelayRegions(ops: readonly Op[], limit: number): void {
  let outerEnd = 0;
  ops.forEach(({ branches, count }, index) => {
    if (!branches) return;
    if (count > limit) {
      throw new TagbusError(
        `op ${index} has a delay of ${count} ops, and a held branch can wait for at most ${limit}. Set holdBranches: never, or enlarge the buffer.`,
      );
    }
    if (index + count >= ops.length) throw new TagbusError(`the delay region of op ${index} runs past the last op.`);
    if (index + count < outerEnd)
      throw new TagbusError(`op ${index} lies in the delay region of another branch, so its own must reach as far.`);
    outerEnd = index + count;
  });
}

/** @open */
class TakenBranch {
  /** The place in the stream after its delay region. */
  regionEnd = 0;
  targetIndex = 0;
  lookUpCycles = 0;
  unit: Unit | undefined = undefined;
}

/** @onePerMachine */
export class DelayedBranches {
  count = 0;
  /** The last cycle in which one redirected. */
  redirectCycle = 0;
  private waiting = [new TakenBranch()];
  /** By unit. A branch cannot keep one of these, since the ops of its own region might need it to make room in the buffer. */
  private readonly isShared: readonly boolean[];

  constructor(
    private readonly buffer: InstructionBuffer,
    /** The cycles from a redirect to the fetch of its target. */
    private readonly fetchDelay: number,
    { placements, units }: UnitPool,
  ) {
    const others = placements.filter((_, operationClass) => operationClass !== OperationClass.Jump);
    const shared = new Set(others.flat().map(({ unit }) => unit));
    this.isShared = units.map((unit) => shared.has(unit));
  }

  /** No op from this place on may dispatch: it is beyond the buffer, or is about to be dropped. */
  get dispatchLimit(): number {
    const { end } = this.buffer;
    return this.count === 0 ? end : Math.min(end, this.waiting[0].regionEnd);
  }

  add(regionEnd: number, targetIndex: number, lookUpCycles: number, unit: Unit, cycle: number): void {
    if (this.count === this.waiting.length) this.grow();
    const branch = this.waiting[this.count++];
    branch.regionEnd = regionEnd;
    branch.targetIndex = targetIndex;
    branch.lookUpCycles = lookUpCycles;
    branch.unit = undefined;
    this.resolve(cycle);
    if (this.count === 0 || unit.numberless || this.isShared[unit.index]) return;
    branch.unit = unit;
    unit.freeCycle = someday(cycle);
  }

  /** Lets the oldest redirect, if it can. */
  resolve(cycle: number): void {
    const { waiting, buffer } = this;
    const oldest = waiting[0];
    if (this.redirectCycle === cycle || oldest.regionEnd > buffer.tail) return;
    buffer.redirect(oldest.regionEnd, oldest.targetIndex, cycle + this.fetchDelay + oldest.lookUpCycles, Wait.Branch);
    this.redirectCycle = cycle;
    if (oldest.unit !== undefined) oldest.unit.freeCycle = cycle + 1;
    this.count--;
    for (let index = 0; index < this.count; index++) waiting[index] = waiting[index + 1];
    waiting[this.count] = oldest;
  }

  /** Fetch cannot go on until a branch in their delay regions has dispatched, so they let it have their units. */
  yieldUnits(cycle: number): void {
    for (let index = 0; index < this.count; index++) {
      const branch = this.waiting[index];
      if (branch.unit !== undefined) branch.unit.freeCycle = cycle + 1;
      branch.unit = undefined;
    }
  }

  clear(): void {
    for (; this.count > 0; this.count--) {
      const { unit } = this.waiting[this.count - 1];
      if (unit !== undefined) unit.freeCycle = 0;
    }
  }

  /** @cold */
  private grow(): void {
    this.waiting = [...this.waiting, ...this.waiting.map(() => new TakenBranch())];
  }
}

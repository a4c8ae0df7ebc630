/**
 * The three stages of a memory unit: EA forms the address, HM finds whether it hits and what it conflicts with, and AC
 * accesses the cache. Each holds one access. What cannot go from HM to AC stays there or waits aside, by model.
 *
 * The paper's rules return wrong values in two cases, which are repaired here. A hit can overlap a queued miss whose
 * line has arrived, so HM compares every access with the queue. And a store must not pass an older load either.
 *
 * A speculative store looks up the cache only once it is safe, so it does not start its fill early.
 */
import { type DependencePredictor, type InFlight, Route, someday } from '../../contracts/index.js';
import { covers, overlaps } from '../overlap.js';
import type { ProgramOrder, Tracked } from '../program-order.js';

export interface Model {
  /** Whether an access may enter EA before the last has left AC. */
  readonly pipelined: boolean;
  /**
   * Where an access waits: in HM; in the memory access queue (MAQ), which only its head leaves; or in the miss, load
   * and store files (MAF, LDF, STF), which any may leave. Only the files allow issue out of order.
   */
  readonly waiting: 'inPlace' | 'queue' | 'files';
  /** Whether an access may issue behind an unresolved branch. A store then waits for it before AC. */
  readonly speculates: boolean;
  readonly forwards: boolean;
  /** Whether a hit passes through all three stages in one cycle. */
  readonly oneCycle: boolean;
}

export class StagedAccess implements Tracked {
  position = 0;
  started = false;
  refused = false;
  /** It has been in AC. */
  accessed = false;
  /** HM found an older access that it may overlap. */
  conflicts = false;
  /** The position of the store that forwards to it, or -1. */
  source = -1;
  /** It is a store that has not looked up the cache, because it may yet be squashed. */
  speculative = false;
  /** The cycle in which it was in EA, while waits are recorded. */
  startCycle = 0;
  /** The cycle in which a speculative store was found safe. */
  safeCycle = 0;
  lookupCycle = 0;
  /** The first cycle in which the cache lets it take AC. */
  readyCycle = 0;

  constructor(readonly record: InFlight) {}
}

export interface CachePort {
  /** Sets the access's `readyCycle`, at once or when its line arrives. A hit leaves it as it is. */
  lookUp(access: StagedAccess): void;
}

export class Stages {
  inAddress: StagedAccess | undefined = undefined;
  inHitOrMiss: StagedAccess | undefined = undefined;
  inAccess: StagedAccess | undefined = undefined;
  /** The first `asideCount` are the MAQ or the files, oldest first. */
  readonly aside: StagedAccess[];
  asideCount = 0;
  /** Instructions before this one have no unresolved branch ahead of them. */
  safeBefore = 0;

  constructor(
    private readonly model: Model,
    private readonly order: ProgramOrder<StagedAccess>,
    private readonly unknownAddress: DependencePredictor,
    private readonly cache: CachePort,
    records: readonly InFlight[],
  ) {
    this.aside = records.map((record) => order.of(record));
  }

  /** Whether an access can enter EA in the cycle that the stages have reached. */
  get open(): boolean {
    if (this.inAddress !== undefined) return false;
    return this.model.pipelined || (this.inHitOrMiss === undefined && this.inAccess === undefined);
  }

  isSafe(access: StagedAccess): boolean {
    return access.record.sequence < this.safeBefore;
  }

  /** Moves every access to its stage of this cycle. Returns whether any moved. */
  advance(cycle: number): boolean {
    let moved = this.inAccess !== undefined;
    if (this.model.oneCycle) moved = this.enterHitOrMiss(cycle) || moved;
    this.enterAccess(cycle);
    if (!this.model.oneCycle) moved = this.enterHitOrMiss(cycle) || moved;
    return moved || this.inAccess !== undefined;
  }

  /** The next cycle after this one in which a miss ends, as far as is known. */
  nextFill(cycle: number): number {
    let next = someday(cycle);
    if (this.inHitOrMiss !== undefined && this.inHitOrMiss.readyCycle > cycle) next = this.inHitOrMiss.readyCycle;
    for (let index = 0; index < this.asideCount; index++) {
      if (this.aside[index].readyCycle > cycle) next = Math.min(next, this.aside[index].readyCycle);
    }
    return next;
  }

  /** The youngest older access that has yet to reach AC and may overlap this one, unless both are loads. */
  conflictOf({ record, position }: StagedAccess): StagedAccess | undefined {
    for (let before = position - 1; before >= this.order.head; before--) {
      const older = this.order.at(before);
      const other = older.record;
      if (older.accessed || (record.route === Route.Load && other.route === Route.Load)) continue;
      const conflicts = older.started
        ? overlaps(record.address, record.instruction.accessBytes, other.address, other.instruction.accessBytes)
        : this.unknownAddress.mustWait(record, other);
      if (conflicts) return older;
    }
    return undefined;
  }

  /** Whether every older access has been in AC. */
  isOldest({ position }: StagedAccess): boolean {
    for (let before = position - 1; before >= this.order.head; before--) {
      if (!this.order.at(before).accessed) return false;
    }
    return true;
  }

  /** Drops the accesses that are no longer in the program order. */
  dropSquashed(): void {
    this.inAddress = this.unlessSquashed(this.inAddress);
    this.inHitOrMiss = this.unlessSquashed(this.inHitOrMiss);
    this.inAccess = this.unlessSquashed(this.inAccess);
    while (this.asideCount > 0 && this.aside[this.asideCount - 1].position >= this.order.tail) this.asideCount--;
  }

  private unlessSquashed(access: StagedAccess | undefined): StagedAccess | undefined {
    return access !== undefined && access.position < this.order.tail ? access : undefined;
  }

  /** The oldest candidate takes AC. One in HM that loses stays there. */
  private enterAccess(cycle: number): void {
    const { aside, inHitOrMiss } = this;
    let chosen = -1;
    for (let index = 0; index < this.asideCount; index++) {
      const access = aside[index];
      if (access.speculative && this.isSafe(access)) {
        access.speculative = false;
        access.safeCycle = cycle;
        this.cache.lookUp(access);
      }
      if (chosen < 0 && this.mayResume(access, index, cycle)) chosen = index;
    }
    const hasHit = inHitOrMiss !== undefined && inHitOrMiss.readyCycle <= cycle;
    if (chosen >= 0 && !(hasHit && inHitOrMiss.position < aside[chosen].position)) {
      this.inAccess = aside[chosen];
      this.asideCount--;
      for (let index = chosen; index < this.asideCount; index++) aside[index] = aside[index + 1];
    } else {
      this.inAccess = hasHit ? inHitOrMiss : undefined;
      if (hasHit) this.inHitOrMiss = undefined;
    }
    if (this.inAccess !== undefined) this.inAccess.accessed = true;
  }

  private mayResume(access: StagedAccess, index: number, cycle: number): boolean {
    if (access.speculative || access.readyCycle > cycle) return false;
    if (this.model.waiting === 'queue') return index === 0;
    if (!access.conflicts) return true;
    return this.model.oneCycle ? this.conflictOf(access) === undefined : this.isOldest(access);
  }

  private enterHitOrMiss(cycle: number): boolean {
    const access = this.inAddress;
    if (access === undefined || this.inHitOrMiss !== undefined) return false;
    this.inAddress = undefined;
    const hitCycle = (access.readyCycle = this.model.oneCycle ? cycle : cycle + 1);
    const conflict = this.conflictOf(access);
    const forwarded = conflict !== undefined && this.canForward(conflict, access);
    access.source = forwarded ? conflict.position : -1;
    access.conflicts = conflict !== undefined && !forwarded;
    access.speculative = access.record.route === Route.Store && !this.isSafe(access);
    if (!forwarded && !access.speculative) this.cache.lookUp(access);

    const waits = access.conflicts || access.speculative || access.readyCycle > hitCycle;
    if (waits && this.model.waiting !== 'inPlace') this.setAside(access);
    else this.inHitOrMiss = access;
    return true;
  }

  private canForward({ record: store, started }: StagedAccess, { record: load }: StagedAccess): boolean {
    if (!this.model.forwards || !started || load.route !== Route.Load) return false;
    return covers(store.address, store.instruction.accessBytes, load.address, load.instruction.accessBytes);
  }

  private setAside(access: StagedAccess): void {
    const { aside } = this;
    let index = this.asideCount++;
    for (; index > 0 && aside[index - 1].position > access.position; index--) aside[index] = aside[index - 1];
    aside[index] = access;
  }
}

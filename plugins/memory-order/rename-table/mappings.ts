/**
 * The memory rename table (MRT), which maps granules to registers as accesses execute, and its retirement copy (RMRT).
 * The two are kept side by side, way for way.
 *
 * A way that an uncommitted access has written is pinned, be that access a store or a load. So what is evicted is always
 * committed, and each way is written in program order, which lets commit repeat the write in the copy.
 */
import type { Address } from '../../contracts/index.js';
import { GRANULE_SHIFT, type MemoryRegister, type MemoryRegisterFile } from './memory-registers.js';

const UNPINNED = -1;

export class Way {
  current: MemoryRegister | undefined = undefined;
  retired: MemoryRegister | undefined = undefined;
  /** The sequence number of the youngest uncommitted access that has written it. */
  writer = UNPINNED;
  lastUse = 0;

  get pinned(): boolean {
    return this.writer !== UNPINNED;
  }
}

export class Mappings {
  readonly sets: readonly (readonly Way[])[];
  readonly ways: readonly Way[];
  private uses = 0;

  constructor(
    sets: number,
    ways: number,
    private readonly registers: MemoryRegisterFile,
  ) {
    this.sets = Array.from({ length: sets }, () => Array.from({ length: ways }, () => new Way()));
    this.ways = this.sets.flat();
  }

  find(granule: Address): Way | undefined {
    const set = this.setOf(granule);
    for (let index = 0; index < set.length; index++) if (set[index].current?.granule === granule) return set[index];
    return undefined;
  }

  /** An empty way, else the least recently used that is not pinned. */
  victim(granule: Address): Way | undefined {
    const set = this.setOf(granule);
    let victim: Way | undefined;
    for (let index = 0; index < set.length; index++) {
      const way = set[index];
      if (way.current === undefined) return way;
      if (!way.pinned && (victim === undefined || way.lastUse < victim.lastUse)) victim = way;
    }
    return victim;
  }

  /** Whether the granule's set has a way, other than `taken`, that no access younger than `sequence` has pinned. */
  leavesWayFor(sequence: number, granule: Address, taken: Way): boolean {
    const set = this.setOf(granule);
    for (let index = 0; index < set.length; index++) {
      if (set[index] !== taken && set[index].writer < sequence) return true;
    }
    return false;
  }

  touch(way: Way): void {
    way.lastUse = ++this.uses;
  }

  map(way: Way, register: MemoryRegister, sequence: number): void {
    // After `restore`, the granule may also be in a way from which a squashed access had evicted it.
    const stale = this.find(register.granule);
    if (stale !== undefined) stale.current = undefined;
    way.current = register;
    way.writer = sequence;
  }

  commit(way: Way, register: MemoryRegister, sequence: number): void {
    const set = this.setOf(register.granule);
    for (let index = 0; index < set.length; index++) {
      const other = set[index];
      if (other !== way && other.retired?.granule !== register.granule) continue;
      this.registers.release(other.retired);
      other.retired = undefined;
    }
    way.retired = register;
    if (way.writer === sequence) way.writer = UNPINNED;
  }

  /** Copies the RMRT to the MRT. */
  restore(): void {
    const { ways } = this;
    for (let index = 0; index < ways.length; index++) {
      ways[index].current = ways[index].retired;
      ways[index].writer = UNPINNED;
    }
  }

  /** Empties a way of both tables. Nothing may be uncommitted. */
  clear(way: Way): void {
    this.registers.release(way.retired);
    way.current = way.retired = undefined;
  }

  private setOf(granule: Address): readonly Way[] {
    return this.sets[(granule >>> GRANULE_SHIFT) & (this.sets.length - 1)];
  }
}

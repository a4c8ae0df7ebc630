/** The memory register file (MRF). A register holds one aligned granule of memory, or those of its bytes that are known. */
import type { Address, GuestMemory, Slot, ValueFile } from '../../contracts/index.js';

export const GRANULE_SHIFT = 3;
export const GRANULE_BYTES = 1 << GRANULE_SHIFT;
export const NO_FILL = -1;
const ALL_BYTES = 0xff;

export class MemoryRegister {
  granule: Address = 0;
  /** A bit for each byte that it holds, and for each that is newer than the cache's. */
  valid = 0;
  dirty = 0;
  /** While a read of the cache misses, that read's ticket. */
  fill = NO_FILL;
  /** The first cycle that a load of it can end in. */
  readyCycle = 0;

  constructor(readonly slot: Slot) {}
}

export class MemoryRegisterFile {
  readonly registers: readonly MemoryRegister[];
  private readonly free: MemoryRegister[];
  private freeCount: number;
  private readonly scratch: Slot;

  constructor(
    count: number,
    private readonly values: ValueFile,
    private readonly memory: GuestMemory,
  ) {
    this.scratch = values.allocate(1);
    this.registers = Array.from({ length: count }, () => new MemoryRegister(values.allocate(1)));
    this.free = [...this.registers];
    this.freeCount = count;
  }

  /** A register for a granule. It starts as a copy of the one that it replaces, or else empty. */
  take(granule: Address, replaced: MemoryRegister | undefined): MemoryRegister {
    const register = this.free[--this.freeCount];
    register.granule = granule;
    register.valid = replaced?.valid ?? 0;
    register.dirty = replaced?.dirty ?? 0;
    register.fill = replaced?.fill ?? NO_FILL;
    register.readyCycle = replaced?.readyCycle ?? 0;
    if (replaced !== undefined) this.values.copy(replaced.slot, register.slot);
    return register;
  }

  release(register: MemoryRegister | undefined): void {
    if (register !== undefined) this.free[this.freeCount++] = register;
  }

  /** Reads the bytes that the register lacks. A neighbour of the bytes wanted may be a device's, and is then left out. */
  readMissing(register: MemoryRegister): void {
    const { memory, scratch } = this;
    const { granule, slot } = register;
    if (register.valid === 0 && memory.canLoad(granule, GRANULE_BYTES)) {
      memory.load(granule, GRANULE_BYTES, slot);
      register.valid = ALL_BYTES;
      return;
    }
    const { bytes } = this.values;
    for (let byte = 0; byte < GRANULE_BYTES; byte++) {
      if (register.valid & (1 << byte) || !memory.canLoad(granule + byte, 1)) continue;
      memory.load(granule + byte, 1, scratch);
      bytes[8 * slot + byte] = bytes[8 * scratch];
      register.valid |= 1 << byte;
    }
  }

  /** Writes the dirty bytes to guest memory, which leaves the register clean. */
  writeBack(register: MemoryRegister): void {
    const { memory, scratch } = this;
    const { granule, slot, dirty } = register;
    register.dirty = 0;
    if (dirty === ALL_BYTES) return memory.store(granule, GRANULE_BYTES, slot);
    const { bytes } = this.values;
    for (let byte = 0; byte < GRANULE_BYTES; byte++) {
      if (!(dirty & (1 << byte))) continue;
      bytes[8 * scratch] = bytes[8 * slot + byte];
      memory.store(granule + byte, 1, scratch);
    }
  }
}

/** A bit for each byte of a granule that an access touches. */
export function bytesTouched(granule: Address, address: Address, bytes: number): number {
  const offset = (address - granule) | 0;
  const bits = (1 << bytes) - 1;
  return (offset >= 0 ? bits << offset : bits >> -offset) & ALL_BYTES;
}

/** The A extension on a single hart, where nothing can come between an atomic's read and its write. */
import type { Address, Slot, ValueFile } from '../../../contracts/index.js';
import { Operation } from '../encoding/operation.js';
import type { DecodedInstruction } from './decoder.js';
import { isLess, isLessUnsigned, LongArithmetic } from './long-arithmetic.js';
import { Page } from './page-frames.js';
import { type SparseMemory } from './sparse-memory.js';

/** No access can succeed there. */
const NO_RESERVATION: Address = Page.Top;

export class Atomics {
  private readonly long: LongArithmetic;
  private readonly loaded: Slot;
  private readonly stored: Slot;
  private reservation = NO_RESERVATION;

  constructor(
    private readonly values: ValueFile,
    private readonly memory: SparseMemory,
  ) {
    this.long = new LongArithmetic(values.words);
    this.loaded = values.allocate(1);
    this.stored = values.allocate(1);
  }

  /** Whether executing the instruction now would write to memory. */
  wouldWrite({ operation }: DecodedInstruction, address: Address): boolean {
    return operation === Operation.StoreConditional
      ? address === this.reservation
      : operation !== Operation.LoadReserved;
  }

  /** The access must be aligned and allowed. */
  execute(instruction: DecodedInstruction, address: Address): void {
    const { operation, accessBytes, source2, destination } = instruction;
    const { values, memory, loaded, stored } = this;
    if (operation === Operation.StoreConditional) {
      const succeeds = this.wouldWrite(instruction, address);
      if (succeeds) memory.store(address, accessBytes, source2);
      this.long.set(loaded, succeeds ? 0 : 1, 0);
      this.cancelReservation();
    } else {
      memory.load(address, accessBytes, loaded);
      values.copy(source2, stored);
      if (accessBytes === 4) {
        values.words[2 * loaded + 1] = values.words[2 * loaded] >> 31;
        values.words[2 * stored + 1] = values.words[2 * stored] >> 31;
      }
      if (operation === Operation.LoadReserved) {
        this.reservation = address;
      } else {
        this.combine(operation);
        memory.store(address, accessBytes, stored);
      }
    }
    if (destination !== 0) values.copy(loaded, destination);
  }

  cancelReservation(): void {
    this.reservation = NO_RESERVATION;
  }

  /** Turns the operand in `stored` into the value to store. A swap stores it as it is. */
  private combine(operation: Operation): void {
    const { values, long, loaded, stored } = this;
    const a = values.words[2 * loaded];
    const aHigh = values.words[2 * loaded + 1];
    const b = values.words[2 * stored];
    const bHigh = values.words[2 * stored + 1];
    switch (operation) {
      case Operation.AtomicAdd:
        return long.add(stored, a, aHigh);
      case Operation.AtomicXor:
        return long.set(stored, a ^ b, aHigh ^ bHigh);
      case Operation.AtomicAnd:
        return long.set(stored, a & b, aHigh & bHigh);
      case Operation.AtomicOr:
        return long.set(stored, a | b, aHigh | bHigh);
      case Operation.AtomicMinimum:
        return values.copy(isLess(a, aHigh, b, bHigh) ? loaded : stored, stored);
      case Operation.AtomicMaximum:
        return values.copy(isLess(a, aHigh, b, bHigh) ? stored : loaded, stored);
      case Operation.AtomicMinimumUnsigned:
        return values.copy(isLessUnsigned(a, aHigh, b, bHigh) ? loaded : stored, stored);
      case Operation.AtomicMaximumUnsigned:
        return values.copy(isLessUnsigned(a, aHigh, b, bHigh) ? stored : loaded, stored);
    }
  }
}

/** Physical registers, integer and floating-point, each kind with a first-in, first-out free list. */
import { integer, type ValuesOf } from '../../kernel/index.js';
import { FIRST_FLOAT_REGISTER, REGISTER_COUNT, type Slot, type Table, type ValueFile } from '../contracts/index.js';

const spare = { default: 32, min: 1, max: 4096, unit: 'registers' };

export const spareRegisters = {
  spareIntegerRegisters: integer({
    ...spare,
    description: 'Integer physical registers beyond those that hold the committed state.',
  }),
  spareFloatRegisters: integer({ ...spare, description: 'The same for floating point.' }),
};

/** One bank of physical registers. Each is known by its slot, and named by its distance from `first`. */
export class Bank {
  freeCount: number;
  private readonly ring: Int32Array;
  private head = 0;

  constructor(
    readonly prefix: string,
    readonly first: Slot,
    mapped: number,
    spare: number,
  ) {
    this.ring = Int32Array.from({ length: spare }, (_, index) => first + mapped + index);
    this.freeCount = spare;
  }

  take(): Slot {
    const register = this.ring[this.head];
    this.head = (this.head + 1) % this.ring.length;
    this.freeCount--;
    return register;
  }

  /** Reverses the last `take`. */
  putBack(register: Slot): void {
    this.head = (this.head + this.ring.length - 1) % this.ring.length;
    this.ring[this.head] = register;
    this.freeCount++;
  }

  free(register: Slot): void {
    this.ring[(this.head + this.freeCount++) % this.ring.length] = register;
  }

  nameOf(register: Slot): string {
    return `${this.prefix}${register - this.first}`;
  }

  freeList(): string {
    return Array.from({ length: this.freeCount }, (_, index) =>
      this.nameOf(this.ring[(this.head + index) % this.ring.length]),
    ).join(' ');
  }
}

export class Banks {
  /** The registers take `count` slots from `first`. */
  readonly first: Slot;
  readonly count: number;
  private readonly integers: Bank;
  private readonly floats: Bank;

  constructor(values: ValueFile, { spareIntegerRegisters, spareFloatRegisters }: ValuesOf<typeof spareRegisters>) {
    this.count = REGISTER_COUNT - 1 + spareIntegerRegisters + spareFloatRegisters;
    this.first = values.allocate(this.count);
    this.integers = new Bank('p', this.first, 31, spareIntegerRegisters);
    this.floats = new Bank('pf', this.first + 31 + spareIntegerRegisters, 32, spareFloatRegisters);
  }

  of(register: number): Bank {
    return register < FIRST_FLOAT_REGISTER ? this.integers : this.floats;
  }

  /** By architectural register: the physical one that it starts in. x0 keeps slot 0. */
  firstMap(): Int32Array {
    return Int32Array.from({ length: REGISTER_COUNT }, (_, register) => {
      if (register >= FIRST_FLOAT_REGISTER) return this.floats.first + register - FIRST_FLOAT_REGISTER;
      return register === 0 ? 0 : this.first + register - 1;
    });
  }

  table(): Table {
    return {
      name: 'freeList',
      title: 'Free lists',
      columns: ['file', 'free'],
      rows: [
        ['integer', this.integers.freeList()],
        ['float', this.floats.freeList()],
      ],
    };
  }
}

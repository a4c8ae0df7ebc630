import { type InFlight, REGISTER_COUNT, type Slot, type ValueFile } from '../contracts/index.js';

/** A register file in which each register holds a value, or the tag of the instruction that will produce it. */
export class TaggedFile {
  /** The slot of x0. A register keeps its old value while it has a tag. */
  readonly first: Slot;
  readonly tags = new Array<InFlight | undefined>(REGISTER_COUNT).fill(undefined);

  constructor(private readonly values: ValueFile) {
    this.first = values.allocate(REGISTER_COUNT);
  }

  read(register: number, to: Slot): InFlight | undefined {
    const tag = this.tags[register];
    if (tag === undefined) this.values.copy(this.first + register, to);
    return tag;
  }

  /** Gives the destination this instruction's tag. */
  claim(writer: InFlight): void {
    const { destination } = writer.instruction;
    if (destination !== 0) this.tags[destination] = writer;
  }

  /** Takes a broadcast only if the register still holds its tag. Returns whether it did. */
  capture(writer: InFlight): boolean {
    const { destination } = writer.instruction;
    if (this.tags[destination] !== writer) return false;
    this.set(destination, writer.result);
    return true;
  }

  set(register: number, from: Slot): void {
    this.values.copy(from, this.first + register);
    this.tags[register] = undefined;
  }

  copyFrom(other: TaggedFile): void {
    this.values.copyRegisters(other.first, this.first);
    for (let register = 0; register < REGISTER_COUNT; register++) this.tags[register] = other.tags[register];
  }
}

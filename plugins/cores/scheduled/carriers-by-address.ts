/** Finds the oldest unretired carrier of an instruction without a search of the window. It only spares the host. */
import type { Address, InFlight, InstructionWindow } from '../../contracts/index.js';

const BUCKETS = 256;
const NONE = -1;

/** @onePerMachine */
export class CarriersByAddress {
  /** Each bucket is a list of slots, in the order of issue. */
  private readonly firsts = new Int32Array(BUCKETS).fill(NONE);
  private readonly lasts = new Int32Array(BUCKETS);
  private readonly followers: Int32Array;
  private readonly mask: number;

  /** If it `ignoresAddresses`, any carrier will do for any instruction. */
  constructor(
    private readonly window: InstructionWindow,
    private readonly ignoresAddresses: boolean,
  ) {
    this.followers = new Int32Array(window.capacity);
    this.mask = ignoresAddresses ? 0 : BUCKETS - 1;
  }

  add({ instruction, slot }: InFlight): void {
    const bucket = (instruction.pc >> 1) & this.mask;
    if (this.firsts[bucket] === NONE) this.firsts[bucket] = slot;
    else this.followers[this.lasts[bucket]] = slot;
    this.lasts[bucket] = slot;
    this.followers[slot] = NONE;
  }

  oldestAt(pc: Address): InFlight | undefined {
    for (let slot = this.firsts[(pc >> 1) & this.mask]; slot !== NONE; slot = this.followers[slot]) {
      const record = this.window.records[slot];
      if (record.instruction.pc === pc || this.ignoresAddresses) return record;
    }
    return undefined;
  }

  /** It must have been added. */
  remove({ instruction, slot }: InFlight): void {
    const { firsts, followers } = this;
    const bucket = (instruction.pc >> 1) & this.mask;
    let before = firsts[bucket];
    if (before === slot) {
      firsts[bucket] = followers[slot];
      return;
    }
    while (followers[before] !== slot) before = followers[before];
    followers[before] = followers[slot];
    if (this.lasts[bucket] === slot) this.lasts[bucket] = before;
  }

  clear(): void {
    this.firsts.fill(NONE);
  }
}

/**
 * Which line each frame of a cache holds, and in what state. A frame is the place for one line, and is numbered
 * `set * ways + way`. The tag array has no timing.
 */
import { TagbusError } from '../../../kernel/index.js';
import type { Address } from '../../contracts/instruction.js';
import type { Replacement } from '../../contracts/replacement.js';
import type { CacheParameters } from './parameters.js';

export const NO_FRAME = -1;

const INVALID = -1;
/** Bounds the memory that the model itself takes. */
const MAX_LINES = 1 << 22;

// The bits of a frame's state.
const DIRTY = 1;
const AWAITING_FILL = 2;

export class TagArray {
  private readonly ways: number;
  private readonly lineShift: number;
  private readonly setMask: number;
  private readonly replacement: Replacement;
  /** By frame: the address divided by the line size, or INVALID. */
  private readonly lines: Int32Array;
  private readonly states: Uint8Array;

  constructor(parameters: CacheParameters) {
    const sets = countSets(parameters);
    this.ways = parameters.ways;
    this.lineShift = 31 - Math.clz32(parameters.lineBytes);
    this.setMask = sets - 1;
    this.replacement = parameters.replacement(sets, this.ways);
    this.lines = new Int32Array(sets * this.ways).fill(INVALID);
    this.states = new Uint8Array(sets * this.ways);
  }

  /** The frame that holds or awaits the line of `address`, or NO_FRAME. */
  find(address: Address): number {
    return this.search(this.setOf(address), address >>> this.lineShift);
  }

  /** Records an access to the line that `find` found. */
  use(frame: number, address: Address, writes: boolean): void {
    const set = this.setOf(address);
    this.replacement.touch(set, frame - set * this.ways);
    if (writes) this.states[frame] |= DIRTY;
  }

  /** The frame to give to the line of `address`, or NO_FRAME if every way of its set awaits a fill. */
  chooseFrame(address: Address): number {
    const set = this.setOf(address);
    const invalid = this.search(set, INVALID);
    if (invalid !== NO_FRAME) return invalid;
    const first = set * this.ways;
    let settled = first;
    while (this.awaitsFill(settled)) if (++settled === first + this.ways) return NO_FRAME;
    // A line that has yet to arrive cannot leave. It counts as new again, so that the policy names its next choice.
    for (let tries = 0; tries < this.ways; tries++) {
      const way = this.replacement.victim(set);
      if (!this.awaitsFill(first + way)) return first + way;
      this.replacement.insert(set, way);
    }
    return settled;
  }

  /** Gives `frame` to the line of `address`, which then awaits its fill. */
  reserve(frame: number, address: Address, writes: boolean): void {
    const set = this.setOf(address);
    this.lines[frame] = address >>> this.lineShift;
    this.states[frame] = AWAITING_FILL | (writes ? DIRTY : 0);
    this.replacement.insert(set, frame - set * this.ways);
  }

  fill(frame: number): void {
    this.states[frame] &= ~AWAITING_FILL;
  }

  awaitsFill(frame: number): boolean {
    return (this.states[frame] & AWAITING_FILL) !== 0;
  }

  isDirty(frame: number): boolean {
    return (this.states[frame] & DIRTY) !== 0;
  }

  /** The address of the first byte of the line in `frame`. */
  addressOf(frame: number): Address {
    return this.lines[frame] << this.lineShift;
  }

  private setOf(address: Address): number {
    return (address >>> this.lineShift) & this.setMask;
  }

  private search(set: number, line: number): number {
    const { lines, ways } = this;
    const end = (set + 1) * ways;
    for (let frame = end - ways; frame < end; frame++) if (lines[frame] === line) return frame;
    return NO_FRAME;
  }
}

function countSets({ sizeBytes, ways, lineBytes }: CacheParameters): number {
  const setBytes = ways * lineBytes;
  const sets = sizeBytes / setBytes;
  const shape = `${ways} ${ways === 1 ? 'way' : 'ways'} of ${lineBytes}-byte lines`;
  if (sets < 1) {
    throw new TagbusError(
      `${sizeBytes} bytes cannot hold ${shape}. Raise sizeBytes to ${setBytes}, or lower ways or lineBytes.`,
    );
  }
  const fewerSets = 1 << (31 - Math.clz32(sets));
  if (sets !== fewerSets) {
    throw new TagbusError(
      `${sizeBytes} bytes in ${shape} do not make a number of sets that is a power of two. ` +
        `Set sizeBytes to ${fewerSets * setBytes} or ${2 * fewerSets * setBytes}, or change ways.`,
    );
  }
  if (fewerSets * ways > MAX_LINES) {
    throw new TagbusError(
      `${sets * ways} lines are more than the ${MAX_LINES} that a cache may have. Lower sizeBytes or raise lineBytes.`,
    );
  }
  return fewerSets;
}

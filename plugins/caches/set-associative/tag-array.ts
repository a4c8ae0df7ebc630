/**
 * Which line each frame of a cache holds, and in what state. A frame is the place for one line, and is numbered
 * `set * ways + way`. The tag array has no timing.
 */
import { TagbusError } from '../../../kernel/index.js';
import type { Address, Pins, Replacement } from '../../contracts/index.js';
import type { CacheParameters } from './parameters.js';

export const NO_FRAME = -1;

const INVALID = -1;
/** Bounds the memory that the model itself takes. */
const MAX_LINES = 1 << 22;

/** The bits of a frame's state. */
export enum State {
  Clean = 0,
  Dirty = 1,
  AwaitingFill = 2,
  /** A prefetch brought the line, and nothing has used it yet. */
  Prefetched = 4,
  /** An inclusive level below lost the line while it was on its way here, so it leaves as soon as it has arrived. */
  Revoked = 8,
}

export class TagArray implements Pins {
  private readonly ways: number;
  private readonly lineShift: number;
  private readonly setMask: number;
  private readonly replacement: Replacement;
  /** By frame: the address divided by the line size, or INVALID. */
  private readonly lines: Int32Array;
  private readonly states: Uint8Array;
  /** By the low bits of a line: the way in which it last hit. Trying that first only speeds the simulation. */
  private readonly likelyWays: Uint16Array;
  private readonly likelyMask: number;

  constructor(parameters: CacheParameters) {
    const sets = countSets(parameters);
    this.ways = parameters.ways;
    this.lineShift = 31 - Math.clz32(parameters.lineBytes);
    this.setMask = sets - 1;
    this.replacement = parameters.replacement(sets, this.ways);
    this.lines = new Int32Array(sets * this.ways).fill(INVALID);
    this.states = new Uint8Array(sets * this.ways);
    this.likelyWays = new Uint16Array(2 << (31 - Math.clz32(sets * this.ways)));
    this.likelyMask = this.likelyWays.length - 1;
  }

  /** The whole of an ordinary hit in one step. Returns false, changing nothing, unless the line is here and ready. */
  hit(address: Address, mark: State.Clean | State.Dirty): boolean {
    const line = address >>> this.lineShift;
    const set = line & this.setMask;
    const first = set * this.ways;
    let way = this.likelyWays[line & this.likelyMask];
    if (this.lines[first + way] !== line) {
      const frame = this.search(set, line);
      if (frame === NO_FRAME) return false;
      this.likelyWays[line & this.likelyMask] = way = frame - first;
    }
    const state = this.states[first + way];
    if (state > State.Dirty) return false;
    this.states[first + way] = state | mark;
    this.replacement.touch(set, way);
    return true;
  }

  /** The frame that holds or awaits the line of `address`, or NO_FRAME. */
  find(address: Address): number {
    return this.search(this.setOf(address), address >>> this.lineShift);
  }

  /** Tells the replacement policy of an access to the line in `frame`. */
  touch(frame: number): void {
    const set = this.lines[frame] & this.setMask;
    this.replacement.touch(set, frame - set * this.ways);
  }

  /** The frame to give to the line of `address`, or NO_FRAME if every way of its set awaits a fill. */
  chooseFrame(address: Address): number {
    const set = this.setOf(address);
    const invalid = this.search(set, INVALID);
    if (invalid !== NO_FRAME) return invalid;
    let free = 0;
    while (this.isPinned(set, free)) if (++free === this.ways) return NO_FRAME;
    const way = this.replacement.victim(set, this);
    // A policy that was written without regard to pins still works.
    return set * this.ways + (this.isPinned(set, way) ? free : way);
  }

  /** A line that has yet to arrive cannot leave. */
  isPinned(set: number, way: number): boolean {
    return this.is(set * this.ways + way, State.AwaitingFill);
  }

  /** Gives an empty frame to the line of `address`, which then awaits its fill. */
  reserve(frame: number, address: Address): void {
    const set = this.setOf(address);
    this.lines[frame] = address >>> this.lineShift;
    this.states[frame] = State.AwaitingFill;
    this.replacement.insert(set, frame - set * this.ways);
  }

  empty(frame: number): void {
    this.lines[frame] = INVALID;
    this.states[frame] = State.Clean;
  }

  isEmpty(frame: number): boolean {
    return this.lines[frame] === INVALID;
  }

  is(frame: number, state: State): boolean {
    return (this.states[frame] & state) !== 0;
  }

  mark(frame: number, state: State): void {
    this.states[frame] |= state;
  }

  unmark(frame: number, state: State): void {
    this.states[frame] &= ~state;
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

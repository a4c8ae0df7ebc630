/**
 * HSP's fetch pipeline and instruction buffer, as one stream of ops. Places in the stream from `head` up to `end` are in
 * the buffer, and those from there up to `tail` are in the fetch rows. A delay count is a distance along it.
 */
import { counts, Wait } from '../../contracts/index.js';
import type { CodePort } from '../scheduled/code-port.js';
import type { HspOptions } from './parameters.js';

/** @onePerMachine */
export class InstructionBuffer {
  head = 0;
  end = 0;
  tail = 0;
  /** The index in the code of the next op to fetch. */
  fetchIndex = 0;
  /** Why the buffer is empty, when it is. */
  lateness = Wait.Fetch;
  fetched = 0;
  flushed = 0;
  peakLength = 0;
  /** The ops in each fetch row, from the one next to the buffer. */
  readonly rows: number[];

  private readonly indices: Int32Array;
  private readonly fetchCycles: number[];
  private readonly mask: number;
  private readonly capacity: number;
  private readonly width: number;
  /** The last block to enter the buffer: where it starts, and when it came. */
  private newestBlock = 0;
  private newestCycle = 0;

  constructor(
    { bufferEntries, fetchWidth, fetchCycles }: HspOptions,
    private readonly port: CodePort,
  ) {
    const size = 1 << Math.ceil(Math.log2(bufferEntries + fetchWidth * fetchCycles));
    this.indices = new Int32Array(size);
    this.fetchCycles = counts(size, 0);
    this.mask = size - 1;
    this.rows = counts(fetchCycles, 0);
    this.capacity = bufferEntries;
    this.width = fetchWidth;
  }

  /** The index in the code of the op at a place in the stream. */
  indexAt(place: number): number {
    return this.indices[place & this.mask];
  }

  fetchCycleAt(place: number): number {
    return this.fetchCycles[place & this.mask];
  }

  /** Whether an entry was in the buffer for the whole of a cycle, which is this one or the last. */
  heldThrough(place: number, cycle: number): boolean {
    return place < this.newestBlock || this.newestCycle < cycle;
  }

  /** Whether nothing more can be fetched until an entry leaves. */
  get isBlocked(): boolean {
    const { rows } = this;
    for (let row = 0; row < rows.length; row++) if (rows[row] === 0) return false;
    return this.end - this.head + rows[0] > this.capacity;
  }

  /** Drops everything from a place in the stream on, and fetches from `index` no sooner than `cycle`. */
  redirect(place: number, index: number, cycle: number, reason: Wait): void {
    const { rows } = this;
    this.flushed += this.tail - place;
    this.tail = place;
    if (this.end > place) this.end = place;
    let left = place - this.end;
    for (let row = 0; row < rows.length; row++) {
      if (rows[row] > left) rows[row] = left;
      left -= rows[row];
    }
    this.fetchIndex = index;
    this.lateness = reason;
    this.port.redirect(cycle);
  }

  /** Moves the rows on, reads a block into the top one, and empties the bottom one. Returns whether anything changed. */
  advance(cycle: number): boolean {
    const { rows } = this;
    const top = rows.length - 1;
    let moved = false;
    for (let row = 0; row < top; row++) {
      if (rows[row] > 0 || rows[row + 1] === 0) continue;
      rows[row] = rows[row + 1];
      rows[row + 1] = 0;
      moved = true;
    }
    if (rows[top] === 0 && cycle >= this.port.readyCycle) {
      if (this.port.read(this.fetchIndex, this.width, cycle)) {
        this.readBlock(cycle);
        moved = true;
      } else if (this.lateness !== Wait.InstructionMiss) {
        this.lateness = Wait.InstructionMiss;
        moved = true;
      }
    }
    const length = this.end - this.head + rows[0];
    if (rows[0] === 0 || length > this.capacity) return moved;
    this.newestBlock = this.end;
    this.newestCycle = cycle;
    this.end += rows[0];
    rows[0] = 0;
    if (length > this.peakLength) this.peakLength = length;
    return true;
  }

  private readBlock(cycle: number): void {
    const { indices, fetchCycles, mask, width, tail, fetchIndex } = this;
    for (let offset = 0; offset < width; offset++) {
      indices[(tail + offset) & mask] = fetchIndex + offset;
      fetchCycles[(tail + offset) & mask] = cycle;
    }
    this.rows[this.rows.length - 1] = width;
    this.tail += width;
    this.fetchIndex += width;
    this.fetched += width;
  }
}

/**
 * A small fully associative cache of the lines that a cache has evicted (Jouppi, "Improving Direct-Mapped Cache
 * Performance by the Addition of a Small Fully-Associative Cache and Prefetch Buffers", 1990). A line that is used
 * leaves it, so the least recently used line is the one that came first.
 */
import { TagbusError } from '../../../kernel/index.js';
import type { Address } from '../../contracts/index.js';

export const NO_ENTRY = -1;

export class VictimCache {
  /** The first `count` entries are in use, oldest first. */
  private readonly addresses: Int32Array;
  private readonly dirty: Uint8Array;
  private count = 0;

  constructor(
    victimBytes: number,
    private readonly lineBytes: number,
  ) {
    if (victimBytes % lineBytes !== 0) {
      throw new TagbusError(
        `a victim cache of ${victimBytes} bytes is not a whole number of ${lineBytes}-byte lines. ` +
          `Set victimBytes to a multiple of ${lineBytes}.`,
      );
    }
    // The spare entry holds a newcomer until the oldest line has made room.
    this.addresses = new Int32Array(victimBytes / lineBytes + 1);
    this.dirty = new Uint8Array(this.addresses.length);
  }

  /** Whether entry 0, the oldest, has to leave. */
  get overflows(): boolean {
    return this.count === this.addresses.length;
  }

  find(address: Address): number {
    const line = address & -this.lineBytes;
    for (let entry = 0; entry < this.count; entry++) if (this.addresses[entry] === line) return entry;
    return NO_ENTRY;
  }

  addressOf(entry: number): Address {
    return this.addresses[entry];
  }

  add(line: Address, dirty: boolean): void {
    this.addresses[this.count] = line;
    this.dirty[this.count++] = dirty ? 1 : 0;
  }

  /** Returns whether the line was dirty. */
  remove(entry: number): boolean {
    const dirty = this.dirty[entry] === 1;
    this.count--;
    for (let later = entry; later < this.count; later++) {
      this.addresses[later] = this.addresses[later + 1];
      this.dirty[later] = this.dirty[later + 1];
    }
    return dirty;
  }
}

/** WebAssembly's memory, from which room is taken and never given back. */

import { Divergence } from '../refusal.js';

const PAGE_BYTES = 1 << 16;
const MOST_PAGES = 0xffff;
const FIRST_PAGES = 64;
/** Address 0 stands for undefined. */
const FIRST_ADDRESS = 64;

export class LinearMemory {
  /** It is shared with no other thread. Growing a memory of any other kind would detach every view of it. */
  readonly memory = new WebAssembly.Memory({ initial: FIRST_PAGES, maximum: MOST_PAGES, shared: true });
  readonly mostPages = MOST_PAGES;
  /** These are replaced when it grows. */
  buffer = this.memory.buffer;
  words = new Int32Array(this.buffer);
  doubles = new Float64Array(this.buffer);
  private readonly buffers = new WeakSet<ArrayBufferLike>([this.buffer]);
  private top = FIRST_ADDRESS;

  get pages(): number {
    return this.buffer.byteLength / PAGE_BYTES;
  }

  holds({ buffer }: ArrayBufferView): boolean {
    return this.buffers.has(buffer);
  }

  allocate(bytes: number): number {
    const address = this.top;
    this.top += Math.ceil(bytes / 8) * 8;
    if (this.top > this.buffer.byteLength) this.grow(Math.ceil(this.top / PAGE_BYTES));
    return address;
  }

  private grow(needed: number): void {
    if (needed > MOST_PAGES) throw new Divergence('its linear memory is full');
    this.memory.grow(Math.min(needed + (needed >> 2), MOST_PAGES) - this.pages);
    this.buffers.add((this.buffer = this.memory.buffer));
    this.words = new Int32Array(this.buffer);
    this.doubles = new Float64Array(this.buffer);
  }
}

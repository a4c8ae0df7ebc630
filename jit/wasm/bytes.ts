/** A buffer that grows, with the ways in which the binary format writes numbers and lists. */
export class Bytes {
  length = 0;
  private buffer = new Uint8Array(1024);

  get written(): Uint8Array<ArrayBuffer> {
    return this.buffer.subarray(0, this.length);
  }

  byte(value: number): this {
    if (this.length === this.buffer.length) this.reserve(1);
    this.buffer[this.length++] = value;
    return this;
  }

  bytes(values: ArrayLike<number>): this {
    this.reserve(values.length);
    this.buffer.set(values, this.length);
    this.length += values.length;
    return this;
  }

  /** Seven bits to a byte, least significant first. */
  unsigned(value: number): this {
    for (; value > 127; value >>>= 7) this.byte((value & 127) | 128);
    return this.byte(value);
  }

  signed(value: number): this {
    while (value < -64 || value > 63) {
      const rest = Math.floor(value / 128);
      this.byte((value - 128 * rest) | 128);
      value = rest;
    }
    return this.byte(value & 127);
  }

  sized(contents: Uint8Array): this {
    return this.unsigned(contents.length).bytes(contents);
  }

  text(name: string): this {
    return this.sized(new TextEncoder().encode(name));
  }

  list<Item>(items: readonly Item[], write: (item: Item, index: number) => void): this {
    this.unsigned(items.length);
    items.forEach(write);
    return this;
  }

  private reserve(count: number): void {
    if (this.length + count <= this.buffer.length) return;
    const larger = new Uint8Array(2 * (this.length + count));
    larger.set(this.buffer);
    this.buffer = larger;
  }
}

import { TagbusError } from '../../kernel/index.js';

/** More of a guest's output than this is not kept in a result. */
const MAX_KEPT_OUTPUT_BYTES = 64 << 20;

/** One of a guest's output streams. It holds bytes, as a string built a character at a time costs 32 bytes for each. */
export class TextCollector {
  private bytes = new Uint8Array(0);
  private length = 0;

  add(bytes: Uint8Array): void {
    const length = this.length + bytes.length;
    if (length > MAX_KEPT_OUTPUT_BYTES) {
      throw new TagbusError(
        `The guest has written more than ${MAX_KEPT_OUTPUT_BYTES >> 20} MiB, which is too much to keep in a result. Use run without --json, or set a limit.`,
      );
    }
    if (length > this.bytes.length) {
      const larger = new Uint8Array(Math.min(2 * length, MAX_KEPT_OUTPUT_BYTES));
      larger.set(this.bytes);
      this.bytes = larger;
    }
    this.bytes.set(bytes, this.length);
    this.length = length;
  }

  text(): string {
    return new TextDecoder('utf-8', { ignoreBOM: true }).decode(this.bytes.subarray(0, this.length));
  }
}

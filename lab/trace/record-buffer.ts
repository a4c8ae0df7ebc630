import type { tagbus } from '../../schemas/generated/trace.js';
import { type ByteSink, messages } from './format.js';

const BUFFER_BYTES = 256 << 10;

/** Gathers small records into large writes. */
export class RecordBuffer {
  readonly bytes = new Uint8Array(BUFFER_BYTES);
  length = 0;

  /** The position of `bytes` in the whole stream. */
  private start = 0;
  private heldFrom = Infinity;
  /** Pieces that have left `bytes`, and may yet be patched. */
  private readonly held: { readonly start: number; readonly bytes: Uint8Array }[] = [];
  private isHolding = false;

  constructor(private readonly sink: ByteSink) {}

  /** How many bytes the stream has so far. */
  get position(): number {
    return this.start + this.length;
  }

  /** Makes room for an encoder that writes into `bytes` and then sets `length`. Returns where it is to start. */
  reserve(count: number): number {
    if (this.length + count > BUFFER_BYTES) this.flush();
    return this.length;
  }

  write(record: tagbus.trace.v1.IRecord): void {
    this.append(messages.Record.encodeDelimited(record).finish());
  }

  append(bytes: Uint8Array): void {
    const start = this.reserve(bytes.length);
    if (bytes.length > BUFFER_BYTES) return this.pass(bytes);
    this.bytes.set(bytes, start);
    this.length += bytes.length;
  }

  /** Keeps the stream from this position on out of the sink, until a later one is given. */
  holdFrom(position: number): void {
    this.heldFrom = position;
    if (this.isHolding) this.letGo();
  }

  /** Changes a byte that is held, or has not been flushed. */
  patch(position: number, value: number): void {
    if (position >= this.start) this.bytes[position - this.start] = value;
    else this.patchHeld(position, value);
  }

  /** @cold */
  flush(): void {
    if (this.length > 0) this.pass(this.bytes.subarray(0, this.length));
    this.length = 0;
  }

  close(): void {
    this.holdFrom(Infinity);
    this.flush();
    this.sink.close();
  }

  /** @cold */
  private letGo(): void {
    const { held } = this;
    for (; held.length > 0 && held[0].start + held[0].bytes.length <= this.heldFrom; held.shift())
      this.sink.write(held[0].bytes);
    this.isHolding = held.length > 0;
  }

  /** @cold */
  private patchHeld(position: number, value: number): void {
    const { start, bytes } = this.held.findLast((piece) => piece.start <= position) ?? this.held[0];
    bytes[position - start] = value;
  }

  private pass(bytes: Uint8Array): void {
    if (this.start + bytes.length <= this.heldFrom) this.sink.write(bytes);
    else this.held.push({ start: this.start, bytes: new Uint8Array(bytes) });
    this.isHolding = this.held.length > 0;
    this.start += bytes.length;
  }
}

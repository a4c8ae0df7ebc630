import type { tagbus } from '../../schemas/generated/trace.js';
import { type ByteSink, messages } from './format.js';

const BUFFER_BYTES = 256 << 10;

/** Gathers small records into large writes. */
export class RecordBuffer {
  readonly bytes = new Uint8Array(BUFFER_BYTES);
  length = 0;

  constructor(private readonly sink: ByteSink) {}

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
    if (bytes.length > BUFFER_BYTES) return this.sink.write(bytes);
    this.bytes.set(bytes, start);
    this.length += bytes.length;
  }

  flush(): void {
    if (this.length > 0) this.sink.write(this.bytes.subarray(0, this.length));
    this.length = 0;
  }

  close(): void {
    this.flush();
    this.sink.close();
  }
}

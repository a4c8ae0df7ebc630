/** Cuts a stream of bytes into `Record` messages, after checking that it is a trace of a version that we know. */
import protobuf from 'protobufjs/minimal.js';
import { concatenateBytes, TagbusError } from '../../kernel/index.js';
import type { tagbus } from '../../schemas/generated/trace.js';
import { FORMAT_NAME, FORMAT_VERSION, messages, Tag, type ByteSource } from './format.js';

/** A greater length is damage, and waiting for the rest of such a record would only fill memory. */
const MAX_RECORD_BYTES = 64 << 20;
const MAX_LENGTH_BYTES = 4;
/** Enough of a file to hold the format's name and version. Every header is longer. */
const OPENING_BYTES = 32;
/** Decoded records take far more room than their bytes, so they are handed over a few at a time. */
const BATCH_RECORDS = 1024;

/** Yields the whole records, in batches that are never empty. The bytes of a last, partial record are dropped. */
export async function* readRecords(source: ByteSource, name: string): AsyncGenerator<tagbus.trace.v1.Record[]> {
  let pending: Uint8Array[] = [];
  let pendingBytes = 0;
  let neededBytes = OPENING_BYTES;
  let consumedBytes = 0;
  for await (const piece of source) {
    pending.push(new Uint8Array(piece));
    pendingBytes += piece.length;
    if (pendingBytes < neededBytes) continue;
    const bytes = concatenateBytes(pending);
    if (consumedBytes === 0) checkOpening(bytes, name);
    const reader = new protobuf.Reader(bytes);
    let batch: tagbus.trace.v1.Record[] = [];
    for (;;) {
      const start = reader.pos;
      try {
        neededBytes = framedLength(bytes, start);
        if (start + neededBytes > bytes.length) break;
        batch.push(messages.Record.decodeDelimited(reader));
      } catch (error) {
        throw damaged(name, `the record at byte ${consumedBytes + start} cannot be decoded`, error);
      }
      if (batch.length < BATCH_RECORDS) continue;
      yield batch;
      batch = [];
    }
    if (batch.length > 0) yield batch;
    consumedBytes += reader.pos;
    pending = [bytes.subarray(reader.pos)];
    pendingBytes = pending[0].length;
  }
  if (consumedBytes > 0) return;
  if (pendingBytes === 0) throw new TagbusError(`${name} is empty, so it is not a Tagbus trace.`);
  checkOpening(concatenateBytes(pending), name);
}

export function damaged(name: string, what: string, cause?: unknown): TagbusError {
  return new TagbusError(`${name} is damaged: ${what}. Record the trace again.`, { cause });
}

/** The bytes of the record at `start` with its length, or if the length itself is cut short, one more than there are. */
function framedLength(bytes: Uint8Array, start: number): number {
  let length = 0;
  for (let count = 0; count < MAX_LENGTH_BYTES && length <= MAX_RECORD_BYTES; count++) {
    if (start + count === bytes.length) return count + 1;
    const byte = bytes[start + count];
    length |= (byte & 0x7f) << (7 * count);
    if (byte < 0x80 && length <= MAX_RECORD_BYTES) return count + 1 + length;
  }
  throw new RangeError('The length is too great.');
}

/** Looks only at the two fields that every version shares, because the rest of a newer header may not decode. */
function checkOpening(bytes: Uint8Array, name: string): void {
  const version = versionOf(new protobuf.Reader(bytes));
  if (version === 0) throw new TagbusError(`${name} is not a Tagbus trace. "tagbus run --trace FILE" writes one.`);
  if (version > FORMAT_VERSION) {
    throw new TagbusError(
      `${name} is a trace of format version ${version}, and this Tagbus reads up to version ${FORMAT_VERSION}. Update Tagbus.`,
    );
  }
}

/** 0 if the bytes do not open as a trace does. */
function versionOf(reader: protobuf.Reader): number {
  const afterLength = (tag: Tag): boolean => reader.skip().uint32() === tag;
  try {
    const named = afterLength(Tag.RecordHeader) && afterLength(Tag.HeaderFormat) && reader.string() === FORMAT_NAME;
    return named && reader.uint32() === Tag.HeaderFormatVersion ? reader.uint32() : 0;
  } catch {
    return 0;
  }
}

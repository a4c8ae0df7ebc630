/** What the writer and the reader share. schemas/trace.proto defines the format. */
import { tagbus } from '../../schemas/generated/trace.js';

export const messages = tagbus.trace.v1;

export const FORMAT_NAME = 'tagbus.trace';
export const FORMAT_VERSION = 1;

/** A field's tag on the wire is its number times 8, plus 0 for a varint, 1 for 8 bytes or 2 for something with a length. */
export enum Tag {
  RecordHeader = (1 << 3) | 2,
  RecordRetired = (2 << 3) | 2,
  RecordCacheAccess = (4 << 3) | 2,
  HeaderFormat = (1 << 3) | 2,
  HeaderFormatVersion = 2 << 3,
  Instruction = 1 << 3,
  Cycles = (2 << 3) | 2,
  SkippedStages = 3 << 3,
  Unit = 4 << 3,
  Waits = (5 << 3) | 2,
  AddressDelta = 6 << 3,
  Taken = 7 << 3,
  Mispredicted = 8 << 3,
  Producers = (9 << 3) | 2,
  MemoryProducer = 10 << 3,
  Useful = 11 << 3,
  Lost = (12 << 3) | 2,
  FetchGap = 13 << 3,
  Value = (14 << 3) | 1,
  WaitDetails = (15 << 3) | 2,
  Trapped = 16 << 3,
  Omitted = 17 << 3,
  LevelDelta = 20 << 3,
}

/** Where a trace's bytes go. The simulation waits for each call, which is all the back-pressure that it needs. */
export interface ByteSink {
  /** The bytes are overwritten afterwards, so a sink copies what it keeps. */
  write(bytes: Uint8Array): void;
  /** The trace is whole. */
  close(): void;
}

/** A trace's bytes, in pieces of any size. */
export type ByteSource = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/**
 * Encodes `Retired`, the one message that is written for every instruction, straight from the in-flight record into a
 * buffer. The bytes are those that protobufjs would write, without the message and lists that it must be given.
 */
import { type Stage, STAGES } from '../../plugins/contracts/core.js';
import type { InFlight } from '../../plugins/contracts/in-flight.js';
import { NEVER } from '../../plugins/contracts/time.js';
import { Wait } from '../../plugins/contracts/waits.js';
import { Tag } from './format.js';

/** Room for any one record, with every number at its largest. */
export const MAX_RETIRED_BYTES = 256;

export const WAIT_STAGES: readonly Stage[] = ['fetch', 'allocate', 'start', 'end', 'write'];

/** Indices into `WAIT_STAGES`. */
enum Before {
  Fetch,
  Allocate,
  Start,
  End,
  Write,
}

/** The largest number that a varint holds in one byte. */
const ONE_BYTE = 0x7f;

export class RetiredEncoder {
  /** The machine's stages, as indices into `STAGES`. */
  private readonly stages: number[];
  /** The record's cycles in the order of `STAGES`, so that a loop can pick the machine's. A typed array would make them doubles. */
  private readonly cycles = STAGES.map(() => NEVER);
  private baseCycle = 0;

  constructor(stages: readonly Stage[]) {
    this.stages = stages.map((stage) => STAGES.indexOf(stage));
  }

  /** Writes a whole delimited `Record` at `start`, and returns where it ends. */
  encode(bytes: Uint8Array, start: number, record: InFlight, instructionId: number, addressDelta: number): number {
    // The record's length, its tag and the length of the message in it are filled in last.
    const body = start + 3;
    let at = field(bytes, body, Tag.Instruction, instructionId);
    at = this.stageCycles(bytes, at, record);
    at = field(bytes, at, Tag.Unit, record.unit + 1);
    at = waits(bytes, at, record);
    if (addressDelta !== 0) at = field(bytes, at, Tag.AddressDelta, zigzag(addressDelta));
    if (record.taken) at = field(bytes, at, Tag.Taken, 1);
    if (record.mispredicted) at = field(bytes, at, Tag.Mispredicted, 1);
    if (record.trapped) at = varint(bytes, varint(bytes, at, Tag.Trapped), 1);
    const length = at - body;
    if (length + 2 > ONE_BYTE) return frameLong(bytes, start, length);
    bytes[start] = length + 2;
    bytes[start + 1] = Tag.RecordRetired;
    bytes[start + 2] = length;
    return at;
  }

  private stageCycles(bytes: Uint8Array, start: number, record: InFlight): number {
    const { stages, cycles } = this;
    cycles[0] = record.fetchCycle;
    cycles[1] = record.decodeCycle;
    cycles[2] = record.allocateCycle;
    cycles[3] = record.readCycle;
    cycles[4] = record.startCycle;
    cycles[5] = record.endCycle;
    cycles[6] = record.memoryCycle;
    cycles[7] = record.writeCycle;
    cycles[8] = record.commitCycle;
    const first = start + 2;
    let at = first;
    let skipped = 0;
    let previous = this.baseCycle;
    for (let index = 0; index < stages.length; index++) {
      const cycle = cycles[stages[index]];
      if (cycle === NEVER) {
        skipped |= 1 << index;
        continue;
      }
      if (at === first) this.baseCycle = cycle;
      const delta = cycle - previous;
      if (delta >= 0 && delta <= ONE_BYTE >> 1) bytes[at++] = delta << 1;
      else at = varint(bytes, at, zigzag(delta));
      previous = cycle;
    }
    return field(bytes, closeList(bytes, start, at, Tag.Cycles), Tag.SkippedStages, skipped);
  }
}

/** The same waits as a timeline shows. */
function waits(bytes: Uint8Array, start: number, record: InFlight): number {
  let at = start + 2;
  if (record.fetchWait !== Wait.None) at = wait(bytes, at, Before.Fetch, record.fetchWait, 0);
  if (record.earlierDelay > 0) at = wait(bytes, at, Before.Allocate, record.earlierWait, record.earlierDelay);
  if (record.allocateDelay > 0) at = wait(bytes, at, Before.Allocate, record.allocateWait, record.allocateDelay);
  if (record.operandDelay > 0) at = wait(bytes, at, Before.Start, Wait.Operand, record.operandDelay);
  if (record.startDelay > 0) at = wait(bytes, at, Before.Start, record.startWait, record.startDelay);
  if (record.missDelay > 0) at = wait(bytes, at, Before.End, Wait.DataMiss, record.missDelay);
  if (record.writeDelay > 0) at = wait(bytes, at, Before.Write, record.writeWait, record.writeDelay);
  return closeList(bytes, start, at, Tag.Waits);
}

function wait(bytes: Uint8Array, at: number, before: Before, reason: Wait, cycles: number): number {
  if (reason === Wait.None) return at;
  bytes[at] = before;
  bytes[at + 1] = reason;
  return varint(bytes, at + 2, cycles);
}

/** Fills in the two bytes left before a packed list, or takes them back if it is empty. No list passes 127 bytes. */
function closeList(bytes: Uint8Array, start: number, end: number, tag: Tag): number {
  const length = end - start - 2;
  if (length === 0) return start;
  bytes[start] = tag;
  bytes[start + 1] = length;
  return end;
}

/** Moves a message up to make room for lengths of more than a byte. */
function frameLong(bytes: Uint8Array, start: number, length: number): number {
  const message = bytes.slice(start + 3, start + 3 + length);
  const recordLength = length + (length > ONE_BYTE ? 3 : 2);
  const body = field(bytes, varint(bytes, start, recordLength), Tag.RecordRetired, length);
  bytes.set(message, body);
  return body + length;
}

/** A field whose value is 0 is left out. */
function field(bytes: Uint8Array, at: number, tag: Tag, value: number): number {
  if (value === 0) return at;
  bytes[at] = tag;
  return varint(bytes, at + 1, value);
}

/** Interleaves signs, so that small negative numbers are short too: 0, -1, 1, -2 become 0, 1, 2, 3. */
function zigzag(value: number): number {
  return value < 0 ? -2 * value - 1 : 2 * value;
}

/** Seven bits to a byte, lowest first; the top bit says that more follow. */
function varint(bytes: Uint8Array, at: number, value: number): number {
  if (value > ONE_BYTE) return longVarint(bytes, at, value);
  bytes[at] = value;
  return at + 1;
}

function longVarint(bytes: Uint8Array, at: number, value: number): number {
  // A shift is faster than a division, but would cut a larger value to 32 bits.
  for (; value >= 2 ** 31; value = Math.floor(value / 128)) bytes[at++] = (value & ONE_BYTE) | 0x80;
  for (; value > ONE_BYTE; value >>= 7) bytes[at++] = (value & ONE_BYTE) | 0x80;
  bytes[at] = value;
  return at + 1;
}

/**
 * Encodes `Retired`, the one message that is written for every instruction, straight from the in-flight record into a
 * buffer. The bytes are those that protobufjs would write, without the message and lists that it must be given.
 */
import { type Stage, STAGES } from '../../plugins/contracts/core.js';
import type { InFlight } from '../../plugins/contracts/in-flight.js';
import { counts, NEVER } from '../../plugins/contracts/time.js';
import { Wait } from '../../plugins/contracts/waits.js';
import { copyStageCycles } from '../stage-cycles.js';
import { Tag } from './format.js';
import { closeList, field, flag, frame, FRAME_BYTES, ONE_BYTE, varint, zigzag } from './wire.js';

/** Room for any one record, with every number at its largest. */
export const MAX_RETIRED_BYTES = 384;

export const WAIT_STAGES: readonly Stage[] = ['fetch', 'allocate', 'start', 'end', 'write'];

/** Indices into `WAIT_STAGES`. */
enum Before {
  Fetch,
  Allocate,
  Start,
  End,
  Write,
}

/** The fields of a `Retired` that depend on the instructions before it. One object is reused. */
export class Derived {
  instructionId = 0;
  addressDelta = 0;
  readonly producers = counts(3, 0);
  producerCount = 0;
  memoryProducer = 0;
  useful = false;
  /** Pairs of a `Wait` and its cycles. */
  readonly lost = counts(8, 0);
  lostCount = 0;
  fetchGap = 0;
  hasValue = false;
  readonly value = new Uint8Array(8);
  omitted = 0;
}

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
  encode(bytes: Uint8Array, start: number, record: InFlight, derived: Derived): number {
    let at = field(bytes, start + FRAME_BYTES, Tag.Instruction, derived.instructionId);
    at = this.stageCycles(bytes, at, record);
    at = field(bytes, at, Tag.Unit, record.unit + 1);
    if (waited(record)) at = waits(bytes, at, record);
    if (derived.addressDelta !== 0) at = field(bytes, at, Tag.AddressDelta, zigzag(derived.addressDelta));
    if (record.taken) at = flag(bytes, at, Tag.Taken);
    if (record.mispredicted) at = flag(bytes, at, Tag.Mispredicted);
    if (derived.producerCount > 0) at = list(bytes, at, Tag.Producers, derived.producers, derived.producerCount);
    if (derived.memoryProducer > 0) at = field(bytes, at, Tag.MemoryProducer, derived.memoryProducer);
    if (derived.useful) at = flag(bytes, at, Tag.Useful);
    if (derived.lostCount > 0) at = list(bytes, at, Tag.Lost, derived.lost, derived.lostCount);
    if (derived.fetchGap !== 0 || derived.hasValue || record.trapped || derived.omitted > 0)
      at = rareFields(bytes, at, record, derived);
    return frame(bytes, start, at, Tag.RecordRetired);
  }

  private stageCycles(bytes: Uint8Array, start: number, record: InFlight): number {
    const { stages, cycles } = this;
    copyStageCycles(record, cycles);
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

function rareFields(bytes: Uint8Array, start: number, record: InFlight, derived: Derived): number {
  let at = field(bytes, start, Tag.FetchGap, zigzag(derived.fetchGap));
  if (derived.hasValue) {
    bytes[at] = Tag.Value;
    bytes.set(derived.value, at + 1);
    at += 9;
  }
  if (record.trapped) at = varint(bytes, varint(bytes, at, Tag.Trapped), 1);
  return derived.omitted > 0 ? varint(bytes, varint(bytes, at, Tag.Omitted), derived.omitted) : at;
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

function waited(record: InFlight): boolean {
  const { earlierDelay, allocateDelay, operandDelay, startDelay, missDelay, writeDelay } = record;
  return record.fetchWait + earlierDelay + allocateDelay + operandDelay + startDelay + missDelay + writeDelay > 0;
}

function wait(bytes: Uint8Array, at: number, before: Before, reason: Wait, cycles: number): number {
  if (reason === Wait.None) return at;
  bytes[at] = before;
  bytes[at + 1] = reason;
  return varint(bytes, at + 2, cycles);
}

function list(bytes: Uint8Array, start: number, tag: Tag, numbers: readonly number[], count: number): number {
  let at = start + 2;
  for (let index = 0; index < count; index++) at = varint(bytes, at, numbers[index]);
  return closeList(bytes, start, at, tag);
}

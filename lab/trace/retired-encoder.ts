/**
 * Encodes `Retired`, the one message that is written for every instruction, straight from the in-flight record into a
 * buffer. The bytes are those that protobufjs would write, without the message and lists that it must be given.
 */
import {
  Before,
  type Charges,
  counts,
  type InFlight,
  NEVER,
  type Stage,
  STAGES,
  type WaitRecord,
} from '../../plugins/contracts/index.js';
import { ChargeList } from '../../plugins/parts/cycle-accounting.js';
import { MOST_HOLDS } from '../../plugins/parts/hold-list.js';
import { copyStageCycles } from '../run/stage-cycles.js';
import { WaitList } from '../run/waits/wait-list.js';
import { Tag } from './format.js';
import { closeList, field, flag, frame, FRAME_BYTES, ONE_BYTE, varint, zigzag } from './wire.js';

/** Room for any one record, with every number at its largest. */
export const MAX_RETIRED_BYTES = 384 + 64 * MOST_HOLDS;

/** The fields of a `Retired` that depend on the instructions before it. One object is reused. */
export class Derived {
  instructionId = 0;
  addressDelta = 0;
  readonly producers = counts(3, 0);
  producerCount = 0;
  memoryProducer = 0;
  charges: Charges = new ChargeList();
  fetchGap = 0;
  hasValue = false;
  readonly value = new Uint8Array(8);
  omitted = 0;
  levelDelta = 0;
}

export class RetiredEncoder {
  /** The machine's stages, as indices into `STAGES`. */
  private readonly stages: number[];
  /** The record's cycles in the order of `STAGES`, so that a loop can pick the machine's. A typed array would make them doubles. */
  private readonly cycles = STAGES.map(() => NEVER);
  private readonly waits: WaitList;
  private baseCycle = 0;

  constructor(stages: readonly Stage[], waitRecord?: WaitRecord) {
    this.waits = new WaitList(waitRecord);
    this.stages = stages.map((stage) => STAGES.indexOf(stage));
  }

  /** Writes a whole delimited `Record` at `start`, and returns where it ends. */
  encode(bytes: Uint8Array, start: number, record: InFlight, derived: Derived): number {
    let at = field(bytes, start + FRAME_BYTES, Tag.Instruction, derived.instructionId);
    at = this.stageCycles(bytes, at, record);
    at = field(bytes, at, Tag.Unit, record.unit + 1);
    this.waits.fill(record, NEVER);
    if (this.waits.length > 0) at = waits(bytes, at, this.waits);
    if (derived.addressDelta !== 0) at = field(bytes, at, Tag.AddressDelta, zigzag(derived.addressDelta));
    if (record.taken) at = flag(bytes, at, Tag.Taken);
    if (record.mispredicted) at = flag(bytes, at, Tag.Mispredicted);
    if (derived.producerCount > 0) at = list(bytes, at, Tag.Producers, derived.producers, derived.producerCount);
    if (derived.memoryProducer > 0) at = field(bytes, at, Tag.MemoryProducer, derived.memoryProducer);
    const { useful, lost, lostCount } = derived.charges;
    if (useful) at = flag(bytes, at, Tag.Useful);
    if (lostCount > 0) at = list(bytes, at, Tag.Lost, lost, lostCount);
    if (derived.fetchGap !== 0 || derived.hasValue) at = gapAndValue(bytes, at, derived);
    if (this.waits.length > 0 && this.waits.needsDetails(record))
      at = waitDetails(bytes, at, this.waits, this.baseCycle, record.id);
    if (record.trapped) at = varint(bytes, varint(bytes, at, Tag.Trapped), 1);
    if (derived.omitted > 0) at = varint(bytes, varint(bytes, at, Tag.Omitted), derived.omitted);
    if (derived.levelDelta !== 0) at = varint(bytes, varint(bytes, at, Tag.LevelDelta), zigzag(derived.levelDelta));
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

function gapAndValue(bytes: Uint8Array, start: number, derived: Derived): number {
  let at = field(bytes, start, Tag.FetchGap, zigzag(derived.fetchGap));
  if (derived.hasValue) {
    bytes[at] = Tag.Value;
    for (let index = 0; index < 8; index++) bytes[at + 1 + index] = derived.value[index];
    at += 9;
  }
  return at;
}

function waits(bytes: Uint8Array, start: number, { length, items }: WaitList): number {
  let at = start + 2;
  for (let index = 0; index < length; index++) {
    const { before, wait, cycles } = items[index];
    bytes[at] = before;
    bytes[at + 1] = wait;
    at = varint(bytes, at + 2, cycles);
  }
  return closeList(bytes, start, at, Tag.Waits);
}

function waitDetails(
  bytes: Uint8Array,
  start: number,
  { length, items }: WaitList,
  firstCycle: number,
  id: number,
): number {
  let at = start + 2;
  for (let index = 0; index < length; index++) {
    const { before, from, subject, holders, holderCount } = items[index];
    if (before === Before.Fetch) continue;
    at = varint(bytes, varint(bytes, at, zigzag(from - firstCycle)), zigzag(subject));
    bytes[at++] = zigzag(holderCount);
    for (let holder = 0; holder < holderCount; holder++) at = varint(bytes, at, zigzag(id - holders[holder]));
  }
  return closeList(bytes, start, at, Tag.WaitDetails);
}

function list(bytes: Uint8Array, start: number, tag: Tag, numbers: readonly number[], count: number): number {
  let at = start + 2;
  for (let index = 0; index < count; index++) at = varint(bytes, at, numbers[index]);
  return closeList(bytes, start, at, tag);
}

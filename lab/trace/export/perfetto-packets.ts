/** The few messages of Perfetto's trace format that an export needs. The field numbers are those of its own schema. */
import protobuf from 'protobufjs/minimal.js';
import { toLong, type TraceValue } from '../values.js';
import type { Write } from './exporter.js';

const varint = (field: number): number => field << 3;
const fixed64 = (field: number): number => (field << 3) | 1;
const delimited = (field: number): number => (field << 3) | 2;

const TRACE_PACKET = delimited(1);
const PACKET = {
  time: varint(8),
  sequence: varint(10),
  event: delimited(11),
  interned: delimited(12),
  flags: varint(13),
  track: delimited(60),
};
const TRACK = {
  uuid: varint(1),
  name: delimited(2),
  parent: varint(5),
  counter: delimited(8),
  childOrder: varint(11),
  rank: varint(12),
};
const EVENT = {
  annotation: delimited(4),
  type: varint(9),
  nameId: varint(10),
  track: varint(11),
  counter: fixed64(44),
  flow: fixed64(47),
  flowEnd: fixed64(48),
};
const ANNOTATION = {
  flag: varint(2),
  natural: varint(3),
  integer: varint(4),
  real: fixed64(5),
  text: delimited(6),
  name: delimited(10),
};
const INTERNED = { eventName: delimited(2), id: varint(1), name: delimited(2) };

const STATE_CLEARED = 1;
const NEEDS_STATE = 2;
const EXPLICIT_ORDER = 3;
const ROOT = 1;

enum EventType {
  Begin = 1,
  End,
  Instant,
  Counter,
}

export interface Details {
  readonly annotations?: Readonly<Record<string, TraceValue | undefined>>;
  /** The ids of the arrows that start at the slice, and of those that end at it. */
  readonly flows?: readonly number[];
  readonly flowEnds?: readonly number[];
}

/** All tracks are children of one root, and are shown in order of rank. Times are in nanoseconds. */
export class PerfettoPackets {
  private nextTrack = ROOT + 1;
  private readonly nameIds = new Map<string, number>();

  constructor(
    title: string,
    private readonly write: Write,
  ) {
    const packet = this.open(STATE_CLEARED).uint32(PACKET.track).fork();
    packet.uint32(TRACK.uuid).uint32(ROOT).uint32(TRACK.name).string(title);
    this.close(packet.uint32(TRACK.childOrder).uint32(EXPLICIT_ORDER));
  }

  /** Tracks of one name are shown as one. */
  track(name: string, rank: number, counter = false): number {
    const packet = this.open(NEEDS_STATE).uint32(PACKET.track).fork();
    packet.uint32(TRACK.uuid).uint32(this.nextTrack).uint32(TRACK.name).string(name);
    packet.uint32(TRACK.parent).uint32(ROOT).uint32(TRACK.rank).int32(rank);
    this.close(counter ? packet.uint32(TRACK.counter).fork().ldelim() : packet);
    return this.nextTrack++;
  }

  /** The slices of one track must not overlap. */
  slice(track: number, name: string, begin: number, end: number, details?: Details): void {
    this.close(annotate(this.event(EventType.Begin, track, begin, name), details));
    this.close(this.event(EventType.End, track, end));
  }

  instant(track: number, name: string, time: number, details?: Details): void {
    this.close(annotate(this.event(EventType.Instant, track, time, name), details));
  }

  count(track: number, time: number, value: number): void {
    this.close(this.event(EventType.Counter, track, time).uint32(EVENT.counter).double(value));
  }

  /** Leaves the event open for more fields. A name is spelt out once, and after that given by its id. */
  private event(type: EventType, track: number, time: number, name?: string): protobuf.Writer {
    const packet = this.open(NEEDS_STATE).uint32(PACKET.time).uint64(time);
    if (name !== undefined && !this.nameIds.has(name)) {
      this.nameIds.set(name, this.nameIds.size + 1);
      packet.uint32(PACKET.interned).fork().uint32(INTERNED.eventName).fork();
      packet.uint32(INTERNED.id).uint32(this.nameIds.size).uint32(INTERNED.name).string(name).ldelim().ldelim();
    }
    packet.uint32(PACKET.event).fork().uint32(EVENT.type).uint32(type).uint32(EVENT.track).uint32(track);
    return name === undefined ? packet : packet.uint32(EVENT.nameId).uint32(this.nameIds.get(name) ?? 0);
  }

  /** Perfetto drops a packet that belongs to no sequence. */
  private open(flags: number): protobuf.Writer {
    const packet = protobuf.Writer.create().uint32(TRACE_PACKET).fork();
    return packet.uint32(PACKET.sequence).uint32(1).uint32(PACKET.flags).uint32(flags);
  }

  /** Ends the packet's one track or event, and the packet. */
  private close(packet: protobuf.Writer): void {
    this.write(packet.ldelim().ldelim().finish());
  }
}

function annotate(
  event: protobuf.Writer,
  { annotations = {}, flows = [], flowEnds = [] }: Details = {},
): protobuf.Writer {
  for (const id of flows) event.uint32(EVENT.flow).fixed64(id);
  for (const id of flowEnds) event.uint32(EVENT.flowEnd).fixed64(id);
  for (const [name, value] of Object.entries(annotations)) {
    if (value === undefined || value === null) continue;
    event.uint32(EVENT.annotation).fork().uint32(ANNOTATION.name).string(name);
    if (typeof value === 'string') event.uint32(ANNOTATION.text).string(value);
    else if (typeof value === 'boolean') event.uint32(ANNOTATION.flag).bool(value);
    else if (typeof value === 'bigint')
      event.uint32(value < 0n ? ANNOTATION.integer : ANNOTATION.natural).int64(toLong(value));
    else if (Number.isSafeInteger(value)) event.uint32(ANNOTATION.integer).int64(value);
    else event.uint32(ANNOTATION.real).double(value);
    event.ldelim();
  }
  return event;
}

/** Tracks and events, as the packets of schemas/perfetto.proto. */
import { perfetto } from '../../../schemas/generated/perfetto.js';
import { toLong, type TraceValue } from '../values.js';
import type { Write } from './exporter.js';

const { STATE_CLEARED, NEEDS_STATE } = perfetto.Packet.Flags;
const { BEGIN, END, INSTANT, COUNTER } = perfetto.Event.Type;

const SEQUENCE = 1;
const ROOT = 1;

export interface Details {
  readonly annotations?: Readonly<Record<string, TraceValue | undefined>>;
  /** The ids of the arrows that start at the slice, and of those that end at it. */
  readonly flows?: number[];
  readonly flowEnds?: number[];
}

/** All tracks are children of one root, and are shown in order of rank. Times are in nanoseconds. */
export class PerfettoPackets {
  private nextTrack = ROOT + 1;
  private readonly nameIds = new Map<string, number>();

  constructor(
    title: string,
    private readonly write: Write,
  ) {
    const track = { uuid: ROOT, name: title, childOrder: perfetto.Track.ChildOrder.BY_RANK };
    this.send({ sequence: SEQUENCE, flags: STATE_CLEARED, track });
  }

  /** Tracks of one name are shown as one. */
  track(name: string, rank: number, counter = false): number {
    const track = { uuid: this.nextTrack++, name, parent: ROOT, rank, counter: counter ? {} : undefined };
    this.send({ sequence: SEQUENCE, flags: NEEDS_STATE, track });
    return track.uuid;
  }

  /** The slices of one track must not overlap. */
  slice(track: number, name: string, begin: number, end: number, details?: Details): void {
    this.send(this.named(BEGIN, track, name, begin, details), packetOf(end, { type: END, track }));
  }

  instant(track: number, name: string, time: number, details?: Details): void {
    this.send(this.named(INSTANT, track, name, time, details));
  }

  count(track: number, time: number, value: number): void {
    this.send(packetOf(time, { type: COUNTER, track, count: value }));
  }

  /** A name is spelt out once, and after that given by its id. */
  private named(
    type: perfetto.Event.Type,
    track: number,
    name: string,
    time: number,
    { annotations, flows, flowEnds }: Details = {},
  ): perfetto.IPacket {
    let nameId = this.nameIds.get(name);
    let interned: perfetto.IInterned | undefined;
    if (nameId === undefined) {
      nameId = this.nameIds.size + 1;
      this.nameIds.set(name, nameId);
      interned = { eventNames: [{ id: nameId, name }] };
    }
    const event = { type, track, nameId, flows, flowEnds, annotations: annotations && annotationsOf(annotations) };
    return packetOf(time, event, interned);
  }

  private send(...packets: perfetto.IPacket[]): void {
    this.write(perfetto.Trace.encode({ packets }).finish());
  }
}

function packetOf(time: number, event: perfetto.IEvent, interned?: perfetto.IInterned): perfetto.IPacket {
  return { sequence: SEQUENCE, flags: NEEDS_STATE, time, event, interned };
}

function annotationsOf(values: NonNullable<Details['annotations']>): perfetto.IAnnotation[] {
  const annotations = [];
  for (const [name, value] of Object.entries(values))
    if (value !== undefined && value !== null) annotations.push(annotationOf(name, value));
  return annotations;
}

function annotationOf(name: string, value: NonNullable<TraceValue>): perfetto.IAnnotation {
  if (typeof value === 'string') return { name, text: value };
  if (typeof value === 'boolean') return { name, flag: value };
  if (typeof value === 'bigint')
    return value < 0n ? { name, integer: toLong(value) } : { name, natural: toLong(value) };
  return Number.isSafeInteger(value) ? { name, integer: value } : { name, real: value };
}

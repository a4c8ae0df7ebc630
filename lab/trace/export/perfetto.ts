/**
 * A Perfetto trace, with a cycle as a nanosecond. An instruction is a slice on the track "instructions" or "squashed",
 * and one on the track of each stage. Dependences are flows, events are instants, and intervals are counters.
 */
import type { StageLabels } from '../../../plugins/contracts/index.js';
import { columnsOf, type Span } from '../../run/stage-spans.js';
import type { Reference, TraceFooter, TraceHeader, TraceInterval, TraceItem } from '../items.js';
import {
  DEPENDENCE_REACH,
  waitsInWords,
  type Exporter,
  type ExporterFactory,
  type Fetched,
  hex,
  labelsOf,
  type Life,
  lifeOf,
  producersOf,
  type Write,
} from './exporter.js';
import { type Details, PerfettoPackets } from './perfetto-packets.js';

export const perfetto: ExporterFactory = (header, write) => new PerfettoExporter(header, write);

/** The order of the tracks. Stages follow, in the machine's order. */
enum Rank {
  Ipc,
  Causes,
  Events,
  Instructions,
  Squashed,
  Stages,
}

/** An instruction that is held back, because a flow must be named at its start and consumers come later. */
interface Held {
  readonly item: Fetched;
  readonly life: Life;
  readonly flows: number[];
  readonly flowEnds: { readonly span: Span; readonly id: number }[];
}

type Totals = Pick<TraceInterval, 'cycles' | 'instructions' | 'cycleCauses'>;

class PerfettoExporter implements Exporter {
  private readonly packets: PerfettoPackets;
  private readonly labels: StageLabels;
  private readonly columns: string[];
  /** Slices that overlap need a track each, so a name has as many as were ever busy at once. */
  private readonly lanes = new Map<string, { readonly track: number; freeFrom: number }[]>();
  private readonly tracks = new Map<string, number>();
  /** By number, oldest first. */
  private readonly held = new Map<number, Held>();
  private nextFlow = 1;
  private totals: Totals = { cycles: 0, instructions: 0, cycleCauses: {} };
  private lastNumber = 0;

  constructor(
    private readonly header: TraceHeader,
    write: Write,
  ) {
    this.packets = new PerfettoPackets(`${header.programName} on ${header.machineName}`, write);
    this.labels = labelsOf(header);
    this.columns = columnsOf(this.labels);
  }

  add(item: TraceItem): void {
    const instant = (track: string, name: string, annotations: Details['annotations']): void =>
      this.packets.instant(this.track(track, Rank.Events), name, item.cycle, { annotations });
    switch (item.kind) {
      case 'retired':
      case 'squashed':
        return this.addInstruction(item);
      case 'cacheAccess':
        return instant(item.cache, `${item.access} ${item.hit ? 'hit' : 'miss'}`, {
          address: hex(item.address),
          pc: hex(item.pc),
          ...(item.subject && { instruction: describe(item.subject), merged: item.merged, wrongPath: item.wrongPath }),
        });
      case 'memoryOrder':
        return instant('memory order', item.action, { access: describe(item.access), other: describe(item.other) });
      case 'event':
        return instant('events', item.name, { subject: describe(item.subject), ...item.fields });
      case 'tables':
        for (const { title, columns, rows } of item.tables) {
          const lines = rows.map((row, index) => [`row ${index + 1}`, row.join(' | ')]);
          instant('tables', title, { columns: columns.join(' | '), ...Object.fromEntries(lines) });
        }
        return;
      case 'interval':
        return this.addInterval(item, item.ownCycles, item.ownInstructions);
    }
  }

  finish(footer: TraceFooter | undefined): void {
    for (const held of this.held.values()) this.writeInstruction(held);
    // The footer ends the last interval, unless a filter left out the end of the run.
    const { totals } = this;
    if (footer !== undefined && this.lastNumber >= footer.instructions)
      this.addInterval(footer, footer.cycles - totals.cycles, footer.instructions - totals.instructions);
  }

  private addInstruction(item: Fetched): void {
    const own: Held = { item, life: lifeOf(item, this.labels), flows: [], flowEnds: [] };
    if (item.kind === 'squashed') return this.writeInstruction(own);
    for (const number of producersOf(item)) this.join(this.held.get(number), own);
    this.held.set(item.number, own);
    this.lastNumber = item.number;
    const oldest = this.held.get(item.number - DEPENDENCE_REACH);
    if (oldest !== undefined) this.writeInstruction(oldest);
    this.held.delete(item.number - DEPENDENCE_REACH);
  }

  /** Only a producer that was still in the machine could hold the consumer up. */
  private join(producer: Held | undefined, consumer: Held): void {
    const [from, to] = [producer?.life.execution, consumer.life.execution];
    if (producer === undefined || !from || !to || producer.life.last < consumer.life.first) return;
    // A flow runs forward in time, but a store may form its address before its data exists.
    const span = [to, ...consumer.life.spans].find(({ first }) => first >= Math.max(from.first, to.first));
    if (span === undefined) return;
    producer.flows.push(this.nextFlow);
    consumer.flowEnds.push({ span, id: this.nextFlow++ });
  }

  private writeInstruction({ item, life, flows, flowEnds }: Held): void {
    const { text, pc, symbol, line } = item.instruction;
    const place = { fetchId: item.fetchId, pc: hex(pc), symbol: symbol || undefined, line: line || undefined };
    if (item.kind === 'squashed') {
      this.slice('squashed', Rank.Squashed, text, life, { annotations: place });
    } else {
      const { number, address, value, mispredicted, trapped } = item;
      const annotations = {
        number,
        ...place,
        waits: waitsInWords(item, this.labels) || undefined,
        address: address === undefined ? undefined : hex(address),
        value: value === undefined ? undefined : hex(value),
        mispredicted: mispredicted || undefined,
        trapped: trapped || undefined,
      };
      this.slice('instructions', Rank.Instructions, text, life, { annotations });
    }
    for (const span of life.spans) {
      const executes = span === life.execution;
      const track = executes && item.unit ? `${span.label} ${item.unit.name}` : span.label;
      this.slice(
        track,
        Rank.Stages + this.columns.indexOf(span.label),
        item.kind === 'squashed' ? `(${text})` : text,
        span,
        {
          flows: executes ? flows : undefined,
          flowEnds: flowEnds.filter((end) => end.span === span).map(({ id }) => id),
        },
      );
    }
  }

  private slice(name: string, rank: number, text: string, { first, last }: Span | Life, details: Details): void {
    const lanes = this.lanes.get(name) ?? [];
    this.lanes.set(name, lanes);
    let lane = lanes.find(({ freeFrom }) => freeFrom <= first);
    if (lane === undefined) lanes.push((lane = { track: this.packets.track(name, rank), freeFrom: 0 }));
    lane.freeFrom = last + 1;
    this.packets.slice(lane.track, text, first, last + 1, details);
  }

  /** A counter keeps its value until the next, so an interval's is given at its start. */
  private addInterval(totals: Totals, cycles: number, instructions: number): void {
    const before = this.totals;
    this.totals = totals;
    if (cycles <= 0) return;
    const start = Math.max(this.header.firstCycle + totals.cycles - cycles, 0);
    this.packets.count(this.track('IPC', Rank.Ipc, true), start, instructions / cycles);
    if (before.cycles !== totals.cycles - cycles) return;
    for (const [cause, count] of Object.entries(totals.cycleCauses)) {
      const share = Math.max(count - (before.cycleCauses[cause] ?? 0), 0) / cycles;
      if (count > 0) this.packets.count(this.track(`share of cycles: ${cause}`, Rank.Causes, true), start, share);
    }
  }

  private track(name: string, rank: Rank, counter = false): number {
    const key = `${rank} ${name}`;
    const track = this.tracks.get(key) ?? this.packets.track(name, rank, counter);
    this.tracks.set(key, track);
    return track;
  }
}

function describe(reference: Reference | undefined): string | undefined {
  return reference && `${reference.instruction.text} (fetch id ${reference.fetchId})`;
}

/** Streams a run to a sink as it goes. It holds a buffer, a few fixed tables and an entry for each address, and no more. */
import { TagbusError, type Scheduler } from '../../kernel/index.js';
import {
  Phase,
  type InFlight,
  type MachineEvents,
  type ValueFile,
  type WaitRecord,
} from '../../plugins/contracts/index.js';
import type { LoadLevels } from '../run/load-levels.js';
import type { RunResult, Simulation } from '../run/simulation.js';
import type { tagbus } from '../../schemas/generated/trace.js';
import { CacheEncoder } from './cache-encoder.js';
import { Catalogue, type Entry, type MemoryUse } from './catalogue.js';
import { footerOf, headerOf, stagesOf } from './descriptions.js';
import type { ByteSink } from './format.js';
import { MissFates } from './miss-fates.js';
import { describeFields, describeSquash, describeTable, Intervals } from './rare-records.js';
import { RecordBuffer } from './record-buffer.js';
import { Derived, MAX_RETIRED_BYTES, RetiredEncoder } from './retired-encoder.js';
import { DEFAULT_INTERVAL, isSelected, kindsOf, type Range, type TraceFilter, type TraceKind } from './selection.js';

export interface TraceOptions extends TraceFilter {
  /** The instructions in each interval. */
  readonly interval?: number;
  /** The cycles at whose ends the machine's tables are recorded. */
  readonly tables?: readonly Range[];
}

/** Works out what a record says of the instructions before it. The analyses lie above the trace, so they are passed in. */
export interface Annotator {
  /** Called for every instruction as it retires, recorded or not. `number` counts them from 1. */
  annotate(record: InFlight, number: number, use: MemoryUse, derived: Derived): void;
}

/** What a writer needs from the layers above it. */
export interface TraceHelpers {
  readonly annotator: Annotator;
  sha256(bytes: Uint8Array): Uint8Array;
}

export class TraceWriter {
  private readonly out: RecordBuffer;
  private readonly scheduler: Scheduler;
  private readonly values: ValueFile;
  private readonly catalogue: Catalogue;
  private readonly encoder: RetiredEncoder;
  private readonly intervals: Intervals;
  private readonly levels: LoadLevels;
  private readonly waitRecord: WaitRecord | undefined;
  private fates: MissFates | undefined;
  private readonly derived = new Derived();
  private readonly kinds: ReadonlySet<TraceKind>;
  private readonly filtered: boolean;
  private readonly withInstructions: boolean;
  private readonly withValues: boolean;
  private readonly interval: number;
  private untilInterval: number;
  /** The number of the oldest instruction that has yet to retire. */
  private oldest = 1;
  private writtenNumber = 0;
  private writtenFetchId = -1;
  private nextTablesCycle: number | undefined;

  /** Writes the header and starts to listen. Call it before the simulation's first cycle. */
  static attach(
    simulation: Simulation,
    sink: ByteSink,
    { annotator, sha256 }: TraceHelpers,
    options: TraceOptions = {},
  ): TraceWriter {
    const writer = new TraceWriter(simulation, sink, annotator, options);
    writer.out.write({
      header: { ...headerOf(simulation, options, sha256, writer.waitRecord), loadLevels: [...writer.levels.names] },
    });
    writer.out.flush();
    const probes = simulation.probes;
    probes.on('retire', (record) => writer.retired(record));
    writer.listenToEvents();
    writer.listenToCaches();
    if (writer.kinds.has('tables')) writer.watchTables();
    return writer;
  }

  private constructor(
    private readonly simulation: Simulation,
    sink: ByteSink,
    private readonly annotator: Annotator,
    private readonly options: TraceOptions,
  ) {
    const { core } = simulation;
    this.untilInterval = this.interval = options.interval ?? DEFAULT_INTERVAL;
    if (!Number.isSafeInteger(this.interval) || this.interval < 1)
      throw new TagbusError(`A trace's interval cannot be ${this.interval} instructions. Give a whole number from 1.`);
    this.out = new RecordBuffer(sink);
    this.scheduler = simulation.scheduler;
    this.values = simulation.hart.values;
    this.catalogue = new Catalogue(simulation, this.out);
    this.levels = simulation.watchLoadLevels();
    this.intervals = new Intervals(simulation, this.interval);
    this.kinds = new Set(kindsOf(options));
    this.filtered = options.cycles !== undefined || options.instructions !== undefined;
    this.withInstructions = this.kinds.has('instructions');
    this.withValues = this.kinds.has('values');
    this.waitRecord = this.withInstructions ? core.watchWaits?.() : undefined;
    this.encoder = new RetiredEncoder(stagesOf(core), this.waitRecord);
  }

  /** Writes the footer and closes the sink. */
  finish(result: RunResult): void {
    // A core that finishes stops the scheduler before its last cycle is observed.
    if (this.nextTablesCycle === this.simulation.cycle) this.writeTables(this.simulation.cycle);
    this.fates?.finish(this.simulation.window);
    this.out.write({ footer: footerOf(result) });
    this.out.close();
  }

  private get selected(): boolean {
    return !this.filtered || isSelected(this.options, this.scheduler.now, this.oldest);
  }

  private retired(record: InFlight): void {
    const { selected } = this;
    if (this.withInstructions) {
      // What is left out still produces values and takes cycles.
      const entry = this.catalogue.find(record.instruction);
      this.annotator.annotate(record, this.oldest, entry, this.derived);
      if (selected) this.writeRetired(record, entry);
    }
    this.fates?.retired(record);
    this.oldest++;
    if (!record.trapped && --this.untilInterval === 0) this.endInterval(selected);
  }

  private writeRetired(record: InFlight, entry: Entry): void {
    const { derived, out } = this;
    derived.instructionId = this.catalogue.idOf(entry);
    derived.addressDelta = 0;
    if (record.instruction.accessBytes > 0) {
      derived.addressDelta = (record.address >>> 0) - (entry.lastAddress >>> 0);
      entry.lastAddress = record.address;
    }
    derived.levelDelta = entry.readsMemory ? this.levelOf(record) - entry.lastLevel : 0;
    entry.lastLevel += derived.levelDelta;
    derived.omitted = this.oldest - this.writtenNumber - 1;
    derived.fetchGap = record.id - this.writtenFetchId - 1;
    this.writtenNumber = this.oldest;
    this.writtenFetchId = record.id;
    if (this.withValues) this.captureValue(record, entry);
    out.length = this.encoder.encode(out.bytes, out.reserve(MAX_RETIRED_BYTES), record, derived);
  }

  private levelOf(load: InFlight): number {
    const index = this.levels.indexOf(load);
    return index < 0 ? this.levels.names.length : index;
  }

  /** It reads committed registers, so a store's data is still in the register that it came from. */
  private captureValue({ instruction, trapped }: InFlight, { writesMemory }: Entry): void {
    const { derived } = this;
    const { bytes } = this.values;
    const stores = writesMemory && instruction.destination === 0;
    const first = 8 * (stores ? instruction.source2 : instruction.destination);
    const count = trapped ? 0 : stores ? instruction.accessBytes : 8;
    let bits = 0;
    for (let index = 0; index < 8; index++) bits |= derived.value[index] = index < count ? bytes[first + index] : 0;
    derived.hasValue = bits !== 0;
  }

  /** @cold */
  private endInterval(selected: boolean): void {
    this.untilInterval = this.interval;
    if (selected && this.kinds.has('intervals')) this.out.write({ interval: this.intervals.take() });
    else this.intervals.skip();
  }

  private listenToEvents(): void {
    const { kinds, catalogue } = this;
    const probes = this.simulation.probes;
    const stages = stagesOf(this.simulation.core);
    const idOf = ({ instruction }: InFlight): number => catalogue.idOf(catalogue.find(instruction));
    const refer = (record: InFlight | undefined): tagbus.trace.v1.IReference | undefined =>
      record && { fetchId: record.id, instruction: idOf(record) };
    const record = <Name extends keyof MachineEvents>(
      kind: TraceKind,
      name: Name,
      describe: (payload: MachineEvents[Name], cycle: number) => tagbus.trace.v1.IRecord,
    ): void => {
      if (kinds.has(kind)) probes.on(name, (payload) => this.selected && this.writeEvent(describe, payload));
    };

    record('squashes', 'squash', (victim, cycle) => ({
      squashed: { instruction: idOf(victim), ...describeSquash(victim, stages, cycle) },
    }));
    record('memoryOrder', 'memoryOrder', ({ action, access, other }, cycle) => ({
      memoryOrder: { cycle, action, access: refer(access), other: refer(other) },
    }));
    record('events', 'pluginEvent', (event, cycle) => ({
      event: { cycle, name: event.name, fields: describeFields(event), subject: refer(event.instruction) },
    }));
  }

  /** @cold */
  private writeEvent<Payload>(
    describe: (payload: Payload, cycle: number) => tagbus.trace.v1.IRecord,
    payload: Payload,
  ): void {
    this.out.write(describe(payload, this.scheduler.now));
  }

  private listenToCaches(): void {
    const { kinds, scheduler, catalogue } = this;
    const { probes, hart, window } = this.simulation;
    const [hits, misses] = [kinds.has('hits'), kinds.has('misses')];
    if (!hits && !misses) return;
    const encoder = new CacheEncoder(this.out);
    // Scheduled ops are never on a wrong path.
    if (misses && !window.holdsOps) this.fates = new MissFates(this.out);
    probes.on(hits ? 'cacheAccess' : 'cacheMiss', (access) => {
      if (!(access.hit || misses) || !this.selected) return;
      const { hit, pc, fetchId = -1 } = access;
      if (hit || fetchId < 0) return encoder.encode(access, scheduler.now);
      // The record refers to its instruction by pc, so that must have been described.
      catalogue.idOf(catalogue.find(hart.decode(pc)));
      encoder.encode(access, scheduler.now, true);
      this.fates?.missed(fetchId, pc);
    });
  }

  private watchTables(): void {
    const ranges = (this.options.tables ?? []).toSorted((a, b) => b.first - a.first);
    const channel = this.scheduler.channel(Phase.Observe, () => observe());
    const awaitFrom = (cycle: number): void => {
      while (ranges.length > 0 && ranges[ranges.length - 1].last < cycle) ranges.pop();
      const next = ranges.at(-1);
      this.nextTablesCycle = next && Math.max(next.first, cycle);
      if (this.nextTablesCycle !== undefined) channel.at(this.nextTablesCycle);
    };
    /** @cold */
    const observe = (): void => {
      this.writeTables(this.scheduler.now);
      awaitFrom(this.scheduler.now + 1);
    };
    awaitFrom(Math.max(this.simulation.cycle, 0));
  }

  private writeTables(cycle: number): void {
    const tables = this.simulation.core.tables(cycle);
    this.out.write({ tables: { cycle, tables: tables.map(describeTable) } });
  }
}

/**
 * The engine of every machine with reservation stations: Tomasulo's algorithm (An Efficient Algorithm for Exploiting
 * Multiple Arithmetic Units, 1967), with or without a reorder buffer, up to a wide speculative core.
 *
 * A cycle runs write, execute, issue and commit, in that order. So an instruction that issues during a broadcast gets
 * the value, and whatever commit frees is used in the next cycle. With `entryReuse: sameCycle`, commit comes before issue.
 */
import { definePlugin, type ServicesOf, type Statistics, TagbusError } from '../../../kernel/index.js';
import { BUILD_DEFAULT, CORE, type StageLabels } from '../../contracts/core.js';
import type { InFlight } from '../../contracts/in-flight.js';
import { Route } from '../../contracts/instruction.js';
import { REGISTER_STATE, type RegisterState, type TagNames } from '../../contracts/register-state.js';
import { STATIONS } from '../../contracts/resources.js';
import type { Table } from '../../contracts/tables.js';
import { Wait } from '../../contracts/waits.js';
import { Engine, engineNeeds, LOOKAHEAD } from '../shared/engine.js';
import { labelStages } from '../shared/parameters.js';
import { CommitStage } from './commit-stage.js';
import { Entry, State } from './entry.js';
import { ExecuteStage } from './execute-stage.js';
import { IssueStage } from './issue-stage.js';
import { LoadReplay } from './load-replay.js';
import { OperandNetwork } from './operand-network.js';
import { DEFAULT_REORDER_BUFFER_ENTRIES, parameters, type StationOptions } from './parameters.js';
import { Speculation } from './speculation.js';
import { SplitStores } from './split-stores.js';
import { StationPools } from './station-pools.js';
import { reorderBufferTable, stationTable } from './tables.js';
import { WriteStage } from './write-stage.js';

const needs = { ...engineNeeds, stations: STATIONS, buildDefault: BUILD_DEFAULT };

export const stations = definePlugin({
  kind: CORE,
  name: 'stations',
  summary: "Reservation stations and result buses: Tomasulo's algorithm, with or without a reorder buffer",
  parameters,
  needs,
  create: (options, services, { statistics }) => new StationCore(options, services, statistics),
});

/** Room for committed instructions that have yet to write back or store. */
const RETIRING = 32;

/** @onePerMachine */
export class StationCore extends Engine implements TagNames {
  readonly stages: StageLabels;
  readonly canReplay: boolean;
  readonly writesEarly: boolean;
  readonly hasReorderBuffer: boolean;
  /** The most instructions between issue and retirement. */
  readonly capacity: number;

  /** By window slot. */
  readonly entries: readonly Entry[];
  readonly stations: StationPools;
  readonly registers: RegisterState;
  readonly operands: OperandNetwork;
  readonly speculation: Speculation;
  readonly issueStage: IssueStage;
  readonly executeStage: ExecuteStage;
  readonly writeStage: WriteStage;
  readonly commitStage: CommitStage;
  readonly splitStores: SplitStores | undefined;
  readonly loadReplay: LoadReplay | undefined;
  private readonly commitsBeforeIssue: boolean;
  private readonly slotMask: number;
  private readonly reusesStationsAtOnce: boolean;

  constructor(
    readonly options: StationOptions,
    services: ServicesOf<typeof needs>,
    statistics: Statistics,
  ) {
    const hasReorderBuffer = options.commitWidth !== undefined;
    const bufferEntries = hasReorderBuffer
      ? (options.reorderBufferEntries ?? DEFAULT_REORDER_BUFFER_ENTRIES)
      : LOOKAHEAD;
    const shape = {
      firstCycle: options.firstCycle,
      depth: options.frontEnd,
      width: options.issueWidth,
      entries: bufferEntries + RETIRING,
      serialTailCycles: 1 + (hasReorderBuffer ? options.writeToCommit : 0),
    };
    super(services, shape, statistics);
    this.hasReorderBuffer = this.canReplay = hasReorderBuffer;
    this.capacity = shape.entries;
    this.writesEarly = options.storeWrite === 'execute';
    this.reusesStationsAtOnce = options.stationReuse === 'sameCycle';
    this.commitsBeforeIssue = options.entryReuse === 'sameCycle';
    this.registers =
      options.rename ?? services.buildDefault(REGISTER_STATE, hasReorderBuffer ? 'rob' : 'station', 'core.rename');
    refuseImpossibleMix(options, this.registers);
    this.memory.attach(this);
    this.registers.attach(this);

    this.entries = this.window.records.map((record) => new Entry(record));
    this.slotMask = this.entries.length - 1;
    this.stations = new StationPools(services.stations, this.units, this.capacity, options);
    this.splitStores = options.addressStage === 'splitStores' ? new SplitStores(this) : undefined;
    this.loadReplay = options.loadWakeup && new LoadReplay(this, options.loadWakeup, statistics);
    this.speculation = new Speculation(this);
    this.issueStage = new IssueStage(this);
    this.executeStage = new ExecuteStage(this);
    this.writeStage = new WriteStage(this);
    this.commitStage = new CommitStage(this, bufferEntries);
    this.operands = new OperandNetwork(this.entries, this.registers, this.values, this.executeStage);
    this.stages = labelStages(
      {
        fetch: options.frontEnd > 0 && 'fetch',
        decode: options.frontEnd > 1 && 'decode',
        allocate: 'issue',
        read: options.issueToExecute > 1 && 'select',
        start: 'execute',
        end: 'execute',
        memory: (options.addressStage === 'separate' || options.storeWrite === 'afterCommit') && 'memory',
        write: 'write',
        commit: hasReorderBuffer && 'commit',
      },
      options.labels,
    );
  }

  protected step(cycle: number): void {
    const { speculation, frontEnd } = this;
    this.writeStage.run(cycle);
    speculation.repair(cycle);
    speculation.update(cycle);
    this.executeStage.run(cycle);
    speculation.repair(cycle);
    if (this.commitsBeforeIssue) {
      this.commitStage.run(cycle);
      if (this.finished) return;
    }
    const moved = frontEnd.advance(cycle);
    this.stalls.charge(this.issueStage.run(cycle), cycle);
    if (frontEnd.refill(cycle) || moved) this.runIn(cycle + 1);
    if (!this.commitsBeforeIssue && !this.runningAlone) this.commitStage.run(cycle);
  }

  /** A system instruction that came through the core is the oldest. It takes effect once memory is up to date. */
  retirePassed(record: InFlight): void {
    if (!this.memory.drain()) return;
    record.route = Route.Serial;
    this.retireSerial(record);
  }

  entryAt(sequence: number): Entry {
    return this.entries[sequence & this.slotMask];
  }

  releaseStation(entry: Entry, cycle: number): void {
    entry.pool?.release(entry, cycle, this.reusesStationsAtOnce);
  }

  releaseUnit(entry: Entry, freeCycle: number): void {
    if (entry.heldUnit !== undefined) entry.heldUnit.freeCycle = freeCycle;
    entry.heldUnit = undefined;
  }

  done(access: InFlight, lastCycle: number): void {
    this.writeStage.accessEnds(this.entries[access.slot], lastCycle);
  }

  wake(access: InFlight): void {
    const entry = this.entries[access.slot];
    if (entry.state === State.Waiting) this.executeStage.makeReady(entry);
    this.resume();
  }

  override replay(load: InFlight): void {
    this.speculation.blame(load, true);
  }

  station(record: InFlight): string {
    const { pool, station } = this.entries[record.slot];
    return pool?.nameOf(station) ?? `#${record.sequence + 1}`;
  }

  entry(record: InFlight): number {
    return (record.sequence % this.commitStage.entries) + this.options.firstEntry;
  }

  protected override discard(record: InFlight): void {
    const entry = this.entries[record.slot];
    const { now } = this.scheduler;
    this.operands.withdraw(entry);
    this.registers.squash(record);
    this.splitStores?.squash(record, now);
    entry.pool?.withdraw(entry, now);
    this.options.ports?.withdraw?.(entry.operation);
    this.releaseUnit(entry, now);
    if (record.route === Route.Control) this.speculation.forget(entry);
  }

  protected override discarded(sequence: number): void {
    this.executeStage.ready.dropFrom(sequence);
    this.writeStage.finished.dropFrom(sequence);
    this.speculation.discarded(sequence);
  }

  protected override afterSerial(record: InFlight, cycle: number): void {
    this.commitStage.committed = record.sequence + 1;
    this.entries[record.slot].settleCycle = 0;
    this.registers.reload();
    if (this.hasReorderBuffer) record.commitCycle = cycle;
  }

  override reloadRegisters(): void {
    this.registers.reload();
  }

  override trapRegisters(): RegisterState {
    return this.registers;
  }

  protected waitOf(record: InFlight): Wait {
    const { state, missing } = this.entries[record.slot];
    if (missing !== 0) return Wait.Operand;
    if (state === State.Executing) return Wait.Unit;
    if (state === State.Finished) return Wait.Bus;
    return record.startWait || Wait.Unit;
  }

  protected ownTables(): Table[] {
    return [
      stationTable(this),
      ...(this.hasReorderBuffer ? [reorderBufferTable(this)] : []),
      ...this.registers.tables(),
      ...(this.options.detector?.tables() ?? []),
    ];
  }
}

function refuseImpossibleMix(options: StationOptions, registers: RegisterState): void {
  const refuse = (reason: string): never => {
    throw new TagbusError(reason);
  };
  if (registers.tagsAreStations && options.stationRelease === 'dispatch') {
    refuse(
      'a station that is its tag cannot be released before the write. Set stationRelease: write, or add a reorder buffer with commitWidth.',
    );
  }
  const { addressStage, stationRelease, storeWrite, reorderBufferEntries } = options;
  if (addressStage === 'splitStores' && (stationRelease !== 'dispatch' || storeWrite !== 'atCommit'))
    refuse(
      'the halves of a split store meet in a store buffer. Set stationRelease: dispatch and storeWrite: atCommit.',
    );
  if (addressStage === 'splitStores' && reorderBufferEntries === 1)
    refuse('a split store takes two reorder-buffer entries. Raise reorderBufferEntries.');
  if (options.commitWidth !== undefined) return;
  const needing = [
    registers.needsReorderBuffer && 'this choice of rename',
    options.reorderBufferEntries !== undefined && 'reorderBufferEntries',
    options.storeWrite !== 'execute' && `storeWrite: ${options.storeWrite}`,
    options.recovery === 'commit' && 'recovery: commit',
    options.systemAt === 'commit' && 'systemAt: commit',
  ].filter(Boolean);
  if (needing.length > 0)
    refuse(`without commitWidth there is no reorder buffer, and one is needed for ${needing.join(' and ')}.`);
}

/**
 * The engine of every machine with reservation stations: Tomasulo's algorithm (An Efficient Algorithm for Exploiting
 * Multiple Arithmetic Units, 1967), with or without a reorder buffer, up to a wide speculative core.
 *
 * A cycle runs write, execute, issue and commit, in that order. So an instruction that issues during a broadcast gets the
 * value, and whatever commit frees is used in the next cycle. Where that is to be the same cycle, commit comes before issue.
 */
import { UNLIMITED } from '../../../kernel/index.js';
import {
  type InFlight,
  NEVER,
  type Resource,
  type ResultBuses,
  runsAlone,
  type StageLabels,
  type Table,
  Wait,
} from '../../contracts/index.js';
import type { CoreCapabilities, CoreLogic, CoreParts } from '../../parts/index.js';
import { State } from './entry.js';
import type { StationExplainer } from './explainer.js';
import type { StationOptions } from './parameters.js';
import type { Stages } from './stages.js';
import type { Structures } from './structures.js';
import { reorderBufferTable, stationTable } from './tables.js';

/** @onePerMachine */
export class StationCore implements CoreLogic {
  readonly capabilities: CoreCapabilities;
  readonly explainer: StationExplainer;
  private readonly commitsBeforeIssue: boolean;
  private readonly buses: ResultBuses;

  constructor(
    readonly stages: StageLabels,
    private readonly parts: Pick<CoreParts, 'hart' | 'window' | 'frontEnd' | 'loop' | 'intake' | 'serial'>,
    private readonly structures: Structures,
    private readonly pipeline: Stages,
    { commit, storePath, resultBuses }: Pick<StationOptions, 'commit' | 'storePath' | 'resultBuses'>,
  ) {
    this.buses = resultBuses;
    this.explainer = structures.explainer;
    this.commitsBeforeIssue = commit.freesAtOnce;
    this.capabilities = {
      pauses: true,
      tracksBranches: true,
      writesEarly: storePath.writesEarly,
      trapRegisters: structures.registers,
      replays: structures.reorderBuffer.exists ? structures.speculation : undefined,
    };
  }

  step(cycle: number): void {
    const { loop, intake, serial } = this.parts;
    const { issue, execute, write, commit } = this.pipeline;
    const { speculation } = this.structures;
    write.run(cycle);
    speculation.repair(cycle);
    speculation.update(cycle);
    execute.run(cycle);
    speculation.repair(cycle);
    if (this.commitsBeforeIssue) {
      commit.run(cycle);
      if (loop.finished) return;
    }
    intake.advance(cycle);
    intake.stalls.charge(issue.run(cycle), cycle);
    intake.refill(cycle);
    if (!this.commitsBeforeIssue && !serial.running) commit.run(cycle);
  }

  accessEnds(access: InFlight, lastCycle: number): void {
    const { entries, accesses } = this.structures;
    accesses.ends(entries.of(access), lastCycle);
  }

  accessWoken(access: InFlight): void {
    const { entries, accesses } = this.structures;
    accesses.woken(entries.of(access));
  }

  discard(record: InFlight): void {
    const { entries, operands, registers, splitStores, ports, speculation } = this.structures;
    const entry = entries.of(record);
    const { now } = this.parts.loop;
    operands.withdraw(entry);
    registers.squash(record);
    splitStores?.discard(record, now);
    entry.pool?.withdraw(entry, now);
    ports?.withdraw(entry);
    entry.releaseUnit(now);
    speculation.forget(entry);
  }

  discarded(sequence: number): void {
    const { ready, finished, speculation } = this.structures;
    ready.dropFrom(sequence);
    finished.dropFrom(sequence);
    speculation.discarded(sequence);
  }

  reloadRegisters(): void {
    this.structures.registers.reload();
  }

  ranAlone(record: InFlight, cycle: number): void {
    const { entries, reorderBuffer } = this.structures;
    reorderBuffer.head = record.sequence + 1;
    entries.of(record).settleCycle = 0;
    if (this.explainer.log.active) this.explainer.ranAlone(record, cycle);
    if (reorderBuffer.exists) record.commitCycle = cycle;
  }

  waitOf(record: InFlight): Wait {
    const { state, missing } = this.structures.entries.of(record);
    if (missing !== 0) return Wait.Operand;
    if (state === State.Executing) return Wait.Unit;
    if (state === State.Finished) return Wait.Bus;
    return record.startWait || Wait.Unit;
  }

  resources(): Resource[] {
    const { stations, entries } = this.structures;
    const { buses } = this;
    const perPool = buses.count === 'perPool';
    const usedBy = (record: InFlight): number => {
      if (record.writeCycle === NEVER || runsAlone(record.route) || !buses.carries(record)) return 0;
      return perPool && entries.of(record).pool === undefined ? 0 : 1;
    };
    const count = buses.count === 'perPool' ? stations.pools.length : (buses.count ?? UNLIMITED);
    return [...stations.pools.map((pool) => pool.resource), { kind: 'buses', name: 'result', count, usedBy }];
  }

  tables(cycle: number): Table[] {
    const { hart, window, frontEnd } = this.parts;
    const { reorderBuffer, registers, detector } = this.structures;
    const view = { ...this.structures, hart, window };
    return [
      ...frontEnd.tables(),
      stationTable(view, cycle),
      ...(reorderBuffer.exists ? [reorderBufferTable(view)] : []),
      ...registers.tables(),
      ...(detector?.tables() ?? []),
    ];
  }
}

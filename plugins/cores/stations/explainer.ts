/**
 * Says what held an instruction up and who had it, for timelines and traces. The stages call it only while `log.active`,
 * and nothing here changes the timing.
 */
import {
  Before,
  BranchKind,
  counts,
  type Hold,
  type InFlight,
  type InstructionWindow,
  NEVER,
  type ResultBuses,
  Route,
  Wait,
} from '../../contracts/index.js';
import { CycleUsers, type Placement, type RefusalExplainer, type UnitPool, type WaitLog } from '../../parts/index.js';
import type { EntryList } from './entry-list.js';
import { classOfStep, DATA_OPERAND, type Entry, type EntryTable, State, Step } from './entry.js';
import type { Speculation } from './speculation.js';
import type { StationPool, StationPools } from './station-pools.js';

export interface ExplainerNeeds {
  readonly window: InstructionWindow;
  readonly units: Pick<UnitPool, 'placements'>;
  readonly entries: EntryTable;
  readonly stations: Pick<StationPools, 'pools' | 'byClass'>;
  readonly speculation: Pick<Speculation, 'oldestUnsettled'>;
  /** Given if a bus is booked as an instruction starts. */
  readonly bookedBuses?: Pick<ResultBuses, 'carries'>;
  /** Whether a limit on starts, or a shared port, can keep an instruction from a free unit. */
  readonly sharesSelect: boolean;
  readonly hasSelectStage: boolean;
  readonly hasReorderBuffer: boolean;
}

const BOOKED_CYCLES = 256;

/** @onePerMachine */
export class StationExplainer implements RefusalExplainer {
  private readonly starters = new CycleUsers();
  private readonly busUsers = new CycleUsers();
  /** These two are by the cycle of the write. */
  private readonly bookers = new CycleUsers(BOOKED_CYCLES);
  private readonly writersBack = new CycleUsers(BOOKED_CYCLES);
  private readonly writeBackPorts: number;
  /** By pool. */
  private readonly poolSubjects: number[];
  private readonly issuePorts: number;
  private readonly storeData: number;
  /** By slot, for a split store: the cycles for which its data was there and had no unit. */
  private readonly dataDelays: number[];

  constructor(
    readonly log: WaitLog,
    private readonly needs: ExplainerNeeds,
  ) {
    this.poolSubjects = needs.stations.pools.map(({ name }) => log.subject(`${name} stations`));
    this.issuePorts = log.subject('issue ports');
    this.writeBackPorts = log.subject('write-back ports');
    this.storeData = log.subject('store data');
    this.dataDelays = counts(needs.window.capacity, 0);
  }

  explainRefusal(record: InFlight, hold: Hold, cycle: number): void {
    if (hold.from !== cycle) return;
    const { window, entries, stations } = this.needs;
    const pools = stations.byClass[record.instruction.operationClass];
    if (hold.wait === Wait.Station && pools.length > 0) hold.subject = this.poolSubjects[pools[0].index];
    if (hold.wait !== Wait.SameUnit && hold.wait !== Wait.Branch) return;
    for (let sequence = window.head; sequence < record.sequence; sequence++) {
      const { record: older, pool, unresolved } = entries.at(sequence);
      if (hold.wait === Wait.Branch) {
        if (unresolved && older.instruction.branchKind !== BranchKind.Direct) hold.name(older);
      } else if (older.allocateCycle === cycle && pool !== undefined && isAmong(pool, pools)) {
        hold.subject = this.poolSubjects[pool.index];
        hold.name(older);
      }
    }
  }

  /** Issue is stopped while the register state is repaired after a squash. */
  recovering(next: InFlight | undefined, cycle: number): void {
    if (next === undefined) return;
    const followsMisprediction = this.needs.window.at(next.sequence - 1).mispredicted && next.fetchWait !== Wait.Replay;
    const refetched = next.route === Route.Load ? Wait.Replay : Wait.Serialising;
    this.log.hold(next, Before.Allocate, followsMisprediction ? Wait.Misprediction : refetched, cycle);
  }

  /** It is about to enter `pool`. If it has waited for a station, that was for the last to give one up. */
  entering(record: InFlight, pool: StationPool | undefined): void {
    if (record.allocateWait === Wait.None) return;
    const { items, length } = this.log.of(record);
    const { pools } = this.needs.stations;
    for (let index = 0; index < length; index++) {
      const hold = items[index];
      if (hold.wait !== Wait.Station) continue;
      // A group that enters whole may have waited for a pool that this instruction has no need of.
      let freed = pool;
      for (let other = 0; other < pools.length && (freed?.releasedCycle ?? NEVER) < hold.from; other++)
        freed = pools[other];
      if (freed === undefined || freed.releasedCycle < hold.from) continue;
      hold.subject = this.poolSubjects[freed.index];
      hold.nameById(freed.releasedBy);
    }
  }

  refusedToStart(entry: Entry, wait: Wait, cycle: number): void {
    const { log } = this;
    const { record } = entry;
    if (entry.step === Step.StoreData) return;
    if (wait === Wait.Operand) return log.release(record, cycle);
    const hold = log.hold(record, stageOf(entry), wait, cycle);
    if (wait === Wait.Unit) this.nameUnits(hold, entry, cycle);
    else if (wait === Wait.Bus) this.nameBookers(hold, entry, cycle);
    else if (wait === Wait.Branch) this.nameUnsettled(hold);
    else if (wait === Wait.Issue && !entry.hasTurn) this.nameAheadInPool(hold, entry);
    else if (wait === Wait.Issue) {
      hold.subject = log.issueWidth;
      this.starters.nameIn(hold, cycle);
    }
  }

  /** Call it before the record is stamped. */
  starting(entry: Entry, placement: Placement | undefined, cycle: number): void {
    const { log } = this;
    const { record, unhinderedCycle, readyCycle } = entry;
    if (placement !== undefined) {
      this.took(record, placement, cycle);
      const writesNext = entry.step !== Step.Address && entry.step !== Step.Drain;
      if (writesNext && this.needs.bookedBuses?.carries(record)) this.bookers.add(record, cycle + placement.latency);
    }
    if (record.startWait !== Wait.None) log.release(record, cycle);
    if (cycle === unhinderedCycle) return;
    const before = stageOf(entry);
    const takesData = record.route === Route.Store && entry.step === Step.Access;
    const operands = takesData ? entry.gate | (1 << DATA_OPERAND) : entry.gate;
    const dataDelay = takesData && readyCycle === entry.dataCycle ? this.dataDelays[record.slot] : 0;
    const arrival = Math.max(readyCycle - dataDelay, unhinderedCycle);
    const list = log.of(record);
    if (arrival < readyCycle) list.waitedFirst(before, Wait.Unit, arrival, readyCycle, this.storeData);
    const hold = log.awaitedOperands(record, before, operands, unhinderedCycle, arrival);
    // A split store's data takes its own time to reach the buffer, however early it is there.
    if (takesData && hold.subject === 0) hold.subject = this.storeData;
    if (before === Before.Start && this.needs.hasSelectStage) list.shift(unhinderedCycle, -1);
  }

  /** Something that is no step of the instruction's own entry has taken a port and a unit. */
  sent(entry: Entry, placement: Placement, cycle: number): void {
    this.took(entry.record, placement, cycle);
    if (entry.step === Step.StoreData) this.dataDelays[entry.record.slot] = cycle - entry.readyCycle;
  }

  tookBus(record: InFlight, cycle: number): void {
    this.busUsers.add(record, cycle);
  }

  /** Those that are still on the list could not write in this cycle. */
  refusedToWrite({ items, length }: EntryList, cycle: number): void {
    for (let index = 0; index < length; index++) {
      const { record } = items[index];
      const hold = this.log.of(record).waited(Before.Write, record.writeWait, cycle, cycle + 1);
      if (record.writeWait === Wait.Bus) {
        hold.subject = this.log.resultBus;
        if (!this.busUsers.nameIn(hold, cycle)) this.bookers.nameIn(hold, cycle);
      } else {
        hold.name(this.nearestUnwritten(record, cycle));
      }
    }
  }

  /**
   * A wait to commit follows from the cycle of the write, except for an instruction that used no bus, has yet to store, or
   * writes back only now.
   */
  committed({ record, commitFrom }: Entry, cycle: number): void {
    const { log } = this;
    const { route, writeCycle, endCycle, missDelay } = record;
    // A store that goes on to drain is given a new end.
    if (route === Route.Store && missDelay > 0) log.missEnded(record, endCycle);
    const isPlain = route !== Route.Store && commitFrom === writeCycle + log.commitCycles;
    if (cycle > commitFrom && !isPlain && this.needs.hasReorderBuffer)
      log.of(record).waited(Before.Commit, Wait.Completion, commitFrom, cycle);
    if (writeCycle < cycle || record.instruction.destination === 0) return;
    if (writeCycle > cycle) {
      const hold = log.of(record).waited(Before.Write, Wait.Bus, cycle, writeCycle, this.writeBackPorts);
      this.writersBack.nameIn(hold, writeCycle - 1);
    }
    this.writersBack.add(record, writeCycle);
  }

  /** A system instruction that was committed like any other has had to wait for the memory unit to drain. */
  ranAlone(record: InFlight, cycle: number): void {
    const { log } = this;
    if (record.commitCycle !== NEVER)
      log.of(record).waited(Before.Commit, Wait.Serialising, record.commitCycle, cycle, log.storeBuffer);
  }

  private took(record: InFlight, { unit }: Placement, cycle: number): void {
    this.log.uses(record, unit);
    if (this.needs.sharesSelect) this.starters.add(record, cycle);
  }

  private placementsOf(entry: Entry): readonly Placement[] {
    return (entry.pool ?? this.needs.units).placements[classOfStep(entry)];
  }

  /** A unit may be free, and the port to it taken. */
  private nameUnits(hold: Hold, entry: Entry, cycle: number): void {
    const placements = this.placementsOf(entry);
    this.log.nameUnits(hold, placements, cycle);
    for (let index = 0; index < placements.length; index++) if (placements[index].unit.freeCycle > cycle) return;
    hold.subject = this.issuePorts;
    this.starters.nameIn(hold, cycle);
  }

  /** It could not book the cycle of its write: others have, or results must be written in order. */
  private nameBookers(hold: Hold, entry: Entry, cycle: number): void {
    const placements = this.placementsOf(entry);
    hold.subject = this.log.resultBus;
    for (let index = 0; index < placements.length; index++) {
      const { unit, latency } = placements[index];
      if (unit.freeCycle <= cycle && this.bookers.nameIn(hold, cycle + latency)) return;
    }
    hold.name(this.nearestUnwritten(entry.record, cycle + 1));
  }

  /** A branch may settle after it has retired. Its record lasts until the ring comes round. */
  private nameUnsettled(hold: Hold): void {
    const branch = this.needs.window.at(this.needs.speculation.oldestUnsettled);
    if (branch.route === Route.Control) hold.name(branch);
  }

  private nameAheadInPool(hold: Hold, { record, pool }: Entry): void {
    const { window, entries } = this.needs;
    if (pool !== undefined) hold.subject = this.poolSubjects[pool.index];
    for (let sequence = window.head; sequence < record.sequence; sequence++) {
      const older = entries.at(sequence);
      if (older.pool === pool && older.record.startCycle === NEVER) return hold.name(older.record);
    }
  }

  /** The youngest older instruction that had not written before `cycle`. One that uses no bus does not show when it did. */
  private nearestUnwritten(record: InFlight, cycle: number): InFlight {
    const { window, entries } = this.needs;
    for (let sequence = record.sequence - 1; sequence >= window.head; sequence--) {
      const older = entries.at(sequence);
      if (older.state !== State.Written || older.record.writeCycle >= cycle) return older.record;
    }
    return window.at(record.sequence - 1);
  }
}

function stageOf({ record }: Entry): Before {
  return record.startCycle === NEVER ? Before.Start : Before.Memory;
}

function isAmong(pool: StationPool, pools: readonly StationPool[]): boolean {
  for (let index = 0; index < pools.length; index++) if (pools[index] === pool) return true;
  return false;
}

/**
 * The result buses. An instruction that has finished executing waits here for a bus, then broadcasts its result to the
 * stations and the register state. A pipelined unit keeps flowing behind a result that waits.
 */
import { type Channel, UNLIMITED } from '../../../kernel/index.js';
import type { InFlight } from '../../contracts/in-flight.js';
import { Route } from '../../contracts/instruction.js';
import type { ResultOrder } from '../../contracts/register-state.js';
import { Phase } from '../../contracts/time.js';
import { Wait } from '../../contracts/waits.js';
import { Reservations } from '../shared/reservations.js';
import { type Entry, State, Step } from './entry.js';
import { EntryList } from './entry-list.js';
import type { StationCore } from './station-core.js';

/** @onePerMachine */
export class WriteStage {
  readonly finished: EntryList;
  private readonly finish: Channel;
  private readonly buses: number;
  private readonly busPerPool: boolean;
  /** Whether the order of writes matters even when there are buses for all. */
  private readonly alwaysArbitrates: boolean;
  private readonly bookings: Reservations | undefined;
  /** Cycles from a write until a consumer may start, and until the instruction may commit. */
  readonly wakeupDelay: number;
  private readonly commitDelay: number;
  private readonly holdsUnits: boolean;
  private readonly resolvesAtFinish: boolean;
  private readonly storesDrain: boolean;
  private readonly broadcasts: boolean;
  private readonly order: ResultOrder | undefined;
  private busesLeft = 0;

  constructor(private readonly core: StationCore) {
    const { options, scheduler } = core;
    this.finished = new EntryList(core.entries);
    this.buses = typeof options.buses === 'number' ? options.buses : UNLIMITED;
    this.busPerPool = options.buses === 'perPool';
    this.alwaysArbitrates = this.busPerPool || core.frontEnd.trainsAtResolve || core.registers.parksResults === true;
    this.bookings =
      options.busArbitration.reserves && this.buses < UNLIMITED ? new Reservations(this.buses) : undefined;
    this.wakeupDelay = options.wakeup === 'afterWrite' ? 1 : 0;
    this.commitDelay = core.hasReorderBuffer ? options.writeToCommit : 0;
    this.holdsUnits = options.unitRelease === 'write';
    this.resolvesAtFinish = options.resolveAt === 'finish';
    this.storesDrain = options.storeWrite === 'afterCommit';
    this.broadcasts = core.registers.broadcastsAtCommit !== true;
    this.order = core.registers.order;
    this.finish = scheduler.channel(Phase.Finish, (ticket) => {
      const record = core.window.redeem(ticket);
      if (record === undefined) return;
      this.finished.push(core.entries[record.slot]);
      core.resume();
    });
  }

  /** Where writes are booked, by the register state or the arbitration: whether the entry can have its write cycle. */
  canBook(entry: Entry, cycle: number): boolean {
    if (this.order !== undefined && endsInWrite(entry) && !this.order.mayStart(entry.record, cycle)) return false;
    return this.bookings === undefined || !this.endsOnBus(entry) || this.bookings.freeIn(cycle) > 0;
  }

  book(entry: Entry, cycle: number): void {
    if (this.order !== undefined && endsInWrite(entry)) this.order.started(entry.record, cycle);
    if (this.bookings === undefined || !this.endsOnBus(entry)) return;
    this.bookings.book(cycle);
    entry.bookedCycle = cycle;
  }

  /** The entry's step ends with `lastCycle`. Call it from the execute stage. */
  finishAfter(entry: Entry, lastCycle: number): void {
    entry.record.endCycle = lastCycle;
    // Most operations take one cycle, and this stage has already run in it.
    if (lastCycle === this.core.scheduler.now) this.finished.push(entry);
    else this.finish.at(lastCycle + 1, entry.record.ticket);
  }

  /** The memory unit has found when an access ends. */
  accessEnds(entry: Entry, lastCycle: number): void {
    const { core } = this;
    const { record } = entry;
    const { now, phase } = core.scheduler;
    if (record.route === Route.Load) core.hart.finishLoad(record.instruction, record.result);
    if (!this.holdsUnits) core.releaseUnit(entry, lastCycle + 1);
    if (lastCycle < now && phase === Phase.Core && !this.usesBus(record)) {
      // A store that only had to reach its buffer. Its last execute cycle was that of its address, if it had one.
      if (record.endCycle < record.startCycle) record.endCycle = record.startCycle;
      this.write(entry, now, false);
    } else if (phase === Phase.Core && core.executeStage.walking) {
      this.finishAfter(entry, Math.max(lastCycle, now));
    } else {
      record.endCycle = Math.max(lastCycle, now);
      this.finish.at(record.endCycle + 1, record.ticket);
      core.resume();
    }
  }

  run(cycle: number): void {
    const { finished } = this;
    const { items, length } = finished;
    if (length === 0) return;
    this.busesLeft = this.bookings?.freeIn(cycle) ?? this.buses;
    if (length > this.busesLeft || this.alwaysArbitrates) this.arbitrate();
    let kept = 0;
    for (let index = 0; index < length; index++) {
      const entry = items[index];
      if (entry.state === State.Executing && !this.endStep(entry, cycle)) continue;
      const usesBus = this.usesBus(entry.record);
      const outOfTurn = this.order !== undefined && !this.order.mayWrite(entry.record, cycle);
      // Its turn may never come, and an older store may need the unit before the squash.
      if (outOfTurn) this.core.releaseUnit(entry, cycle + 1);
      if (outOfTurn || (usesBus && !this.takeBus(entry, cycle))) {
        entry.record.writeWait = outOfTurn ? Wait.Issue : Wait.Bus;
        entry.record.writeDelay++;
        items[kept++] = entry;
      } else {
        this.write(entry, cycle, usesBus);
      }
    }
    finished.length = kept;
    this.core.runIn(cycle + 1);
  }

  write(entry: Entry, cycle: number, usedBus: boolean): void {
    const { core } = this;
    const { record } = entry;
    entry.state = State.Written;
    entry.commitFrom = usedBus ? cycle + this.commitDelay : cycle;
    if (!core.faults(record)) {
      record.writeCycle = usedBus ? cycle : record.endCycle + 1;
      if (record.instruction.destination !== 0) {
        core.registers.write(record);
        const late = core.loadReplay?.lateness(record) ?? 0;
        if (this.broadcasts) core.operands.broadcast(entry, cycle + this.wakeupDelay + late);
      }
    }
    if (entry.holdsStation && !(this.storesDrain && record.route === Route.Store)) core.releaseStation(entry, cycle);
    if (entry.heldUnit !== undefined) core.releaseUnit(entry, cycle + 1);
  }

  /** Deals with the end of a step. Returns whether the instruction now has a result to write. */
  private endStep(entry: Entry, cycle: number): boolean {
    const { core } = this;
    if (entry.step === Step.Address) {
      entry.step = Step.Access;
      entry.unhinderedCycle = entry.readyCycle = cycle;
      entry.addressKnown = true;
      core.formAddress(entry.record, entry.record.operands);
      core.executeStage.makeReady(entry);
      return false;
    }
    entry.state = State.Finished;
    if (entry.record.route === Route.Control && this.resolvesAtFinish) core.speculation.resolve(entry, cycle);
    return true;
  }

  private arbitrate(): void {
    const { finished } = this;
    for (let index = 0; index < finished.length; index++) {
      finished.items[index].priority = this.core.options.busArbitration.priority(finished.items[index].record);
    }
    finished.sort();
  }

  private takeBus(entry: Entry, cycle: number): boolean {
    if (this.busPerPool) {
      if (entry.pool?.busCycle === cycle) return false;
      if (entry.pool !== undefined) entry.pool.busCycle = cycle;
    } else if (this.bookings === undefined || entry.bookedCycle !== cycle) {
      // A load that missed has lost its booking, and takes what is left over.
      if (this.busesLeft === 0) return false;
      this.busesLeft--;
    }
    this.core.options.busArbitration.granted?.(entry.record);
    return true;
  }

  private endsOnBus(entry: Entry): boolean {
    return endsInWrite(entry) && this.usesBus(entry.record);
  }

  usesBus({ route, instruction }: InFlight): boolean {
    if (route === Route.Store) return this.core.options.storeUsesBus;
    return route !== Route.Control || instruction.destination !== 0 || this.core.options.branchUsesBus;
  }
}

function endsInWrite({ step }: Entry): boolean {
  return step === Step.Execute || step === Step.Access || step === Step.Pass;
}

/**
 * The Hatfield Superscalar Processor of Collins (Developing a Simulator for the Hatfield Superscalar Processor, 1993):
 * an in-order machine with no renaming, reorder buffer or predictor, which leaves it to a compiler to put independent
 * ops side by side. Each cycle it finds the group at the old end of its buffer again, so any schedule runs correctly.
 *
 * An op dispatched in cycle t with latency L feeds those dispatched in t + L; branches resolve as they dispatch. The
 * report's three banks of registers come down to one ready cycle for each. Its hardware marks squashed entries all
 * through the buffer, while this model asks of an entry, on reaching it, whether it would have been marked by now.
 */
import { type Statistics, TagbusError } from '../../../kernel/index.js';
import {
  counts,
  defineCore,
  FIRST_FLOAT_REGISTER,
  FIRST_SCRATCH,
  type InFlight,
  isKnown,
  NEVER,
  type Op,
  OP_REGISTER_COUNT,
  OpKind,
  type Resource,
  Route,
  someday,
  type StageLabels,
  type Table,
  Wait,
} from '../../contracts/index.js';
import { firstFreeCycle, freePlacement, labelStages, occupy, type Placement, type Unit } from '../../parts/index.js';
import { Verdict } from '../scheduled/admission.js';
import { Truth } from '../scheduled/op-datapath.js';
import { SCHEDULED_NEEDS, type ScheduledLogic, ScheduledParts } from '../scheduled/scheduled-parts.js';
import { checkDelayRegions, DelayedBranches, maxDelayCount } from './delayed-branches.js';
import { DispatchCounts } from './dispatch-counts.js';
import { HspExplainer } from './explainer.js';
import { InstructionBuffer } from './instruction-buffer.js';
import { type HspOptions, parameters } from './parameters.js';
import { ResultBuses } from './result-buses.js';
import { bufferTables } from './tables.js';

export const hsp = defineCore({
  name: 'hsp',
  summary:
    'The Hatfield Superscalar Processor: in order, with guards and delayed branches, on statically scheduled code',
  parameters,
  width: { parameter: 'issueWidth', proportional: ['fetchWidth', 'bufferEntries', 'resultBuses'] },
  needs: SCHEDULED_NEEDS,
  create(options, services, { statistics }) {
    const { issueWidth, fetchWidth, bufferEntries } = options;
    if (fetchWidth > bufferEntries)
      throw new TagbusError(
        `a block of ${fetchWidth} ops cannot enter a buffer of ${bufferEntries}. Lower fetchWidth.`,
      );
    const fetchCycles = options.zeroBranchDelay ? 0 : options.fetchCycles;
    const model = { exposesLatencies: false, issueWidth, fetchCycles, maxDelayCount: maxDelayCount(options) };
    const parts = new ScheduledParts(services, options.scheduler, model, statistics);
    return parts.assemble(new HspCore(options, parts, statistics));
  },
});

const NO_LOAD = -1;

/** @onePerMachine */
class HspCore implements ScheduledLogic {
  readonly stages: StageLabels;

  private readonly buffer: InstructionBuffer;
  private readonly branches: DelayedBranches;
  private readonly buses: ResultBuses;
  private readonly tally: DispatchCounts;
  private readonly explainer: HspExplainer;
  /** By register: the first cycle in which an op that reads it may dispatch. */
  private readonly readyCycles = counts(OP_REGISTER_COUNT, 0);
  /** By register, about its last writer: the cycle of its bus, the unit that it blocks, and its slot if it is a load. */
  private readonly busCycles = counts(OP_REGISTER_COUNT, NEVER);
  private readonly blockedUnits = new Array<Unit | undefined>(OP_REGISTER_COUNT).fill(undefined);
  private readonly loadSlots = counts(OP_REGISTER_COUNT, NO_LOAD);
  /** By window slot: the register that a load is to write. */
  private readonly loadDestinations: Uint8Array;

  constructor(
    private readonly options: HspOptions,
    private readonly parts: ScheduledParts,
    statistics: Statistics,
  ) {
    const { issueWidth, zeroBranchDelay } = options;
    checkDelayRegions(parts.code.ops, maxDelayCount(options));
    this.buffer = new InstructionBuffer(options, parts.port);
    this.branches = new DelayedBranches(this.buffer, zeroBranchDelay ? 0 : 1, parts.units);
    this.buses = new ResultBuses(options.resultBuses, statistics);
    this.tally = new DispatchCounts(issueWidth, this.buffer, parts, statistics);
    this.explainer = new HspExplainer(parts, options, this.buffer, this.readyCycles);
    this.loadDestinations = new Uint8Array(parts.window.capacity);
    this.stages = labelStages(
      { fetch: 'fetch', allocate: 'dispatch', start: 'execute', end: 'execute', write: 'write' },
      options.labels,
    );
  }

  timeAfter(cycle: number): number {
    return cycle + 1;
  }

  step(cycle: number): Wait {
    const { buffer, branches } = this;
    this.tally.beginCycle(cycle);
    if (branches.count > 0) branches.resolve(cycle);
    const wait = this.dispatchGroup(cycle);
    if (this.parts.stopper !== undefined) return Wait.Serialising;
    const { head, tail } = buffer;
    while (buffer.head < branches.dispatchLimit && this.squashHead(cycle));
    let moved = buffer.advance(cycle);
    if (branches.redirectCycle === cycle) {
      moved = true;
      if (this.options.zeroBranchDelay) for (let row = 1; row < buffer.rows.length; row++) buffer.advance(cycle);
      if (this.options.zeroBranchDelay && this.parts.waits.log.active) this.explainer.hurried(tail, cycle);
    }
    if (moved || buffer.head > head) this.parts.loop.runIn(cycle + 1);
    else if (this.parts.port.readyCycle > cycle) this.parts.loop.runIn(this.parts.port.readyCycle);
    return wait;
  }

  private dispatchGroup(cycle: number): Wait {
    const { buffer, branches } = this;
    const { code } = this.parts;
    const { issueWidth } = this.options;
    let pipes = 0;
    let wait = Wait.None;
    while (wait === Wait.None && this.parts.stopper === undefined) {
      if (pipes === issueWidth) {
        wait = Wait.Issue;
      } else if (buffer.head >= branches.dispatchLimit) {
        wait = buffer.lateness;
        this.tally.empty = pipes === 0;
      } else {
        const op = code.at(buffer.indexAt(buffer.head));
        if (op.guards.length > 0 && this.squashHead(cycle - 1)) continue;
        wait = this.tryDispatch(op, cycle);
        if (wait === Wait.None) pipes++;
        else if (this.parts.waits.log.active) this.explainer.refused(op, wait, cycle);
      }
    }
    if (pipes > 0) {
      this.tally.groupSizes[pipes]++;
      this.parts.loop.runIn(cycle + 1);
    }
    return wait;
  }

  /** Removes the oldest entry if it was squashed by the end of `cycle`. */
  private squashHead(cycle: number): boolean {
    const { buffer } = this;
    const op = this.parts.code.at(buffer.indexAt(buffer.head));
    if (op.guards.length === 0 || !this.isSquashed(op, buffer.head, cycle)) return false;
    buffer.head++;
    this.tally.squashed++;
    if (this.parts.waits.log.active) this.explainer.left();
    this.parts.counts.report('op.squash', op);
    return true;
  }

  /** Whether an entry had a term that was known to be false in `cycle`, if no older entry is to write it. */
  private isSquashed({ guards }: Op, place: number, cycle: number): boolean {
    const { datapath } = this.parts;
    if (!this.options.squash || !this.buffer.heldThrough(place, cycle)) return false;
    for (let index = 0; index < guards.length; index++) {
      const { register, sense } = guards[index];
      const known = this.readyCycles[register] <= cycle && datapath.invalid[register] === 0;
      if (known && datapath.isSet(register) !== sense) return true;
    }
    return false;
  }

  /** Dispatches the oldest entry, or returns the hazard that stops it. */
  private tryDispatch(op: Op, cycle: number): Wait {
    const { readyCycles, buffer } = this;
    const { kind, destination, guards } = op;
    let ready = Math.max(readyCycles[op.source1], readyCycles[op.source2], readyCycles[op.source3]);
    for (let index = 0; index < guards.length; index++) {
      const guardReady = readyCycles[guards[index].register];
      // A term may squash the op before its operands come.
      if (guardReady > cycle) this.parts.loop.runIn(guardReady);
      if (guardReady > ready) ready = guardReady;
    }
    if (ready > cycle) return this.parts.loop.until(ready, isKnown(ready, cycle) ? Wait.Operand : Wait.DataMiss);
    if (this.options.wawHold && readyCycles[destination] > cycle)
      return this.parts.loop.until(readyCycles[destination], Wait.WriteAfterWrite);
    if (kind === OpKind.Barrier) return this.dispatchBarrier(op, cycle);

    const placements = this.parts.units.placements[op.operationClass];
    const placement = freePlacement(placements, cycle);
    if (placement === undefined) {
      this.tally.deniedUnit = placements[0].unit.index;
      if (op.branches && buffer.isBlocked) this.branches.yieldUnits(cycle);
      return this.parts.loop.until(firstFreeCycle(placements), Wait.Unit);
    }
    if (op.count > 0 && this.isHeld(op)) return Wait.Branch;
    const verdict = this.parts.admission.judge(op, cycle);
    if (verdict === Verdict.Refused) return this.parts.admission.refusal;

    occupy(placement, cycle);
    if (verdict === Verdict.Run) {
      if (this.parts.waits.log.active) this.explainer.dispatching(op, cycle);
      if (kind === OpKind.Load || kind === OpKind.Store) this.access(op, placement, cycle);
      else this.execute(op, placement, cycle);
    } else {
      if (placement.interval > 1) placement.unit.freeCycle = cycle + 1;
      if (destination !== 0 && verdict === Verdict.Invalidate) {
        this.claim(op, cycle, cycle + placement.latency);
        this.parts.datapath.invalid[destination] = 1;
      } else if (destination !== 0 && readyCycles[destination] <= cycle) {
        // A group ends before a reader of what an earlier member may write, whether or not it does.
        readyCycles[destination] = cycle + 1;
      }
    }
    if (this.parts.waits.log.active) this.explainer.dispatched(op, placement.unit, verdict === Verdict.Run, cycle);
    buffer.head++;
    return Wait.None;
  }

  private dispatchBarrier(op: Op, cycle: number): Wait {
    const verdict = this.parts.admission.judge(op, cycle);
    if (verdict === Verdict.Refused) return this.parts.admission.refusal;
    if (verdict === Verdict.Run) this.parts.stopAt(op, cycle, cycle + this.options.barrierCycles - 1);
    if (this.parts.waits.log.active) this.explainer.left();
    this.buffer.head++;
    return Wait.None;
  }

  private isHeld(branch: Op): boolean {
    const { datapath } = this.parts;
    const { buffer } = this;
    const { holdBranches } = this.options;
    if (holdBranches === 'never') return false;
    if (buffer.head + branch.count < (holdBranches === 'untilFetched' ? buffer.tail : buffer.end)) return false;
    return datapath.guardOf(branch) === Truth.True && datapath.redirects(branch);
  }

  private execute(op: Op, { unit, latency, blocking }: Placement, cycle: number): void {
    const { datapath } = this.parts;
    const { destination, kind } = op;
    const record = op.carries ? this.parts.open(op.instruction, cycle) : undefined;
    const isBranch = op.controlsIssue;
    const redirects = isBranch && datapath.redirects(op);
    const result = destination === 0 ? datapath.discard : datapath.base + destination;
    datapath.notes[destination] = datapath.execute(op, result, record);
    let ready = cycle + latency;
    if (destination !== 0) {
      this.claim(op, cycle, ready);
      if (!isBranch && kind !== OpKind.Link) ready = this.takeBus(destination, ready);
      if (blocking) this.blockedUnits[destination] = unit;
      // A result that waits for a bus backs up its unit.
      if (ready > cycle + latency && !unit.numberless) unit.freeCycle += ready - cycle - latency;
    }
    if (record !== undefined) {
      this.noteStart(record, unit, cycle);
      this.noteEnd(record, cycle + latency, ready);
    }
    if (!isBranch) return;
    this.parts.counts.countBranch(op, redirects);
    if (!redirects) return;
    const indirect = kind === OpKind.IndirectJump;
    const target = indirect ? this.parts.code.entryOf(datapath.jumpAddress) : this.parts.code.targetOf(op);
    this.branches.add(
      this.buffer.head + 1 + op.count,
      target,
      indirect ? this.options.indirectMapCycles : 0,
      unit,
      cycle,
    );
  }

  private access(op: Op, { unit, latency }: Placement, cycle: number): void {
    const record = this.parts.takeAccess(op, cycle);
    const { destination } = op;
    this.noteStart(record, unit, cycle);
    this.loadDestinations[record.slot] = destination;
    if (destination !== 0) {
      this.claim(op, cycle, someday(cycle));
      this.loadSlots[destination] = record.slot;
      this.parts.datapath.notes[destination] = record.address;
    }
    this.parts.execution.startAccess(record, latency);
  }

  accessEnds(access: InFlight, lastCycle: number): void {
    const destination = this.loadDestinations[access.slot];
    let ready = lastCycle + 1;
    if (access.route === Route.Load && this.loadSlots[destination] === access.slot) {
      this.loadSlots[destination] = NO_LOAD;
      this.parts.hart.values.copy(access.result, this.parts.datapath.base + destination);
      this.readyCycles[destination] = ready;
      ready = this.takeBus(destination, ready);
    }
    this.noteEnd(access, lastCycle + 1, ready);
  }

  /** Gives a register to a new writer, and kills the last if it has not finished. That one still retires its value. */
  private claim(op: Op, cycle: number, readyCycle: number): void {
    const register = op.destination;
    if (this.readyCycles[register] > cycle) this.kill(op, cycle);
    this.readyCycles[register] = readyCycle;
    this.blockedUnits[register] = undefined;
    this.parts.datapath.invalid[register] = 0;
  }

  private kill(killer: Op, cycle: number): void {
    const register = killer.destination;
    const unit = this.blockedUnits[register];
    if (unit?.freeCycle === this.readyCycles[register]) unit.freeCycle = cycle + 1;
    if (this.busCycles[register] > cycle) this.buses.release(this.busCycles[register]);
    this.busCycles[register] = NEVER;
    this.loadSlots[register] = NO_LOAD;
    this.tally.killed++;
    this.parts.counts.report('op.kill', killer);
  }

  /** Returns the cycle in which the result is forwarded. */
  private takeBus(register: number, readyCycle: number): number {
    if (register >= FIRST_FLOAT_REGISTER && register < FIRST_SCRATCH) return readyCycle;
    return (this.readyCycles[register] = this.busCycles[register] = this.buses.book(readyCycle));
  }

  private noteStart(record: InFlight, unit: Unit, cycle: number): void {
    record.fetchCycle = this.buffer.fetchCycleAt(this.buffer.head);
    record.startCycle = cycle + 1;
    record.unit = unit.index;
  }

  private noteEnd(record: InFlight, endCycle: number, busCycle: number): void {
    record.endCycle = endCycle;
    record.writeCycle = busCycle + 1;
    if (busCycle === endCycle) return;
    record.writeDelay = busCycle - endCycle;
    record.writeWait = Wait.Bus;
    if (this.parts.waits.log.active) this.explainer.lackedBus(record);
  }

  restart(index: number, cycle: number): void {
    this.branches.clear();
    this.buffer.redirect(this.buffer.head, index, cycle + 1, cycle === 0 ? Wait.Fetch : Wait.Serialising);
    this.readyCycles.fill(0);
    this.loadSlots.fill(NO_LOAD);
  }

  resources(): Resource[] {
    return [this.buses.resource];
  }

  tables(cycle: number): Table[] {
    return bufferTables(this.buffer, this.parts.code.ops, this.parts.hart, (op, place) =>
      this.isSquashed(op, place, cycle),
    );
  }
}

/**
 * A VLIW in the manner of the Texas Instruments C6x. One packet issues each cycle, and the hardware checks nothing: a
 * result lands after its latency, so that earlier readers get the old value, and a branch takes effect after its own,
 * with the packets between running as usual. An access that is late, or that the memory unit holds back, freezes the
 * whole core. Register banks and their cross paths are not modelled, and a guard may have several terms.
 */
import { definePlugin, type Histogram, type Statistics, TagbusError, type ValuesOf } from '../../../kernel/index.js';
import { CORE, type StageLabels } from '../../contracts/core.js';
import type { InFlight } from '../../contracts/in-flight.js';
import { OperationClass } from '../../contracts/instruction.js';
import { formatOp, opRegisterName } from '../../contracts/op-text.js';
import { nameOfClass } from '../../contracts/resources.js';
import { type Op, OpKind, UNRESOLVED } from '../../contracts/scheduled-code.js';
import { scheduledLatencies } from '../../contracts/static-scheduler.js';
import type { Table } from '../../contracts/tables.js';
import { someday } from '../../contracts/time.js';
import { Wait } from '../../contracts/waits.js';
import { Verdict } from '../scheduled/admission.js';
import { scheduler } from '../scheduled/parameters.js';
import { ScheduledCore, scheduledNeeds, type ScheduledServices } from '../scheduled/scheduled-core.js';
import { issueWidth, labels, labelStages } from '../shared/parameters.js';
import { freePlacement, type Placement } from '../shared/unit-pool.js';
import { checkLatencies, checkPackets, checkTarget, packetLength } from './fitness.js';
import { HORIZON, type Result, ResultsInFlight } from './results-in-flight.js';

const parameters = { scheduler, issueWidth: issueWidth(8, 'The most ops in a packet.'), labels };

export const vliw = definePlugin({
  kind: CORE,
  name: 'vliw',
  summary: 'A VLIW with exposed latencies and no interlocks, on statically scheduled code',
  parameters,
  needs: scheduledNeeds,
  create: (options, services, { statistics }) => new VliwCore(options, services, statistics),
});

const NO_REDIRECT = -1;

/** @onePerMachine */
class VliwCore extends ScheduledCore {
  readonly stages: StageLabels;

  private readonly latencies: number[];
  private readonly branchLatency: number;
  private readonly results: ResultsInFlight;
  /** By window slot: where a load's value is awaited. */
  private readonly loads: (Result | undefined)[];
  /** By time, modulo the horizon: the op that a taken branch sends fetch to then. */
  private readonly redirects = new Int32Array(HORIZON).fill(NO_REDIRECT);
  private readonly packetSizes: Histogram;
  /** The schedule's time, which counts the cycles that are not frozen. Units are booked in it. */
  private time = 0;
  private lastTransfer = 0;
  /** The next op, and the end of its packet once that has been fetched. */
  private index = 0;
  private packetEnd = 0;
  private idleCycles = 0;
  private lateness = Wait.Fetch;
  private packets = 0;
  private nopCycles = 0;

  constructor(options: ValuesOf<typeof parameters>, services: ScheduledServices, statistics: Statistics) {
    const model = { exposesLatencies: true, issueWidth: options.issueWidth, fetchCycles: 0, maxDelayCount: 0 };
    super(services, options.scheduler, model, statistics);
    this.latencies = scheduledLatencies(services.units);
    this.branchLatency = this.latencies[OperationClass.Jump];
    checkTarget(this.code.target, options.issueWidth, services.units);
    checkLatencies(services.written?.latencies ?? [], this.latencies);
    checkPackets(this.code.ops, options.issueWidth);
    this.results = new ResultsInFlight(this.hart.values, this.datapath, ({ op, register }) =>
      this.reject(op as Op, `its result lands on ${opRegisterName(register, this.hart)} together with another`),
    );
    this.loads = services.window.records.map(() => undefined);
    this.packetSizes = statistics.histogram('packetSizes', options.issueWidth);
    statistics.gauge('packets', () => this.packets);
    statistics.gauge('nopCycles', () => this.nopCycles);
    statistics.gauge('frozenCycles', () => Math.max(this.lastCycle - this.packets - this.nopCycles, 0));
    // The first packet is as far from issue as a branch's target is. Totals leave that out.
    statistics.constant('fillCycles', this.branchLatency);
    this.stages = labelStages({ allocate: 'issue', start: 'execute', end: 'execute', write: 'write' }, options.labels);
  }

  protected get issueTime(): number {
    return this.time;
  }

  protected step(cycle: number): Wait {
    if (this.index >= this.packetEnd) {
      const wait = this.beginCycle(cycle);
      if (wait !== Wait.None) return wait;
    }
    const { ops } = this.code;
    for (; this.index < this.packetEnd; this.index++) {
      if (!this.issue(ops[this.index], cycle)) return this.admission.refusal;
      if (this.stopper !== undefined) return Wait.Serialising;
    }
    return this.endCycle(cycle);
  }

  /** Lands what is due and fetches the packet. Returns what keeps it from issuing, if anything does. */
  private beginCycle(cycle: number): Wait {
    const { results, redirects, time, port } = this;
    const ready = results.readyCycle(time);
    if (ready > cycle) return this.until(ready, Wait.DataMiss);
    results.land(time);
    const target = redirects[time & (HORIZON - 1)];
    if (target !== NO_REDIRECT) {
      redirects[time & (HORIZON - 1)] = NO_REDIRECT;
      this.index = this.packetEnd = target;
      this.idleCycles = 0;
    }
    if (this.idleCycles === 0) {
      if (cycle < port.readyCycle) return this.until(port.readyCycle, this.lateness);
      const { ops } = this.code;
      const length = packetLength(ops, this.index);
      this.lateness = Wait.InstructionMiss;
      if (!port.read(this.index, length, cycle)) return this.until(port.readyCycle, this.lateness);
      this.packetEnd = this.index + length;
      const first = ops[this.index];
      if (first.kind === OpKind.Barrier) return Wait.None;
      if (first.kind !== OpKind.Nop) {
        this.packets++;
        this.packetSizes.add(length);
        return Wait.None;
      }
      first.executions++;
      this.idleCycles = first.count;
      this.index++;
    }
    this.idleCycles--;
    this.nopCycles++;
    return this.endCycle(cycle);
  }

  /** Returns what the cycle is charged to if it carried nothing. */
  private endCycle(cycle: number): Wait {
    this.time++;
    return this.until(
      cycle + 1,
      this.results.count === 0 && this.time <= this.lastTransfer ? Wait.Branch : Wait.Operand,
    );
  }

  /** Returns false if the op must wait, and the core with it. */
  private issue(op: Op, cycle: number): boolean {
    const { time } = this;
    const verdict = this.admission.judge(op, cycle);
    if (verdict === Verdict.Refused) return false;
    if (verdict === Verdict.Trap) return true;
    if (op.kind === OpKind.Barrier) {
      if (verdict === Verdict.Run) this.stopAt(op, cycle, cycle + 1);
      return true;
    }
    const { unit, interval } = this.placementOf(op);
    const latency = this.latencies[op.operationClass];
    unit.freeCycle = time + Math.min(interval, verdict === Verdict.Run ? latency : 1);
    unit.operations++;
    if (verdict === Verdict.Invalidate) {
      if (op.destination !== 0) this.results.post(op, op.destination, time + latency).invalid = true;
    } else if (verdict === Verdict.Run) {
      if (op.kind === OpKind.Load || op.kind === OpKind.Store) this.access(op, unit.index, latency, cycle);
      else this.execute(op, unit.index, op.branches ? 1 : latency, cycle);
    }
    return true;
  }

  private execute(op: Op, unit: number, latency: number, cycle: number): void {
    const { datapath, time } = this;
    const record = op.carries ? timed(this.open(op.instruction, cycle), unit, cycle, latency) : undefined;
    const result = op.destination === 0 ? datapath.discard : this.results.post(op, op.destination, time + latency).slot;
    datapath.execute(op, result, record);
    if (!op.branches) return;
    const taken = datapath.redirects(op);
    this.counts.countBranch(op, taken);
    if (!taken) return;
    if (this.lastTransfer === time + this.branchLatency) this.reject(op, 'another branch is taken in the same packet');
    this.lastTransfer = time + this.branchLatency;
    this.redirects[this.lastTransfer & (HORIZON - 1)] =
      op.kind === OpKind.IndirectJump ? this.code.entryOf(datapath.jumpAddress) : this.code.targetOf(op);
  }

  private access(op: Op, unit: number, latency: number, cycle: number): void {
    const { hart, results, time } = this;
    const record = this.takeAccess(op, cycle);
    record.unit = unit;
    record.startCycle = cycle;
    const load = op.destination === 0 ? undefined : results.post(op, op.destination, time + latency);
    if (load !== undefined) load.readyCycle = someday(cycle);
    this.loads[record.slot] = load;
    if (op.fused !== undefined) {
      const step = timed(this.open(op.fused, cycle), unit, cycle, 1);
      hart.compute(op.fused, this.datapath.base + op.source1, 0, 0, step.result);
      hart.values.copy(step.result, results.post(op, op.fused.destination, time + 1).slot);
    }
    this.startAccess(record, latency);
  }

  protected accessEnds(access: InFlight, lastCycle: number): void {
    access.endCycle = access.writeCycle = lastCycle;
    const load = this.loads[access.slot];
    if (load === undefined) return;
    load.readyCycle = lastCycle + 1;
    this.hart.values.copy(access.result, load.slot);
  }

  /** The unit that the op names, or else the first that is free. */
  private placementOf(op: Op): Placement {
    const placements = this.units.placements[op.operationClass];
    if (op.unit !== '' && op.unitChoice === UNRESOLVED) {
      op.unitChoice = placements.findIndex(
        ({ unit }) =>
          unit.name === op.unit || unit.group === op.unit || (unit.numberless && op.unit.startsWith(unit.group)),
      );
      if (op.unitChoice < 0) this.reject(op, `no unit called ${op.unit} serves ${nameOfClass(op.operationClass)}`);
    }
    const placement = op.unit === '' ? freePlacement(placements, this.time) : placements[op.unitChoice];
    if (placement === undefined || placement.unit.freeCycle > this.time)
      this.reject(op, op.unit === '' ? 'every unit that could take it is busy' : `${op.unit} is busy`);
    return placement;
  }

  private reject(op: Op, reason: string): never {
    throw new TagbusError(
      `The schedule is wrong in cycle ${this.scheduler.now}, at op ${this.code.ops.indexOf(op)}, "${formatOp(op, this.hart)}": ${reason}.`,
    );
  }

  protected restart(index: number, cycle: number): void {
    // The machine has drained, so time has passed for all that was in flight.
    do {
      this.results.land(this.time);
      this.redirects[this.time++ & (HORIZON - 1)] = NO_REDIRECT;
    } while (this.results.count > 0 || this.time <= this.lastTransfer);
    for (const unit of this.units.units) unit.freeCycle = 0;
    this.index = this.packetEnd = index;
    this.idleCycles = 0;
    this.lateness = Wait.Serialising;
    this.port.redirect(cycle === 0 ? this.firstCycle : cycle + this.branchLatency);
  }

  protected ownTables(): Table[] {
    const { hart, time, index } = this;
    const { ops } = this.code;
    const next = this.idleCycles > 0 || index >= ops.length ? [] : ops.slice(index, index + packetLength(ops, index));
    const branches = Array.from({ length: this.branchLatency }, (_, delay) => [
      this.redirects[(time + delay) & (HORIZON - 1)],
      delay,
    ]);
    return [
      {
        name: 'packet',
        title: 'Next packet in sequence',
        columns: ['index', 'unit', 'op'],
        rows: next.map((op, offset) => [index + offset, op.unit || null, formatOp(op, hart)]),
      },
      {
        name: 'results',
        title: 'Results in flight',
        columns: ['register', 'op', 'delay slots left'],
        rows: this.results
          .list(time)
          .map(([{ register, op }, delay]) => [opRegisterName(register, hart), formatOp(op as Op, hart), delay]),
      },
      {
        name: 'branches',
        title: 'Branches in flight',
        columns: ['target', 'delay slots left'],
        rows: branches.filter(([target]) => target !== NO_REDIRECT),
      },
    ];
  }
}

function timed(record: InFlight, unit: number, cycle: number, latency: number): InFlight {
  record.unit = unit;
  record.startCycle = cycle;
  record.endCycle = record.writeCycle = cycle + latency - 1;
  return record;
}

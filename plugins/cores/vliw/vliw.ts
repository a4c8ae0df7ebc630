/**
 * A VLIW in the manner of the Texas Instruments C6x. One packet issues each cycle, and the hardware checks nothing: a
 * result lands after its latency, so that earlier readers get the old value, and a branch takes effect after its own,
 * with the packets between running as usual. An access that is late, or that the memory unit holds back, freezes the
 * whole core. Register banks and their cross paths are not modelled, and a guard may have several terms.
 */
import { type Histogram, type Statistics, TagbusError, type ValuesOf } from '../../../kernel/index.js';
import {
  Before,
  defineCore,
  formatOp,
  type InFlight,
  nameOfClass,
  type Op,
  OperationClass,
  OpKind,
  opRegisterName,
  Route,
  scheduledLatencies,
  someday,
  type StageLabels,
  type Table,
  UNRESOLVED,
  Wait,
} from '../../contracts/index.js';
import { freePlacement, issueWidth, labels, labelStages, type Placement } from '../../parts/index.js';
import { Verdict } from '../scheduled/admission.js';
import { scheduler } from '../scheduled/parameters.js';
import {
  SCHEDULED_NEEDS,
  type ScheduledLogic,
  ScheduledParts,
  type ScheduledServices,
} from '../scheduled/scheduled-parts.js';
import { checkLatencies, checkPackets, checkTarget, packetLength } from './fitness.js';
import { HORIZON, type Result, ResultsInFlight } from './results-in-flight.js';

const parameters = { scheduler, issueWidth: issueWidth(8, 'The most ops in a packet.'), labels };

export const vliw = defineCore({
  name: 'vliw',
  summary: 'A VLIW with exposed latencies and no interlocks, on statically scheduled code',
  parameters,
  width: { parameter: 'issueWidth' },
  needs: SCHEDULED_NEEDS,
  create(options, services, { statistics }) {
    const model = { exposesLatencies: true, issueWidth: options.issueWidth, fetchCycles: 0, maxDelayCount: 0 };
    const parts = new ScheduledParts(services, options.scheduler, model, statistics);
    return parts.assemble(new VliwCore(options, parts, services, statistics));
  },
});

const NO_REDIRECT = -1;

/** @onePerMachine */
class VliwCore implements ScheduledLogic {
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

  constructor(
    options: ValuesOf<typeof parameters>,
    private readonly parts: ScheduledParts,
    services: Pick<ScheduledServices, 'units' | 'written'>,
    statistics: Statistics,
  ) {
    this.latencies = scheduledLatencies(services.units);
    this.branchLatency = this.latencies[OperationClass.Jump];
    checkTarget(parts.code.target, options.issueWidth, services.units);
    checkLatencies(services.written?.latencies ?? [], this.latencies);
    checkPackets(parts.code, options.issueWidth);
    this.results = new ResultsInFlight(parts.hart.values, parts.datapath, ({ op, register }) =>
      this.reject(op as Op, `its result lands on ${opRegisterName(register, parts.hart)} together with another`),
    );
    this.loads = parts.window.records.map(() => undefined);
    this.packetSizes = statistics.histogram('packetSizes', options.issueWidth);
    statistics.gauge('packets', () => this.packets);
    statistics.gauge('nopCycles', () => this.nopCycles);
    statistics.gauge('frozenCycles', () => Math.max(parts.lastCycle - this.packets - this.nopCycles, 0));
    // The first packet is as far from issue as a branch's target is. Totals leave that out.
    statistics.constant('fillCycles', this.branchLatency);
    this.stages = labelStages({ allocate: 'issue', start: 'execute', end: 'execute', write: 'write' }, options.labels);
  }

  timeAfter(): number {
    return this.time;
  }

  step(cycle: number): Wait {
    const wait = this.issuePacket(cycle);
    if (this.parts.waits.log.active) this.explain(wait, cycle);
    return wait;
  }

  /** Nothing waits once it has issued. The cycles before a packet in which none did are told as a wait of its first carrier. */
  private explain(wait: Wait, cycle: number): void {
    const { waits, code, stopper } = this.parts;
    const isLateFetch = wait === Wait.InstructionMiss || wait === Wait.Fetch || wait === Wait.Serialising;
    if (this.index < this.packetEnd && stopper === undefined) {
      waits.refused(code.at(this.index), wait, cycle);
    } else if (waits.lastCycle === cycle || isLateFetch) {
      waits.pending.release(cycle);
    } else if (wait === Wait.DataMiss) {
      const load = this.lateLoad(cycle);
      waits.pending.hold(Before.Allocate, load?.missDelay === 0 ? Wait.MemoryOrder : wait, cycle).name(load);
    } else {
      waits.pending.hold(Before.Allocate, Wait.Schedule, cycle);
    }
  }

  /** The load whose value is due and has not come. */
  private lateLoad(cycle: number): InFlight | undefined {
    const { window } = this.parts;
    // A result's place is used again, so it is the youngest load with it that has it now.
    for (let sequence = window.tail - 1; sequence >= window.head; sequence--) {
      const record = window.at(sequence);
      const load = record.route === Route.Load ? this.loads[record.slot] : undefined;
      if (load !== undefined && load.readyCycle > cycle && this.results.isDue(load, this.time)) return record;
    }
    return undefined;
  }

  private issuePacket(cycle: number): Wait {
    if (this.index >= this.packetEnd) {
      const wait = this.beginCycle(cycle);
      if (wait !== Wait.None) return wait;
    }
    const { code } = this.parts;
    for (; this.index < this.packetEnd; this.index++) {
      if (!this.issue(code.at(this.index), cycle)) return this.parts.admission.refusal;
      if (this.parts.stopper !== undefined) return Wait.Serialising;
    }
    return this.endCycle(cycle);
  }

  /** Lands what is due and fetches the packet. Returns what keeps it from issuing, if anything does. */
  private beginCycle(cycle: number): Wait {
    const { port } = this.parts;
    const { results, redirects, time } = this;
    const ready = results.readyCycle(time);
    if (ready > cycle) return this.parts.loop.until(ready, Wait.DataMiss);
    results.land(time);
    const target = redirects[time & (HORIZON - 1)];
    if (target !== NO_REDIRECT) {
      redirects[time & (HORIZON - 1)] = NO_REDIRECT;
      this.index = this.packetEnd = target;
      this.idleCycles = 0;
    }
    if (this.idleCycles === 0) {
      if (cycle < port.readyCycle) return this.parts.loop.until(port.readyCycle, this.lateness);
      const { code } = this.parts;
      const length = packetLength(code, this.index);
      this.lateness = Wait.InstructionMiss;
      if (!port.read(this.index, length, cycle)) return this.parts.loop.until(port.readyCycle, this.lateness);
      this.packetEnd = this.index + length;
      const first = code.at(this.index);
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
    return this.parts.loop.until(
      cycle + 1,
      this.results.count === 0 && this.time <= this.lastTransfer ? Wait.Branch : Wait.Operand,
    );
  }

  /** Returns false if the op must wait, and the core with it. */
  private issue(op: Op, cycle: number): boolean {
    const { time } = this;
    const verdict = this.parts.admission.judge(op, cycle);
    if (verdict === Verdict.Refused) return false;
    if (verdict === Verdict.Trap) return true;
    if (op.kind === OpKind.Barrier) {
      if (verdict === Verdict.Run) this.parts.stopAt(op, cycle, cycle + 1);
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
    const { datapath } = this.parts;
    const { time } = this;
    const record = op.carries ? timed(this.parts.open(op.instruction, cycle), unit, cycle, latency) : undefined;
    const result = op.destination === 0 ? undefined : this.results.post(op, op.destination, time + latency);
    const flags = datapath.execute(op, result === undefined ? datapath.discard : result.slot, record);
    if (result !== undefined) result.note = flags;
    if (!op.branches) return;
    const taken = datapath.redirects(op);
    this.parts.counts.countBranch(op, taken);
    if (!taken) return;
    if (this.lastTransfer === time + this.branchLatency) this.reject(op, 'another branch is taken in the same packet');
    this.lastTransfer = time + this.branchLatency;
    this.redirects[this.lastTransfer & (HORIZON - 1)] =
      op.kind === OpKind.IndirectJump ? this.parts.code.entryOf(datapath.jumpAddress) : this.parts.code.targetOf(op);
  }

  private access(op: Op, unit: number, latency: number, cycle: number): void {
    const { hart } = this.parts;
    const { results, time } = this;
    const record = this.parts.takeAccess(op, cycle);
    record.unit = unit;
    record.startCycle = cycle;
    const load = op.destination === 0 ? undefined : results.post(op, op.destination, time + latency);
    if (load !== undefined) {
      load.readyCycle = someday(cycle);
      load.note = record.address;
    }
    this.loads[record.slot] = load;
    if (op.fused !== undefined) {
      const step = timed(this.parts.open(op.fused, cycle), unit, cycle, 1);
      hart.compute(op.fused, this.parts.datapath.base + op.source1, 0, 0, step.result);
      hart.values.copy(step.result, results.post(op, op.fused.destination, time + 1).slot);
    }
    this.parts.execution.startAccess(record, latency);
  }

  accessEnds(access: InFlight, lastCycle: number): void {
    access.endCycle = access.writeCycle = lastCycle;
    const load = this.loads[access.slot];
    if (load === undefined) return;
    load.readyCycle = lastCycle + 1;
    this.parts.hart.values.copy(access.result, load.slot);
  }

  /** The unit that the op names, or else the first that is free. */
  private placementOf(op: Op): Placement {
    const placements = this.parts.units.placements[op.operationClass];
    if (op.unit !== '' && op.unitChoice === UNRESOLVED) this.findNamedUnit(op);
    const placement = op.unit === '' ? freePlacement(placements, this.time) : placements[op.unitChoice];
    if (placement === undefined || placement.unit.freeCycle > this.time)
      this.reject(op, op.unit === '' ? 'every unit that could take it is busy' : `${op.unit} is busy`);
    return placement;
  }

  /** @cold */
  private findNamedUnit(op: Op): void {
    op.unitChoice = this.parts.units.placements[op.operationClass].findIndex(
      ({ unit }) =>
        unit.name === op.unit || unit.group === op.unit || (unit.numberless && op.unit.startsWith(unit.group)),
    );
    if (op.unitChoice < 0) this.reject(op, `no unit called ${op.unit} serves ${nameOfClass(op.operationClass)}`);
  }

  private reject(op: Op, reason: string): never {
    throw new TagbusError(
      `The schedule is wrong in cycle ${this.parts.loop.now}, at op ${this.parts.code.ops.indexOf(op)}, "${formatOp(op, this.parts.hart)}": ${reason}.`,
    );
  }

  restart(index: number, cycle: number): void {
    // The machine has drained, so time has passed for all that was in flight.
    do {
      this.results.land(this.time);
      this.redirects[this.time++ & (HORIZON - 1)] = NO_REDIRECT;
    } while (this.results.count > 0 || this.time <= this.lastTransfer);
    for (const unit of this.parts.units.units) unit.freeCycle = 0;
    this.index = this.packetEnd = index;
    this.idleCycles = 0;
    this.lateness = Wait.Serialising;
    this.parts.port.redirect(cycle === 0 ? this.parts.loop.firstCycle : cycle + this.branchLatency);
  }

  tables(): Table[] {
    const { hart } = this.parts;
    const { time, index } = this;
    const { code } = this.parts;
    const isIdle = this.idleCycles > 0 || index >= code.length;
    const next = isIdle ? [] : code.ops.slice(index, index + packetLength(code, index));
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

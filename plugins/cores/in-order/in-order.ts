/**
 * An in-order pipeline of any width, from the five stages of Hennessy and Patterson to a dual-issue core. Instructions
 * start in program order; the first that cannot start holds up all behind it, and every hazard is settled there, so
 * nothing waits once it has started. Long operations and misses may finish out of order.
 *
 * An instruction's fault is known as it starts, and nothing starts behind it. So traps are precise with nothing to undo.
 *
 * A cycle is modelled from the start of execution: the instructions that spent the last cycle in the issue stage
 * start now, and then the front end moves up behind them.
 */
import { type Channel, countOf, TagbusError, UNLIMITED } from '../../../kernel/index.js';
import {
  BranchKind,
  defineCore,
  type InFlight,
  isAccess,
  isKnown,
  NEVER,
  Phase,
  type Resource,
  Route,
  runsAlone,
  someday,
  sourceOf,
  type StageLabels,
  type Table,
  Wait,
} from '../../contracts/index.js';
import {
  BypassNetwork,
  CORE_NEEDS,
  type CoreCapabilities,
  type CoreLogic,
  CoreParts,
  firstFreeCycle,
  freePlacement,
  labelStages,
  LOOKAHEAD,
  occupy,
  type Placement,
  Reservations,
} from '../../parts/index.js';
import { type Hazards, InOrderExplainer } from './explainer.js';
import { type InOrderOptions, parameters } from './parameters.js';
import { pipelineTable } from './tables.js';

export const inOrder = defineCore({
  name: 'inorder',
  summary: 'A pipeline that starts instructions in program order, at any width',
  parameters,
  width: { parameter: 'issueWidth', proportional: ['writePorts', 'commitWidth'] },
  needs: CORE_NEEDS,
  create(options, services, { statistics }) {
    const shape = {
      firstCycle: options.firstCycle,
      depth: options.frontEnd,
      width: options.issueWidth,
      lockstep: options.grouping === 'lockstep',
      serialTailCycles: 1 + (options.memoryStage ? 1 : 0) + (options.commitWidth === undefined ? 0 : 1),
    };
    const parts = new CoreParts(services, shape, statistics);
    return parts.assemble(new InOrderPipeline(options, parts));
  },
});

/** Cycles from a branch's last execute cycle to the fetch of the right path. ID comes before execution. */
const RESOLVE_DELAY = { ID: 0, EX: 1, MEM: 2 };
const NO_ACCESS = -1;

/** @onePerMachine */
export class InOrderPipeline implements CoreLogic, Hazards {
  readonly stages: StageLabels;
  readonly capabilities: CoreCapabilities;
  readonly explainer: InOrderExplainer;

  private readonly bypass: BypassNetwork;
  private readonly writePorts: Reservations | undefined;
  private readonly resolution: Channel;
  /** 1 if there is a MEM stage, else 0. */
  private readonly memoryStages: number;
  private readonly branchDelay: number;
  private readonly jumpDelay: number;
  /** Nothing starts before this cycle, while a miss freezes the pipeline or a faulting access drains it. */
  private frozenUntil = 0;
  /** The load or store in the issue stage that the memory unit already knows, by `id`. */
  private presented = NO_ACCESS;
  /** By slot: the unit that an access holds until its miss is over. */
  private readonly heldUnits: (Placement | undefined)[];

  constructor(
    private readonly options: InOrderOptions,
    private readonly parts: CoreParts,
  ) {
    if (
      !options.memoryStage &&
      (options.memStageShared || options.branchResolve === 'MEM' || options.jumpResolve === 'MEM')
    ) {
      throw new TagbusError('memStageShared and resolving in MEM need a MEM stage. Set memoryStage: true.');
    }
    this.memoryStages = options.memoryStage ? 1 : 0;
    // An access starts only after every older branch has; the few on a wrong path are squashed before they commit.
    this.capabilities = {
      pauses: true,
      writesEarly: options.storeWrite === 'execute',
      trapRegisters: { restores: true, finishesAllocated: true, save: (to) => parts.hart.values.copyRegisters(0, to) },
    };
    this.branchDelay = RESOLVE_DELAY[options.branchResolve];
    this.jumpDelay = RESOLVE_DELAY[options.jumpResolve ?? options.branchResolve];
    const ports = Math.min(countOf(options.writePorts), options.memStageShared ? options.issueWidth : UNLIMITED);
    this.writePorts = ports === UNLIMITED ? undefined : new Reservations(ports);
    this.bypass = new BypassNetwork(parts.window);
    this.explainer = new InOrderExplainer(parts, this, options.memStageShared);
    this.heldUnits = parts.window.records.map(() => undefined);
    this.resolution = parts.loop.scheduler.channel(Phase.Finish, (ticket) => {
      const branch = parts.window.redeem(ticket);
      if (branch !== undefined) parts.recovery.resolve(branch, parts.loop.now);
      parts.loop.resume();
    });
    this.stages = labelStages(
      {
        fetch: 'fetch',
        decode: options.frontEnd > 0 && 'decode',
        allocate: 'issue',
        start: 'execute',
        end: 'execute',
        memory: options.memoryStage && 'memory',
        write: 'write',
        commit: options.commitWidth !== undefined && 'commit',
      },
      options.labels,
    );
  }

  step(cycle: number): void {
    const { intake } = this.parts;
    intake.stalls.charge(this.issueGroup(cycle), cycle);
    // Registers are written in the first half of a cycle, in time for a predictor that reads one.
    this.retireFinished(cycle);
    if (this.parts.loop.finished) return;
    intake.advance(cycle);
    intake.refill(cycle);
  }

  private issueGroup(cycle: number): Wait {
    for (let count = 0; count < this.options.issueWidth; count++) {
      const record = this.parts.intake.next;
      if (record === undefined) return Wait.Fetch;
      if (runsAlone(record.route)) {
        return this.parts.serial.start(record, cycle - 1, cycle);
      }
      const wait = this.tryStart(record, cycle);
      if (wait !== Wait.None) return this.parts.intake.refuse(record, wait, cycle);
      this.parts.loop.runIn(cycle + 1);
    }
    return Wait.None;
  }

  /** Starts the instruction, or returns the hazard that stops it. */
  private tryStart(record: InFlight, cycle: number): Wait {
    const { window } = this.parts;
    const { bypass } = this;
    const { instruction, route } = record;
    if (cycle < this.frozenUntil) return this.parts.loop.until(this.frozenUntil, Wait.DataMiss);
    if (window.allocated - window.head >= LOOKAHEAD) return Wait.ReorderBuffer;

    const placements = this.parts.units.placements[instruction.operationClass];
    const placement = freePlacement(placements, cycle);
    const latency = (placement ?? placements[0]).latency;
    const early = this.cyclesEarly(record);
    const late = this.cyclesLate(record, latency);
    let ready = Math.max(bypass.readyCycle(instruction.source1), bypass.readyCycle(instruction.source2) - late) + early;
    if (instruction.source3 !== 0) ready = Math.max(ready, bypass.readyCycle(instruction.source3));
    if (ready > cycle) return this.parts.loop.until(ready, Wait.Operand);

    const writeCycle = this.writeCycleOf(cycle, cycle + latency - 1);
    const older = bypass.writers.writerOf(instruction.destination);
    if (older !== undefined) {
      const clear = this.clearOfOlderWriter(older, writeCycle - cycle);
      if (clear > cycle) return this.parts.loop.until(clear, Wait.WriteAfterWrite);
    }
    if (placement === undefined) return this.parts.loop.until(firstFreeCycle(placements), Wait.Unit);
    if (this.writePorts !== undefined && this.writePorts.freeIn(writeCycle) === 0)
      return this.parts.loop.until(cycle + 1, Wait.Bus);

    const source1 = bypass.sourceOf(instruction.source1, cycle);
    const source2 = bypass.sourceOf(instruction.source2, cycle + late);
    if (this.parts.traps.faults(record)) {
      // It passes down the pipeline, and does nothing.
    } else if (isAccess(route)) {
      const wait = this.present(record, source1, source2);
      // The write port, which is tested first, may be taken in any of the cycles that follow.
      if (wait !== Wait.None) return this.writePorts === undefined ? wait : this.parts.loop.until(cycle + 1, wait);
    } else if (route === Route.Compute) {
      const source3 = instruction.source3 === 0 ? 0 : bypass.sourceOf(instruction.source3, cycle);
      this.parts.execution.compute(record, source1, source2, source3);
    } else {
      this.parts.execution.branch(record, source1, source2);
    }
    this.writePorts?.book(writeCycle);
    if (this.writePorts !== undefined && this.parts.waits.active) this.explainer.writers.add(record, writeCycle);
    this.launch(record, placement, cycle);
    return Wait.None;
  }

  /** Forwarding reaches a branch in ID a cycle before execution, and a store's data in MEM after it. */
  private cyclesEarly(record: InFlight): number {
    return record.route === Route.Control && this.options.forwarding && this.resolveDelay(record) === 0 ? 1 : 0;
  }

  private cyclesLate({ route }: InFlight, latency: number): number {
    return route === Route.Store && this.options.forwarding ? this.memoryStages * latency : 0;
  }

  readyCycleOf(record: InFlight, operand: number, latency: number): number {
    const late = operand === 1 ? this.cyclesLate(record, latency) : 0;
    return this.bypass.readyCycle(sourceOf(record, operand)) + this.cyclesEarly(record) - late;
  }

  /** Hands a load or store to the memory unit, once, and asks whether it may go. */
  private present(record: InFlight, base: number, data: number): Wait {
    const { memory } = this.parts;
    if (this.presented !== record.id) {
      if (!memory.canAllocate(record)) return Wait.MemoryQueue;
      this.presented = record.id;
      memory.allocate(record);
      if (this.parts.execution.formAddress(record, base) && record.route === Route.Store) {
        this.parts.execution.giveData(record, data);
      }
    }
    return record.faulted || memory.mayAccess(record) ? Wait.None : Wait.MemoryOrder;
  }

  private launch(record: InFlight, placement: Placement, cycle: number): void {
    this.parts.intake.admit(record, cycle, cycle - 1);
    this.bypass.writers.add(record);
    occupy(placement, cycle);
    if (this.parts.waits.active) this.parts.waits.uses(record, placement.unit);
    record.unit = placement.unit.index;
    record.startCycle = cycle;
    if (isAccess(record.route) && !record.faulted) {
      this.bypass.setReady(record, someday(cycle));
      if (this.options.freezeOnMiss) this.frozenUntil = someday(cycle);
      if (placement.blocking) placement.unit.freeCycle = someday(cycle);
      this.heldUnits[record.slot] = placement.blocking ? placement : undefined;
      this.parts.execution.startAccess(record, placement.latency);
      return;
    }
    this.finishAt(record, cycle + placement.latency - 1);
    if (record.faulted) this.frozenUntil = someday(cycle);
    else if (record.route === Route.Control && (record.mispredicted || this.parts.frontEnd.trainsAtResolve)) {
      const delay = this.resolveDelay(record);
      if (delay === 0) this.parts.recovery.resolve(record, cycle);
      else this.resolution.at(record.endCycle + delay, record.ticket);
    }
  }

  accessEnds(access: InFlight, lastCycle: number): void {
    this.finishAt(access, lastCycle);
    if (this.options.freezeOnMiss)
      this.frozenUntil = access.missDelay > 0 ? access.startCycle + access.missDelay + 1 : 0;
    this.releaseUnit(access, lastCycle + 1);
  }

  private finishAt(record: InFlight, endCycle: number): void {
    const { forwarding, writeBeforeRead } = this.options;
    record.endCycle = endCycle;
    record.writeCycle = this.writeCycleOf(record.startCycle, endCycle);
    if (this.memoryStages > 0) record.memoryCycle = record.writeCycle - 1;
    const forwarded = endCycle + 1 + (record.route === Route.Load ? this.memoryStages : 0);
    this.bypass.setReady(record, forwarding ? forwarded : record.writeCycle + (writeBeforeRead ? 1 : 2));
  }

  writeCycleOf(startCycle: number, endCycle: number): number {
    return Math.max(endCycle + 1, startCycle + this.options.executeStages) + this.memoryStages;
  }

  /** The first cycle in which a second writer, `cyclesToWrite` from its write, may start. */
  private clearOfOlderWriter(older: InFlight, cyclesToWrite: number): number {
    const { waw } = this.options;
    if (waw === 'none') return 0;
    if (older.writeCycle === NEVER) return someday(older.startCycle);
    if (waw === 'order') return older.writeCycle + 1 - cyclesToWrite;
    return waw === 'execute' ? older.endCycle + 1 : this.bypass.readyCycle(older.instruction.destination);
  }

  private resolveDelay(branch: InFlight): number {
    return branch.instruction.branchKind === BranchKind.Conditional ? this.branchDelay : this.jumpDelay;
  }

  private retireFinished(cycle: number): void {
    const { retirement } = this.parts;
    const { commitWidth } = this.options;
    for (let count = 0; ; count++) {
      const record = retirement.oldest;
      if (record === undefined || record.writeCycle === NEVER) return;
      const retireCycle =
        commitWidth === undefined
          ? record.writeCycle
          : Math.max(record.writeCycle + 1, count < commitWidth ? 0 : cycle + 1);
      if (retireCycle > cycle) return this.parts.loop.runIn(retireCycle);
      if (commitWidth !== undefined) record.commitCycle = cycle;
      this.bypass.retire(record);
      if (!retirement.retire(record, cycle)) return;
    }
  }

  discard(record: InFlight): void {
    this.bypass.remove(record);
    // Only the youngest instruction can be holding the pipeline with no end in sight.
    if (!isKnown(this.frozenUntil, this.parts.loop.now)) this.frozenUntil = 0;
    this.releaseUnit(record, this.parts.loop.now);
  }

  private releaseUnit(access: InFlight, cycle: number): void {
    const held = this.heldUnits[access.slot];
    if (held !== undefined) held.unit.freeCycle = cycle;
    this.heldUnits[access.slot] = undefined;
  }

  ranAlone(record: InFlight, cycle: number): void {
    if (this.memoryStages > 0) record.memoryCycle = record.writeCycle++;
    if (this.options.commitWidth !== undefined) record.commitCycle = cycle;
  }

  waitOf(record: InFlight): Wait {
    return record.missDelay > 0 ? Wait.DataMiss : Wait.Unit;
  }

  /** The pipeline's table takes in the front end's stages. */
  resources(): Resource[] {
    const { writePorts } = this;
    if (writePorts === undefined) return [];
    const usedBy = ({ startCycle, route }: InFlight): number => (startCycle === NEVER || runsAlone(route) ? 0 : 1);
    return [{ kind: 'buses', name: 'writePorts', count: writePorts.capacity, usedBy }];
  }

  tables(cycle: number): Table[] {
    const { hart, window, units, frontEnd } = this.parts;
    const view = { hart, window, units: units.units, labels: this.stages, delivered: frontEnd.delivered };
    return [...frontEnd.tables().filter(({ name }) => name !== 'frontEnd'), pipelineTable(view, cycle)];
  }
}

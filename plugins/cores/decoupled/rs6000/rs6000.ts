/**
 * The IBM RS/6000 and its prototype AMERICA (Grohoski, Machine Organization of the IBM RISC System/6000 Processor, 1990):
 * three in-order units with no reorder buffer and no predictor.
 *
 * - The branch unit dispatches two instructions a cycle and keeps branches to itself, so they take no slot. Behind an
 *   undecided branch it dispatches the fall-through path, which is cancelled before it executes if the branch is taken.
 * - Two cycles after dispatch, instructions pass the fixed-point unit's execute stage and the floating-point unit's remap
 *   stage in lock step: two a cycle, of which one may need the fixed-point unit. That is where accesses fault.
 * - After that, floating-point work cannot be cancelled and may lag far behind.
 *
 * RISC-V has no condition register, so the producer of a branch's operand stands for its compare.
 */
import { type Counter, definePlugin, type Statistics } from '../../../../kernel/index.js';
import { CORE, type StageLabels } from '../../../contracts/core.js';
import type { InFlight } from '../../../contracts/in-flight.js';
import { BranchKind, OperationClass, Route } from '../../../contracts/instruction.js';
import type { Table } from '../../../contracts/tables.js';
import { NEVER } from '../../../contracts/time.js';
import { Wait } from '../../../contracts/waits.js';
import { engineNeeds, type EngineServices, LOOKAHEAD } from '../../shared/engine.js';
import { labelStages } from '../../shared/parameters.js';
import { firstFreeCycle, freePlacement, occupy } from '../../shared/unit-pool.js';
import { DecoupledEngine } from '../decoupled-engine.js';
import { isBackward, isIndexBranch } from '../idioms.js';
import { isFloat } from '../integer-operands.js';
import { Ring } from '../ring.js';
import { FloatingPointUnit } from './floating-point-unit.js';
import { parameters, type Rs6000Options } from './parameters.js';
import { rs6000Tables } from './tables.js';

export const rs6000 = definePlugin({
  kind: CORE,
  name: 'rs6000',
  summary: 'Decoupled in-order branch, fixed-point and floating-point units, with renaming of loads alone',
  parameters,
  needs: engineNeeds,
  create: (options, services, { statistics }) => new Rs6000(options, services, statistics),
});

const FETCH_WIDTH = 4;
const DISPATCH_WIDTH = 2;
/** Cycles from dispatch to the execute and remap stage. */
const TO_EXECUTE = 2;

/** @onePerMachine */
export class Rs6000 extends DecoupledEngine {
  readonly stages: StageLabels;
  readonly writesEarly = false;
  readonly floats: FloatingPointUnit;

  /** Dispatched instructions that have not passed the execute and remap stage. */
  private readonly buffered: Ring<InFlight>;
  private undecided: InFlight | undefined = undefined;
  /** The access at the head of the buffers that the memory unit already knows, by `id`. */
  private presented = NEVER;
  private readonly cancelled: Counter;

  constructor(
    readonly options: Rs6000Options,
    services: EngineServices,
    statistics: Statistics,
  ) {
    super(
      services,
      { firstCycle: options.firstCycle, depth: 1, width: FETCH_WIDTH, entries: LOOKAHEAD, serialTailCycles: 1 },
      statistics,
    );
    this.buffered = new Ring(options.unitBuffers);
    this.floats = new FloatingPointUnit(this);
    this.cancelled = statistics.counter('cancelledDispatches');
    this.stages = labelStages(
      {
        fetch: 'fetch',
        allocate: 'dispatch',
        read: 'FPD',
        start: 'execute',
        end: 'execute',
        memory: 'store',
        write: 'write',
      },
      options.labels,
    );
  }

  protected step(cycle: number): void {
    const { frontEnd } = this;
    this.decide(cycle, this.options.branchCycles - 1, true);
    this.floats.step(cycle);
    this.executeAndRemap(cycle);
    const moved = frontEnd.advance(cycle);
    this.stalls.charge(this.dispatchGroup(cycle), cycle);
    // AMERICA sends a compare's result to the branch unit in time for the same cycle's fetch.
    if (this.options.branchCycles === 0) this.decide(cycle, -1, true);
    if (frontEnd.refill(cycle) || moved) this.runIn(cycle + 1);
    this.retireFinished(cycle);
  }

  private dispatchGroup(cycle: number): Wait {
    const { window, frontEnd } = this;
    for (let slots = DISPATCH_WIDTH; ;) {
      if (window.allocated >= frontEnd.delivered) return slots === 0 ? Wait.None : Wait.Fetch;
      const record = window.at(window.allocated);
      const ownedByBranchUnit = record.route === Route.Control || this.isCount(record);
      if (slots === 0 && !ownedByBranchUnit) return Wait.None;
      if (record.route >= Route.Serial) return this.startAlone(record, cycle, cycle + TO_EXECUTE);
      const wait = this.obstacleToDispatch(record, ownedByBranchUnit);
      if (wait !== Wait.None) return this.refuse(record, wait, cycle);
      this.integers.lookUp(record);
      const counts =
        ownedByBranchUnit && record.route === Route.Compute && this.integers.readyCycle(record, 0) <= cycle;
      if (record.route !== Route.Control && !counts) {
        if (slots === 0) return Wait.None;
        if (this.buffered.isFull) return this.refuse(record, Wait.Station, cycle);
        this.buffered.push(record);
        slots--;
      }
      this.dispatch(record, cycle);
      if (counts) {
        this.executeInteger(record, cycle, 1);
        // The count register is the branch unit's own, so the branch need not wait for it.
        this.integers.setReady(record, cycle - this.options.branchCycles);
      } else if (record.route === Route.Control) {
        this.undecided = record;
        this.decide(cycle, this.options.branchCycles - 1, false);
      }
    }
  }

  private obstacleToDispatch(record: InFlight, ownedByBranchUnit: boolean): Wait {
    const { undecided, window } = this;
    if (undecided !== undefined && (ownedByBranchUnit || undecided.instruction.branchKind !== BranchKind.Conditional))
      return Wait.Branch;
    if (window.allocated - window.head >= LOOKAHEAD) return Wait.ReorderBuffer;
    return record.route >= Route.Load && !this.memory.canAllocate(record) ? Wait.MemoryQueue : Wait.None;
  }

  private isCount({ instruction, route }: InFlight): boolean {
    if (
      !this.options.countLoopIdiom ||
      route !== Route.Compute ||
      instruction.operationClass !== OperationClass.Increment
    )
      return false;
    const branch = this.hart.decode(instruction.fallThrough);
    return isIndexBranch(instruction, branch) && isBackward(branch);
  }

  /** Resolves the undecided branch, if its operands have been usable for `delay` cycles. It was `guessed` if dispatch left it undecided. */
  private decide(cycle: number, delay: number, guessed: boolean): void {
    const branch = this.undecided;
    if (branch === undefined) return;
    if (!this.reached(Math.max(this.conditionCycle(branch, 0), this.conditionCycle(branch, 1)) + delay, cycle)) {
      branch.startWait = Wait.Operand;
      return;
    }
    this.undecided = undefined;
    this.executeInteger(branch, cycle, 1);
    branch.startDelay = cycle - branch.allocateCycle;
    if (branch.mispredicted) {
      if (guessed) this.recover(branch, cycle);
      else this.redirect(branch, cycle);
    }
    this.frontEnd.resolved(branch);
  }

  /** A floating-point compare tells the branch unit a cycle before it tells the fixed-point unit. */
  private conditionCycle(branch: InFlight, operand: 0 | 1): number {
    const producer = this.integers.producerOf(branch, operand);
    const early = producer !== undefined && isFloat(producer.instruction.source1) ? 1 : 0;
    return this.integers.readyCycle(branch, operand) - early;
  }

  private executeAndRemap(cycle: number): void {
    let fixedPointFree = true;
    for (let count = 0; count < DISPATCH_WIDTH; count++) {
      const record = this.buffered.oldest;
      if (record === undefined || !this.reached(record.allocateCycle + TO_EXECUTE, cycle)) return;
      const isArithmetic = record.route === Route.Compute && isFloat(record.instruction.source1);
      let wait = Wait.Issue;
      if (this.undecided !== undefined && this.undecided.sequence < record.sequence) wait = Wait.Branch;
      else if (isArithmetic) wait = this.floats.decodeQueue.isFull ? Wait.Station : Wait.None;
      else if (fixedPointFree) wait = this.tryFixedPoint(record, cycle);
      if (wait !== Wait.None) {
        record.startWait = wait;
        return;
      }
      record.startDelay = cycle - record.allocateCycle - TO_EXECUTE;
      if (record.startDelay > 0) record.startWait ||= Wait.Issue;
      if (isArithmetic) this.floats.remapArithmetic(record, cycle);
      else fixedPointFree = false;
      this.buffered.shift();
      this.runIn(cycle + 1);
    }
  }

  private tryFixedPoint(record: InFlight, cycle: number): Wait {
    const { floats } = this;
    const { instruction, route } = record;
    const loadsFloat = isFloat(instruction.destination);
    const storesFloat = isFloat(instruction.source2);
    if (!this.reached(this.integers.bothReadyCycle(record), cycle)) return Wait.Operand;
    if (loadsFloat && floats.freeList.length === 0) return Wait.RenameRegister;
    if (storesFloat && (floats.storeQueue.isFull || (this.options.storesDecode && floats.decodeQueue.isFull)))
      return Wait.Station;
    // A move to a floating-point register travels as a load does.
    const placements = this.units.placements[loadsFloat ? OperationClass.FloatLoad : instruction.operationClass];
    const placement = freePlacement(placements, cycle);
    if (placement === undefined) {
      this.runIn(firstFreeCycle(placements));
      return Wait.Unit;
    }
    if (route !== Route.Compute && !(this.present(record) && (storesFloat || this.memory.mayAccess(record))))
      return Wait.MemoryOrder;

    occupy(placement, cycle);
    record.unit = placement.unit.index;
    record.startCycle = cycle;
    if (loadsFloat) floats.remapLoad(record, cycle);
    if (storesFloat) {
      floats.remapStore(record, cycle);
    } else if (route !== Route.Compute) {
      this.startAccess(record, placement.latency);
    } else {
      this.executeInteger(record, cycle, placement.latency);
      if (loadsFloat) floats.deliver(record, record.endCycle);
    }
    return Wait.None;
  }

  /** Gives the memory unit an address, and integer data, once. An access that faults stays here until it is the oldest. */
  private present(record: InFlight): boolean {
    if (this.presented !== record.id) {
      this.presented = record.id;
      if (
        this.formAddress(record, this.integers.sourceOf(record, 0)) &&
        record.instruction.operationClass === OperationClass.IntegerStore
      ) {
        this.values.copy(this.integers.sourceOf(record, 1), record.operands + 1);
        this.memory.storeData(record);
      }
    }
    return !record.faulted;
  }

  done(access: InFlight, lastCycle: number): void {
    access.endCycle = lastCycle;
    access.writeCycle = lastCycle + 1;
    if (access.route === Route.Load) {
      this.hart.finishLoad(access.instruction, access.result);
      if (isFloat(access.instruction.destination)) this.floats.deliver(access, lastCycle);
      else this.integers.setReady(access, lastCycle + 1);
    }
    this.resume();
  }

  protected isOver({ writeCycle }: InFlight, cycle: number): boolean {
    return writeCycle !== NEVER && this.reached(writeCycle, cycle);
  }

  protected override discard(record: InFlight): void {
    this.cancelled.value++;
    this.integers.remove(record);
    this.buffered.withdraw(record);
    if (this.undecided === record) this.undecided = undefined;
  }

  protected override afterSerial(): void {
    this.reloadRegisters();
  }

  override reloadRegisters(): void {
    this.floats.reload();
  }

  protected ownTables(): Table[] {
    return rs6000Tables(this);
  }
}

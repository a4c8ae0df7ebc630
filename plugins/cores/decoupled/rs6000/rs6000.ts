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
 * So traps are precise. Nothing behind a faulting instruction passes that stage, and what the branch unit has done beyond
 * it, to a link or count register, is taken back, as the chip does from its backup stacks. An interrupt stops dispatch and
 * lets the rest drain.
 *
 * RISC-V has no condition register, so the producer of a branch's operand stands for its compare.
 */
import { type Counter, type Statistics } from '../../../../kernel/index.js';
import {
  Before,
  BranchKind,
  defineCore,
  type InFlight,
  isAccess,
  NEVER,
  OperationClass,
  Route,
  runsAlone,
  type Slot,
  type StageLabels,
  type Table,
  Wait,
} from '../../../contracts/index.js';
import {
  CORE_NEEDS,
  type CoreCapabilities,
  type CoreLogic,
  CoreParts,
  firstFreeCycle,
  freePlacement,
  labelStages,
  LOOKAHEAD,
  occupy,
  Ring,
} from '../../../parts/index.js';
import { isBackward, isIndexBranch } from '../idioms.js';
import { isFloat } from '../integer-operands.js';
import { IntegerUnit, waitOf } from '../integer-unit.js';
import { Rs6000Explainer } from './explainer.js';
import { FloatingPointUnit } from './floating-point-unit.js';
import { parameters, type Rs6000Options } from './parameters.js';
import { rs6000Tables } from './tables.js';

const FETCH_WIDTH = 4;
const DISPATCH_WIDTH = 2;

export const rs6000 = defineCore({
  name: 'rs6000',
  summary: 'Decoupled in-order branch, fixed-point and floating-point units, with renaming of loads alone',
  parameters,
  width: DISPATCH_WIDTH,
  needs: CORE_NEEDS,
  create(options, services, { statistics }) {
    const parts = new CoreParts(services, { firstCycle: options.firstCycle, depth: 1, width: FETCH_WIDTH }, statistics);
    return parts.assemble(new Rs6000(options, parts, statistics));
  },
});

/** Cycles from dispatch to the execute and remap stage. */
const TO_EXECUTE = 2;

/** @onePerMachine */
class Rs6000 implements CoreLogic {
  readonly stages: StageLabels;
  /** Work behind an undecided branch waits before it can change anything, so no access is speculative. */
  readonly capabilities: CoreCapabilities;
  readonly waitOf = waitOf;
  readonly explainer: Rs6000Explainer;

  private readonly integers: IntegerUnit;
  private readonly floats: FloatingPointUnit;
  /** Dispatched instructions that have not passed the execute and remap stage. */
  private readonly buffered: Ring<InFlight>;
  private undecided: InFlight | undefined = undefined;
  /** The access at the head of the buffers that the memory unit already knows, by `id`. */
  private presented = NEVER;
  private readonly cancelled: Counter;

  constructor(
    private readonly options: Rs6000Options,
    private readonly parts: CoreParts,
    statistics: Statistics,
  ) {
    this.integers = new IntegerUnit(parts);
    this.buffered = new Ring(options.unitBuffers, parts.window.records[0]);
    this.explainer = new Rs6000Explainer(parts, this.integers, this.buffered);
    this.floats = new FloatingPointUnit(options, parts, this.integers, this.explainer);
    const save = (to: Slot): void => {
      parts.hart.values.copyRegisters(0, to);
      this.floats.save(to);
    };
    this.capabilities = { pauses: true, trapRegisters: { restores: true, finishesAllocated: true, save } };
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

  step(cycle: number): void {
    const { intake } = this.parts;
    this.decide(cycle, this.options.branchCycles - 1, true);
    this.floats.step(cycle);
    this.executeAndRemap(cycle);
    intake.advance(cycle);
    intake.stalls.charge(this.dispatchGroup(cycle), cycle);
    // AMERICA sends a compare's result to the branch unit in time for the same cycle's fetch.
    if (this.options.branchCycles === 0) this.decide(cycle, -1, true);
    intake.refill(cycle);
    this.parts.retirement.retireWritten(cycle);
  }

  private dispatchGroup(cycle: number): Wait {
    for (let slots = DISPATCH_WIDTH; ;) {
      const record = this.parts.intake.next;
      if (record === undefined) return slots === 0 ? Wait.None : Wait.Fetch;
      const ownedByBranchUnit = record.route === Route.Control || this.isCount(record);
      if (slots === 0 && !ownedByBranchUnit) return Wait.None;
      if (runsAlone(record.route)) return this.parts.serial.start(record, cycle, cycle + TO_EXECUTE);
      const wait = this.obstacleToDispatch(record, ownedByBranchUnit);
      if (wait !== Wait.None) return this.parts.intake.refuse(record, wait, cycle);
      this.integers.lookUp(record);
      const counts =
        ownedByBranchUnit &&
        record.route === Route.Compute &&
        this.integers.readyCycle(record, 0) <= cycle &&
        !this.parts.traps.faults(record);
      if (record.route !== Route.Control && !counts) {
        if (slots === 0) return Wait.None;
        if (this.buffered.isFull) return this.parts.intake.refuse(record, Wait.Station, cycle);
        this.buffered.push(record);
        slots--;
      }
      this.integers.dispatch(record, cycle);
      if (counts) {
        this.integers.execute(record, cycle, 1);
        // The count register is the branch unit's own, so the branch need not wait for it.
        this.integers.setReady(record, cycle - this.options.branchCycles);
      } else if (record.route === Route.Control) {
        this.undecided = record;
        this.decide(cycle, this.options.branchCycles - 1, false);
      }
    }
  }

  private obstacleToDispatch(record: InFlight, ownedByBranchUnit: boolean): Wait {
    const { window } = this.parts;
    const { undecided } = this;
    if (undecided !== undefined && (ownedByBranchUnit || undecided.instruction.branchKind !== BranchKind.Conditional))
      return Wait.Branch;
    if (window.allocated - window.head >= LOOKAHEAD) return Wait.ReorderBuffer;
    return isAccess(record.route) && !this.parts.memory.canAllocate(record) ? Wait.MemoryQueue : Wait.None;
  }

  private isCount({ instruction, route }: InFlight): boolean {
    if (
      !this.options.countLoopIdiom ||
      route !== Route.Compute ||
      instruction.operationClass !== OperationClass.Increment
    )
      return false;
    const branch = this.parts.hart.decode(instruction.fallThrough);
    return isIndexBranch(instruction, branch) && isBackward(branch);
  }

  /** Resolves the undecided branch, if its operands have been usable for `delay` cycles. It was `guessed` if dispatch left it undecided. */
  private decide(cycle: number, delay: number, guessed: boolean): void {
    const branch = this.undecided;
    if (branch === undefined || this.parts.traps.faults(branch)) return;
    if (
      !this.parts.loop.reached(Math.max(this.conditionCycle(branch, 0), this.conditionCycle(branch, 1)) + delay, cycle)
    ) {
      branch.startWait = Wait.Operand;
      if (this.parts.waits.active) this.explainUndecided(branch, cycle, delay);
      return;
    }
    if (this.parts.waits.active) this.parts.waits.release(branch, cycle);
    this.undecided = undefined;
    this.integers.execute(branch, cycle, 1);
    branch.startDelay = cycle - branch.allocateCycle;
    if (branch.mispredicted) {
      if (guessed) this.parts.recovery.recover(branch, cycle);
      else this.parts.recovery.redirect(branch, cycle);
    }
    this.parts.frontEnd.resolved(branch);
  }

  private explainUndecided(branch: InFlight, cycle: number, delay: number): void {
    const hold = this.parts.waits.hold(branch, Before.Start, Wait.Operand, cycle);
    if (this.conditionCycle(branch, 0) + delay > cycle) hold.addOperand(branch, 0);
    if (this.conditionCycle(branch, 1) + delay > cycle) hold.addOperand(branch, 1);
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
      if (record === undefined || !this.parts.loop.reached(record.allocateCycle + TO_EXECUTE, cycle)) return;
      const isArithmetic = record.route === Route.Compute && isFloat(record.instruction.source1);
      let wait = Wait.Issue;
      if (this.undecided !== undefined && this.undecided.sequence < record.sequence) wait = Wait.Branch;
      else if (this.parts.traps.faults(record)) wait = Wait.Serialising;
      else if (isArithmetic) wait = this.floats.decodeQueue.isFull ? Wait.Station : Wait.None;
      else if (fixedPointFree) wait = this.tryFixedPoint(record, cycle);
      if (wait !== Wait.None) {
        record.startWait = wait;
        if (this.parts.waits.active) this.explainer.refusedToRemap(record, wait, this.floats, cycle);
        return;
      }
      if (this.parts.waits.active) this.explainer.remapped(record, record.allocateCycle + TO_EXECUTE, cycle);
      record.startDelay = cycle - record.allocateCycle - TO_EXECUTE;
      if (record.startDelay > 0) record.startWait ||= Wait.Issue;
      if (isArithmetic) this.floats.remapArithmetic(record, cycle);
      else fixedPointFree = false;
      this.buffered.shift();
      this.parts.loop.runIn(cycle + 1);
    }
  }

  private tryFixedPoint(record: InFlight, cycle: number): Wait {
    const { floats } = this;
    const { instruction, route } = record;
    const loadsFloat = isFloat(instruction.destination);
    const storesFloat = isFloat(instruction.source2);
    if (!this.parts.loop.reached(this.integers.bothReadyCycle(record), cycle)) return Wait.Operand;
    if (loadsFloat && floats.freeList.length === 0) return Wait.RenameRegister;
    if (storesFloat && (floats.storeQueue.isFull || (this.options.storesDecode && floats.decodeQueue.isFull)))
      return Wait.Station;
    // A move to a floating-point register travels as a load does.
    const placements = this.parts.units.placements[loadsFloat ? OperationClass.FloatLoad : instruction.operationClass];
    const placement = freePlacement(placements, cycle);
    if (placement === undefined) {
      this.parts.loop.runIn(firstFreeCycle(placements));
      return Wait.Unit;
    }
    if (route !== Route.Compute && !(this.present(record) && (storesFloat || this.parts.memory.mayAccess(record))))
      return Wait.MemoryOrder;

    occupy(placement, cycle);
    if (this.parts.waits.active) this.parts.waits.uses(record, placement.unit);
    record.unit = placement.unit.index;
    record.startCycle = cycle;
    if (loadsFloat) floats.remapLoad(record, cycle);
    if (storesFloat) {
      floats.remapStore(record, cycle);
    } else if (route !== Route.Compute) {
      this.parts.execution.startAccess(record, placement.latency);
    } else {
      this.integers.execute(record, cycle, placement.latency);
      if (loadsFloat) floats.deliver(record, record.endCycle);
    }
    return Wait.None;
  }

  /** Gives the memory unit an address, and integer data, once. An access that faults stays here until it is the oldest. */
  private present(record: InFlight): boolean {
    if (this.presented !== record.id) {
      this.presented = record.id;
      if (
        this.parts.execution.formAddress(record, this.integers.sourceOf(record, 0)) &&
        record.instruction.operationClass === OperationClass.IntegerStore
      ) {
        this.parts.execution.giveData(record, this.integers.sourceOf(record, 1));
      }
    }
    return !record.faulted;
  }

  accessEnds(access: InFlight, lastCycle: number): void {
    access.endCycle = lastCycle;
    access.writeCycle = lastCycle + 1;
    if (access.route === Route.Load) {
      if (isFloat(access.instruction.destination)) this.floats.deliver(access, lastCycle);
      else this.integers.setReady(access, lastCycle + 1);
    }
  }

  discard(record: InFlight): void {
    this.cancelled.value++;
    this.integers.remove(record);
    this.buffered.withdraw(record);
    if (this.undecided === record) this.undecided = undefined;
  }

  reloadRegisters(): void {
    this.floats.reload();
  }

  tables(): Table[] {
    return [...this.parts.frontEnd.tables(), ...rs6000Tables(this.parts.hart, this.floats)];
  }
}

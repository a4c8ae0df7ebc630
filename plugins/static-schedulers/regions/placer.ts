/**
 * Places a region's instructions, in source order, each in the first cycle that has its operands and a unit. One that
 * could work before its carrier is allowed to is *hoisted*: a speculative helper computes into a fresh scratch register,
 * which later ops read, and a move carries the value. The two machines differ in how early a carrier may go.
 */
import {
  type Address,
  BOOLEAN_COUNT,
  counts,
  FIRST_BOOLEAN,
  FIRST_SCRATCH,
  type Guard,
  type Instruction,
  Op,
  OP_REGISTER_COUNT,
  OperationClass,
  OpKind,
  REGISTER_COUNT,
  type SymbolicAccess,
} from '../../contracts/index.js';
import type { Steps } from './parameters.js';
import type { Region } from './region.js';
import { ReservationTable, type Resources } from './reservation-table.js';
import {
  aimed,
  branchOn,
  type ExitStep,
  instructionsOf,
  isFloat,
  jumpTo,
  opOf,
  type PlainStep,
  reads,
  type Step,
} from './steps.js';

export abstract class Placer {
  protected readonly ops: Op[] = [];
  protected readonly table: ReservationTable;
  /** By register: the first cycle in which its latest value can be read, and the last in which it is read so far. */
  protected readonly readyCycles = counts(OP_REGISTER_COUNT, 0);
  protected readonly readCycles = counts(OP_REGISTER_COUNT, 0);
  /** For each RISC-V register, where its value is to be had first: itself, or a scratch register. */
  protected readonly holders = Array.from({ length: REGISTER_COUNT }, (_, register) => register);
  /** The cycle of the latest carrier, in all and for each instruction. */
  protected lastCarrier = 0;
  protected readonly carriedIn = new Map<Address, number>();
  /** No helper goes before this cycle. */
  protected helperFloor = 0;
  /** The steps that are still to be placed. */
  protected readonly remaining: Step[];

  private readonly stores: { access: SymbolicAccess; cycle: number }[] = [];
  private scratchUsed = 0;
  private booleansUsed = 0;
  /** Where its numbering of both starts. Regions that fill one another's delays clash less if they start apart. */
  private readonly rotation: number;

  constructor(
    private readonly region: Region,
    protected readonly resources: Resources,
    protected readonly options: Steps,
  ) {
    this.table = new ReservationTable(resources);
    this.remaining = [...region.steps];
    const isCopied = resources.target.exposesLatencies ? options.fillFromTargets : options.fillSideExits;
    this.rotation = isCopied ? Math.imul(region.entry, 0x9e3779b1) >>> 27 : 0;
  }

  /** The first cycle for an op that changes the program's state, whatever its operands. */
  protected abstract carrierFloor(op: Op): number;
  /** Places a branch or jump that leaves the region, or a barrier. */
  protected abstract leave(op: Op): void;

  /** The ops by cycle, and within a cycle in the order of their placing. */
  place(): Op[] {
    const { steps, next } = this.region;
    for (let step = this.remaining.shift(); step !== undefined; step = this.remaining.shift()) this.placeStep(step);
    if (next !== undefined) this.leave(jumpTo(next, steps[steps.length - 1].instruction));
    return this.ops.sort((a, b) => a.cycle - b.cycle);
  }

  private placeStep(step: Step): void {
    const { instruction } = step;
    if (step.kind === 'plain') {
      this.placePlain(step, undefined, []);
    } else if (step.kind === 'exit') {
      this.placeExit(step);
    } else if (step.kind === 'converted') {
      const compare = this.compareOf(instruction);
      this.carry(compare);
      const before = [...this.holders];
      for (const [way, arm] of step.arms.entries()) {
        const guard = { register: compare.destination, sense: way === 1 };
        arm.forEach((each, index) => this.placePlain(each, guard, arm.slice(index + 1)));
        Object.assign(this.holders, before);
      }
      // Past the guards, a scratch copy may be of a value that was never written.
      for (const { instruction: each } of step.arms.flat()) this.holders[each.destination] = each.destination;
    } else {
      const { target } = step;
      const op =
        target === undefined
          ? this.lower(instruction)
          : new Op(step.kind === 'followed' ? OpKind.Link : OpKind.Jump, instruction).with({
              destination: instruction.destination,
              target,
            });
      if (step.kind === 'followed') this.carry(op);
      else this.leave(op);
      this.holders[op.destination] = op.destination;
    }
  }

  protected placeExit(step: ExitStep): void {
    const compare = this.compareOf(step.instruction).with({ carries: false, speculative: true });
    this.put(compare, this.helperCycle(compare, 0));
    this.leave(aimed(branchOn(compare), step));
  }

  private placePlain(step: PlainStep, guard: Guard | undefined, sameGuard: readonly Step[]): void {
    const { instruction, access } = step;
    const { destination } = instruction;
    const op = this.reading(opOf(instruction));
    const from = access !== undefined && op.kind === OpKind.Load ? this.afterStores(access) : 0;
    if (guard !== undefined) op.guards = [guard];
    if (this.mayHoist(op, sameGuard)) {
      const scratch = FIRST_SCRATCH + ((this.rotation + this.scratchUsed) % this.options.scratchRegisters);
      const helper = op.with({ carries: false, speculative: true, guards: [], destination: scratch });
      const cycle = this.helperCycle(helper, from);
      if (cycle < Math.max(this.carrierFloor(op), this.operandsReady(op))) {
        this.put(helper, cycle);
        this.carry(new Op(OpKind.Move, instruction).with({ source1: scratch, destination, guards: op.guards }));
        this.holders[destination] = scratch;
        this.scratchUsed++;
        return;
      }
    }
    this.carry(op, from);
    this.holders[destination] = destination;
    if (access !== undefined && op.kind === OpKind.Store) this.stores.push({ access, cycle: op.cycle });
  }

  /** What would keep a unit stays, and so does what nothing would gain by. */
  private mayHoist(op: Op, sameGuard: readonly Step[]): boolean {
    const { options, resources } = this;
    if (!options.hoist || op.destination === 0 || op.operationClass === OperationClass.Divide) return false;
    if (isFloat(op) && !options.hoistFloats) return false;
    if (this.scratchUsed === options.scratchRegisters || resources.intervalOf(op) > 1) return false;
    if (resources.latencyOf(op) > 1) return true;
    for (const instruction of instructionsOf(op.guards.length > 0 ? sameGuard : this.remaining)) {
      if (reads(instruction, op.destination)) return true;
      if (instruction.destination === op.destination) break;
    }
    return false;
  }

  private afterStores(load: SymbolicAccess): number {
    const { aliasAnalysis } = this.options;
    return this.stores.findLast(({ access }) => !aliasAnalysis.areDisjoint(access, load))?.cycle ?? 0;
  }

  private compareOf(branch: Instruction): Op {
    const destination = FIRST_BOOLEAN + ((this.rotation + ++this.booleansUsed) % BOOLEAN_COUNT);
    return this.lower(branch, OpKind.Compare).with({ destination });
  }

  /** An instruction's op, reading each operand where it is first to be had. */
  protected lower(instruction: Instruction, kind?: OpKind): Op {
    return this.reading(Op.of(instruction, kind));
  }

  private reading(op: Op): Op {
    op.source1 = this.holders[op.source1];
    op.source2 = this.holders[op.source2];
    op.source3 = this.holders[op.source3];
    return op;
  }

  protected operandsReady({ source1, source2, source3, guards }: Op): number {
    const ready = this.readyCycles;
    return guards.reduce(
      (cycle, { register }) => Math.max(cycle, ready[register]),
      Math.max(ready[source1], ready[source2], ready[source3]),
    );
  }

  protected helperCycle(op: Op, from: number): number {
    return this.table.firstRoom(op, Math.max(from, this.helperFloor, this.operandsReady(op)));
  }

  protected carry(op: Op, from = 0): void {
    this.put(op, this.table.firstRoom(op, Math.max(from, this.carrierFloor(op), this.operandsReady(op))));
  }

  protected put(op: Op, cycle: number): void {
    op.cycle = cycle;
    this.ops.push(op);
    if (op.kind !== OpKind.Barrier) this.table.book(op, cycle);
    for (const source of [op.source1, op.source2, op.source3])
      this.readCycles[source] = Math.max(this.readCycles[source], cycle);
    if (op.destination !== 0) {
      const older = op.guards.length > 0 ? this.readyCycles[op.destination] : 0;
      this.readyCycles[op.destination] = Math.max(older, cycle + this.resources.latencyOf(op));
    }
    if (op.carries) {
      this.lastCarrier = Math.max(this.lastCarrier, cycle);
      this.carriedIn.set(op.instruction.pc, cycle);
    }
  }
}

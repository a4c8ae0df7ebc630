/**
 * Code for the VLIW, where nothing interlocks. Carriers go in any order that their dependences allow. An exit issues so
 * that all before it have landed when its target starts, and what comes from beyond it but issues sooner than that is
 * guarded on the exit not being taken.
 */
import { type Guard, type Instruction, Op, OperationClass, OpKind } from '../../contracts/index.js';
import { type Departure, fillFromTarget } from './packet-fill.js';
import { Placer } from './placer.js';
import { aimed, type ExitStep, instructionsOf, postIncrementOf } from './steps.js';

interface Exit {
  /** The cycle in which its target would issue. */
  readonly transferCycle: number;
  /** Holds if it is not taken. Without one, nothing from beyond the exit may issue in its delay. */
  readonly stays: Guard | undefined;
}

export class PacketPlacer extends Placer {
  /** The cycles that the region takes if no side exit is taken. */
  lengthCycles = 0;
  private readonly exits: Exit[] = [];
  private readonly departures: Departure[] = [];
  /** The first cycle by which everything placed has landed and left its unit. */
  private settledCycle = 0;
  private zeroTest: Guard | undefined = undefined;

  /** The packets as they stand. Those before `cycle` are whole, and only the first op of the next is there. */
  packetsBefore(cycle: number): Op[] {
    const ops = intoPackets(this.ops.map((op) => op.with({})).sort(byCycle), this.lengthCycles);
    return ops.filter((op) => op.cycle < cycle || (op.cycle === cycle && !op.parallel));
  }

  /** Call it after `place`. `codeAt` gives the packets where a branch goes, or undefined for this region's own. */
  filled(codeAt: (branch: Op) => readonly Op[] | undefined): Op[] {
    for (const departure of this.departures) {
      // Filling changes nothing before the cycle of the branch.
      const target = codeAt(departure.branch) ?? this.packetsBefore(departure.branch.cycle);
      fillFromTarget(departure, target, this.ops, this.table, this.resources);
    }
    return this.ops.sort(byCycle);
  }

  protected carrierFloor(op: Op): number {
    let floor = Math.max(
      op.kind === OpKind.Store ? this.lastCarrier : 0,
      this.options.mode === 'none' ? this.helperFloor : 0,
      this.writeFloor(op.instruction, op.destination, this.resources.latencyOf(op)),
      op.fused === undefined ? 0 : this.writeFloor(op.fused, op.fused.destination, 1),
    );
    for (const { transferCycle, stays } of this.exits)
      floor = Math.max(floor, stays === undefined ? transferCycle : this.readyCycles[stays.register]);
    return floor;
  }

  /** A result must land after the last read of the old value, and after that value did. */
  private writeFloor({ pc }: Instruction, register: number, latency: number): number {
    const lastUse = register === 0 ? 0 : Math.max(this.readCycles[register], this.readyCycles[register]);
    return Math.max(this.carriedIn.get(pc) ?? 0, lastUse + 1 - latency);
  }

  /** A helper has no guard, so it must not be on its way when an exit's target starts to use the scratch registers. */
  protected override helperCycle(op: Op, from: number): number {
    const latency = this.resources.latencyOf(op);
    const cycle = super.helperCycle(op, from);
    const crossed = this.exits.find(({ transferCycle }) => cycle < transferCycle && transferCycle < cycle + latency);
    return crossed === undefined ? cycle : this.helperCycle(op, crossed.transferCycle);
  }

  protected override carry(op: Op, from = 0): void {
    if (this.options.fusePostIncrement && op.kind !== OpKind.Move && op.guards.length === 0) {
      const index = postIncrementOf(op.instruction, this.remaining);
      if (index !== undefined) op.fused = this.remaining.splice(index, 1)[0].instruction;
    }
    super.carry(op, from);
    op.guards = [...this.pendingAt(op.cycle), ...op.guards];
  }

  /** The terms that hold unless an exit is known to be on its way. */
  private pendingAt(cycle: number): Guard[] {
    return this.exits.flatMap(({ transferCycle, stays }) =>
      stays && this.readyCycles[stays.register] <= cycle && cycle < transferCycle ? [stays] : [],
    );
  }

  protected override put(op: Op, cycle: number): void {
    super.put(op, cycle);
    if (!op.carries && !op.branches && this.options.fillFromTargets) op.guards = this.pendingAt(cycle);
    const { resources } = this;
    this.settledCycle = Math.max(this.settledCycle, cycle + resources.settlingOf(op));
    if (this.options.mode === 'none') this.helperFloor = cycle + 1;
    if (op.fused !== undefined) {
      const { destination, pc } = op.fused;
      this.holders[destination] = destination;
      this.readyCycles[destination] = cycle + 1;
      this.carriedIn.set(pc, cycle);
    }
  }

  /** A test for zero needs no compare, if the register will still say the same when it is wanted as a guard. */
  protected override placeExit(step: ExitStep): void {
    const { zeroTest, instruction } = step;
    if (zeroTest === undefined) return super.placeExit(step);
    const register = this.holders[zeroTest.register];
    const rewritten = [...instructionsOf(this.remaining)].some(({ destination }) => destination === register);
    if (rewritten && this.options.fill !== 'none') return super.placeExit(step);
    this.zeroTest = { register, sense: zeroTest.sense };
    this.leave(aimed(this.lower(instruction), step));
  }

  protected leave(op: Op): void {
    const { options } = this;
    if (op.kind === OpKind.Barrier) {
      this.put(op, Math.max(this.settledCycle, this.lengthCycles));
      this.lengthCycles = op.cycle + 1;
      return;
    }
    const delay = this.resources.latencies[OperationClass.Jump];
    this.carry(op, Math.max(this.settledCycle, this.lengthCycles) - delay);
    this.lengthCycles = op.cycle + delay;
    const taken = op.kind === OpKind.Branch ? { register: op.source1, sense: true } : this.zeroTest;
    const stays = taken && options.fill !== 'none' ? { ...taken, sense: taken.sense !== op.sense } : undefined;
    const earlier = this.exits.flatMap((exit) =>
      exit.stays && exit.transferCycle > op.cycle ? [{ ...exit.stays, until: exit.transferCycle }] : [],
    );
    this.exits.push({ transferCycle: this.lengthCycles, stays });
    if (op.kind === OpKind.Jump) this.departures.push({ branch: op, taken: earlier });
    else if (stays && op.kind !== OpKind.IndirectJump)
      this.departures.push({
        branch: op,
        taken: [...earlier, { ...stays, sense: !stays.sense, until: this.lengthCycles }],
      });
    if (!options.speculate) this.helperFloor = options.fill === 'none' ? this.lengthCycles : op.cycle;
  }
}

const byCycle = (a: Op, b: Op): number => a.cycle - b.cycle;

/** Marks the packets in ops that are sorted by cycle, and pads with NOPs. No NOP spans a cycle that `isTarget`. */
export function intoPackets(
  placed: readonly Op[],
  lengthCycles: number,
  isTarget: (cycle: number) => boolean = () => false,
): Op[] {
  const ops: Op[] = [];
  let cycle = 0;
  const idleUntil = (end: number): void => {
    for (; cycle < end; cycle++) {
      const previous = ops.at(-1);
      if (previous?.kind === OpKind.Nop && !isTarget(cycle)) previous.count++;
      else ops.push(new Op(OpKind.Nop, placed[0].instruction).with({ carries: false, count: 1, cycle }));
    }
  };
  for (const op of placed) {
    idleUntil(op.cycle);
    op.parallel = op.cycle < cycle;
    ops.push(op);
    cycle = op.cycle + 1;
  }
  idleUntil(lengthCycles);
  return ops;
}

/**
 * Code for HSP. It has no group marks: the order of its ops alone gives it its meaning, so it is right on any model,
 * and fastest on the one that it was placed for. Delay regions follow Collins (1993), section 9.3.
 */
import {
  type Address,
  BranchKind,
  FIRST_BOOLEAN,
  type Hart,
  Op,
  OpKind,
  Route,
  runsAlone,
  type TargetModel,
  type Translation,
} from '../../contracts/index.js';
import { Placer } from './placer.js';
import { branchOn } from './steps.js';

/** Carriers stay in source order, but for a return, which may go ahead of those that fill its delay. */
export class SequentialPlacer extends Placer {
  private lastExit = 0;

  protected carrierFloor(): number {
    return this.lastCarrier;
  }

  protected leave(op: Op): void {
    if (op.kind === OpKind.IndirectJump && op.destination === 0 && this.options.moveReturns) {
      const floor = Math.max(this.lastExit, this.carriedIn.get(op.instruction.pc) ?? 0, this.operandsReady(op));
      this.put(op, this.table.firstRoom(op, Math.max(floor, this.lastCarrier - this.resources.target.fetchCycles)));
    } else if (op.kind === OpKind.Barrier) {
      this.put(op, this.lastCarrier);
    } else {
      this.carry(op);
    }
    this.lastExit = op.cycle;
    if (!this.options.speculate) this.helperFloor = op.cycle;
  }

  override place(): Op[] {
    const ops = super.place();
    const index = ops.findIndex(({ kind }) => kind === OpKind.IndirectJump);
    if (index >= 0) {
      const [jump] = ops.splice(index, 1);
      jump.count = Math.min(ops.length - index, this.resources.target.maxDelayCount);
      ops.splice(ops.length - jump.count, 0, jump);
    }
    return ops;
  }
}

/**
 * Puts behind each chosen branch a copy of the first cycles of its target, guarded on the branch being taken, and aims
 * the branch past the originals. `codeAt` gives the unfilled code where a branch goes.
 */
export function fillDelays(
  ops: readonly Op[],
  codeAt: (branch: Op) => readonly Op[],
  isChosen: (index: number) => boolean,
  { fetchCycles, maxDelayCount }: TargetModel,
): Op[] {
  return ops.flatMap((op, index) => {
    const direct = op.kind === OpKind.Branch || op.kind === OpKind.Jump;
    if (!direct || !isChosen(index)) return [op];
    const taken = op.kind === OpKind.Branch ? [{ register: op.source1, sense: op.sense }] : [];
    const copies: Op[] = [];
    const target = codeAt(op);
    for (const original of target) {
      if (original.controlsIssue || original.cycle > fetchCycles || copies.length === maxDelayCount) break;
      if (original.destination === taken[0]?.register) break;
      const guards = [...taken, ...original.guards];
      copies.push(original.with({ guards, cycle: op.cycle + original.cycle, executions: 0 }));
    }
    return [op.with({ count: copies.length, offset: op.offset + copies.length }), ...copies];
  });
}

/**
 * Unscheduled code: the instructions from `pc` in address order, with each conditional branch split into a compare and
 * a branch. It ends with the first jump or barrier at or after `through`.
 */
export function lowerInOrder(hart: Hart, pc: Address, through: Address): Translation {
  const ops: Op[] = [];
  const entries = new Map<Address, number>();
  for (let instruction = hart.decode(pc); ; instruction = hart.decode(instruction.fallThrough)) {
    entries.set(instruction.pc, ops.length);
    if (instruction.branchKind === BranchKind.Conditional) {
      const compare = Op.of(instruction, OpKind.Compare).with({ carries: false, destination: FIRST_BOOLEAN + 1 });
      ops.push(compare, branchOn(compare));
      continue;
    }
    ops.push(Op.of(instruction));
    const stops = instruction.route === Route.Control || runsAlone(instruction.route);
    if (stops && instruction.pc >>> 0 >= through >>> 0) return { ops, entries };
  }
}

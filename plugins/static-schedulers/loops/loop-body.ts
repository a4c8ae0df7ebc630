/** One trip round a loop, as a flat list. Branches that stay in the loop have become conditions, and the rest exits. */
import {
  type Address,
  Calculation,
  type Hart,
  type Instruction,
  Op,
  OP_REGISTER_COUNT,
  OpKind,
} from '../../contracts/index.js';
import { type ExitStep, isStep, opOf, type Step } from '../regions/steps.js';
import type { LoopStep } from './forks.js';

/** The member runs only if this converted branch goes this way. */
export interface Condition {
  readonly compare: Member;
  readonly taken: boolean;
}

export interface Member {
  /** The op that would do its work in the program's own registers. For a branch, the compare. */
  readonly op: Op;
  readonly condition?: Condition;
  readonly exit?: ExitStep;
  /**
   * It is no instruction, but a helper that takes a step which both arms of this branch take, without waiting for the
   * branch. It comes before the arms, and its result stands for the register after them.
   */
  readonly joins?: Member;
  /** It is no instruction, but a helper that copies a value for this load of the next iteration. */
  readonly forwardsTo?: Member;
  /** It is no instruction, but an exit that is taken, before `access`, if that might meet any of `others`. */
  readonly checked?: { readonly access: Member; readonly others: readonly Member[] };
}

export interface LoopBody {
  readonly head: Address;
  readonly members: readonly Member[];
}

export function loopBodyOf(head: Address, steps: readonly LoopStep[], hart: Hart): LoopBody {
  const members: Member[] = [];
  const add = (step: LoopStep, condition?: Condition): void => {
    const { instruction } = step;
    if (step.kind === 'exit' && condition === undefined) {
      members.push({ op: Op.of(instruction, OpKind.Compare), exit: step });
    } else if (step.kind === 'exit') {
      // One compare is chained to the condition, and its result then to the exit before.
      const name = OP_REGISTER_COUNT + members.length;
      const own = helping(Op.of(instruction, OpKind.Compare)).with({
        destination: name,
        otherwise: !step.leavesIfTaken,
      });
      const test = helping(new Op(OpKind.Calculate, instruction, Calculation.And)).with({
        source1: name,
        source2: name,
      });
      members.push({ op: own, condition }, { op: test, condition, exit: step });
    } else if (step.kind === 'converted' || step.kind === 'fork') {
      const compare = { op: Op.of(instruction, OpKind.Compare) };
      const common = commonSteps(step.arms, hart).map((each) => ({ op: helping(Op.of(each)), joins: compare }));
      members.push(compare, ...common);
      for (const [way, arm] of step.arms.entries()) {
        const own = { compare, taken: way === 1 };
        for (const each of arm) add(each, own);
      }
    } else {
      members.push({ op: opOf(instruction, step.kind === 'followed' ? step.target : undefined), condition });
    }
  };
  for (const step of steps) add(step);
  return { head, members };
}

export function helping(op: Op): Op {
  return op.with({ carries: false, speculative: true });
}

/** The steps of a register that both arms take alike, and that are all that either does to it. */
function commonSteps(arms: readonly (readonly Step[])[], hart: Hart): Instruction[] {
  const [first, second] = arms.map((arm) => arm.map(({ instruction }) => instruction));
  return first.filter((step) => {
    const [own, other] = [first, second].map((arm) =>
      arm.filter(({ destination }) => destination === step.destination),
    );
    if (!isStep(step) || own.length !== 1 || other.length !== 1 || !isStep(other[0])) return false;
    return hart.spell(other[0], []) === hart.spell(step, []);
  });
}

/** Something in the iteration `distance` away from the one that is being spoken of. */
export interface Neighbour<T> {
  readonly item: T;
  readonly distance: number;
}

/** Among items in program order: the last before a place, which may be in the iteration before. */
export function lastBefore<T extends { index: number }>(items: readonly T[], index: number): Neighbour<T> | undefined {
  const item = items.findLast((each) => each.index < index);
  return item ? { item, distance: 0 } : items.length > 0 ? { item: items[items.length - 1], distance: 1 } : undefined;
}

/** The first after a place, which may be in the next iteration. */
export function firstAfter<T extends { index: number }>(items: readonly T[], index: number): Neighbour<T> | undefined {
  const item = items.find((each) => each.index > index);
  return item ? { item, distance: 0 } : items.length > 0 ? { item: items[0], distance: 1 } : undefined;
}

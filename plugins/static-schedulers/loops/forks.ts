/**
 * If-conversion for loops, which can afford more than a region. A *fork* is a branch whose ways meet again in the loop or
 * at its head. Its arms may be long and may have exits of their own, as when a compiler has copied the loop's end into both.
 */
import type { Address, Instruction } from '../../contracts/index.js';
import type { BranchOdds } from '../regions/branch-odds.js';
import type { RegionFormer } from '../regions/region.js';
import { type ExitStep, isPlainJump, leavingTo, type Step, successorOf } from '../regions/steps.js';

export interface Fork {
  readonly kind: 'fork';
  readonly instruction: Instruction;
  /** What runs if the branch is not taken, and if it is. */
  readonly arms: readonly (readonly Step[])[];
}

export type LoopStep = Step | Fork;

const MAX_ARM_INSTRUCTIONS = 12;
/** A way that a profile found to be rarer than this stays an exit. */
const LEAST_ODDS = 0.05;

/** The path round a loop, with its exits made into forks where they can be. */
export function withForks(head: Address, path: readonly Step[], former: RegionFormer, odds: BranchOdds): LoopStep[] {
  const steps: LoopStep[] = [];
  for (let index = 0; index < path.length; index++) {
    const step = path[index];
    const isCommon = step.kind === 'exit' && index < path.length - 1 && odds.ofLeaving(step) >= LEAST_ODDS;
    const arms = isCommon ? armsOf(step, path.slice(index + 1), head, former) : undefined;
    if (step.kind !== 'exit' || arms === undefined) {
      steps.push(step);
      continue;
    }
    steps.push({ kind: 'fork', instruction: step.instruction, arms: step.leavesIfTaken ? arms : arms.toReversed() });
    index += arms[0].length;
  }
  return steps;
}

export function unfolded(step: LoopStep): readonly Step[] {
  return step.kind === 'fork' ? step.arms.flat() : [step];
}

/** The arm along the rest of the path, and the one that leaves it. */
function armsOf(exit: ExitStep, rest: readonly Step[], head: Address, former: RegionFormer): Step[][] | undefined {
  const places = [...rest.map(({ instruction }) => instruction.pc), head];
  const other = former.pathFrom(leavingTo(exit), MAX_ARM_INSTRUCTIONS);
  const reached = [leavingTo(exit), ...other.map(successorOf)];
  const length = reached.findIndex((pc) => pc !== undefined && places.includes(pc));
  if (length < 0) return undefined;
  const arms = [rest.slice(0, places.indexOf(reached[length] as Address)), other.slice(0, length)];
  const isSimple = ({ kind, instruction }: Step): boolean =>
    kind === 'plain' || kind === 'exit' || (kind === 'followed' && isPlainJump(instruction));
  const exitsOf = (arm: Step[]): number => arm.filter(({ kind }) => kind === 'exit').length;
  return arms.every((arm) => arm.length <= MAX_ARM_INSTRUCTIONS && arm.every(isSimple) && exitsOf(arm) <= 1)
    ? arms
    : undefined;
}

/** Whether the way out at the end of a path comes straight back into the middle of it, which is then the true head. */
export function closesInside(
  path: readonly Step[],
  steps: readonly LoopStep[],
  former: RegionFormer,
  odds: BranchOdds,
): boolean {
  const closing = steps[steps.length - 1];
  if (closing.kind !== 'exit' || odds.ofLeaving(closing) < LEAST_ODDS) return false;
  const inside = path.slice(1).map(({ instruction }) => instruction.pc);
  const way = former.pathFrom(leavingTo(closing), MAX_ARM_INSTRUCTIONS).map(({ instruction }) => instruction.pc);
  const reentry = way.findIndex((pc) => inside.includes(pc));
  return reentry >= 0 && !way.slice(0, reentry).includes(path[0].instruction.pc);
}

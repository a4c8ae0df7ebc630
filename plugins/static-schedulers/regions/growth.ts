/**
 * Every step that copies code trades cycles of issue for instruction misses. These rules keep the copying to where
 * control is likely to go, and to loops that a cache can hold.
 */
import {
  type Address,
  BranchKind,
  type Hart,
  type Instruction,
  type Op,
  OpKind,
  Route,
} from '../../contracts/index.js';
import type { Context } from './context.js';
import { isBackward, isPlainJump } from './steps.js';

/** The least chance, from a region's entry, of getting to a place for the region to do each of these things there. */
export const LEAST_REACH = { goOn: 0.1, unroll: 0.3, inline: 0.4 };

/** A loop that spans no more than this is taken to stay in the cache, however it is scheduled. */
const SMALL_LOOP_BYTES = 1024;
/** With a profile, a side exit has its delay filled if it is taken at least this often. */
const LEAST_ODDS_TO_FILL = 0.1;

/** Says of each of a region's branches on HSP whether its delay is to be filled. */
export function worthFilling(
  region: { readonly entry: Address },
  ops: readonly Op[],
  { hart, options, odds }: Context,
): (index: number) => boolean {
  if (options.fill !== 'likely') return () => options.fill === 'all';
  const isSmall = options.fillSideExits && inSmallLoop(region.entry, hart);
  return (index) => {
    const { kind, instruction, sense } = ops[index];
    if (kind !== OpKind.Branch) return index === 0 || isSmall || !closesLoop(ops[index - 1]);
    if (!odds.isMeasured(instruction)) return isSmall || closesLoop(ops[index]);
    return (sense ? odds.ofTaking(instruction) : 1 - odds.ofTaking(instruction)) >= LEAST_ODDS_TO_FILL;
  };
}

function closesLoop({ kind, sense, instruction }: Op): boolean {
  return kind === OpKind.Branch && sense && isBackward(instruction);
}

function inSmallLoop(pc: Address, hart: Hart): boolean {
  return branchesAfter(pc, SMALL_LOOP_BYTES, hart).some(
    (branch) => branch.target >>> 0 <= pc >>> 0 && (branch.pc - branch.target) >>> 0 <= SMALL_LOOP_BYTES,
  );
}

/** The conditional branches and plain jumps in the bytes from an address on. */
export function branchesAfter(start: Address, bytes: number, hart: Hart): Instruction[] {
  const branches: Instruction[] = [];
  let instruction = hart.decode(start);
  while (instruction.route !== Route.End && (instruction.pc - start) >>> 0 < bytes) {
    if (instruction.branchKind === BranchKind.Conditional || isPlainJump(instruction)) branches.push(instruction);
    instruction = hart.decode(instruction.fallThrough);
  }
  return branches;
}

/** Finds the branches whose two ways meet again so soon that both can be issued, under opposite guards. */
import { type Address, type Hart, type Instruction, Route } from '../../contracts/index.js';
import { isBackward, isPlain, isPlainJump } from './steps.js';

export interface Hammock {
  /** What runs if the branch is not taken, and if it is. */
  readonly arms: readonly (readonly Instruction[])[];
  readonly join: Address;
}

/** Neither arm has more than `most` instructions. Without `twoArms` the branch must simply skip the first. */
export function hammockOf(branch: Instruction, hart: Hart, most: number, twoArms: boolean): Hammock | undefined {
  if (most === 0 || isBackward(branch)) return undefined;
  const untaken = wayFrom(branch.fallThrough, hart, most, twoArms);
  const taken = wayFrom(branch.target, hart, twoArms ? most : 0, twoArms);
  for (const [length, { pc }] of taken.entries()) {
    const meeting = untaken.findIndex((instruction) => instruction.pc === pc);
    if (meeting < 0) continue;
    const hammock = { arms: [untaken.slice(0, meeting), taken.slice(0, length)], join: pc };
    return twoArms ? withChosenLoad(hammock, hart) : hammock;
  }
  return undefined;
}

/**
 * A load at the join, from an address that the arms choose, is copied into both. The two copies can then start before
 * the branch is decided, as when a search of a tree fetches both children of a node.
 */
function withChosenLoad(hammock: Hammock, hart: Hart): Hammock {
  const load = hart.decode(hammock.join);
  const base = hammock.arms.flat().findLast(({ destination }) => destination === load.source1);
  if (load.route !== Route.Load || load.source1 === 0 || base?.route !== Route.Compute) return hammock;
  return { arms: hammock.arms.map((arm) => [...arm, load]), join: load.fallThrough };
}

/** The instructions that surely follow, as far as the first that cannot be in an arm. A jump ends an arm, and is free. */
function wayFrom(pc: Address, hart: Hart, most: number, mayJump: boolean): Instruction[] {
  const way = [hart.decode(pc)];
  while (way.length <= most && isPlain(way[way.length - 1])) way.push(hart.decode(way[way.length - 1].fallThrough));
  const last = way[way.length - 1];
  return mayJump && isPlainJump(last) ? [...way, hart.decode(last.target)] : way;
}

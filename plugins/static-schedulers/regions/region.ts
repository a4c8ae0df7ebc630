/**
 * Chooses what is scheduled together: one likely path, with a single entry and side exits. It is the superblock of Hwu
 * and others (1993), with short forward branches turned into guards.
 */
import { type Address, BOOLEAN_COUNT, BranchKind, type Hart, type Instruction, Route } from '../../contracts/index.js';
import type { BranchOdds } from './branch-odds.js';
import { LEAST_REACH } from './growth.js';
import { hammockOf } from './if-conversion.js';
import { KnownValues } from './known-values.js';
import type { Steps } from './parameters.js';
import { goesBack, instructionsOf, isPlain, type PlainStep, type Step, successorOf } from './steps.js';

export interface Region {
  readonly entry: Address;
  readonly steps: readonly Step[];
  /** Where the path goes on, unless it ends with a `last` step. */
  readonly next: Address | undefined;
  /** How many times the path passes its entry. */
  readonly iterations: number;
}

/** The longest loop that is seen whole, in instructions. */
export const MAX_LOOP_INSTRUCTIONS = 128;

export class RegionFormer {
  private readonly known: KnownValues;

  constructor(
    private readonly hart: Hart,
    private readonly options: Steps,
    private readonly odds: BranchOdds,
  ) {
    this.known = new KnownValues(hart);
  }

  /** The region ends before `stop`, if it gets there. */
  form(entry: Address, stop?: Address): Region {
    const { unroll, regionInstructions, limitGrowth } = this.options;
    const steps: Step[] = [];
    const visited = new Set<Address>();
    let next: Address | undefined = entry;
    let [instructions, compares, iterations, reach] = [0, 0, 1, 1];
    this.known.reset();
    while (next !== undefined && next !== stop) {
      if (instructions >= regionInstructions || compares >= BOOLEAN_COUNT - 1) {
        if (iterations === 1 && !visited.has(next)) next = cutAtLoopHead(steps) ?? next;
        break;
      }
      if (visited.has(next)) {
        // Only whole iterations are copied, so that the region closes on its own entry.
        const growth = (iterations + 1) / iterations;
        const fits = instructions * growth <= regionInstructions && compares * growth < BOOLEAN_COUNT;
        if (next !== entry || iterations === unroll || !fits) break;
        if (limitGrowth && reach < LEAST_REACH.unroll) break;
        iterations++;
        visited.clear();
      }
      if (limitGrowth && iterations === 1 && reach < LEAST_REACH.goOn) break;
      visited.add(next);
      let step = this.stepOf(this.hart.decode(next));
      if (limitGrowth && step.kind === 'followed' && step.instruction.isCall && reach < LEAST_REACH.inline)
        step = { ...step, kind: 'last' };
      steps.push(step);
      instructions += [...instructionsOf([step])].length;
      if (step.kind === 'exit' || step.kind === 'converted') compares++;
      if (step.kind === 'exit') reach *= 1 - this.odds.ofLeaving(step);
      next = successorOf(step);
    }
    // A closing loop branch is better taken than turned round and followed by a jump.
    const closing = steps[steps.length - 1];
    if (closing.kind === 'exit' && !closing.leavesIfTaken) {
      steps[steps.length - 1] = { ...closing, leavesIfTaken: true };
      next = closing.instruction.fallThrough;
    }
    return { entry, steps, next, iterations };
  }

  /** The likely path, until it ends, comes to a place for the second time, or has more than `most` instructions. */
  pathFrom(entry: Address, most: number): Step[] {
    const steps: Step[] = [];
    const visited = new Set<Address>();
    this.known.reset();
    let next: Address | undefined = entry;
    for (let instructions = 0; next !== undefined && !visited.has(next) && instructions <= most;) {
      const step = this.stepOf(this.hart.decode(next));
      steps.push(step);
      for (const { pc } of instructionsOf([step])) instructions = visited.add(pc).size;
      next = successorOf(step);
    }
    return steps;
  }

  private stepOf(instruction: Instruction): Step {
    const { known, options } = this;
    if (isPlain(instruction)) return this.plain(instruction, false);
    if (instruction.route !== Route.Control) return { kind: 'last', instruction, target: undefined };
    if (instruction.branchKind === BranchKind.Conditional) {
      const hammock = hammockOf(instruction, this.hart, options.ifConvert, options.convertElse);
      if (hammock !== undefined) {
        const arms = hammock.arms.map((arm) => arm.map((each) => this.plain(each, true)));
        return { kind: 'converted', instruction, arms, join: hammock.join };
      }
      const leavesIfTaken = !(options.followBranches && this.odds.ofTaking(instruction) > 0.5);
      return { kind: 'exit', instruction, leavesIfTaken, zeroTest: known.zeroTestOf(instruction) };
    }
    const target = instruction.branchKind === BranchKind.Direct ? instruction.target : known.targetOf(instruction);
    known.apply(instruction, false);
    if (target !== undefined && options.followJumps) return { kind: 'followed', instruction, target };
    return { kind: 'last', instruction, target };
  }

  private plain(instruction: Instruction, guarded: boolean): PlainStep {
    const access = this.known.accessOf(instruction);
    this.known.apply(instruction, guarded);
    return { kind: 'plain', instruction, access };
  }
}

/**
 * Drops the steps after the last jump back, and gives its target. Were a loop that is longer than a region cut wherever
 * the room runs out, each trip would be cut at new places, and the code would outgrow any cache.
 */
function cutAtLoopHead(steps: Step[]): Address | undefined {
  const last = steps.findLastIndex(goesBack);
  if (last < 0) return undefined;
  steps.length = last + 1;
  return successorOf(steps[last]);
}

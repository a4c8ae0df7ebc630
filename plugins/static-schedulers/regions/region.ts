/**
 * Chooses what is scheduled together: one likely path, with a single entry and side exits. It is the superblock of Hwu
 * and others (1993), with short forward branches turned into guards. Backward branches are assumed to be taken and
 * forward ones not; no profile is used.
 */
import {
  type Address,
  BOOLEAN_COUNT,
  BranchKind,
  type Guard,
  type Hart,
  type Instruction,
  Route,
  type SymbolicAccess,
} from '../../contracts/index.js';
import { KnownValues } from './known-values.js';
import type { Steps } from './parameters.js';

/** Arithmetic, a load or a store. */
export interface PlainStep {
  readonly kind: 'plain';
  readonly instruction: Instruction;
  readonly access: SymbolicAccess | undefined;
}

/** A conditional branch, one of whose ways leaves the region. */
export interface ExitStep {
  readonly kind: 'exit';
  readonly instruction: Instruction;
  readonly leavesIfTaken: boolean;
  readonly zeroTest: Guard | undefined;
}

export type Step =
  | PlainStep
  | ExitStep
  /** A branch over `body`, which becomes a guard. */
  | { readonly kind: 'converted'; readonly instruction: Instruction; readonly body: readonly PlainStep[] }
  | { readonly kind: 'followed'; readonly instruction: Instruction; readonly target: Address }
  /** A jump that is not followed, or a barrier. It ends the region. */
  | { readonly kind: 'last'; readonly instruction: Instruction; readonly target: Address | undefined };

export interface Region {
  readonly entry: Address;
  readonly steps: readonly Step[];
  /** Where the path goes on, unless it ends with a `last` step. */
  readonly next: Address | undefined;
  /** How many times the path passes its entry. */
  readonly iterations: number;
}

export function isBackward({ pc, target }: Instruction): boolean {
  return target >>> 0 <= pc >>> 0;
}

export class RegionFormer {
  private readonly known: KnownValues;

  constructor(
    private readonly hart: Hart,
    private readonly options: Steps,
  ) {
    this.known = new KnownValues(hart);
  }

  form(entry: Address): Region {
    const { unroll, regionInstructions } = this.options;
    const steps: Step[] = [];
    const visited = new Set<Address>();
    let next: Address | undefined = entry;
    let [instructions, compares, iterations] = [0, 0, 1];
    this.known.reset();
    while (next !== undefined) {
      if (instructions >= regionInstructions || compares >= BOOLEAN_COUNT - 1) {
        if (iterations === 1 && !visited.has(next)) next = cutAtLoopHead(steps) ?? next;
        break;
      }
      if (visited.has(next)) {
        // Only whole iterations are copied, so that the region closes on its own entry.
        const growth = (iterations + 1) / iterations;
        const fits = instructions * growth <= regionInstructions && compares * growth < BOOLEAN_COUNT;
        if (next !== entry || iterations === unroll || !fits) break;
        iterations++;
        visited.clear();
      }
      visited.add(next);
      const step = this.stepOf(this.hart.decode(next));
      steps.push(step);
      instructions += step.kind === 'converted' ? 1 + step.body.length : 1;
      if (step.kind === 'exit' || step.kind === 'converted') compares++;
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

  private stepOf(instruction: Instruction): Step {
    const { known, options } = this;
    if (isPlain(instruction)) return this.plain(instruction, false);
    if (instruction.route !== Route.Control) return { kind: 'last', instruction, target: undefined };
    if (instruction.branchKind === BranchKind.Conditional) {
      const skipped = this.skippedBy(instruction);
      if (skipped) return { kind: 'converted', instruction, body: skipped.map((each) => this.plain(each, true)) };
      const leavesIfTaken = !(options.followBranches && isBackward(instruction));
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

  /** The instructions that a branch skips, if they are few and plain. */
  private skippedBy(branch: Instruction): Instruction[] | undefined {
    const { ifConvert } = this.options;
    if (ifConvert === 0 || isBackward(branch)) return undefined;
    const skipped: Instruction[] = [];
    for (let pc = branch.fallThrough; pc !== branch.target;) {
      const instruction = this.hart.decode(pc);
      if (skipped.length === ifConvert || !isPlain(instruction)) return undefined;
      skipped.push(instruction);
      pc = instruction.fallThrough;
    }
    return skipped;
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

function goesBack(step: Step): boolean {
  if (step.kind === 'exit') return !step.leavesIfTaken;
  const { instruction } = step;
  const jumps = instruction.branchKind === BranchKind.Direct && instruction.destination === 0;
  return step.kind === 'followed' && jumps && isBackward(instruction);
}

function isPlain({ route }: Instruction): boolean {
  return route === Route.Compute || route === Route.Load || route === Route.Store;
}

function successorOf(step: Step): Address | undefined {
  const { fallThrough, target } = step.instruction;
  switch (step.kind) {
    case 'plain':
      return fallThrough;
    case 'exit':
      return step.leavesIfTaken ? fallThrough : target;
    case 'converted':
      return target;
    case 'followed':
      return step.target;
    case 'last':
      return undefined;
  }
}

export function reads({ source1, source2, source3 }: Instruction, register: number): boolean {
  return source1 === register || source2 === register || source3 === register;
}

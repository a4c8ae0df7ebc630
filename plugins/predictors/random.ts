/**
 * Guesses at random, to find faults: whatever a predictor says, a program's results must stay the same. It gives any
 * kind of instruction any direction, and targets near by, in the middle of instructions, or where nothing is mapped.
 */
import { definePlugin, integer, Random } from '../../kernel/index.js';
import {
  type Address,
  ANY_BRANCH,
  type Branch,
  BranchKind,
  type Guess,
  type Predictor,
  PREDICTOR,
} from '../contracts/index.js';
import { directionOf } from './counter-table.js';

export const seed = integer({ default: 1, min: 0, max: 1 << 30, description: 'Seed of its random choices' });

const DRAWS = 1 << 14;
/** More would leave a machine no straight run in which to fill its window. */
const NON_BRANCHES_PER_GUESS = 8;

class RandomPredictor implements Predictor {
  readonly kinds = ANY_BRANCH | BranchKind.NotBranch;
  /** Drawn ahead, so that a guess depends only on the path that led to it and `undo` can step back. */
  private readonly draws: Int32Array;
  private position = 0;

  constructor(seed: number) {
    const random = new Random(seed);
    this.draws = Int32Array.from({ length: DRAWS }, () => random.bits());
  }

  predict(branch: Branch, guess: Guess): void {
    const draw = (2 * this.position + branch.pc) & (DRAWS - 2);
    const choices = this.draws[draw];
    if (branch.kind === BranchKind.NotBranch && (choices >>> 8) % NON_BRANCHES_PER_GUESS !== 0) return;
    guess.recognised = true;
    guess.direction = directionOf((choices & 1) === 1);
    guess.hasTarget = true;
    guess.target = targetOf(branch, (choices >> 1) & 3, this.draws[draw + 1]);
  }

  follow(): void {
    this.position = (this.position + 1) % DRAWS;
  }

  undo(): void {
    this.position = (this.position + DRAWS - 1) % DRAWS;
  }

  train(): void {}
}

/** Targets are even, since no predictor stores bit 0. */
function targetOf(branch: Branch, style: number, bits: number): Address {
  const offset = bits >> 24;
  if (style === 0) return branch.directTarget & ~1;
  if (style === 1) return (branch.pc + offset) & ~3;
  if (style === 2) return (branch.pc + offset) & ~1;
  return bits & ~1;
}

export const random = definePlugin({
  kind: PREDICTOR,
  name: 'random',
  summary: 'Guesses directions and wild targets, even for non-branches, to stress recovery',
  parameters: { seed },
  create: ({ seed }) => new RandomPredictor(seed),
});

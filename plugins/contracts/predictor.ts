import {
  defineKind,
  type Kind,
  type ResolvedSelection,
  type Section,
  type SectionContext,
  token,
} from '../../kernel/index.js';
import type { Inspection } from './inspection.js';
import { type Address, BranchKind } from './instruction.js';

/** The most instructions that any machine has in flight, and so the length of an array indexed by `slot`. */
export const MAX_IN_FLIGHT = 8192;

/** One execution of a branch, as predictors see it. The record is reused: keep what you need under its `slot`. */
export class Branch {
  pc: Address = 0;
  fallThrough: Address = 0;
  kind = BranchKind.Conditional;
  isCall = false;
  /** The target in the encoding of a conditional branch or direct jump. */
  directTarget: Address = 0;
  /** In `follow`, the direction that fetch took; in `train`, the true one. */
  taken = false;
  /** Likewise where it went, when `taken`. */
  target: Address = 0;
  /**
   * In `train`: whether the direction predictor now expects this branch to be taken next time. It starts as `taken`;
   * a predictor with counters overwrites it, for the sake of target buffers that hold only likely branches.
   */
  leansTaken = false;

  /** `slot` differs among the branches in flight, and is below MAX_IN_FLIGHT. */
  constructor(readonly slot: number) {}
}

export enum Direction {
  Unknown,
  NotTaken,
  Taken,
}

/** Opinions about a branch. A predictor sets the fields that it has an opinion on, and leaves the rest. */
export class Guess {
  direction = Direction.Unknown;
  hasTarget = false;
  target: Address = 0;
  /**
   * Whether the address alone showed this to be a branch, as a hit in a target buffer does. Until decode, the front
   * end acts only on a recognised branch.
   */
  recognised = false;

  clear(): void {
    this.direction = Direction.Unknown;
    this.hasTarget = false;
    this.recognised = false;
  }
}

export interface Storage {
  readonly name: string;
  readonly entries: number;
  readonly bitsPerEntry: number;
  /** `repair` is the checkpoint kept for one branch in flight; published budgets leave it out. */
  readonly role: 'table' | 'history' | 'repair';
}

/**
 * Direction predictors, target predictors and their combinations all have this shape, so they nest. A predictor has no
 * timing: the front end decides when to ask and what a redirect costs.
 *
 * A branch gets `predict`, then `follow`, and at last `train` or, on a wrong path, `undo`. When it turns out to go
 * another way, the younger branches and then it are undone, youngest first, and it is followed again. Under
 * `trainAt: resolve`, branches train out of order and one that has trained may still be undone.
 */
export interface Predictor {
  /** The `BranchKind` bits that it is told about; by default, only conditional branches. */
  readonly kinds?: number;
  /** Changes no table. Save under `branch.slot` whatever `train` must know about this lookup. */
  predict(branch: Branch, guess: Guess): void;
  /** Updates speculative state, such as history, with the path that fetch took. */
  follow?(branch: Branch): void;
  /** Reverses `follow`. */
  undo?(branch: Branch): void;
  /** Updates the tables with the true outcome, at the indices saved by `predict`. */
  train(branch: Branch): void;
  /** Stands in for `train` when a parent trains only a rival: tables stay as they are, but a history takes it in. */
  trainHistory?(branch: Branch): void;
  /** The hardware that it would take. */
  storage?(): Storage[];
  /** Its own table, if a state machine describes the entries. Only validation asks. */
  inspect?(): Inspection | undefined;
}

/** The keys of a machine that hold predictors. Within a stage they are asked in this order, and later opinions win. */
export const PREDICTOR_ROLES = ['btb', 'indirect', 'returnStack', 'predictor'] as const;

export type PredictorRole = (typeof PREDICTOR_ROLES)[number];

/** The predictors that a machine has. */
export const PREDICTORS = token<Partial<Record<PredictorRole, Predictor>>>('predictors');

function roleSection(name: PredictorRole, fallback: string, summary: string): Partial<Section> {
  // The four feed one service, which the first provides for them all.
  const compose = name === 'predictor' ? providePredictors : () => {};
  return { name, summary, fallback, provides: [PREDICTORS], presence: 'onDemand', rank: 50, compose };
}

function providePredictors(_: unknown, { own, config }: SectionContext): void {
  const roles = PREDICTOR_ROLES.filter((role) => config[role] !== undefined);
  own.provideLazily(PREDICTORS, () =>
    Object.fromEntries(roles.map((role) => [role, own.build(PREDICTOR, config[role] as ResolvedSelection, role)])),
  );
}

export const PREDICTOR: Kind<Predictor> = defineKind('predictor', 'Branch direction and target predictors', {
  sections: [
    roleSection('predictor', 'gshare', 'The direction predictor.'),
    roleSection('btb', 'btb', 'The branch target buffer.'),
    roleSection('returnStack', 'returnStack', 'The predictor of returns.'),
    roleSection('indirect', 'indirect', 'The predictor of other indirect jumps.'),
  ],
});

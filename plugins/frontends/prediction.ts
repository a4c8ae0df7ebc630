/**
 * Combines a machine's predictors, each at its own stage, into the path that fetch takes, and keeps their speculative
 * state in step with that path. It decides where to go; the front end decides what that costs.
 */
import { type Address, BranchKind, Direction, Guess, type InFlight, type Predictor } from '../contracts/index.js';

export interface StagedPredictor {
  readonly stage: number;
  readonly predictor: Predictor;
}

interface Member extends StagedPredictor {
  readonly kinds: number;
  readonly speculates: boolean;
}

/** What has been guessed about one instruction so far. */
class Progress extends Guess {
  /** How many members, in order, have had their turn. */
  asked = 0;
}

/** @onePerMachine */
export class Prediction {
  /** The `BranchKind` bits of the instructions that it must see. Non-branches matter only to partial tags. */
  readonly kinds: number;
  /** The stages at which something may change the path, in order. */
  readonly stages: readonly number[];
  /** In the order of their stages. */
  private readonly members: readonly Member[];
  /** In the reverse order of their roles, whatever their stages. */
  private readonly trainees: readonly Member[];
  private readonly progress: readonly Progress[];

  constructor(
    predictors: readonly StagedPredictor[],
    private readonly decodeStage: number,
    private readonly decode: { readonly predictsAtDecode: boolean; readonly jumpsAtDecode: boolean },
    slots: number,
  ) {
    const members = predictors.map(({ stage, predictor }) => ({
      stage,
      predictor,
      kinds: predictor.kinds ?? BranchKind.Conditional,
      speculates: predictor.follow !== undefined,
    }));
    this.members = members.toSorted((a, b) => a.stage - b.stage);
    this.trainees = members.toReversed();
    this.kinds = this.members.reduce((kinds, member) => kinds | member.kinds, ~BranchKind.NotBranch);
    this.stages = [...new Set([decodeStage, ...predictors.map(({ stage }) => stage)])].sort((a, b) => a - b);
    this.progress = Array.from({ length: slots }, () => new Progress());
  }

  /** Opens the record of a newly fetched instruction. */
  begin({ branch, instruction, slot }: InFlight): void {
    branch.pc = instruction.pc;
    branch.fallThrough = instruction.fallThrough;
    branch.kind = instruction.branchKind;
    branch.isCall = instruction.isCall;
    branch.directTarget = instruction.target;
    branch.taken = false;
    this.progress[slot].clear();
    this.progress[slot].asked = 0;
  }

  /** Asks the predictors of one stage, and returns where fetch should go after the instruction. */
  ask({ branch, slot }: InFlight, stage: number): Address {
    const { members } = this;
    const guess = this.progress[slot];
    let next = guess.asked;
    // The loops here go over all the members, so that the compiler can write them out and knows each predictor.
    for (let index = 0; index < members.length; index++) {
      const member = members[index];
      if (member.stage !== stage || index !== next) continue;
      next++;
      if (member.kinds & branch.kind) member.predictor.predict(branch, guess);
    }
    if (stage >= this.decodeStage) this.addDecoding(branch.kind, branch.directTarget, guess);
    return takes(guess) ? guess.target : branch.fallThrough;
  }

  /** Whether no later stage can change the path: every predictor has been asked, and decoding would only confirm it. */
  isSettled({ branch, slot }: InFlight): boolean {
    const guess = this.progress[slot];
    if (guess.asked < this.members.length || branch.kind !== BranchKind.Conditional) return false;
    return guess.direction !== Direction.Taken || (branch.taken && branch.target === branch.directTarget);
  }

  /** Tells the predictors of one stage the path that `ask` gave. */
  accept({ branch, slot }: InFlight, stage: number): void {
    const { members } = this;
    const guess = this.progress[slot];
    branch.taken = takes(guess);
    branch.target = guess.target;
    for (let index = 0; index < members.length; index++) {
      const member = members[index];
      if (member.stage !== stage || index !== guess.asked) continue;
      guess.asked++;
      if (member.speculates && member.kinds & branch.kind) member.predictor.follow?.(branch);
    }
  }

  /** Takes the instruction out of speculative state. Call it youngest first. */
  undo({ branch, slot }: InFlight): void {
    const { asked } = this.progress[slot];
    for (let index = this.members.length - 1; index >= 0; index--) {
      const member = this.members[index];
      if (member.speculates && index < asked && member.kinds & branch.kind) member.predictor.undo?.(branch);
    }
  }

  /** Replaces the path recorded for the youngest instruction. */
  refollow(record: InFlight, taken: boolean, target: Address): void {
    const { branch } = record;
    this.undo(record);
    branch.taken = taken;
    branch.target = target;
    const { asked } = this.progress[record.slot];
    for (let index = 0; index < this.members.length; index++) {
      const member = this.members[index];
      if (member.speculates && index < asked && member.kinds & branch.kind) member.predictor.follow?.(branch);
    }
  }

  /** The direction predictor goes first, so that a target buffer can see which way it now leans. */
  train(record: InFlight): void {
    const { branch } = record;
    const { taken, target } = branch;
    branch.taken = branch.leansTaken = record.taken;
    branch.target = record.nextPc;
    for (let index = 0; index < this.trainees.length; index++) {
      const member = this.trainees[index];
      if (member.kinds & branch.kind) member.predictor.train(branch);
    }
    // It may yet be undone, which needs the path that was followed.
    branch.taken = taken;
    branch.target = target;
  }

  /** A branch's whole life at once, for one whose outcome is known. */
  warm(record: InFlight): void {
    const { stages } = this;
    this.begin(record);
    let pc = 0;
    for (let index = 0; index < stages.length; index++) {
      pc = this.ask(record, stages[index]);
      this.accept(record, stages[index]);
      if (this.isSettled(record)) break;
    }
    if (pc !== record.nextPc) this.refollow(record, record.taken, record.nextPc);
    this.train(record);
  }

  /** The direction last guessed, whether or not fetch had a target to act on it. */
  guessedTaken(record: InFlight): boolean {
    return this.progress[record.slot].direction === Direction.Taken;
  }

  /** A decoded instruction shows its kind, and a direct one its target. */
  private addDecoding(kind: BranchKind, directTarget: Address, guess: Guess): void {
    guess.recognised = kind !== BranchKind.NotBranch;
    if (!this.decode.predictsAtDecode || (kind === BranchKind.Direct && !this.decode.jumpsAtDecode)) return;
    if (kind !== BranchKind.Conditional) guess.direction = Direction.Taken;
    if (kind & (BranchKind.Conditional | BranchKind.Direct)) {
      guess.hasTarget = true;
      guess.target = directTarget;
    }
  }
}

function takes(guess: Guess): boolean {
  return guess.recognised && guess.hasTarget && guess.direction === Direction.Taken;
}

/** Squashes what should not have been fetched, and sends fetch where it should have gone. */
import {
  type Address,
  type FrontEnd,
  type InFlight,
  type InstructionWindow,
  type MemoryOrder,
  Wait,
} from '../contracts/index.js';

/** A core's own structures, as a squash meets them. */
export interface Squashable {
  /** Takes a squashed instruction out of them. It is called for each, youngest first. */
  discard?(record: InFlight): void;
  /** Called once after those: all from `sequence` on are gone. */
  discarded?(sequence: number): void;
}

/** @onePerMachine */
export class Recovery {
  private core!: Squashable;

  constructor(
    private readonly window: InstructionWindow,
    private readonly frontEnd: Pick<FrontEnd, 'correct' | 'restart' | 'resolved'>,
    private readonly memory: Pick<MemoryOrder, 'squash'>,
  ) {}

  attach(core: Squashable): void {
    this.core = core;
  }

  /** A branch's outcome is known. If fetch went the wrong way, the right path is fetched from `fetchCycle`. */
  resolve(branch: InFlight, fetchCycle: number): void {
    if (branch.mispredicted) this.recover(branch, fetchCycle);
    this.frontEnd.resolved(branch);
  }

  /** Squashes the wrong path behind a branch. The right one is fetched from `fetchCycle`. */
  recover(branch: InFlight, fetchCycle: number): void {
    this.squash(branch.sequence + 1);
    this.frontEnd.correct(branch, fetchCycle);
  }

  /** The same where the hardware would have made no guess. Only the model fetched ahead, so it is no misprediction. */
  redirect(branch: InFlight, fetchCycle: number): void {
    branch.predictedPc = branch.nextPc;
    branch.mispredicted = false;
    this.recover(branch, fetchCycle);
  }

  /** Squashes an instruction and all after it, and fetches it again. For `Wait.Serialising`, it then runs alone. */
  refetch(record: InFlight, fetchCycle: number, reason: Wait): void {
    this.squash(record.sequence);
    this.frontEnd.restart(record.sequence, record.instruction.pc, fetchCycle, reason, reason === Wait.Serialising);
  }

  /** Squashes all that is in flight, and fetches from `pc`. */
  flush(pc: Address, fetchCycle: number): void {
    this.squash(this.window.head);
    this.frontEnd.restart(this.window.head, pc, fetchCycle, Wait.Serialising);
  }

  private squash(sequence: number): void {
    const { window, core } = this;
    // The memory unit goes first, so that nothing the core does next makes it wake a squashed access.
    this.memory.squash(sequence);
    for (let younger = window.allocated - 1; younger >= sequence; younger--) core.discard?.(window.at(younger));
    core.discarded?.(sequence);
  }
}

/** Which branches are unresolved, what may run behind them, and the repair of a wrong path or a load that read too early. */
import { countOf } from '../../../kernel/index.js';
import type { InFlight } from '../../contracts/in-flight.js';
import { BranchKind } from '../../contracts/instruction.js';
import { someday } from '../../contracts/time.js';
import { Wait } from '../../contracts/waits.js';
import type { Entry } from './entry.js';
import type { StationCore } from './station-core.js';

/** @onePerMachine */
export class Speculation {
  /** Under `recovery: drain`, nothing issues until this branch has committed. */
  private drainingBranch = -1;
  readonly recoversAtCommit: boolean;

  private readonly repairTakesTime: boolean;
  private readonly drains: boolean;
  private readonly limit: number;
  private readonly tracksOldest: boolean;
  private unresolved = 0;
  /** The oldest branch that has not settled, or the first instruction not yet seen. */
  private oldestUnsettled = 0;
  /** The oldest cause of a squash found by the stage now running. Its lists cannot change under it. */
  private offender: InFlight | undefined = undefined;
  private offenderIsLoad = false;

  constructor(private readonly core: StationCore) {
    const { options } = core;
    const recovery = options.recovery ?? (core.hasReorderBuffer ? 'commit' : 'execute');
    this.recoversAtCommit = recovery === 'commit';
    this.drains = recovery === 'drain';
    this.repairTakesTime = core.registers.repairedCycle !== undefined;
    this.limit = countOf(options.unresolvedBranches);
    this.tracksOldest = !options.speculate || core.memory.watchesBranches;
  }

  /** Whether the last squash still keeps every instruction from issuing. */
  isRecovering(cycle: number): boolean {
    const { core } = this;
    if (this.drains && this.drainingBranch >= core.commitStage.committed) return true;
    if (!this.repairTakesTime) return false;
    const { repairedCycle = 0 } = core.registers;
    if (repairedCycle > cycle) core.runIn(repairedCycle);
    return repairedCycle > cycle;
  }

  /** Whether the limit on unresolved branches keeps this one out. */
  refuses(branch: InFlight): boolean {
    return this.unresolved >= this.limit && branch.instruction.branchKind !== BranchKind.Direct;
  }

  /** Whether an unsettled branch is older. It is kept up to date only on machines that need to know. */
  isSpeculative({ sequence }: InFlight): boolean {
    return sequence > this.oldestUnsettled;
  }

  add(entry: Entry): void {
    const { instruction, predictedPc } = entry.record;
    const direct = instruction.branchKind === BranchKind.Direct;
    entry.unresolved = !direct;
    if (!direct) this.unresolved++;
    if (!direct || predictedPc !== instruction.target) entry.settleCycle = someday(entry.record.allocateCycle);
  }

  /** The branch's outcome is known in `cycle`. */
  resolve(entry: Entry, cycle: number): void {
    const { core } = this;
    const { record } = entry;
    this.forget(entry);
    if (record.mispredicted && !this.recoversAtCommit) {
      this.blame(record, false);
    } else if (
      core.frontEnd.trainsAtResolve &&
      (this.offender === undefined || this.offender.sequence > record.sequence)
    ) {
      core.frontEnd.resolved(record);
    }
    if (record.mispredicted && this.recoversAtCommit) return;
    entry.settleCycle = Math.min(
      entry.settleCycle,
      Math.max(cycle, record.endCycle + 1) + core.options.branchSettleCycles,
    );
  }

  /** The branch no longer counts against the limit: it has resolved or been squashed. */
  forget(entry: Entry): void {
    if (entry.unresolved) this.unresolved--;
    entry.unresolved = false;
  }

  /** Notes an instruction behind or from which the machine must squash. */
  blame(record: InFlight, isLoad: boolean): void {
    if (this.offender !== undefined && this.offender.sequence < record.sequence) return;
    this.offender = record;
    this.offenderIsLoad = isLoad;
  }

  /** Carries out the squash that the last stage called for, if any. */
  repair(cycle: number): void {
    const { offender, core } = this;
    if (offender === undefined) return;
    this.offender = undefined;
    if (this.offenderIsLoad) return core.refetch(offender, cycle + 1, Wait.Replay);
    core.recover(offender, cycle);
    core.frontEnd.resolved(offender);
    if (this.drains) this.drainingBranch = offender.sequence;
  }

  /** Moves the boundary between certain and speculative instructions. */
  update(cycle: number): void {
    if (!this.tracksOldest) return;
    const { core } = this;
    const { window } = core;
    // A branch may settle after it has retired. Its entry lasts until the ring comes round.
    let oldest = Math.max(this.oldestUnsettled, window.allocated - window.capacity);
    while (oldest < window.allocated && core.entryAt(oldest).settleCycle <= cycle) oldest++;
    if (oldest < window.allocated) core.runIn(core.entryAt(oldest).settleCycle);
    if (oldest !== this.oldestUnsettled) core.memory.branchSafe(oldest);
    this.oldestUnsettled = oldest;
  }

  discarded(sequence: number): void {
    this.core.registers.repair?.(sequence, this.core.scheduler.now);
    if (this.drainingBranch >= sequence) this.drainingBranch = -1;
    if (this.oldestUnsettled <= sequence) return;
    this.oldestUnsettled = sequence;
    this.core.memory.branchSafe(sequence);
  }
}

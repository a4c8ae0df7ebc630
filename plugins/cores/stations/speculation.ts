/** Which branches are unresolved, what may run behind them, and the repair of a wrong path or a load that read too early. */
import {
  BranchKind,
  type BranchRecovery,
  type FrontEnd,
  type InFlight,
  type InstructionWindow,
  type MemoryOrder,
  type RegisterState,
  Route,
  someday,
  Wait,
} from '../../contracts/index.js';
import type { CycleLoop, Recovery } from '../../parts/index.js';
import type { Entry, EntryTable } from './entry.js';
import type { ReorderBuffer } from './reorder-buffer.js';

export interface SpeculationNeeds {
  readonly window: Pick<InstructionWindow, 'allocated' | 'capacity'>;
  readonly loop: Pick<CycleLoop, 'runIn' | 'reached' | 'now'>;
  readonly frontEnd: Pick<FrontEnd, 'trainsAtResolve' | 'resolved'>;
  readonly memory: Pick<MemoryOrder, 'watchesBranches' | 'branchSafe'>;
  readonly recovery: Pick<Recovery, 'recover' | 'refetch'>;
  readonly entries: EntryTable;
  readonly reorderBuffer: Pick<ReorderBuffer, 'head'>;
  readonly registers: Pick<RegisterState, 'repair' | 'repairedCycle'>;
  readonly policy: BranchRecovery;
  /** Whether an instruction may start behind an unsettled branch. */
  readonly speculates: boolean;
  /** How long after it resolves a branch still holds back what must not be speculative. */
  readonly settleCycles: number;
}

/** @onePerMachine */
export class Speculation {
  /** How many conditional branches and indirect jumps await execution. */
  unresolved = 0;
  /** The oldest branch that has not settled, or the first instruction not yet seen. */
  oldestUnsettled = 0;
  /** The oldest cause of a squash found by the stage now running. Its lists cannot change under it. */
  private offender: InFlight | undefined = undefined;
  private offenderIsLoad = false;

  constructor(private readonly needs: SpeculationNeeds) {}

  /** Whether the last squash still keeps every instruction from issuing. */
  isRecovering(cycle: number): boolean {
    const { loop, policy, reorderBuffer, registers } = this.needs;
    return (
      !loop.reached(policy.issueCycle(reorderBuffer.head, cycle), cycle) ||
      !loop.reached(registers.repairedCycle ?? 0, cycle)
    );
  }

  /** Whether the instruction must not start, because it would be speculative. */
  holdsBack({ sequence }: InFlight): boolean {
    return !this.needs.speculates && sequence > this.oldestUnsettled;
  }

  /** A branch or jump has issued. */
  add(entry: Entry): void {
    const { instruction, predictedPc, allocateCycle } = entry.record;
    const direct = instruction.branchKind === BranchKind.Direct;
    entry.unresolved = true;
    if (!direct) this.unresolved++;
    if (!direct || predictedPc !== instruction.target) entry.settleCycle = someday(allocateCycle);
  }

  /** The branch's outcome is known in `cycle`. */
  resolve(entry: Entry, cycle: number): void {
    const { frontEnd, policy, settleCycles } = this.needs;
    const { record } = entry;
    this.forget(entry);
    entry.awaitsRepair = record.mispredicted && !policy.repairsAtOnce(record);
    if (record.mispredicted && !entry.awaitsRepair) this.blame(record, false);
    else if (frontEnd.trainsAtResolve && (this.offender === undefined || this.offender.sequence > record.sequence))
      frontEnd.resolved(record);
    if (entry.awaitsRepair) return;
    entry.settleCycle = Math.min(entry.settleCycle, Math.max(cycle, record.endCycle + 1) + settleCycles);
  }

  /** The instruction has resolved or been squashed. */
  forget(entry: Entry): void {
    if (entry.unresolved && entry.record.instruction.branchKind !== BranchKind.Direct) this.unresolved--;
    entry.unresolved = entry.awaitsRepair = false;
  }

  /** The load read too early. */
  replay(load: InFlight): void {
    this.blame(load, true);
  }

  /** Carries out the squash that the last stage called for, if any. */
  repair(cycle: number): void {
    const { offender } = this;
    if (offender === undefined) return;
    const { frontEnd, recovery, policy } = this.needs;
    this.offender = undefined;
    if (this.offenderIsLoad) return recovery.refetch(offender, cycle + 1, Wait.Replay);
    recovery.recover(offender, cycle);
    frontEnd.resolved(offender);
    policy.repaired?.(offender, cycle);
  }

  /** A branch that `awaitsRepair` commits. */
  repairAtCommit(entry: Entry, cycle: number): void {
    entry.awaitsRepair = false;
    entry.settleCycle = cycle;
    this.needs.recovery.recover(entry.record, cycle + 1);
    this.needs.policy.repaired?.(entry.record, cycle);
  }

  /** Moves the boundary between certain and speculative instructions, on machines that need to know it. */
  update(cycle: number): void {
    const { window, loop, memory, entries, speculates } = this.needs;
    if (speculates && !memory.watchesBranches) return;
    // A branch may settle after it has retired. Its entry lasts until the ring comes round.
    let oldest = Math.max(this.oldestUnsettled, window.allocated - window.capacity);
    while (oldest < window.allocated && entries.at(oldest).settleCycle <= cycle && !this.awaitsVerification(oldest))
      oldest++;
    if (oldest < window.allocated) loop.reached(entries.at(oldest).settleCycle, cycle);
    if (oldest !== this.oldestUnsettled) memory.branchSafe(oldest);
    this.oldestUnsettled = oldest;
  }

  discarded(sequence: number): void {
    const { loop, memory, registers, policy } = this.needs;
    registers.repair?.(sequence, loop.now);
    policy.squashed?.(sequence);
    if (this.oldestUnsettled <= sequence) return;
    this.oldestUnsettled = sequence;
    memory.branchSafe(sequence);
  }

  /** Whether the instruction is a guess that only its commit will confirm. A step follows every commit. */
  private awaitsVerification(sequence: number): boolean {
    const { policy, reorderBuffer, entries } = this.needs;
    if (!policy.verifiesAtCommit || sequence < reorderBuffer.head) return false;
    const { route, instruction } = entries.at(sequence).record;
    return route === Route.Control && instruction.branchKind !== BranchKind.Direct;
  }

  /** Notes an instruction behind or from which the machine must squash. */
  private blame(record: InFlight, isLoad: boolean): void {
    if (this.offender !== undefined && this.offender.sequence < record.sequence) return;
    this.offender = record;
    this.offenderIsLoad = isLoad;
  }
}

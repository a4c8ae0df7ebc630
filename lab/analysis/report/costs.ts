/**
 * Divides a run's cycles among its instructions. The cycles between one retirement and the next go to the instruction
 * that the machine was waiting to retire, except that those after a misprediction go to the branch.
 */
import { Wait, WAIT_COUNT, WAITS } from '../../../plugins/contracts/index.js';
import { type Execution, Fate, type Listed } from './execution.js';

export interface InstructionCost {
  readonly instruction: Listed;
  readonly executions: number;
  readonly cycles: number;
  readonly mispredictions: number;
  /** What its executions waited for longest, by a name from `WAITS`, and for how many cycles in all. */
  readonly longestWait?: { readonly reason: string; readonly cycles: number };
}

export const COSTLIEST_KEPT = 40;

/** Only a program that writes its own code has more instructions than this. The later ones go uncounted. */
export const MAX_COUNTED_INSTRUCTIONS = 1 << 18;

class Account {
  executions = 0;
  cycles = 0;
  mispredictions = 0;
  readonly waited = new Array<number>(WAIT_COUNT).fill(0);
}

export class CostRecorder {
  private readonly accounts = new Map<Listed, Account>();
  private mispredicted: Account | undefined;

  /** `cycles` have passed since the last retirement. */
  add(execution: Execution, cycles: number): void {
    let account = this.accounts.get(execution.instruction);
    if (account === undefined) {
      if (this.accounts.size === MAX_COUNTED_INSTRUCTIONS) return;
      this.accounts.set(execution.instruction, (account = new Account()));
    }
    // One cycle is the instruction's own in any case.
    const refill = this.mispredicted === undefined ? 0 : Math.max(0, cycles - 1);
    if (this.mispredicted !== undefined) this.mispredicted.cycles += refill;
    account.cycles += cycles - refill;
    account.executions++;
    this.mispredicted = execution.fate === Fate.Mispredicted ? account : undefined;
    if (this.mispredicted !== undefined) account.mispredictions++;
    for (let wait = 0; wait < execution.waits.length; wait++)
      account.waited[execution.waits.reasons[wait]] += execution.waits.cycles[wait];
  }

  /** The costliest first. */
  snapshot(): InstructionCost[] {
    return [...this.accounts]
      .sort(([, a], [, b]) => b.cycles - a.cycles)
      .slice(0, COSTLIEST_KEPT)
      .map(([instruction, { waited, ...counts }]) => {
        const cycles = Math.max(...waited);
        const reason: Wait = waited.indexOf(cycles);
        const longestWait = { reason: WAITS[reason].name, cycles };
        return { instruction, ...counts, ...(reason !== Wait.None && { longestWait }) };
      });
  }
}

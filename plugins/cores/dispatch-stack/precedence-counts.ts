/**
 * The dependence counts of a dispatch stack. α(R) is how many older, uncompleted instructions write R, and β(R) how many
 * times they read it. An instruction may issue when α of its sources, and α and β of its destination, are all zero.
 */
import { type InFlight, REGISTER_COUNT, Wait } from '../../contracts/index.js';
import type { Unit } from '../../parts/index.js';

export class StackEntry {
  alphaSource1 = 0;
  alphaSource2 = 0;
  alphaSource3 = 0;
  alphaDestination = 0;
  betaDestination = 0;
  /** The sum of the five: the paper's I². */
  issueIndex = 0;
  issued = false;
  /** Whether the memory unit has been given its address and data. */
  presented = false;
  /** The first cycle in which all its sources were written. */
  operandCycle = 0;
  /** For the accounts: the cycles of its wait that name dependences caused, its own or its producers', and the last one's kind. */
  nameCycles = 0;
  nameWait = Wait.WriteAfterRead;
  /** An unpipelined unit that its access holds until it is done. */
  heldUnit: Unit | undefined = undefined;

  constructor(readonly record: InFlight) {}

  get awaitsOperand(): boolean {
    return this.issueIndex > this.alphaDestination + this.betaDestination;
  }
}

/**
 * The precedence count memory: α and β of each register over the whole stack, which seed each new entry.
 * @onePerMachine
 */
export class PrecedenceCounts {
  private readonly alpha = new Int32Array(REGISTER_COUNT);
  private readonly beta = new Int32Array(REGISTER_COUNT);

  enter(entry: StackEntry): void {
    const { alpha, beta } = this;
    const { source1, source2, source3, destination } = entry.record.instruction;
    entry.alphaSource1 = alpha[source1];
    entry.alphaSource2 = alpha[source2];
    entry.alphaSource3 = alpha[source3];
    entry.alphaDestination = alpha[destination];
    entry.betaDestination = beta[destination];
    entry.nameCycles = 0;
    sumCounts(entry);
    this.count(entry.record, 1);
  }

  /** A completing instruction conflicts with no older one, so only the entries from `firstYounger` on count it. */
  complete(
    completed: StackEntry,
    stack: readonly StackEntry[],
    firstYounger: number,
    length: number,
    nextCycle: number,
  ): void {
    const { source1, source2, source3, destination } = completed.record.instruction;
    this.count(completed.record, -1);
    for (let index = firstYounger; index < length; index++) {
      const entry = stack[index];
      if (entry.issueIndex === 0) continue;
      const other = entry.record.instruction;
      const { awaitsOperand, betaDestination } = entry;
      if (destination !== 0) {
        if (awaitsOperand) {
          entry.operandCycle = nextCycle;
          entry.nameCycles = Math.min(completed.nameCycles, nextCycle - entry.record.allocateCycle);
          entry.nameWait = completed.nameWait;
        }
        if (other.source1 === destination) entry.alphaSource1--;
        if (other.source2 === destination) entry.alphaSource2--;
        if (other.source3 === destination) entry.alphaSource3--;
        if (other.destination === destination) entry.alphaDestination--;
      }
      if (other.destination !== 0) {
        if (other.destination === source1) entry.betaDestination--;
        if (other.destination === source2) entry.betaDestination--;
        if (other.destination === source3) entry.betaDestination--;
      }
      sumCounts(entry);
      if (entry.issueIndex === 0 && !awaitsOperand && nextCycle > entry.operandCycle) {
        entry.nameCycles += nextCycle - entry.operandCycle;
        entry.nameWait = betaDestination > 0 ? Wait.WriteAfterRead : Wait.WriteAfterWrite;
      }
    }
  }

  clear(): void {
    this.alpha.fill(0);
    this.beta.fill(0);
  }

  private count({ instruction }: InFlight, change: number): void {
    const { alpha, beta } = this;
    alpha[instruction.destination] += change;
    beta[instruction.source1] += change;
    beta[instruction.source2] += change;
    beta[instruction.source3] += change;
    // x0, and an operand that is absent, count for nothing.
    alpha[0] = beta[0] = 0;
  }
}

function sumCounts(entry: StackEntry): void {
  entry.issueIndex =
    entry.alphaSource1 + entry.alphaSource2 + entry.alphaSource3 + entry.alphaDestination + entry.betaDestination;
}

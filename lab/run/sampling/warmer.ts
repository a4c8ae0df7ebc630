/**
 * Functional warming: caches and predictors see every instruction that the hart runs alone, through the same calls as
 * in a timed run. It omits wrong paths, atomics and the overlap of misses, each of which is waited for.
 */
import type { Scheduler } from '../../../kernel/index.js';
import {
  Access,
  PENDING,
  Route,
  type Address,
  type Handover,
  type Instruction,
  type MemoryLevel,
  type Watcher,
} from '../../../plugins/contracts/index.js';
import { Phase } from '../../../plugins/contracts/time.js';

/** A longer way from one branch to the next, or one that leads backward, was made by a trap. */
const LONGEST_BLOCK_BYTES = 1 << 16;

export class Warmer implements Watcher {
  private readonly lineBytes: number;
  /** Where the present run of consecutive instructions began, and the line last fetched. */
  private blockStart: Address = 0;
  private fetchedLine: Address = -1;

  constructor(
    private readonly core: Handover,
    private readonly scheduler: Scheduler,
    private readonly dataPort: MemoryLevel,
    private readonly instructionPort: MemoryLevel | undefined,
  ) {
    this.lineBytes = instructionPort?.lineBytes ?? 0;
  }

  startAt(pc: Address): void {
    this.blockStart = pc;
    this.fetchedLine = -1;
  }

  accessed({ accessBytes, route, pc }: Instruction, address: Address): void {
    const kind = route === Route.Load ? Access.Read : Access.Write;
    if (this.dataPort.access(address, accessBytes, kind, pc, undefined, 0) === PENDING)
      this.scheduler.settle(Phase.Observe);
  }

  branched(instruction: Instruction, taken: boolean, nextPc: Address): void {
    this.fetchUpTo(instruction.fallThrough);
    this.blockStart = nextPc;
    this.core.warm(instruction, taken, nextPc);
  }

  /** Reads the lines of the present block, which ends before `end`. */
  fetchUpTo(end: Address): void {
    const { instructionPort, lineBytes, blockStart } = this;
    if (instructionPort === undefined || (end - blockStart - 1) >>> 0 >= LONGEST_BLOCK_BYTES) return;
    for (let line = blockStart & -lineBytes; ((end - line) | 0) > 0; line = (line + lineBytes) | 0) {
      if (line === this.fetchedLine) continue;
      this.fetchedLine = line;
      if (instructionPort.access(line, 1, Access.Fetch, line, undefined, 0) === PENDING)
        this.scheduler.settle(Phase.Observe);
    }
  }
}

/**
 * Whether a miss was on a wrong path is not known until its instruction retires or is passed over. Its record is written
 * at once all the same, in its place in time, with a flag that is set here before the bytes are let go.
 */
import type { Address, InFlight, InstructionWindow } from '../../plugins/contracts/index.js';
import type { RecordBuffer } from './record-buffer.js';

/** @open */
class OpenMiss {
  fetchId = 0;
  pc: Address = 0;
  /** Of its flag, in the whole trace. */
  position = 0;
}

/** An access that has stalled in a cache may miss after its instruction has retired. This many are remembered. */
const REMEMBERED = 1 << 16;

export class MissFates {
  /** The first `openCount`, in the order of their records. The rest are spare. */
  private open: OpenMiss[] = [];
  private openCount = 0;
  private oldestOpenId = Infinity;
  private lastRetiredId = -1;
  private readonly retiredIds = new Float64Array(REMEMBERED).fill(-1);
  private readonly retiredPcs = new Int32Array(REMEMBERED);

  constructor(private readonly out: RecordBuffer) {}

  /** The flag must be the last byte written. */
  missed(fetchId: number, pc: Address): void {
    if (this.openCount === this.open.length) this.grow();
    const miss = this.open[this.openCount];
    miss.fetchId = fetchId;
    miss.pc = pc;
    miss.position = this.out.position - 1;
    if (fetchId <= this.lastRetiredId) return this.settle(miss);
    this.oldestOpenId = Math.min(this.oldestOpenId, fetchId);
    if (++this.openCount === 1) this.out.holdFrom(miss.position);
  }

  /** Instructions retire in the order of fetch, so any before this one that has not retired never will. */
  retired({ id, instruction }: InFlight): void {
    this.retiredIds[id % REMEMBERED] = this.lastRetiredId = id;
    this.retiredPcs[id % REMEMBERED] = instruction.pc;
    if (id < this.oldestOpenId) return;
    const { open, openCount } = this;
    this.openCount = 0;
    this.oldestOpenId = Infinity;
    for (let index = 0; index < openCount; index++) {
      const miss = open[index];
      if (miss.fetchId <= id) {
        this.settle(miss);
        continue;
      }
      open[index] = open[this.openCount];
      open[this.openCount++] = miss;
      this.oldestOpenId = Math.min(this.oldestOpenId, miss.fetchId);
    }
    this.out.holdFrom(this.openCount > 0 ? open[0].position : Infinity);
  }

  /** What is still in flight as the run stops is not known to be on a wrong path. */
  finish(window: InstructionWindow): void {
    const inFlight = new Set(
      Array.from({ length: window.tail - window.head }, (_, at) => window.at(window.head + at).id),
    );
    for (const miss of this.open.slice(0, this.openCount))
      if (miss.fetchId < window.fetched && !inFlight.has(miss.fetchId)) this.settle(miss);
    this.out.holdFrom(Infinity);
  }

  /** @cold */
  private grow(): void {
    this.open = [...this.open, ...Array.from({ length: this.openCount + 1 }, () => new OpenMiss())];
  }

  /** If fetch is redirected under a miss, the id that it was about to give goes to an instruction at another address. */
  private settle({ fetchId, pc, position }: OpenMiss): void {
    const at = fetchId % REMEMBERED;
    if (this.retiredIds[at] !== fetchId || this.retiredPcs[at] !== pc) this.out.patch(position, 1);
  }
}

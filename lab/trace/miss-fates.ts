/**
 * Whether a miss was on a wrong path is not known until its instruction retires or is passed over. Its record is written
 * at once all the same, in its place in time, with a flag that is set here before the bytes are let go.
 */
import type { Address, InFlight, InstructionWindow } from '../../plugins/contracts/index.js';
import type { RecordBuffer } from './record-buffer.js';

interface OpenMiss {
  readonly fetchId: number;
  readonly pc: Address;
  /** Of its flag, in the whole trace. */
  readonly position: number;
}

/** An access that has stalled in a cache may miss after its instruction has retired. This many are remembered. */
const REMEMBERED = 1 << 16;

export class MissFates {
  /** In the order of their records. */
  private open: OpenMiss[] = [];
  private oldestOpenId = Infinity;
  private lastRetiredId = -1;
  private readonly retiredIds = new Float64Array(REMEMBERED).fill(-1);
  private readonly retiredPcs = new Int32Array(REMEMBERED);

  constructor(private readonly out: RecordBuffer) {}

  /** The flag must be the last byte written. */
  missed(fetchId: number, pc: Address): void {
    const miss = { fetchId, pc, position: this.out.position - 1 };
    if (fetchId <= this.lastRetiredId) return this.settle(miss);
    this.oldestOpenId = Math.min(this.oldestOpenId, fetchId);
    if (this.open.push(miss) === 1) this.out.holdFrom(miss.position);
  }

  /** Instructions retire in the order of fetch, so any before this one that has not retired never will. */
  retired({ id, instruction }: InFlight): void {
    this.retiredIds[id % REMEMBERED] = this.lastRetiredId = id;
    this.retiredPcs[id % REMEMBERED] = instruction.pc;
    if (id < this.oldestOpenId) return;
    for (const miss of this.open) if (miss.fetchId <= id) this.settle(miss);
    this.open = this.open.filter(({ fetchId }) => fetchId > id);
    this.oldestOpenId = this.open.reduce((oldest, { fetchId }) => Math.min(oldest, fetchId), Infinity);
    this.out.holdFrom(this.open[0]?.position ?? Infinity);
  }

  /** What is still in flight as the run stops is not known to be on a wrong path. */
  finish(window: InstructionWindow): void {
    const inFlight = new Set(
      Array.from({ length: window.tail - window.head }, (_, at) => window.at(window.head + at).id),
    );
    for (const miss of this.open) if (miss.fetchId < window.fetched && !inFlight.has(miss.fetchId)) this.settle(miss);
    this.out.holdFrom(Infinity);
  }

  /** If fetch is redirected under a miss, the id that it was about to give goes to an instruction at another address. */
  private settle({ fetchId, pc, position }: OpenMiss): void {
    const at = fetchId % REMEMBERED;
    if (this.retiredIds[at] !== fetchId || this.retiredPcs[at] !== pc) this.out.patch(position, 1);
  }
}

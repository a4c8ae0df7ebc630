/** The instruction cache, as a fetcher of ops sees it. It is read when fetch enters a new line. */
import { Access, type MemoryLevel, PENDING, type Requester, someday } from '../../contracts/index.js';
import { OP_BYTES } from './code-space.js';

/** Where the caches see the first op: above everything that a program is given. */
const CODE_BASE = 0xf0000000 | 0;
const NO_LINE = -1;

/** @onePerMachine */
export class CodePort implements Requester {
  /** The first cycle in which it may be read again. */
  readyCycle = 0;
  /** Turns an op's index into its line's. */
  private readonly lineShift: number;
  private bufferedLine = NO_LINE;
  /** Tells the miss that fetch is waiting for from those of abandoned paths. */
  private missTicket = 0;

  constructor(
    private readonly cache: MemoryLevel | undefined,
    private readonly wake: () => void,
  ) {
    this.lineShift = Math.max(31 - Math.clz32((cache?.lineBytes ?? OP_BYTES) / OP_BYTES), 0);
  }

  /** Whether `count` ops from `index` can be had in this cycle. If not, ask again from `readyCycle`. */
  read(index: number, count: number, cycle: number): boolean {
    if (cycle < this.readyCycle) return false;
    const { cache, lineShift } = this;
    const lastLine = (index + count - 1) >> lineShift;
    if (cache === undefined || lastLine === this.bufferedLine) return true;
    const first = index >> lineShift === this.bufferedLine ? (this.bufferedLine + 1) << lineShift : index;
    const address = (CODE_BASE + first * OP_BYTES) | 0;
    this.bufferedLine = lastLine;
    const delay = cache.access(
      address,
      (index + count - first) * OP_BYTES,
      Access.Fetch,
      address,
      this,
      this.missTicket,
    );
    if (delay === 0) return true;
    this.readyCycle = delay === PENDING ? someday(cycle) : cycle + delay;
    return false;
  }

  /** Fetch goes elsewhere, from `cycle` on. */
  redirect(cycle: number): void {
    this.readyCycle = cycle;
    this.bufferedLine = NO_LINE;
    this.missTicket = (this.missTicket + 1) & 0xfffffff;
  }

  filled(ticket: number): void {
    if (ticket !== this.missTicket) return;
    this.readyCycle = 0;
    this.wake();
  }
}

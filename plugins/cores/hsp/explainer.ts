/**
 * Says why an op stayed in the buffer, for timelines and traces. Nothing here changes the timing. An op is examined only when it
 * is the oldest, so most of its wait is made out as it dispatches: for an operand while that was being computed, and otherwise
 * behind the ops before it.
 */
import {
  Before,
  counts,
  type InFlight,
  NEVER,
  type Op,
  OP_REGISTER_COUNT,
  opRegisterName,
  REGISTER_COUNT,
  Wait,
} from '../../contracts/index.js';
import type { Unit } from '../../parts/index.js';
import type { ScheduledParts } from '../scheduled/scheduled-parts.js';
import type { InstructionBuffer } from './instruction-buffer.js';
import type { HspOptions } from './parameters.js';

export class HspExplainer {
  /** By register: its subject, and of its last writer the `id`, if that is a carrier, and the cycle of dispatch. */
  private readonly subjects: number[];
  private readonly writers = counts(OP_REGISTER_COUNT, NEVER);
  private readonly writerCycles = counts(OP_REGISTER_COUNT, NEVER);
  /** Whether the op that is dispatching follows a carrier, and took the usual time to fetch. A wait behind others then needs no record. */
  private isPlain = false;
  /** By place in the stream: the cycle in which it was hurried, and the rows that it then had to pass. */
  private readonly hurriedCycles: number[];
  private readonly hurriedRows: number[];
  private readonly places: number;
  private carrierBefore = NEVER;

  /** `readyCycles` is the core's, by register. */
  constructor(
    private readonly parts: Pick<ScheduledParts, 'hart' | 'admission' | 'window' | 'units' | 'waits'>,
    private readonly options: Pick<HspOptions, 'bufferEntries' | 'fetchCycles' | 'fetchWidth'>,
    private readonly stream: Pick<InstructionBuffer, 'head' | 'tail' | 'fetchCycleAt'>,
    private readonly readyCycles: readonly number[],
  ) {
    const { log } = parts.waits;
    this.subjects = Array.from(readyCycles, (_, register) => log.subject(opRegisterName(register, parts.hart)));
    this.places = options.bufferEntries + options.fetchWidth * options.fetchCycles;
    this.hurriedCycles = counts(this.places, NEVER);
    this.hurriedRows = counts(this.places, 0);
    log.frontEndCycles = options.fetchCycles;
  }

  /** The oldest op cannot dispatch. */
  refused(op: Op, wait: Wait, cycle: number): void {
    const { units, waits } = this.parts;
    if (wait === Wait.Operand || wait === Wait.DataMiss) return;
    // A branch that is held waits for the ops of its delay region to be fetched.
    const hold = waits.refused(op, wait === Wait.Branch ? Wait.Fetch : wait, cycle);
    if (wait === Wait.Unit) waits.log.nameUnits(hold, units.placements[op.operationClass], cycle);
    if (wait !== Wait.WriteAfterWrite) return;
    hold.subject = this.subjects[op.destination];
    hold.nameById(this.writers[op.destination]);
  }

  /** With no branch delay, the blocks from this place on have been hurried through the fetch rows in one cycle. */
  hurried(first: number, cycle: number): void {
    for (let place = first; place < this.stream.tail; place++) {
      this.hurriedCycles[place % this.places] = cycle;
      this.hurriedRows[place % this.places] = 1 + Math.floor((place - first) / this.options.fetchWidth);
    }
  }

  /** The oldest op is about to run. */
  dispatching(op: Op, cycle: number): void {
    const { head } = this.stream;
    const fetchCycle = this.stream.fetchCycleAt(head);
    const wasHurried = this.hurriedCycles[head % this.places] === fetchCycle;
    const earliest = fetchCycle + (wasHurried ? this.hurriedRows[head % this.places] : this.options.fetchCycles);
    const { waits } = this.parts;
    const { pending } = waits;
    this.carrierBefore = waits.lastCarrier;
    if (!op.carries || cycle <= earliest) return;
    const { window, admission } = this.parts;
    const previousId = admission.presented === undefined ? window.at(window.tail - 1).id : admission.presented.id - 1;
    this.isPlain = !wasHurried && previousId === waits.lastCarrier;
    pending.release(cycle);
    const held = pending.firstHeld(earliest, cycle);
    const register = this.lastToArrive(op);
    const until = Math.min(this.readyCycles[register], held);
    const from = Math.max(earliest, this.writerCycles[register]);
    // An operand that came while it was still far from its turn cost it nothing.
    if (from >= until || (until < held && 2 * (until - from) < held - earliest))
      return this.waitedBehind(earliest, held);
    const writer = this.writers[register];
    const wait = writer === NEVER && register >= REGISTER_COUNT ? Wait.Schedule : Wait.Operand;
    this.waitedBehind(until, held);
    pending.waitedFirst(Before.Allocate, wait, from, until, this.subjects[register]).nameById(writer);
    this.waitedBehind(earliest, from);
  }

  /** The oldest op has left the buffer for a unit, whether or not it ran there. */
  dispatched(op: Op, unit: Unit, ran: boolean, cycle: number): void {
    const { waits } = this.parts;
    const carrier = ran && waits.lastCarrier !== this.carrierBefore ? waits.lastCarrier : NEVER;
    waits.log.usedBy(carrier, unit);
    if (op.destination !== 0 && (ran || this.readyCycles[op.destination] === cycle + 1)) {
      this.writers[op.destination] = carrier;
      this.writerCycles[op.destination] = cycle;
    }
    this.left();
  }

  /** The oldest op has left the buffer. */
  left(): void {
    this.parts.waits.pending.clear(NEVER);
  }

  /** A result waits for a bus. The others in flight that are written meanwhile have them. */
  lackedBus(record: InFlight): void {
    const { window, waits } = this.parts;
    const { endCycle, writeCycle } = record;
    const hold = waits.log.of(record).waited(Before.Write, Wait.Bus, endCycle + 1, writeCycle, waits.log.resultBus);
    for (let sequence = window.head; sequence < window.tail; sequence++) {
      const other = window.at(sequence);
      if (other.writeCycle > endCycle && other.writeCycle < writeCycle && other.instruction.destination !== 0)
        hold.name(other);
    }
  }

  private lastToArrive({ source1, source2, source3, guards }: Op): number {
    let last = this.later(source1, this.later(source2, source3));
    for (let index = 0; index < guards.length; index++) last = this.later(last, guards[index].register);
    return last;
  }

  private later(first: number, second: number): number {
    return this.readyCycles[second] > this.readyCycles[first] ? second : first;
  }

  private waitedBehind(from: number, until: number): void {
    const { pending, lastCarrier, lastCycle } = this.parts.waits;
    if (lastCycle < from) pending.waitedFirst(Before.Allocate, Wait.Schedule, from, until);
    else if (!this.isPlain) pending.waitedFirst(Before.Allocate, Wait.Behind, from, until).nameById(lastCarrier);
  }
}

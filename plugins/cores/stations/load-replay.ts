/**
 * Wake-up ahead of a load's data. Select takes a cycle, so a dependant can follow a load at once only if it is woken
 * before the cache has answered. If the data then fails to come, the dependant has issued for nothing: it takes its port
 * and unit for that cycle, is cancelled, and waits again. The miss is known within the cycle, so it wakes nothing itself.
 */
import type { Channel, Counter, Statistics } from '../../../kernel/index.js';
import {
  counts,
  type HitPrediction,
  type InFlight,
  type InstructionWindow,
  Phase,
  Route,
  SLOTS_PER_RECORD,
  Wait,
} from '../../contracts/index.js';
import type { CycleLoop } from '../../parts/index.js';
import type { Addressing } from './addressing.js';
import { type Entry, type EntryTable, State, Step } from './entry.js';
import type { Preparer, Starter } from './execute-stage.js';
import { END, type OperandNetwork } from './operand-network.js';
import type { ReadyList } from './ready-list.js';
import type { Speculation } from './speculation.js';
import type { UnitSelector } from './unit-selector.js';

export interface ReplayNeeds {
  readonly window: Pick<InstructionWindow, 'capacity' | 'redeem'>;
  readonly loop: Pick<CycleLoop, 'scheduler' | 'resume'>;
  readonly entries: EntryTable;
  readonly operands: Pick<OperandNetwork, 'after'>;
  readonly ready: Pick<ReadyList, 'add'>;
  readonly selector: Pick<UnitSelector, 'findUnit' | 'send'>;
  readonly addressing: Pick<Addressing, 'needsUnit'>;
  readonly speculation: Pick<Speculation, 'holdsBack'>;
  /** Cycles from a write until a consumer may start. */
  readonly wakeupDelay: number;
}

/** @onePerMachine */
export class LoadReplay implements Preparer {
  private readonly falseIssues: Counter;
  private readonly falseWakeups: Counter;
  private readonly expected: Channel;
  /** The first `dueCount` are the tickets of loads whose data is expected in this cycle. */
  private readonly due: number[];
  private dueCount = 0;
  /** By slot: whether a load was expected to hit. */
  private readonly hopeful: Uint8Array;
  /** By slot: the operands that are wrongly marked ready, and the cycle for which that holds. */
  private readonly promised: Uint8Array;
  private readonly promisedCycle: number[];

  constructor(
    private readonly needs: ReplayNeeds,
    private readonly prediction: HitPrediction,
    statistics: Statistics,
  ) {
    const { capacity } = needs.window;
    this.falseWakeups = statistics.counter('falseWakeups');
    this.falseIssues = statistics.counter('falseIssues');
    this.due = counts(capacity, 0);
    this.hopeful = new Uint8Array(capacity);
    this.promised = new Uint8Array(capacity);
    this.promisedCycle = counts(capacity, -1);
    this.expected = needs.loop.scheduler.channel(Phase.Finish, (ticket) => {
      this.due[this.dueCount++] = ticket;
      needs.loop.resume();
    });
  }

  /** An access has started, and will write in `writeCycle` if it hits. */
  started(record: InFlight, writeCycle: number): void {
    if (record.route !== Route.Load) return;
    this.hopeful[record.slot] = Number(this.prediction.expectsHit(record));
    if (this.hopeful[record.slot]) this.expected.at(writeCycle + this.needs.wakeupDelay, record.ticket);
  }

  /** How much later an instruction's dependants start for not having been woken ahead. */
  lateness({ route, slot }: InFlight): number {
    return route === Route.Load && !this.hopeful[slot] ? 1 : 0;
  }

  /** Wakes the dependants of the loads that should have written by now. */
  prepare(cycle: number): void {
    const { window, entries, operands } = this.needs;
    for (; this.dueCount > 0; this.dueCount--) {
      const load = window.redeem(this.due[this.dueCount - 1]);
      if (load === undefined || entries.of(load).state === State.Written) continue;
      for (let link = entries.of(load).firstWaiter; link !== END; link = operands.after(link)) {
        this.promise(entries.bySlot[(link / SLOTS_PER_RECORD) | 0], link % SLOTS_PER_RECORD, cycle);
      }
    }
  }

  /** A starter that cancels the falsely woken, and leaves all else to `inner`. */
  around(inner: Starter): Starter {
    return {
      tryStart: (entry, cycle) =>
        this.isFalse(entry, cycle) ? this.cancel(entry, cycle) : inner.tryStart(entry, cycle),
    };
  }

  /** A falsely woken entry competes like any other. Whether or not it wins a unit, it goes back to waiting. */
  private cancel(entry: Entry, cycle: number): Wait {
    const { selector, speculation } = this.needs;
    const placement = speculation.holdsBack(entry.record) ? undefined : selector.findUnit(entry, cycle);
    entry.state = State.Waiting;
    if (placement !== undefined) {
      this.falseIssues.value++;
      selector.send(entry, placement, Math.min(placement.interval, 1), cycle);
    }
    return Wait.Operand;
  }

  /** Whether an entry on the ready list is there only by a false wake-up. */
  private isFalse(entry: Entry, cycle: number): boolean {
    const { slot } = entry.record;
    return entry.step !== Step.StoreData && this.promisedCycle[slot] === cycle && this.lacks(entry) !== 0;
  }

  private promise(consumer: Entry, operand: number, cycle: number): void {
    const { slot } = consumer.record;
    if (consumer.state !== State.Waiting || consumer.readyCycle > cycle) return;
    if (this.promisedCycle[slot] !== cycle) this.promised[slot] = 0;
    this.promisedCycle[slot] = cycle;
    this.promised[slot] |= 1 << operand;
    const lacking = this.lacks(consumer);
    if (lacking === 0 || (lacking & ~this.promised[slot]) !== 0) return;
    this.falseWakeups.value++;
    this.needs.ready.add(consumer);
  }

  /** The missing operands of those that the entry's next step takes to a unit. */
  private lacks(entry: Entry): number {
    if (entry.step === Step.Address) return entry.missing & entry.gate;
    return this.needs.addressing.needsUnit(entry) ? entry.missing : 0;
  }
}

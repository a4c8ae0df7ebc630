/**
 * Wake-up ahead of a load's data. Select takes a cycle, so a dependant can follow a load at once only if it is woken
 * before the cache has answered. If the data then fails to come, the dependant has issued for nothing: it takes its port
 * and unit for that cycle, is cancelled, and waits again. The miss is known within the cycle, so it wakes nothing itself.
 */
import type { Channel, Counter, Statistics } from '../../../kernel/index.js';
import type { HitPrediction } from '../../contracts/arbiters.js';
import { type InFlight, SLOTS_PER_RECORD } from '../../contracts/in-flight.js';
import { Route } from '../../contracts/instruction.js';
import { counts, Phase } from '../../contracts/time.js';
import { type Entry, State, Step } from './entry.js';
import { END } from './operand-network.js';
import type { StationCore } from './station-core.js';

/** @onePerMachine */
export class LoadReplay {
  readonly falseIssues: Counter;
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
    private readonly core: StationCore,
    private readonly prediction: HitPrediction,
    statistics: Statistics,
  ) {
    const { capacity } = core.window;
    this.falseWakeups = statistics.counter('falseWakeups');
    this.falseIssues = statistics.counter('falseIssues');
    this.due = counts(capacity, 0);
    this.hopeful = new Uint8Array(capacity);
    this.promised = new Uint8Array(capacity);
    this.promisedCycle = counts(capacity, -1);
    this.expected = core.scheduler.channel(Phase.Finish, (ticket) => {
      this.due[this.dueCount++] = ticket;
      core.resume();
    });
  }

  /** An access has started, and will write in `writeCycle` if it hits. */
  started(record: InFlight, writeCycle: number): void {
    if (record.route !== Route.Load) return;
    this.hopeful[record.slot] = Number(this.prediction.expectsHit(record));
    if (this.hopeful[record.slot]) this.expected.at(writeCycle + this.core.writeStage.wakeupDelay, record.ticket);
  }

  /** How much later an instruction's dependants start for not having been woken ahead. */
  lateness({ route, slot }: InFlight): number {
    return route === Route.Load && !this.hopeful[slot] ? 1 : 0;
  }

  /** Wakes the dependants of the loads that should have written by now. Call it just before select. */
  wakeFalsely(cycle: number): void {
    const { window, entries, operands } = this.core;
    for (; this.dueCount > 0; this.dueCount--) {
      const load = window.redeem(this.due[this.dueCount - 1]);
      if (load === undefined || entries[load.slot].state === State.Written) continue;
      for (let link = entries[load.slot].firstWaiter; link !== END; link = operands.after(link)) {
        this.promise(entries[(link / SLOTS_PER_RECORD) | 0], link % SLOTS_PER_RECORD, cycle);
      }
    }
  }

  /** Whether an entry on the ready list is there only by a false wake-up. */
  isFalse(entry: Entry, cycle: number): boolean {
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
    this.core.executeStage.makeReady(consumer);
  }

  /** The missing operands of those that the entry's next step takes to a unit. */
  private lacks(entry: Entry): number {
    if (entry.step === Step.Address) return entry.missing & entry.gate;
    return this.core.executeStage.needsUnit(entry) ? entry.missing : 0;
  }
}

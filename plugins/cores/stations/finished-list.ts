/** The latches at the ends of the units: instructions whose step has ended, until the write stage has dealt with them. */
import type { Channel } from '../../../kernel/index.js';
import { type InstructionWindow, Phase } from '../../contracts/index.js';
import type { CycleLoop } from '../../parts/index.js';
import { EntryList } from './entry-list.js';
import type { Entry } from './entry.js';

/** @onePerMachine */
export class FinishedList extends EntryList {
  /** Select sets this while it runs. The write stage has then had its turn in the cycle, so the list can be added to. */
  isOpen = false;
  private readonly arrival: Channel;

  constructor(
    entries: readonly Entry[],
    window: Pick<InstructionWindow, 'redeem'>,
    private readonly loop: Pick<CycleLoop, 'scheduler' | 'now' | 'resume'>,
  ) {
    super(entries);
    this.arrival = loop.scheduler.channel(Phase.Finish, (ticket) => {
      const record = window.redeem(ticket);
      if (record === undefined) return;
      this.push(entries[record.slot]);
      loop.resume();
    });
  }

  /** The entry's step ends with `lastCycle`, which is not in the past. */
  addAfter(entry: Entry, lastCycle: number): void {
    entry.record.endCycle = lastCycle;
    // Most operations take one cycle, and so need no event.
    if (this.isOpen && lastCycle === this.loop.now) this.push(entry);
    else this.arrival.at(lastCycle + 1, entry.record.ticket);
  }
}

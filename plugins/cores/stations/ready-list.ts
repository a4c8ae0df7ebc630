/** The instructions whose operands are on their way or there, in the order in which select considers them. */
import type { SelectionPolicy } from '../../contracts/index.js';
import { EntryList } from './entry-list.js';
import { type Entry, State } from './entry.js';

/** @onePerMachine */
export class ReadyList extends EntryList {
  /** While select walks the list, newcomers go after this many entries. */
  walked = 0;

  constructor(
    entries: readonly Entry[],
    private readonly select: Pick<SelectionPolicy, 'priority'>,
  ) {
    super(entries);
  }

  add(entry: Entry): void {
    entry.state = State.Ready;
    entry.priority = this.select.priority(entry.record);
    this.insert(entry, this.walked);
  }
}

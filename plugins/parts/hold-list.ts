import { type Before, counts, Hold, type Holds, NEVER, Subject, type Wait } from '../contracts/index.js';

/** An instruction whose reason changes more often than this has the rest of its wait put down to the last. */
export const MOST_HOLDS = 64;

/** The holds of one instruction, as a core records them. A hold lasts through the cycles that the core sleeps. */
export class HoldList implements Holds {
  items: Hold[] = [];
  length = 0;
  /** The `id` of the instruction. */
  owner = NEVER;
  /** By operand: the first cycle in which it could be used, if it came after the instruction had entered the core. */
  readonly arrivals = counts(3, NEVER);

  /** The hold that has not ended. */
  private open: Hold | undefined = undefined;

  /** `unwanted` stands in for a hold of no cycles, so that callers need not test for one. */
  constructor(private readonly unwanted: Hold) {}

  clear(owner: number): void {
    const { arrivals } = this;
    this.owner = owner;
    this.length = 0;
    this.open = undefined;
    arrivals[0] = arrivals[1] = arrivals[2] = NEVER;
  }

  /** The instruction is held in `cycle`, and stays so until the next call or `release`. */
  hold(before: Before, wait: Wait, cycle: number, subject: number = Subject.None): Hold {
    const { open } = this;
    if (open !== undefined && continues(open, before, wait, subject)) return open;
    this.release(cycle);
    return (this.open = this.append(before, wait, cycle, subject));
  }

  /** It is no longer held in `cycle`. */
  release(cycle: number): void {
    this.extendTo(cycle);
    if (this.open?.cycles === 0 && this.open === this.items[this.length - 1]) this.length--;
    this.open = undefined;
  }

  extendTo(cycle: number): void {
    if (this.open !== undefined) this.open.cycles = Math.max(cycle - this.open.from, 0);
  }

  /** It was held from one cycle up to, and not including, another. */
  waited(before: Before, wait: Wait, from: number, until: number, subject: number = Subject.None): Hold {
    if (until <= from) return this.unwanted;
    const last = this.length === 0 ? undefined : this.items[this.length - 1];
    const joins = last !== undefined && last.from + last.cycles === from && continues(last, before, wait, subject);
    const hold = joins ? last : this.append(before, wait, from, subject);
    hold.cycles += until - from;
    return hold;
  }

  /** The same, where this is the first reason for those cycles: any hold since `from` gives way to it. Call it after `release`. */
  waitedFirst(before: Before, wait: Wait, from: number, until: number, subject: number = Subject.None): Hold {
    if (until <= from || this.length === MOST_HOLDS) return this.unwanted;
    const hold = this.append(before, wait, from, subject);
    const { items } = this;
    hold.cycles = until - from;
    for (let index = this.length - 1; index > 0 && items[index - 1].from >= from; index--) {
      const later = (items[index] = items[index - 1]);
      items[index - 1] = hold;
      const lost = Math.min(Math.max(until - later.from, 0), later.cycles);
      later.from += lost;
      later.cycles -= lost;
    }
    return hold;
  }

  /** The first cycle from `from` on in which it was held, or else `until`. */
  firstHeld(from: number, until: number): number {
    let first = until;
    for (let index = 0; index < this.length; index++)
      if (this.items[index].from >= from) first = Math.min(first, this.items[index].from);
    return first;
  }

  /** Moves the holds since `from` along, for a stage whose cycle is not the one in which the core decides on it. */
  shift(from: number, cycles: number): void {
    for (let index = 0; index < this.length; index++)
      if (this.items[index].from >= from) this.items[index].from += cycles;
  }

  private append(before: Before, wait: Wait, from: number, subject: number): Hold {
    if (this.length === MOST_HOLDS) return this.items[MOST_HOLDS - 1];
    if (this.length === this.items.length) this.grow();
    return this.items[this.length++].begin(before, wait, from, 0, subject);
  }

  /** @cold */
  private grow(): void {
    this.items = [...this.items, ...Array.from({ length: this.length || 2 }, () => new Hold())];
  }
}

/** A hold whose subject is filled in afterwards goes on while its reason does. */
function continues(hold: Hold, before: Before, wait: Wait, subject: number): boolean {
  return hold.wait === wait && hold.before === before && (subject === Subject.None || subject === hold.subject);
}

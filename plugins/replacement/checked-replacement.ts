/** Holds an outside replacement policy to its contract, so that no table has to doubt a victim. */
import { quote, TagbusError } from '../../kernel/index.js';
import type { Pins, Replacement } from '../contracts/index.js';

export class CheckedReplacement implements Replacement {
  constructor(
    private readonly state: Replacement,
    private readonly ways: number,
    /** The policy's path and name, for the message. */
    private readonly owner: string,
  ) {}

  get bitsPerSet(): number {
    return this.state.bitsPerSet;
  }

  touch(set: number, way: number): void {
    this.state.touch(set, way);
  }

  insert(set: number, way: number): void {
    this.state.insert(set, way);
  }

  victim(set: number, pins?: Pins): number {
    const way = this.state.victim(set, pins);
    if (Number.isInteger(way) && way >= 0 && way < this.ways) return way;
    throw new TagbusError(
      `${this.owner}: "victim" returned ${quote(way)} for set ${set}. ` +
        `It must return a way of that set, a whole number from 0 to ${this.ways - 1}.`,
    );
  }
}

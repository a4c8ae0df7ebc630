/** An untagged table in which every entry is a copy of one automaton, most often a two-bit counter. */
import { Direction, type Guess, type Storage } from '../contracts/index.js';
import type { Automaton, Start } from './automaton.js';

export function directionOf(taken: boolean): Direction {
  return taken ? Direction.Taken : Direction.NotTaken;
}

export class CounterTable {
  protected readonly states: Uint8Array;

  constructor(
    readonly entries: number,
    protected readonly automaton: Automaton,
    start: Start,
  ) {
    this.states = new Uint8Array(entries).fill(automaton.stateOf(start));
  }

  stateOf(index: number): number {
    return this.states[index];
  }

  saysTaken(index: number): boolean {
    return this.automaton.saysTaken(this.states[index]);
  }

  advise(index: number, guess: Guess): void {
    guess.direction = directionOf(this.saysTaken(index));
  }

  /** Returns whether the entry now says taken. */
  step(index: number, taken: boolean): boolean {
    const state = this.automaton.next(this.states[index], taken);
    this.states[index] = state;
    return this.automaton.saysTaken(state);
  }

  /** Gives the entry to a new branch, whose first outcome is `taken`. */
  restart(index: number, taken: boolean, strongly = false): void {
    this.states[index] = strongly ? this.automaton.strong(taken) : this.automaton.weak(taken);
  }

  storage(name: string): Storage {
    return { name, entries: this.entries, bitsPerEntry: this.automaton.bits, role: 'table' };
  }
}

/** An entry has no opinion until its first outcome, and then starts weakly in that direction. */
export class ValidatedCounterTable extends CounterTable {
  private readonly valid = new Uint8Array(this.entries);

  override advise(index: number, guess: Guess): void {
    if (this.valid[index] === 1) super.advise(index, guess);
  }

  override step(index: number, taken: boolean): boolean {
    if (this.valid[index] === 1) return super.step(index, taken);
    this.restart(index, taken);
    this.valid[index] = 1;
    return taken;
  }

  override storage(name: string): Storage {
    return { ...super.storage(name), bitsPerEntry: this.automaton.bits + 1 };
  }
}

/**
 * The state machine in each entry of a direction table: a saturating counter (Smith, "A Study of Branch Prediction
 * Strategies", 1981), or any other given by its next states (Lee and Smith, "Branch Prediction Strategies and Branch
 * Target Buffer Design", 1984). States are numbered so that the high ones predict taken.
 */
import * as z from 'zod';
import { integerOr, TagbusError } from '../../kernel/index.js';

const MAX_STATES = 256;

const stateNumber = z.int().min(0);
const nextStates = z.array(stateNumber).min(2).max(MAX_STATES);
const transitions = z.strictObject({ taken: nextStates, notTaken: nextStates, takenFrom: stateNumber.optional() });

type Transitions = z.output<typeof transitions>;

export const automaton = z
  .union([z.enum(['saturating', 'jump']), transitions], {
    error: `must be saturating, jump, or the next states of 2 to ${MAX_STATES} states, as in {taken: [1, 1], notTaken: [0, 0]}`,
  })
  .default('saturating')
  .meta({
    description:
      'How an entry learns: a saturating counter of counterBits; jump, of 2 bits, in which two misses lead to the ' +
      'opposite strong state; or lists of next states {taken, notTaken}, in which the upper half, or those from ' +
      'takenFrom, predict taken',
  });

const START_WORDS = ['weaklyTaken', 'weaklyNotTaken', 'stronglyTaken', 'stronglyNotTaken'] as const;

export type Start = number | (typeof START_WORDS)[number];

export function startState(initial: Start, description: string): z.ZodType<Start> {
  return integerOr(START_WORDS, { default: initial, min: 0, max: MAX_STATES - 1, unit: 'state', description });
}

const JUMP: Transitions = { taken: [1, 3, 3, 3], notTaken: [0, 0, 0, 2] };

function saturating(bits: number): Transitions {
  const states = Array.from({ length: 1 << bits }, (_, state) => state);
  return {
    taken: states.map((state) => Math.min(state + 1, states.length - 1)),
    notTaken: states.map((state) => Math.max(state - 1, 0)),
  };
}

export class Automaton {
  readonly states: number;
  readonly bits: number;
  /** The lowest state that predicts taken. */
  readonly takenFrom: number;
  /** Two for each state: after a branch that was not taken, and after one that was. */
  private readonly successors: Uint8Array;

  constructor(counterBits: number, form: z.output<typeof automaton> = 'saturating') {
    const table = form === 'saturating' ? saturating(counterBits) : form === 'jump' ? JUMP : form;
    const { taken, notTaken, takenFrom = taken.length >> 1 } = table;
    const states = taken.length;
    if (notTaken.length !== states) {
      throw new TagbusError(
        `automaton lists ${states} states under taken and ${notTaken.length} under notTaken. List every state in both.`,
      );
    }
    const highest = Math.max(...taken, ...notTaken);
    if (highest >= states) {
      throw new TagbusError(
        `automaton leads to state ${highest}, but lists ${states}. Number states from 0 to ${states - 1}.`,
      );
    }
    if (takenFrom < 1 || takenFrom >= states) {
      throw new TagbusError(`automaton would always predict the same. Set takenFrom between 1 and ${states - 1}.`);
    }
    this.states = states;
    this.bits = Math.ceil(Math.log2(states));
    this.takenFrom = takenFrom;
    this.successors = Uint8Array.from(taken.flatMap((afterTaken, state) => [notTaken[state], afterTaken]));
  }

  saysTaken(state: number): boolean {
    return state >= this.takenFrom;
  }

  next(state: number, taken: boolean): number {
    return this.successors[2 * state + (taken ? 1 : 0)];
  }

  /** The state beside the boundary between the directions. */
  weak(taken: boolean): number {
    return taken ? this.takenFrom : this.takenFrom - 1;
  }

  strong(taken: boolean): number {
    return taken ? this.states - 1 : 0;
  }

  stateOf(start: Start): number {
    if (typeof start === 'string') {
      const taken = !start.endsWith('NotTaken');
      return start.startsWith('weakly') ? this.weak(taken) : this.strong(taken);
    }
    if (start < this.states) return start;
    throw new TagbusError(
      `a counter of ${this.states} states cannot start at ${start}. Set start to at most ${this.states - 1}, or raise counterBits.`,
    );
  }
}

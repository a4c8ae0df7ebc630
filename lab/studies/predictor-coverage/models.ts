/**
 * One entry of a prediction table as a state machine (Utamaphethai, Blanton and Shen, "Superscalar Processor Validation
 * at the Microarchitecture Level"). The models share no code with the predictors, so that each checks the other.
 */
import { TagbusError } from '../../../kernel/index.js';
import type { AutomatonForm, CounterInspection } from '../../../plugins/contracts/index.js';

/** The branch is not taken, is taken, or is evicted by another. */
export type Input = 'N' | 'T' | 'E';

export interface State {
  readonly name: string;
  readonly predictsTaken: boolean;
}

/** States are given by their places in the model's list. */
export interface Arc {
  readonly from: number;
  readonly input: Input;
  readonly to: number;
}

export interface Model {
  readonly states: readonly State[];
  readonly initial: number;
  readonly arcs: readonly Arc[];
}

export const OUTCOMES = ['N', 'T'] as const;

const TWO_BIT_NAMES = ['SNT', 'WNT', 'WT', 'ST'];

/** Lee and Smith's automaton, in which two misses lead to the opposite strong state: by state, after N and after T. */
const JUMP_ROWS = [
  [0, 1],
  [0, 3],
  [0, 3],
  [2, 3],
];

function counterRows(form: AutomatonForm, states: number): number[][] {
  if (form === 'jump') return JUMP_ROWS;
  if (form !== 'saturating') return form.taken.map((afterTaken, state) => [form.notTaken[state], afterTaken]);
  const last = states - 1;
  return Array.from({ length: states }, (_, count) => [count > 0 ? count - 1 : 0, count < last ? count + 1 : last]);
}

/** An entry of a branch history table. `meant` takes the place of the automaton that the table itself names. */
export function counterModel(
  { counterBits, automaton = 'saturating', start }: Pick<CounterInspection, 'counterBits' | 'automaton' | 'start'>,
  meant: AutomatonForm = automaton,
): Model {
  const rows = counterRows(meant, counterRows(automaton, 1 << counterBits).length);
  const takenFrom = (typeof meant === 'string' ? undefined : meant.takenFrom) ?? rows.length >> 1;
  const named = {
    stronglyNotTaken: 0,
    weaklyNotTaken: takenFrom - 1,
    weaklyTaken: takenFrom,
    stronglyTaken: rows.length - 1,
  };
  const initial = typeof start === 'number' ? start : named[start];
  if (!(initial in rows))
    throw new TagbusError(
      `its counters start at ${start}, which a model of ${rows.length} states lacks. Check start and --model.`,
    );
  return {
    states: rows.map((_, state) => ({
      name: rows.length === 4 && takenFrom === 2 ? TWO_BIT_NAMES[state] : `S${state}`,
      predictsTaken: state >= takenFrom,
    })),
    initial,
    arcs: rows.flatMap((row, from) => OUTCOMES.map((input, column) => ({ from, input, to: row[column] }))),
  };
}

/** A target buffer's entry for a jump. It predicts taken exactly when it holds the jump. */
export const JUMP_MODEL: Model = {
  states: [
    { name: 'PNT', predictsTaken: false },
    { name: 'PT', predictsTaken: true },
  ],
  initial: 0,
  arcs: [
    { from: 0, input: 'E', to: 0 },
    { from: 0, input: 'T', to: 1 },
    { from: 1, input: 'T', to: 1 },
    { from: 1, input: 'E', to: 0 },
  ],
};

/** A target buffer's entry for a conditional branch, when it stays until it is evicted. */
export function residentBranchModel(allocate: 'taken' | 'all'): Model {
  return {
    ...JUMP_MODEL,
    arcs: [
      { from: 0, input: 'N', to: allocate === 'all' ? 1 : 0 },
      { from: 0, input: 'T', to: 1 },
      { from: 1, input: 'N', to: 1 },
      { from: 1, input: 'T', to: 1 },
      { from: 1, input: 'E', to: 0 },
    ],
  };
}

/** The number of a state of `likelyBranchModel`. */
export function jointState(counter: number, resident: boolean): number {
  return 2 * counter + (resident ? 1 : 0);
}

/**
 * The same, when a branch that resolves stays exactly if its counter then predicts taken. A state is the counter's and
 * a digit, 1 when the buffer holds the branch. No arc touches a state such as SNT1: a branch gets there only when
 * another one moves the counter that they share.
 */
export function likelyBranchModel({ states, initial, arcs }: Model): Model {
  const resolve = (resident: boolean): Arc[] =>
    arcs
      .filter(({ from }) => !resident || states[from].predictsTaken)
      .map(({ from, input, to }) => ({
        from: jointState(from, resident),
        input,
        to: jointState(to, states[to].predictsTaken),
      }));
  const evict = states.flatMap(({ predictsTaken }, counter): Arc[] =>
    predictsTaken ? [{ from: jointState(counter, true), input: 'E', to: jointState(counter, false) }] : [],
  );
  return {
    states: states.flatMap(({ name }) => [
      { name: `${name}${/\d$/.test(name) ? '.' : ''}0`, predictsTaken: false },
      { name: `${name}${/\d$/.test(name) ? '.' : ''}1`, predictsTaken: true },
    ]),
    initial: jointState(initial, false),
    arcs: [...resolve(false), ...resolve(true), ...evict],
  };
}

export function describeArc({ states }: Model, { from, input, to }: Arc): string {
  return `${states[from].name} -${input}-> ${states[to]?.name ?? to}`;
}

/** A model, indexed for walking. */
import { TagbusError } from '../../../kernel/index.js';
import type { Arc, Input, Model } from './models.js';

export class Graph {
  /** By state. */
  readonly exits: readonly (readonly Arc[])[];

  constructor(readonly model: Model) {
    this.exits = model.states.map((_, state) => model.arcs.filter(({ from }) => from === state));
  }

  arc(from: number, input: Input): Arc | undefined {
    return this.exits[from]?.find((arc) => arc.input === input);
  }

  /** The arcs that a sequence takes. */
  walk(inputs: readonly Input[], from = this.model.initial): Arc[] {
    let state = from;
    return inputs.map((input) => {
      const arc = this.arc(state, input);
      if (arc === undefined) throw new Error(`${this.model.states[state].name} has no arc for ${input}.`);
      state = arc.to;
      return arc;
    });
  }

  stateAfter(inputs: readonly Input[], from: number): number {
    return this.walk(inputs, from).at(-1)?.to ?? from;
  }

  /** A shortest sequence that leads from one state to another. */
  path(from: number, to: number): Input[] {
    const found = search(
      from,
      (state) => this.exits[state],
      (state) => state === to,
    );
    if (found !== undefined) return found;
    const { states } = this.model;
    throw new TagbusError(
      `nothing leads from ${states[from].name} to ${states[to].name}, so no one sequence takes every arc. Use an automaton whose states all reach one another, or --model to say which was meant.`,
    );
  }
}

/** Breadth first: a shortest sequence from `start` to a goal. */
export function search(
  start: number,
  exitsOf: (node: number) => readonly Pick<Arc, 'input' | 'to'>[],
  isGoal: (node: number) => boolean,
): Input[] | undefined {
  const reached = new Map<number, { from: number; input: Input } | undefined>([[start, undefined]]);
  for (const [node, last] of reached) {
    if (isGoal(node)) {
      const inputs: Input[] = [];
      for (let step = last; step !== undefined; step = reached.get(step.from)) inputs.push(step.input);
      return inputs.reverse();
    }
    for (const { input, to } of exitsOf(node)) if (!reached.has(to)) reached.set(to, { from: node, input });
  }
  return undefined;
}

/**
 * A sequence whose predictions alone tell a counter from its rivals, by the W-method (Chow, "Testing Software Design
 * Modeled by Finite-State Machines", 1978): reset, reach an arc, take it, and probe the state in which it ended. One
 * probe seldom tells a state from all others, so each arc is taken once for each probe.
 */
import { Graph, search } from './graph.js';
import { type Input, type Model, OUTCOMES } from './models.js';

/** For a model with an N and a T arc from every state. It starts in the initial state. */
export function checkingSequence(model: Model): Input[] {
  const graph = new Graph(model);
  const probes = characterisingSet(graph);
  // An automaton that nothing synchronises is led on from wherever the model says that it is.
  const reset = synchronisingSequence(graph) ?? [];
  // A reset would hide a wrong initial state, so first comes the probe that confuses it with the fewest others.
  const confusions = (probe: Input[]): number =>
    model.states.filter((_, state) => answer(graph, probe, state) === answer(graph, probe, model.initial)).length;
  const opening = probes.reduce((best, probe) => (confusions(probe) < confusions(best) ? probe : best));
  const pieces = [opening];
  let state = graph.stateAfter(opening, model.initial);
  for (const { from, input, to } of model.arcs) {
    for (const probe of probes) {
      pieces.push(reset, graph.path(graph.stateAfter(reset, state), from), [input], probe);
      state = graph.stateAfter(probe, to);
    }
  }
  // A prediction is read before its outcome, so the last probe needs one more branch.
  return [...pieces.flat(), 'N'];
}

/** Inputs that leave the model in one known state, wherever it was. It merges two states at a time. */
export function synchronisingSequence(graph: Graph): Input[] | undefined {
  const sequence: Input[] = [];
  let possible = graph.model.states.map((_, state) => state);
  while (possible.length > 1) {
    const merging = searchPair(graph, possible[0], possible[1], (first, second) => first === second);
    if (merging === undefined) return undefined;
    sequence.push(...merging);
    possible = [...new Set(possible.map((state) => graph.stateAfter(merging, state)))];
  }
  return sequence;
}

/** The set W: any two states that can be told apart predict differently during or after one of these probes. */
function characterisingSet(graph: Graph): Input[][] {
  const { states } = graph.model;
  const differ = (first: number, second: number): boolean =>
    states[first].predictsTaken !== states[second].predictsTaken;
  const probes: Input[][] = [[]];
  const answers = states.map((_, state) => answer(graph, [], state));
  for (let first = 0; first < states.length; first++) {
    for (let second = 0; second < first; second++) {
      const probe = answers[first] === answers[second] ? searchPair(graph, first, second, differ) : undefined;
      if (probe === undefined) continue;
      probes.push(probe);
      for (const state of states.keys()) answers[state] += answer(graph, probe, state);
    }
  }
  // Every step of a probe shows a prediction, so one that begins another adds nothing.
  const words = probes.map((probe) => probe.join(''));
  return probes.filter((_, index) => !words.some((word) => word !== words[index] && word.startsWith(words[index])));
}

/** The predictions before, during and after a probe, as digits. */
function answer(graph: Graph, probe: readonly Input[], from: number): string {
  const visited = [from, ...graph.walk(probe, from).map(({ to }) => to)];
  return visited.map((state) => +graph.model.states[state].predictsTaken).join('');
}

/** A shortest sequence that, given to two copies of the model, brings them to a goal. */
function searchPair(
  graph: Graph,
  first: number,
  second: number,
  isGoal: (first: number, second: number) => boolean,
): Input[] | undefined {
  const count = graph.model.states.length;
  return search(
    first * count + second,
    (pair) =>
      OUTCOMES.map((input) => ({
        input,
        to: graph.stateAfter([input], Math.floor(pair / count)) * count + graph.stateAfter([input], pair % count),
      })),
    (pair) => isGoal(Math.floor(pair / count), pair % count),
  );
}

/**
 * The cheapest closed walk that takes every arc: the directed Chinese postman problem (Edmonds and Johnson, "Matching,
 * Euler Tours and the Chinese Postman", 1973). Arcs are repeated until as many leave each state as enter it, and then
 * an Euler circuit exists. A tour shows every wrong prediction, but may miss an arc that ends in the wrong state.
 */
import { Graph } from './graph.js';
import type { Arc, Input, Model } from './models.js';

/** It starts and ends in the initial state. An eviction costs `evictionCost` times as much as a branch. */
export function transitionTour(model: Model, evictionCost = 1): Input[] {
  const graph = new Graph(model);
  // Each of these throws if there is no such path, and then there is no tour.
  for (const { from, to } of model.arcs) {
    graph.path(model.initial, from);
    graph.path(to, model.initial);
  }
  const repeats = balance(model, ({ input }) => (input === 'E' ? evictionCost : 1));
  const unused = graph.exits.map((arcs) => arcs.flatMap((arc) => Array<Arc>(1 + (repeats.get(arc) ?? 0)).fill(arc)));

  // Hierholzer's method: go on until stuck, then back up to a state that still has an unused arc.
  const trail: Arc[] = [];
  const circuit: Input[] = [];
  for (;;) {
    const onward = unused[trail.at(-1)?.to ?? model.initial].shift();
    if (onward !== undefined) {
      trail.push(onward);
      continue;
    }
    const last = trail.pop();
    if (last === undefined) return circuit.reverse();
    circuit.push(last.input);
  }
}

/** How many more times to take each arc: a minimum-cost flow, built one cheapest path at a time. */
function balance({ states, arcs }: Model, costOf: (arc: Arc) => number): Map<Arc, number> {
  const repeats = new Map<Arc, number>();
  const surplus = states.map(() => 0);
  for (const { from, to } of arcs) {
    surplus[to]++;
    surplus[from]--;
  }
  for (let source; (source = surplus.findIndex((count) => count > 0)) >= 0;) {
    // A path may also take back an earlier repeat, at a negative cost; hence Bellman and Ford's method.
    const moves = arcs.flatMap((arc) => [
      { arc, from: arc.from, to: arc.to, change: 1 },
      ...(repeats.get(arc) ? [{ arc, from: arc.to, to: arc.from, change: -1 }] : []),
    ]);
    const distance = states.map((_, state) => (state === source ? 0 : Infinity));
    const arrival: typeof moves = [];
    for (let improved = true; improved;) {
      improved = false;
      for (const move of moves) {
        const cost = distance[move.from] + move.change * costOf(move.arc);
        if (cost >= distance[move.to]) continue;
        distance[move.to] = cost;
        arrival[move.to] = move;
        improved = true;
      }
    }
    const sink = surplus.findIndex((count) => count < 0);
    for (let state = sink; state !== source; state = arrival[state].from) {
      const { arc, change } = arrival[state];
      repeats.set(arc, (repeats.get(arc) ?? 0) + change);
    }
    surplus[source]--;
    surplus[sink]++;
  }
  return repeats;
}

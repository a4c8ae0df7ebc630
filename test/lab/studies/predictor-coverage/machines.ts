/** State machines as black boxes, and validation from end to end. */
import { parseSetting, resolveMachine } from '../../../../lab/machine/resolve.js';
import { Graph } from '../../../../lab/studies/predictor-coverage/graph.js';
import { Validation } from '../../../../lab/studies/predictor-coverage/study.js';
import { workspace } from '../../../support/machines.js';

/** The prediction before each input, as a digit. */
export function predictionsOf(model, inputs) {
  return new Graph(model)
    .walk(inputs)
    .map(({ from }) => +model.states[from].predictsTaken)
    .join('');
}

export function singleArcMutants(model) {
  return model.arcs.flatMap((arc, index) =>
    [...model.states.keys()]
      .filter((to) => to !== arc.to)
      .map((to) => ({ ...model, arcs: model.arcs.with(index, { ...arc, to }) })),
  );
}

/** How many machines, each arc with its own end and output, give these predictions from a fixed first state. */
export function matchingMachines(inputs, predictions, states) {
  const arcs = new Map();
  function count(step, state) {
    if (step === inputs.length) return (2 * states) ** (2 * states - arcs.size);
    const key = `${state}${inputs[step]}`;
    const known = arcs.get(key);
    if (known) return known.output === predictions[step] ? count(step + 1, known.to) : 0;
    let total = 0;
    for (let to = 0; to < states; to++) {
      arcs.set(key, { to, output: predictions[step] });
      total += count(step + 1, to);
    }
    arcs.delete(key);
    return total;
  }
  return count(0, 0);
}

export function validationOf(set, { machine = 'ppc604', registry = workspace.registry, ...options } = {}) {
  const resolved = resolveMachine({ machine }, set.map(parseSetting), { ...workspace, registry });
  return new Validation(resolved, { registry, check: true, ...options });
}

export function complete(validation, programs = validation.generate()) {
  for (const program of programs) {
    const run = validation.start(program);
    run.simulation.runThrough();
    validation.add(run);
  }
  return validation.report();
}

import { loadScenario } from '../../lab/input/scenario.js';
import { resolveMachine } from '../../lab/machine/resolve.js';
import { simulateOn, workspace } from './machines.js';

/** Runs 2,000 instructions of a bundled study on each of its machines, after skipping some. Returns a figure by name. */
export function figuresOf(study, skip, figure = ({ cycles }) => cycles) {
  const scenario = loadScenario(study, workspace);
  const options = { registry: workspace.registry, skip, maxInstructions: skip + 2000 };
  const machines = scenario.machines.map((choice) => resolveMachine(choice, [], workspace));
  return Object.fromEntries(machines.map((machine) => [machine.name, figure(simulateOn(scenario, machine, options))]));
}

import { resolveMachine } from '../../lab/machine/resolve.js';
import { loadScenario } from '../../lab/scenario.js';
import { simulate } from '../../lab/simulation.js';
import { workbench } from './machines.js';

/** Runs 2,000 instructions of a bundled study on each of its machines, after skipping some. Returns a figure by name. */
export function figuresOf(study, skip, figure = ({ cycles }) => cycles) {
  const scenario = loadScenario(study, workbench);
  const options = { registry: workbench.registry, skip, maxInstructions: skip + 2000 };
  const machines = scenario.machines.map((choice) => resolveMachine(choice, [], workbench));
  return Object.fromEntries(machines.map((machine) => [machine.name, figure(simulate(scenario, machine, options))]));
}

/** Ways to measure a figure for the validation table. Each returns a function, so that nothing runs before its row. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadScenario } from '../../../lab/input/scenario.js';
import { resolveMachine } from '../../../lab/machine/resolve.js';
import { checkedJson } from '../../external/command.js';
import { scratchFolder } from '../../external/tools.js';
import { simulateOn, workspace } from '../../support/machines.js';

const folder = scratchFolder();

/** Runs a bundled scenario on the machine of that name in it, or on its first. */
export function resultOf(name, machineName = undefined) {
  const scenario = loadScenario(name, workspace);
  const machines = scenario.machines.map((choice) => resolveMachine(choice, [], workspace));
  const machine = machineName === undefined ? machines[0] : machines.find((each) => each.name === machineName);
  return simulateOn(scenario, machine, { registry: workspace.registry, check: true, timeline: true });
}

export const cycles =
  (...names) =>
  () =>
    names.map((name) => resultOf(name).cycles);

/** The cycle in which an instruction, counted from 1, reaches a stage. */
export const stage = (name, instruction, which) => () => [resultOf(name).timeline[instruction - 1][which]];

/** The cycles of one pass in the middle of a loop of this many instructions, averaged over two passes. */
export function period(name, instructions, machineName = undefined) {
  const { timeline } = resultOf(name, machineName);
  const first = instructions * Math.floor((timeline.length / instructions - 2) / 2);
  return (timeline[first + 2 * instructions].write - timeline[first].write) / 2;
}

/** Runs a long listing of the reference data through the command line. */
export function runListing(scenario, machine, ...settings) {
  const path = join(folder, 'listing.json');
  writeFileSync(path, JSON.stringify(scenario));
  return checkedJson('run', path, '-m', machine, ...settings.flatMap((each) => ['--set', each]));
}

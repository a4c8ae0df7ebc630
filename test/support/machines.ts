/** Runs assembly on a machine, with the checker on. */
import { disk } from '../../lab/host/disk.js';
import { textFile } from '../../lab/input/files.js';
import { loadScenario } from '../../lab/input/scenario.js';
import { builtInPlugins } from '../../lab/machine/built-in-plugins.js';
import { parseSetting, resolveMachine } from '../../lab/machine/resolve.js';
import { describeRun } from '../../lab/run/description.js';
import { simulate, Simulation } from '../../lab/run/simulation.js';

export const workspace = { registry: builtInPlugins(), files: disk };

/** Memory that always hits, so that only the core decides the timing. */
export const IDEAL_MEMORY = { caches: null, memory: { latencyCycles: 0 } };

/** `init` is YAML, in which 4.0 and 4 differ. */
export function scenarioOf(source, init = '{}', xlen = undefined) {
  return parseScenario(`source: ${JSON.stringify(source)}\ninit: ${init}`, 'test.yaml', workspace, { xlen });
}

export const parseScenario = (text, path, space = workspace, choices = {}) =>
  loadScenario(textFile(path, text), space, choices);

/** `options` are both the conditions and the environment. */
export function simulationOf(scenario, machine, options = workspace) {
  return new Simulation(describeRun(scenario, machine, options), options);
}

export function simulateOn(scenario, machine, options = workspace) {
  return simulate(describeRun(scenario, machine, options), options);
}

export function prepare(scenario, machine, { set = [], registry = workspace.registry, ...options } = {}) {
  const resolved = resolveMachine({ machine }, set.map(parseSetting), { ...workspace, registry });
  const runnable = typeof scenario === 'string' ? scenarioOf(scenario) : scenario;
  return simulationOf(runnable, resolved, { registry, check: true, ...options });
}

export function run(scenario, machine, options = {}) {
  const simulation = prepare(scenario, machine, options);
  simulation.runThrough();
  return simulation.finish();
}

/** Runs a listing up to and including its `done` label. */
export function runToDone(source, machine, init = '{}') {
  const scenario = scenarioOf(source, init, 64);
  const { timeline } = run(scenario, 'functional', { timeline: true, maxInstructions: 10_000 });
  const maxInstructions = timeline.findIndex(({ pc }) => pc === scenario.program.symbols.get('done')) + 1;
  return { ...run(scenario, machine, { timeline: true, maxInstructions }), symbols: scenario.program.symbols };
}

/** For each instruction, the cycles of the named stages. */
export function stagesOf(scenario, machine, stages, options = {}) {
  return run(scenario, machine, { ...options, timeline: true }).timeline.map((row) =>
    stages.map((stage) => row[stage]),
  );
}

export function sum(counts) {
  return Object.values(counts).reduce((total, count) => total + count, 0);
}

import { IDEAL_MEMORY, parseScenario, run, workspace } from './machines.js';

export const IDEAL_VLIW = { extends: 'vliw', ...IDEAL_MEMORY };

/** Runs ops that stand alone, written with `;` between them. `issues` has the issue cycle of each that takes effect. */
export function runOps(core, ops, machine, set = []) {
  const scenario = parseScenario(`.schedule ${core}\n${ops.replaceAll(';', '\n')}`, 'test.ops', workspace);
  const result = run(scenario, machine, { check: false, timeline: true, set });
  return { ...result, issues: result.timeline.map((row) => row.allocate) };
}

import { parseSchedule } from '../../lab/scenario.js';
import { IDEAL_MEMORY, run, workbench } from './machines.js';

export const IDEAL_VLIW = { extends: 'vliw', ...IDEAL_MEMORY };

/** Runs ops that stand alone, written with `;` between them. `issues` has the issue cycle of each that takes effect. */
export function runOps(core, ops, machine, set = []) {
  const scenario = parseSchedule(`.schedule ${core}\n${ops.replaceAll(';', '\n')}`, 'test.ops', workbench);
  const result = run(scenario, machine, { check: false, timeline: true, set });
  return { ...result, issues: result.timeline.map((row) => row.allocate) };
}

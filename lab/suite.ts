/** A suite: a scenario file that names several programs, to be compared on the same machines. */
import * as z from 'zod';
import { isMapping, validate } from '../kernel/validation.js';
import { decodeText, fileName, parseYaml, within, withNumbers } from './files.js';
import type { Workbench } from './machine/resolve.js';
import { findInput, isScenarioFile, loadScenario, machineChoices, type Scenario, SCENARIO_KEYS } from './scenario.js';

export interface Suite {
  readonly name: string;
  readonly scenarios: readonly Scenario[];
  /** False for a single program, which is a suite of one. */
  readonly declared: boolean;
  readonly notes?: string;
  /** Statistics that a comparison should show besides its usual figures. */
  readonly stats?: readonly string[];
  /** By machine name: speed-ups from the literature, to set beside ours. */
  readonly publishedSpeedUps?: Readonly<Record<string, number>>;
}

const { summary, credit, notes, machines, stats } = SCENARIO_KEYS;

export const SUITE_KEYS = {
  summary,
  credit,
  notes,
  programs: z
    .array(z.string(), { error: 'must be a list of programs or scenarios' })
    .min(1)
    .meta({ description: 'Files relative to this one, or bundled scenarios.' }),
  machines,
  stats,
  publishedSpeedUps: z
    .record(z.string(), z.number())
    .optional()
    .meta({ description: 'By machine name: speed-ups from the literature.' }),
};

/** Reads any INPUT as a suite. */
export function loadSuite(input: string, workbench: Workbench, xlen?: 32 | 64): Suite {
  const { files } = workbench;
  const { path, bytes } = findInput(input, files);
  const data = isScenarioFile(path) ? parseYaml(decodeText(bytes), path) : undefined;
  if (!isMapping(data) || data.programs === undefined) {
    const scenario = loadScenario({ path, bytes }, workbench, xlen);
    return {
      name: scenario.name,
      scenarios: [scenario],
      declared: false,
      notes: scenario.notes,
      stats: scenario.stats,
    };
  }
  return within(path, () => {
    const keys = validate(SUITE_KEYS, withNumbers(data), '', 'a suite');
    const scenarios = keys.programs.map((program) => {
      const bundled = files.bundledScenarios().get(program);
      const scenario = loadScenario(bundled ?? files.resolve(program, path), workbench, xlen);
      return { ...scenario, machines: machineChoices(keys.machines, path), expect: undefined };
    });
    return { ...keys, name: fileName(path).replace(/\.[^.]*$/, ''), scenarios, declared: true };
  });
}

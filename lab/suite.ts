/** A suite: a scenario file that names several programs, to be compared on the same machines. */
import * as z from 'zod';
import { isMapping, validate } from '../kernel/validation.js';
import type { AssemblyChoices } from '../plugins/contracts/isa.js';
import { decodeText, fileName, parseYaml, withNumbers } from './files.js';
import type { Workbench } from './machine/resolve.js';
import { findInput, isScenarioFile, loadScenario, machineChoices, type Scenario, SCENARIO_KEYS } from './scenario.js';
import { located } from './yaml/places.js';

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
export function loadSuite(input: string, workbench: Workbench, assembly?: AssemblyChoices): Suite {
  const { files } = workbench;
  const { path, bytes } = findInput(input, files);
  const text = isScenarioFile(path) ? decodeText(bytes) : '';
  const data = parseYaml(text, path);
  if (!isMapping(data) || data.programs === undefined) {
    const scenario = loadScenario({ path, bytes }, workbench, assembly);
    return {
      name: scenario.name,
      scenarios: [scenario],
      declared: false,
      notes: scenario.notes,
      stats: scenario.stats,
    };
  }
  const origins = [{ file: path, text }];
  const keys = located(path, { origins }, () => validate(SUITE_KEYS, withNumbers(data), '', 'a suite'));
  const bundled = files.bundledScenarios();
  const choices = machineChoices(keys.machines, path, text);
  const scenarios = keys.programs.map((program, index) =>
    located(path, { origins, about: ['programs', String(index)] }, () => {
      const scenario = loadScenario(bundled.get(program) ?? files.resolve(program, path), workbench, assembly);
      return { ...scenario, machines: choices, expect: undefined };
    }),
  );
  return { ...keys, name: fileName(path).replace(/\.[^.]*$/, ''), scenarios, declared: true };
}

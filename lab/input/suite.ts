/** A suite: a scenario file that names several programs, to be compared on the same machines. */
import * as z from 'zod';
import { isMapping, readSettings } from '../../kernel/index.js';
import { decodeText, fileName, parseYaml, withNumbers, type Workspace } from './files.js';
import {
  findInput,
  isScenarioFile,
  machineChoices,
  readOutline,
  SCENARIO_KEYS,
  type About,
  type InputChoices,
  type Outline,
} from './scenario.js';
import { located } from './yaml/places.js';

export interface Suite extends Pick<About, 'measure' | 'publishedSpeedUps' | 'publishedStats'> {
  readonly name: string;
  readonly outlines: readonly Outline[];
  /** False for a single program, which is a suite of one. */
  readonly declared: boolean;
  readonly notes?: string;
  /** Statistics that a comparison should show besides its usual figures. */
  readonly stats?: readonly string[];
}

const { summary, credit, notes, machines, stats, measure, publishedSpeedUps, publishedStats } = SCENARIO_KEYS;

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
  measure,
  publishedSpeedUps,
  publishedStats,
};

/** Reads any INPUT as a suite. */
export function loadSuite(input: string, workspace: Workspace, choices?: InputChoices): Suite {
  const { files } = workspace;
  const { path, bytes } = findInput(input, files);
  const text = isScenarioFile(path) ? decodeText(bytes) : '';
  const data = parseYaml(text, path);
  if (!isMapping(data) || data.programs === undefined) {
    const outline = readOutline({ path, bytes }, workspace, choices);
    return { ...outline, outlines: [outline], declared: false };
  }
  const origins = [{ file: path, text }];
  const keys = located(path, { origins }, () => readSettings(SUITE_KEYS, withNumbers(data), '', 'a suite'));
  const bundled = files.bundledScenarios();
  const own = machineChoices(keys.machines, path, text);
  const outlines = keys.programs.map((program, index): Outline => {
    const blaming = <T>(read: () => T): T => located(path, { origins, about: ['programs', String(index)] }, read);
    const outline = blaming(() =>
      readOutline(bundled.get(program) ?? files.resolve(program, path), workspace, choices),
    );
    return {
      ...outline,
      machines: own,
      expect: undefined,
      workloadFor: (isa) => blaming(() => outline.workloadFor(isa)),
    };
  });
  return { ...keys, name: fileName(path).replace(/\.[^.]*$/, ''), outlines, declared: true };
}

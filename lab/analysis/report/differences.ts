/** The settings in which machines differ. */
import type { MachineConfig } from '../../machine/sections.js';

export interface Difference {
  /** As `--set` writes it. */
  readonly path: string;
  /** For each machine; undefined where it has no such setting. */
  readonly values: readonly (string | undefined)[];
}

/** Every setting of a machine, by its path. A list is one setting. */
export function settingsOf(config: MachineConfig): Map<string, string> {
  const leaves = (value: unknown, path: string[]): [string, string][] => {
    if (value === undefined) return [];
    if (typeof value !== 'object' || value === null || Array.isArray(value))
      return [[path.join('.'), typeof value === 'string' ? value : JSON.stringify(value).replaceAll('"', '')]];
    return Object.entries(value).flatMap(([key, inner]) => leaves(inner, [...path, key]));
  };
  return new Map(leaves(config, []));
}

/** Grouped by section. Within each, the settings that more of the machines have come first. */
export function differencesOf(configs: readonly MachineConfig[]): Difference[] {
  const settings = configs.map(settingsOf);
  const rows = [...new Set(settings.flatMap((own) => [...own.keys()]))]
    .map((path) => ({ path, values: settings.map((own) => own.get(path)) }))
    .filter(({ values }) => new Set(values).size > 1);
  const sectionOf = ({ path }: Difference): string => path.split('.')[0];
  const absences = ({ values }: Difference): number => values.filter((value) => value === undefined).length;
  return [...new Set(rows.map(sectionOf))].flatMap((section) =>
    rows.filter((row) => sectionOf(row) === section).sort((a, b) => absences(a) - absences(b)),
  );
}

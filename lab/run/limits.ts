/**
 * Finds a part of a machine that is narrower than its issue width and was nearly always full. The causes of the cycles cannot
 * show one: instructions enter the core in every cycle, only too few of them, so every cycle is useful.
 */
import { isMapping } from '../../kernel/index.js';
import type { MachineConfig } from '../machine/sections.js';

export interface Limit {
  /** Such as `result buses`. */
  readonly name: string;
  /** The setting that says how many there are, as `--set` takes it, and its value. */
  readonly setting: string;
  readonly count: number;
  /** The share of them that was in use, at least. */
  readonly use: number;
}

export interface LimitedRun {
  readonly machine: { readonly config: MachineConfig };
  readonly cycles: number;
  readonly instructions: number;
  readonly stats: Readonly<Record<string, number>>;
}

type Part = readonly [name: string, setting: string, uses: number];

const NEARLY_ALWAYS = 0.9;

/** The fullest first. */
export function limitsOf(run: LimitedRun): Limit[] {
  const { config } = run.machine;
  const width = numberAt(config, 'core.issueWidth') ?? Infinity;
  return partsOf(run)
    .flatMap(([name, setting, uses]) => {
      const count = numberAt(config, setting) ?? Infinity;
      const use = Math.min(uses / (count * run.cycles), 1);
      return count < width && use >= NEARLY_ALWAYS ? { name, setting, count, use } : [];
    })
    .sort((a, b) => b.use - a.use);
}

export function describeLimit({ name, setting, count, use }: Limit): string {
  return `Limited by the ${name}, which were ${Math.floor(100 * use)}% in use. ${setting} is ${count}, less than the issue width.`;
}

/** Uses are counted from the instructions that retired, so wrong paths only add to them. */
function partsOf({ machine: { config }, instructions, stats }: LimitedRun): Part[] {
  const results = instructions - (stats['memoryOrder.stores'] ?? 0) - (stats['predictor.branches'] ?? 0);
  const units = Object.keys(config.units ?? {}).map((group): Part => [
    `${group} units`,
    `units.${group}.count`,
    stats[`core.units.${group}.operations`] ?? 0,
  ]);
  const booked = Object.entries(stats).reduce(
    (sum, [name, uses]) => sum + (name.startsWith('core.resultBusUse.') ? uses : 0),
    0,
  );
  return [
    // A dispatch stack's buses carry operands too, and it counts their use itself.
    ['result buses', 'core.buses', 'core.busCycles' in stats ? stats['core.busCycles'] : results],
    ['result buses', 'core.resultBuses.count', results],
    ['result buses', 'core.resultBuses', booked],
    ['write ports', 'core.writePorts', results],
    ['select slots', 'core.executeWidth', instructions],
    ['commit slots', 'core.commitWidth', instructions],
    ['commit slots', 'core.commit.width', instructions],
    ['fetch slots', 'fetch.width', instructions],
    ['fetch slots', 'core.fetchCount', instructions],
    ...units,
  ];
}

function numberAt(config: MachineConfig, setting: string): number | undefined {
  const value = setting
    .split('.')
    .reduce<unknown>((within, key) => (isMapping(within) ? within[key] : undefined), config);
  return typeof value === 'number' ? value : undefined;
}

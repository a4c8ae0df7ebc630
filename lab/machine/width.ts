/**
 * A machine's width, and the one rule by which any machine is given another. Every count is rounded up.
 *
 * - The front end, and what the core declares (its buses, ports and commit width), keep their proportion to the width.
 * - Units, and the stations that feed them, change as `unitsWanted` does. So the families, which have those numbers at
 *   their own widths, have the same units as one another at any width.
 * - Windows, reorder buffers, memory queues, caches and predictors keep their sizes.
 */
import { isMapping, type Registry, type ResolvedSelection, TagbusError } from '../../kernel/index.js';
import type { AdjustableWidth, CorePlugin } from '../../plugins/contracts/core-width.js';
import {
  classesNamed,
  CORE,
  FRONT_END,
  type StationGroup,
  timingOf,
  type UnitGroup,
} from '../../plugins/contracts/index.js';
import type { MachineConfig } from './sections.js';

export const MAX_WIDTH = 64;

/** In instructions a cycle. */
export type Width = number | 'unlimited';

interface Change {
  readonly path: readonly string[];
  readonly value: number;
}

/** By kind of operation, commonest first: how many units a machine of some width wants. */
const UNITS_WANTED: readonly { kinds: string[]; count(width: number): number }[] = [
  { kinds: ['int', 'address'], count: (width) => width },
  { kinds: ['branch'], count: (width) => Math.ceil(width / 2) },
  { kinds: ['load', 'fadd', 'fmul'], count: (width) => Math.max(Math.min(width, 2), Math.ceil(width / 4)) },
  { kinds: ['store', 'mul'], count: (width) => Math.ceil(width / 4) },
  { kinds: ['div', 'fdiv'], count: (width) => Math.ceil(width / 8) },
];

const FETCH_PROPORTIONAL = ['width', 'queueEntries'];

/** Undefined if the core declares none. */
export function widthOf({ core }: MachineConfig, registry: Registry): Width | undefined {
  const { width } = corePlugin(core, registry);
  return typeof width === 'object' ? (core[width.parameter] as Width) : width;
}

/** The machine at another width. What lies under the paths in `chosen` was set by the user, and stays. */
export function atWidth(
  config: MachineConfig,
  width: number,
  chosen: readonly (readonly string[])[],
  registry: Registry,
): MachineConfig {
  const own = widthOf(config, registry);
  if (own === width) return config;
  const declared = requireAdjustable(config, width, own, registry);
  const isChosen = (path: readonly string[]): boolean =>
    chosen.some((prefix) => prefix.length > 1 && prefix.every((key, depth) => key === path[depth]));
  const path = ['core', declared.parameter];
  if (isChosen(path)) throw new TagbusError(`${path.join('.')} is set to ${own}.`);
  // A machine of unlimited width has no proportions to keep.
  const rest =
    typeof own !== 'number'
      ? []
      : [
          ...scaleSettings('core', config.core, declared.proportional ?? [], width / own, registry),
          ...scaleSettings('fetch', config.fetch, FETCH_PROPORTIONAL, width / own, registry),
          ...scaleGroups(config, own, width, declared),
        ];
  const changes = [{ path, value: width }, ...rest.filter((change) => !isChosen(change.path))];
  return changes.reduce((changed, change) => withValue(changed, change) as MachineConfig, config);
}

function corePlugin(core: ResolvedSelection, registry: Registry): CorePlugin {
  return registry.find(CORE.name, core.use) as CorePlugin;
}

function requireAdjustable(
  { core, fetch }: MachineConfig,
  width: number,
  own: Width | undefined,
  registry: Registry,
): AdjustableWidth {
  const declared = corePlugin(core, registry).width;
  if (declared === undefined) throw new TagbusError(`the ${core.use} core declares no width.`);
  if (typeof declared === 'number') throw new TagbusError(`the ${core.use} core is always ${declared} wide.`);
  if (own === 'unlimited' || width < Number(own)) return declared;
  const obstacle = fetch?.decoders ? 'its decoders have a width of their own' : declared.obstacleToWidening?.(core);
  if (obstacle !== undefined) throw new TagbusError(`${obstacle}.`);
  return declared;
}

/** A value that a parameter would refuse, such as too few ports for one instruction, gives way to the nearest that it takes. */
function scaleSettings(
  section: 'core' | 'fetch',
  selection: ResolvedSelection | undefined,
  names: readonly string[],
  factor: number,
  registry: Registry,
): Change[] {
  if (selection === undefined) return [];
  const { parameters } = registry.find((section === 'core' ? CORE : FRONT_END).name, selection.use);
  return names.flatMap((name) => {
    const keys = name.split('.');
    const old = keys.reduce<unknown>((inner, key) => (isMapping(inner) ? inner[key] : undefined), selection);
    if (typeof old !== 'number') return [];
    let value = Math.ceil(old * factor - 1e-9);
    while (value !== old && parameters?.[name]?.safeParse(value).success === false) value += Math.sign(old - value);
    return [{ path: [section, ...keys], value }];
  });
}

function scaleGroups(
  { units = {}, stations = {} }: MachineConfig,
  own: number,
  width: number,
  { holdsUnits }: AdjustableWidth,
): Change[] {
  const scale = (section: string, name: string, group: UnitGroup | StationGroup, most = Infinity): Change[] => {
    if (group.count === 'unlimited') return [];
    const value = Math.ceil((Math.min(group.count, most) * unitsWanted(group, width)) / unitsWanted(group, own));
    return [{ path: [section, name, 'count'], value: Math.min(value, section === 'units' ? 256 : 4096) }];
  };
  // Pipelined units beyond the width are spare, and would give a widened machine more than the others.
  const usable = (group: UnitGroup): number => (holdsUnits || !isPipelined(group) ? Infinity : own);
  return [
    ...Object.entries(units).flatMap(([name, group]) => scale('units', name, group, usable(group))),
    ...Object.entries(stations).flatMap(([name, group]) => scale('stations', name, group)),
  ];
}

/** A group that serves several kinds follows the commonest. */
function unitsWanted({ serves }: UnitGroup | StationGroup, width: number): number {
  const served = classesNamed(serves);
  const rule = UNITS_WANTED.find(({ kinds }) => [...classesNamed(kinds)].some((each) => served.has(each)));
  return rule?.count(width) ?? 1;
}

function isPipelined(group: UnitGroup): boolean {
  return [...classesNamed(group.serves)].every((each) => timingOf(group, each).interval === 1);
}

function withValue(mapping: unknown, { path: [key, ...rest], value }: Change): unknown {
  const outer = mapping as Readonly<Record<string, unknown>>;
  return { ...outer, [key]: rest.length === 0 ? value : withValue(outer[key], { path: rest, value }) };
}

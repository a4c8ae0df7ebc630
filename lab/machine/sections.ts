/** Resolves the sections that the loaded kinds declare, and leaves out those that a machine has no use for. */
import type { Registry, ResolvedSelection, Section, Token } from '../../kernel/index.js';
import type { PredictorRole, StationGroup, UnitGroup } from '../../plugins/contracts/index.js';

/**
 * A machine with no parent and every default filled in. It has only the sections that its core uses. These are the
 * built-in ones; an outside kind adds its own.
 */
export interface MachineConfig extends Partial<Readonly<Record<PredictorRole, ResolvedSelection>>> {
  readonly core: ResolvedSelection;
  readonly fetch?: ResolvedSelection;
  readonly units?: Readonly<Record<string, UnitGroup>>;
  readonly stations?: Readonly<Record<string, StationGroup>>;
  readonly memoryOrder?: ResolvedSelection;
  readonly caches?: Readonly<Record<string, ResolvedSelection>>;
  readonly memory?: ResolvedSelection;
  /** Absent for RISC-V. */
  readonly isa?: ResolvedSelection;
  readonly observers?: Readonly<Record<string, ResolvedSelection>>;
}

export interface Machine {
  readonly name: string;
  readonly config: MachineConfig;
}

type Mapping = Readonly<Record<string, unknown>>;

/** `used` are the sections that the machine could have, given or not. */
export function resolveSections(merged: Mapping, registry: Registry): { config: MachineConfig; used: Set<string> } {
  const sections = registry.sections();
  const values = new Map<Section, unknown>();
  const needed = new Set<Token<unknown>>();
  const isNeeded = ({ provides }: Section): boolean => provides.some((token) => needed.has(token));
  const include = (wanted: (section: Section) => boolean): void => {
    for (let next; (next = sections.find((section) => !values.has(section) && wanted(section)));) {
      const value = resolveSection(next, merged[next.name] ?? next.absent, registry);
      values.set(next, value);
      for (const selection of selectionsIn(next, value))
        for (const token of registry.needsOf(next.kind, selection)) needed.add(token);
    }
  };
  // The hardware comes first, so that what merely watches it adds nothing to it.
  include((section) => section.presence === 'required' || isNeeded(section));
  include(
    (section) => section.presence === 'optional' && ((merged[section.name] ?? null) !== null || isNeeded(section)),
  );
  const present = sections.filter((section) => values.get(section) !== undefined);
  const used = sections.filter((section) => values.has(section) || section.presence === 'optional');
  return {
    config: Object.fromEntries(
      present.map((section) => [section.name, values.get(section)]),
    ) as unknown as MachineConfig,
    used: new Set(used.map(({ name }) => name)),
  };
}

function resolveSection(section: Section, given: unknown, registry: Registry): unknown {
  if (given === undefined) return undefined;
  return section.resolve
    ? section.resolve(given, registry)
    : registry.resolve(section.kind, given, section.name, section.fallback);
}

function selectionsIn({ holds }: Section, value: unknown): ResolvedSelection[] {
  if (value === undefined || holds === 'entries') return [];
  return (holds === 'plugin' ? [value] : Object.values(value as object)) as ResolvedSelection[];
}

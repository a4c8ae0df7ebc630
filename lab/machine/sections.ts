/** The top-level keys of a machine, and the services that each one feeds. */
import { type Kind, type Registry, type ResolvedSelection, TagbusError, type Token } from '../../kernel/index.js';
import { isMapping, quote } from '../../kernel/validation.js';
import { CORE, OBSERVER } from '../../plugins/contracts/core.js';
import { FRONT_END } from '../../plugins/contracts/front-end.js';
import { CACHE, DATA_PORT, INSTRUCTION_PORT, MAIN_MEMORY } from '../../plugins/contracts/memory-level.js';
import { MEMORY_ORDER } from '../../plugins/contracts/memory-order.js';
import { PREDICTOR, type PredictorRole, PREDICTORS } from '../../plugins/contracts/predictor.js';
import { type StationGroup, STATIONS, type UnitGroup, UNITS } from '../../plugins/contracts/resources.js';
import { resolveCaches } from './cache-hierarchy.js';

/** A machine with no parent and every default filled in. It has only the sections that its core uses. */
export interface MachineConfig extends Partial<Readonly<Record<PredictorRole, ResolvedSelection>>> {
  readonly core: ResolvedSelection;
  readonly fetch?: ResolvedSelection;
  readonly units?: Readonly<Record<string, UnitGroup>>;
  readonly stations?: Readonly<Record<string, StationGroup>>;
  readonly memoryOrder?: ResolvedSelection;
  readonly caches?: Readonly<Record<string, ResolvedSelection>>;
  readonly memory?: ResolvedSelection;
  readonly observers?: Readonly<Record<string, ResolvedSelection>>;
}

export interface Machine {
  readonly name: string;
  readonly config: MachineConfig;
}

export type SectionName = keyof MachineConfig;

export interface Section {
  readonly summary: string;
  /** For a section that holds one plugin, or for `caches` and `observers` several. */
  readonly kind?: Kind<unknown>;
  /** The plugin that a mapping without `use` means. */
  readonly fallback?: string;
  /** What stands in when a machine that needs the section has none. */
  readonly absent?: unknown;
  readonly feeds: readonly Token<unknown>[];
}

const predictor = (fallback: string, summary: string): Section => ({
  summary,
  kind: PREDICTOR,
  fallback,
  feeds: [PREDICTORS],
});

/** In this order, a section is needed only by those before it. */
export const SECTIONS: Readonly<Record<SectionName, Section>> = {
  core: { summary: 'The engine.', kind: CORE, feeds: [CORE.token] },
  fetch: { summary: 'The front end.', kind: FRONT_END, fallback: 'pipeline', absent: {}, feeds: [FRONT_END.token] },
  units: { summary: 'Groups of functional units, by name.', feeds: [UNITS] },
  stations: { summary: 'Groups of reservation stations, by name.', feeds: [STATIONS] },
  predictor: predictor('gshare', 'The direction predictor.'),
  btb: predictor('btb', 'The branch target buffer.'),
  returnStack: predictor('returnStack', 'The predictor of returns.'),
  indirect: predictor('indirect', 'The predictor of other indirect jumps.'),
  memoryOrder: {
    summary: 'How loads and stores are ordered.',
    kind: MEMORY_ORDER,
    fallback: 'forward',
    absent: {},
    feeds: [MEMORY_ORDER.token],
  },
  caches: {
    summary: 'Caches, by level and side: l1i, l1d, l2, l3.',
    kind: CACHE,
    fallback: 'setAssociative',
    feeds: [INSTRUCTION_PORT, DATA_PORT],
  },
  memory: {
    summary: 'Main memory.',
    kind: MAIN_MEMORY,
    fallback: 'fixed',
    absent: { latencyCycles: 0 },
    feeds: [INSTRUCTION_PORT, DATA_PORT],
  },
  // Any core can be observed. It comes last, so that an observer's needs add nothing to the machine.
  observers: {
    summary: 'Listeners, by the name of their statistics, which is also that of the plugin unless "use" gives another.',
    kind: OBSERVER,
    feeds: [CORE.token],
  },
};

export const SECTION_NAMES = Object.keys(SECTIONS) as SectionName[];

/** Resolves the sections that the core needs, directly or through other plugins, and leaves out the rest. */
export function resolveSections(
  merged: Readonly<Record<string, unknown>>,
  registry: Registry,
): { config: MachineConfig; used: Set<string> } {
  const config: Record<string, unknown> = {};
  const used = new Set<string>();
  const needed = new Set<Token<unknown>>([CORE.token]);
  for (const name of SECTION_NAMES) {
    const { kind, fallback, absent, feeds } = SECTIONS[name];
    if (!feeds.some((token) => needed.has(token))) continue;
    used.add(name);
    const given = merged[name] ?? (name === 'core' ? {} : absent);
    if (given === undefined) continue;
    if (kind === undefined) {
      if (Object.keys(given as object).length > 0) config[name] = given;
    } else if (name === 'caches') {
      config[name] = resolveCaches(given, (cache, path) => registry.resolve(kind.name, cache, path, fallback));
    } else if (name === 'observers') {
      const observers = resolveObservers(given, registry);
      if (observers.length > 0) config[name] = Object.fromEntries(observers);
    } else {
      const selection = (config[name] = registry.resolve(kind.name, given, name, fallback));
      for (const token of registry.needsOf(kind.name, selection)) needed.add(token);
    }
  }
  return { config: config as unknown as MachineConfig, used };
}

/** An entry's key names its statistics, and also its plugin unless `use` does. */
function resolveObservers(given: unknown, registry: Registry): [string, ResolvedSelection][] {
  if (!isMapping(given))
    throw new TagbusError(`observers must be a mapping, such as {checker: {}}, not ${quote(given)}.`);
  return Object.entries(given)
    .filter(([, selection]) => selection !== null)
    .map(([key, selection]) => [key, registry.resolve(OBSERVER.name, selection, `observers.${key}`, key)]);
}

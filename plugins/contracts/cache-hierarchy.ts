/**
 * The `caches` section. Names such as `l1i`, `l1d` and `l2` link caches by level, and the last leads to main memory. A cache
 * may also have any other name, and say where its misses go with `next`.
 */
import * as z from 'zod';
import { suggest } from '../../kernel/index.js';
import {
  defineKind,
  isMapping,
  quote,
  readSettings,
  suggestOrList,
  TagbusError,
  token,
  type PluginLookup,
  type ResolvedSelection,
  type SectionContext,
  type Token,
  type ValuesOf,
} from '../../kernel/index.js';
import { DATA_PORT, INSTRUCTION_PORT, MAIN_MEMORY, NEXT_LEVEL, type MemoryLevel } from './memory-level.js';
import { PREDICTOR_ROLES } from './predictor.js';

const KIND = 'cache';
const FALLBACK = 'setAssociative';
const MEMORY = 'memory';
const MAX_CACHES = 64;
const LEVEL_NAME = /^l([1-9])([id]?)$/;
const USUAL_NAMES = ['l1i', 'l1d', 'l2', 'l3'];
/** The order of the caches within a level. */
const SIDES = ['i', 'd', ''];
/** A cache's statistics go under its name, and these are taken. */
const RESERVED = ['core', 'fetch', 'memoryOrder', MEMORY, 'observers', 'checker', 'isa', 'use', ...PREDICTOR_ROLES];

const LINK_KEYS = {
  next: z.string({ error: 'must be the name of a cache, or memory' }).optional().meta({
    description:
      'Where its misses go: another cache, or memory. By default the next level, or memory if its name has none.',
  }),
  port: z.enum(['data', 'instructions', 'both'], { error: 'must be one of data, instructions, both' }).optional().meta({
    description: 'The side of the core that it is the first cache for, where the names and links do not say.',
  }),
};

type Links = ValuesOf<typeof LINK_KEYS>;
type Port = 'data' | 'instructions';
type Caches = Readonly<Record<string, ResolvedSelection>>;

export const CACHE = defineKind<MemoryLevel>(KIND, 'Caches', {
  sections: [
    {
      name: 'caches',
      summary: 'Caches by name. l1i, l1d, l2, l3 and so on are linked by level; others with next.',
      holds: 'plugins',
      provides: [INSTRUCTION_PORT, DATA_PORT],
      presence: 'onDemand',
      rank: 70,
      fallback: FALLBACK,
      entryKeys: LINK_KEYS,
      entryNames: USUAL_NAMES,
      overlay: (inherited, given, merge) => merge(inherited, withKnownRemovals(inherited, given)),
      resolve: resolveCaches,
      compose: (caches = {}, context) => provideHierarchy(caches as Caches, context),
    },
  ],
});

function levelOf(name: string): { level: number; side: string } | undefined {
  const match = LEVEL_NAME.exec(name);
  return match === null ? undefined : { level: Number(match[1]), side: match[2] };
}

/** Parts the links from the plugin's own settings. A plugin that declares a key of the same name keeps it. */
function split<Given>(cache: Given, path: string, plugins: PluginLookup): { own: Given; links: Partial<Links> } {
  if (!isMapping(cache) || !Object.keys(LINK_KEYS).some((key) => key in cache)) return { own: cache, links: {} };
  const { parameters = {} } = plugins.find(KIND, typeof cache.use === 'string' ? cache.use : FALLBACK, path);
  const isLink = ([key]: [string, unknown]): boolean =>
    Object.hasOwn(LINK_KEYS, key) && !Object.hasOwn(parameters, key);
  return {
    own: Object.fromEntries(Object.entries(cache).filter((entry) => !isLink(entry))) as Given,
    links: readSettings(LINK_KEYS, Object.fromEntries(Object.entries(cache).filter(isLink)), path, 'a cache'),
  };
}

/** Any level may be removed, there or not. The removal of another name that is not there is a slip. */
function withKnownRemovals(inherited: unknown, given: unknown): unknown {
  const known = Object.keys(isMapping(inherited) ? inherited : {});
  for (const [name, cache] of Object.entries(isMapping(given) ? given : {})) {
    if (cache === null && !LEVEL_NAME.test(name) && !known.includes(name))
      throw new TagbusError(`caches.${name}: there is no such cache to remove.${suggestOrList(name, known)}`);
  }
  return given;
}

/** Validates the caches and orders them from the core outward. */
function resolveCaches(given: unknown, plugins: PluginLookup): Caches {
  if (!isMapping(given))
    throw new TagbusError(`caches must be a mapping such as {l1d: {sizeBytes: 1024}}, not ${quote(given)}.`);
  const names = Object.keys(given).filter((name) => given[name] !== null);
  if (names.length > MAX_CACHES)
    throw new TagbusError(`caches has ${names.length} entries, and the limit is ${MAX_CACHES}.`);
  for (const name of names) checkName(name, names);
  const parts = new Map(names.map((name) => [name, split(given[name], `caches.${name}`, plugins)]));
  const hierarchy = new Hierarchy(new Map([...parts].map(([name, { links }]) => [name, links])));
  return Object.fromEntries(
    hierarchy.outward().map((name) => {
      const { own, links } = parts.get(name) ?? {};
      return [name, { ...plugins.resolve(KIND, own, `caches.${name}`, FALLBACK), ...links }];
    }),
  );
}

function checkName(name: string, all: readonly string[]): void {
  const place = levelOf(name);
  if (place !== undefined && place.side !== '' && all.includes(`l${place.level}`)) {
    throw new TagbusError(
      `caches: level ${place.level} is both unified and split. Remove l${place.level} or ${name} by setting it to null.`,
    );
  }
  if (RESERVED.includes(name)) throw new TagbusError(`caches.${name}: another part of a machine has that name.`);
  if (!/^[A-Za-z][\w-]*$/.test(name))
    throw new TagbusError(
      `caches.${name}: a cache's name is letters, digits, dashes and underscores, and starts with a letter.`,
    );
  if (place === undefined && LEVEL_NAME.test(name.toLowerCase()))
    throw new TagbusError(`caches.${name}: a level is named in lower case. Did you mean ${name.toLowerCase()}?`);
}

/** Which cache leads to which. Undefined stands for main memory or, as the instruction port, for fetch that always hits. */
class Hierarchy {
  readonly ports: Partial<Record<Port, string>>;
  /** Those that are named by level, in order. */
  private readonly levels: string[];

  constructor(private readonly links: ReadonlyMap<string, Partial<Links>>) {
    const order = (name: string): number => 3 * (levelOf(name)?.level ?? 0) + SIDES.indexOf(levelOf(name)?.side ?? '');
    this.levels = [...links.keys()].filter((name) => LEVEL_NAME.test(name)).sort((a, b) => order(a) - order(b));
    for (const [name, { next = MEMORY }] of links) {
      if (next !== MEMORY && !links.has(next))
        throw new TagbusError(
          `caches.${name}.next: there is no cache ${quote(next)}.${suggestOrList(next, [...links.keys(), MEMORY])}`,
        );
    }
    for (const name of links.keys()) this.pathFrom(name);
    this.ports = this.findPorts();
    if ([...links.values()].some(({ next, port }) => (next ?? port) !== undefined)) this.refuseBypassed();
  }

  next(name: string): string | undefined {
    const { next } = this.links.get(name) ?? {};
    if (next !== undefined) return next === MEMORY ? undefined : next;
    const place = levelOf(name);
    return place && this.firstBelow(place.level, place.side);
  }

  /** Whether each core has its own: it is a first cache or of level 1, or lies before one that is. */
  isPrivate(name: string): boolean {
    return Object.values(this.ports).includes(name) || this.pathFrom(name).some((each) => levelOf(each)?.level === 1);
  }

  outward(): string[] {
    const names = [...this.levels, ...[...this.links.keys()].filter((name) => !this.levels.includes(name))];
    if (names.length === this.levels.length) return names;
    return names.sort((a, b) => this.pathFrom(b).length - this.pathFrom(a).length);
  }

  /** A link may lead past a cache, which would then be shown as part of the machine and never be used. */
  private refuseBypassed(): void {
    const reached = Object.values(this.ports).flatMap((first) => (first === undefined ? [] : this.pathFrom(first)));
    const bypassed = [...this.links.keys()].find((name) => !reached.includes(name));
    if (bypassed !== undefined)
      throw new TagbusError(`caches.${bypassed}: the links lead past it. Link it with "next", or set it to null.`);
  }

  private firstBelow(level: number, side: string): string | undefined {
    return this.levels.find((name) => {
      const place = levelOf(name);
      return place !== undefined && place.level > level && ['', side || 'd'].includes(place.side);
    });
  }

  /** The cache itself, and those that its misses pass through. */
  pathFrom(first: string): string[] {
    const path: string[] = [];
    for (let name: string | undefined = first; name !== undefined; name = this.next(name)) {
      if (path.includes(name))
        throw new TagbusError(`caches.${name}: "next" goes round in a circle: ${[...path, name].join(', ')}.`);
      path.push(name);
    }
    return path;
  }

  /** A cache with a name of its own that nothing leads to stands before the level that it leads to. */
  private findPorts(): Partial<Record<Port, string>> {
    const usual = { data: this.firstBelow(0, 'd'), instructions: ['l1i', 'l1'].find((name) => this.links.has(name)) };
    const chosen: Partial<Record<Port, string>> = {};
    const choose = (port: Port, name: string): void => {
      if (chosen[port] !== undefined)
        throw new TagbusError(
          `caches.${name}: ${chosen[port]} is the first cache for ${port} already. Link the two with "next", or give each a "port".`,
        );
      chosen[port] = name;
    };
    const sides = ['data', 'instructions'] as const;
    for (const [name, { port }] of this.links)
      for (const side of sides) if (port === side || port === 'both') choose(side, name);
    const open = sides.filter((side) => chosen[side] === undefined);
    const followers = new Set([...this.links.keys()].map((name) => this.next(name)));
    for (const [name, { port }] of this.links) {
      if (port !== undefined || followers.has(name) || this.levels.includes(name)) continue;
      // A slip such as l1dd must not pass for a new cache.
      const near = this.next(name) === undefined && /^l\d/.test(name) ? suggest(name, USUAL_NAMES) : '';
      if (near !== '') throw new TagbusError(`caches.${name}: that is no level, and it has no "port".${near}`);
      const reached = this.pathFrom(name).find((each) => this.levels.includes(each));
      const served = open.filter((side) => usual[side] === reached && (reached !== undefined || side === 'data'));
      if (served.length === 0) {
        throw new TagbusError(
          `caches.${name}: nothing leads to it. Name it by its level (l1i, l1d, l2, l3), make it the "next" of another cache, or put it before one with a "next" of its own, such as l1d.`,
        );
      }
      for (const side of served) choose(side, name);
    }
    return { ...usual, ...chosen };
  }
}

/** The caches that a load may pass through, from the core outward. */
export function dataCachesOf(caches: Caches, plugins: PluginLookup): string[] {
  const links = Object.entries(caches).map(
    ([name, cache]) => [name, split(cache, `caches.${name}`, plugins).links] as const,
  );
  const hierarchy = new Hierarchy(new Map(links));
  return hierarchy.ports.data === undefined ? [] : hierarchy.pathFrom(hierarchy.ports.data);
}

/** Provides the instruction and data ports. A level is built when something first needs it. */
function provideHierarchy(caches: Caches, { system, own, plugins, config }: SectionContext): void {
  if (config[MEMORY] === undefined) return;
  const parts = new Map(Object.entries(caches).map(([name, cache]) => [name, split(cache, `caches.${name}`, plugins)]));
  const hierarchy = new Hierarchy(new Map([...parts].map(([name, { links }]) => [name, links])));
  const tokenOf = (name: string | undefined): Token<MemoryLevel> =>
    name === undefined ? MAIN_MEMORY.token : token(`caches.${name}`);
  for (const [name, { own: selection }] of parts) {
    const scope = hierarchy.isPrivate(name) ? own : system;
    scope.provideLazily(tokenOf(name), () => {
      const next = scope.get(tokenOf(hierarchy.next(name)));
      return scope.child().provide(NEXT_LEVEL, next).build(CACHE, selection, name);
    });
  }
  const { data, instructions } = hierarchy.ports;
  own.provideLazily(INSTRUCTION_PORT, () => (instructions === undefined ? undefined : own.get(tokenOf(instructions))));
  own.provideLazily(DATA_PORT, () => own.get(tokenOf(data)));
}

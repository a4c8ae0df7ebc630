/** Links a machine's caches by their names: `l1i` and `l1d` lead to `l2`, that to `l3`, and the last to main memory. */
import { type Composer, type ResolvedSelection, TagbusError } from '../../kernel/index.js';
import { isMapping, quote } from '../../kernel/validation.js';
import {
  CACHE,
  DATA_PORT,
  INSTRUCTION_PORT,
  MAIN_MEMORY,
  type MemoryLevel,
  NEXT_LEVEL,
} from '../../plugins/contracts/memory-level.js';

export const CACHE_NAME = /^l([1-9])([id]?)$/;

/** The order of the caches within a level. */
const SIDES = ['i', 'd', ''];

function place(name: string): { level: number; side: string } {
  const match = CACHE_NAME.exec(name);
  if (match === null)
    throw new TagbusError(
      `caches.${name}: a cache is named by its level, with i or d if it is split: l1i, l1d, l2, l3.`,
    );
  return { level: Number(match[1]), side: match[2] };
}

/** Validates the caches and orders them from the core outward. */
export function resolveCaches(
  given: unknown,
  resolve: (cache: unknown, path: string) => ResolvedSelection,
): Record<string, ResolvedSelection> {
  if (!isMapping(given))
    throw new TagbusError(`caches must be a mapping such as {l1d: {sizeBytes: 1024}}, not ${quote(given)}.`);
  const names = Object.keys(given).filter((name) => given[name] !== null);
  for (const name of Object.keys(given)) {
    const { level, side } = place(name);
    if (side !== '' && names.includes(name) && names.includes(`l${level}`)) {
      throw new TagbusError(
        `caches: level ${level} is both unified and split. Remove l${level} or ${name} by setting it to null.`,
      );
    }
  }
  names.sort((a, b) => place(a).level - place(b).level || SIDES.indexOf(place(a).side) - SIDES.indexOf(place(b).side));
  return Object.fromEntries(names.map((name) => [name, resolve(given[name], `caches.${name}`)]));
}

/** Provides the instruction and data ports. A level is built when something first needs it. */
export function provideHierarchy(
  composer: Composer,
  caches: Readonly<Record<string, ResolvedSelection>>,
  memory: ResolvedSelection,
): void {
  const built = new Map<string, MemoryLevel>();
  const firstBelow = (level: number, side: string): string | undefined =>
    Object.keys(caches).find((name) => place(name).level > level && ['', side || 'd'].includes(place(name).side));
  const levelNamed = (name: string | undefined): MemoryLevel => {
    if (name === undefined) return composer.get(MAIN_MEMORY.token);
    let cache = built.get(name);
    if (cache === undefined) {
      const next = levelNamed(firstBelow(place(name).level, place(name).side));
      built.set(name, (cache = composer.child().provide(NEXT_LEVEL, next).build(CACHE, caches[name], name)));
    }
    return cache;
  };
  const instructionCache = ['l1i', 'l1'].find((name) => name in caches);
  composer
    .providePlugin(MAIN_MEMORY, memory, 'memory')
    .provideLazily(INSTRUCTION_PORT, () => (instructionCache === undefined ? undefined : levelNamed(instructionCache)))
    .provideLazily(DATA_PORT, () => levelNamed(firstBelow(0, 'd')));
}

/**
 * The `units` and `stations` of a machine. An entry replaces its namesake wholly, and takes the classes that it serves
 * from the parent's other entries; a class left unserved keeps the parent's settings.
 */
import * as z from 'zod';
import {
  flag,
  integer,
  isMapping,
  limit,
  optionalInteger,
  quote,
  readSettings,
  type Section,
  suggestOrList,
  TagbusError,
  type Token,
} from '../../kernel/index.js';
import type { OperationClass } from './instruction.js';
import { CLASS_NAMES, classesNamed, MAX_LATENCY, nameOfClass } from './resources.js';

const className = z.enum([...CLASS_NAMES.keys()], {
  error: ({ input }) =>
    `there is no class of operation called ${quote(input)}.${suggestOrList(typeof input === 'string' ? input : '', CLASS_NAMES.keys())}`,
});
const serves = z
  .preprocess(
    (value) => (typeof value === 'string' ? [value] : value),
    z.array(className, { error: 'must be a list of classes' }).min(1),
  )
  .optional()
  .meta({ description: 'The classes of operation that it takes; by default the one that it is named after.' });
const cycles = { min: 1, max: MAX_LATENCY, unit: 'cycles' };
const timing = {
  latency: integer({ ...cycles, default: 1, description: 'Execute cycles. For a memory unit, the time of a hit.' }),
  interval: optionalInteger({
    ...cycles,
    description: 'Cycles until it takes another operation; by default 1 if it is pipelined, and otherwise the latency.',
  }),
};

export const UNIT_PARAMETERS = {
  count: limit({ default: 1, min: 1, max: 256, unit: 'units', description: 'How many there are.' }),
  ...timing,
  pipelined: flag(true, 'Whether it takes a new operation every cycle.'),
  serves,
  timing: z
    .partialRecord(className, z.strictObject(timing))
    .optional()
    .meta({ description: 'The latency and interval of those of its classes that differ from the rest.' }),
};

export const STATION_PARAMETERS = {
  count: limit({ default: 1, min: 1, max: 4096, unit: 'stations', description: 'How many there are.' }),
  inOrder: flag(false, 'Whether only its oldest instruction may start.'),
  serves,
};

/** Sharing out the classes compares every entry with every other. */
const MAX_GROUPS = 64;

interface Group {
  readonly serves: readonly string[];
}

type Groups = Readonly<Record<string, Group>>;
type EntryKeys = Record<string, z.ZodType>;

/** `units` or `stations`. A machine that gives none gets an empty mapping by the token. */
export function groupSection(
  name: string,
  summary: string,
  provided: Token<unknown>,
  entryKeys: EntryKeys,
): Partial<Section> {
  return {
    name,
    summary,
    holds: 'entries',
    provides: [provided],
    presence: 'onDemand',
    rank: 30,
    entryKeys,
    entryNames: [...CLASS_NAMES.keys()],
    overlay: (inherited = {}, given) => overlayGroups(inherited as Groups, given, entryKeys, name),
    resolve: (groups) => (Object.keys(groups as Groups).length > 0 ? groups : undefined),
    compose: (groups = {}, { own }) => void own.provide(provided, groups),
  };
}

/** Lays the entries of one description over those inherited. `section` is `units` or `stations`. */
function overlayGroups(parent: Groups, entries: unknown, parameters: EntryKeys, section: string): Groups {
  if (entries === null) return {};
  if (!isMapping(entries))
    throw new TagbusError(`${section} must be a mapping from names to settings, not ${quote(entries)}.`);
  const names = Object.keys({ ...parent, ...entries }).filter((name) => entries[name] !== null);
  if (names.length > MAX_GROUPS) {
    throw new TagbusError(
      `${section} has ${names.length} entries, and the limit is ${MAX_GROUPS}. Make those that are alike one entry with a count.`,
    );
  }
  const given = Object.entries(entries).flatMap(([name, entry]) => {
    if (entry === null) {
      if (Object.hasOwn(parent, name) || CLASS_NAMES.has(name)) return [];
      throw new TagbusError(
        `${section}.${name}: there is no such entry to remove.${suggestOrList(name, Object.keys(parent))}`,
      );
    }
    if (typeof entry === 'number')
      throw new TagbusError(`${section}.${name} must be a mapping, such as {count: ${entry}}, not a bare number.`);
    const group = readSettings(parameters, entry, `${section}.${name}`, `an entry of ${section}`) as Partial<Group>;
    const served =
      group.serves ?? (CLASS_NAMES.has(name) ? [name] : Object.hasOwn(parent, name) ? parent[name].serves : undefined);
    if (served !== undefined) return [{ name, group: { ...group, serves: served } }];
    throw new TagbusError(
      `${section}.${name} is not named after a class of operation, so it needs "serves".${suggestOrList(name, CLASS_NAMES.keys())}`,
    );
  });

  const taken = classesNamed(given.flatMap(({ group }) => group.serves));
  const fresh = new Map(
    given.map(({ name, group }) => [
      name,
      {
        group,
        classes: claims(
          group,
          given.map((other) => other.group),
        ),
      },
    ]),
  );
  const kept = new Set(
    Object.entries(parent).flatMap(([name, group]) =>
      Object.hasOwn(entries, name) ? [] : [...classesNamed(group.serves)],
    ),
  );
  const result = new Map<string, { group: Group; classes: OperationClass[] }>();
  for (const [name, group] of Object.entries(parent)) {
    const replaced = Object.hasOwn(entries, name);
    const classes = claims(group, Object.values(parent)).filter(
      (each) => !taken.has(each) && !(replaced && kept.has(each)),
    );
    const replacement = fresh.get(name);
    if (replacement !== undefined) result.set(name, replacement);
    if (classes.length === 0) continue;
    let restName = replacement === undefined ? name : namesOf(classes)[0];
    while (result.has(restName) || fresh.has(restName) || (restName !== name && Object.hasOwn(parent, restName)))
      restName += 'Rest';
    result.set(restName, { group, classes });
  }
  for (const [name, entry] of fresh) result.set(name, entry);
  return spell([...result].filter(([, { classes }]) => classes.length > 0));
}

/** How many classes the narrowest of the names that include this one stands for. */
function breadth(names: readonly string[], operationClass: OperationClass): number {
  return Math.min(
    ...names
      .map((name) => CLASS_NAMES.get(name) ?? [])
      .map((classes) => (classes.includes(operationClass) ? classes.length : Infinity)),
  );
}

/** The classes that a group gets among its peers: `shift` takes shifts from `int`, while equals share. */
function claims(group: Group, peers: readonly Group[]): OperationClass[] {
  return [...classesNamed(group.serves)].filter((each) =>
    peers.every((peer) => breadth(peer.serves, each) >= breadth(group.serves, each)),
  );
}

function namesOf(classes: readonly OperationClass[]): string[] {
  const left = new Set(classes);
  const names = [];
  for (const [name, members] of CLASS_NAMES) {
    if (!members.every((member) => left.has(member))) continue;
    names.push(name);
    for (const member of members) left.delete(member);
  }
  return names;
}

/** Writes each group's classes so that reading them again gives the same groups. */
function spell(groups: [name: string, { group: Group; classes: OperationClass[] }][]): Groups {
  const spellings = groups.map(([, { classes }]) => namesOf(classes));
  return Object.fromEntries(
    groups.map(([name, { group, classes }], index) => {
      const own = spellings[index];
      const contested = classes.filter((each) => spellings.some((other) => breadth(other, each) < breadth(own, each)));
      return [name, { ...group, serves: [...own, ...contested.sort((a, b) => a - b).map(nameOfClass)] }];
    }),
  );
}

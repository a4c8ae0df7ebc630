/** Turns a preset's name, a machine file or a description, with any settings laid over it, into a resolved machine. */
import { suggest } from '../../kernel/errors.js';
import { type Registry, TagbusError } from '../../kernel/index.js';
import { isMapping, quote } from '../../kernel/validation.js';
import { type UnitGroup } from '../../plugins/contracts/resources.js';
import type { MachineDescription } from '../../plugins/machines/description.js';
import { DEFAULT_MACHINE, PRESETS } from '../../plugins/machines/index.js';
import { decodeText, fileName, type Files, parseYaml, within, withNumbers } from '../files.js';
import { located, type Origin, type Search } from '../yaml/places.js';
import { merge } from './merge.js';
import { platformSections } from './platform.js';
import { type Groups, overlayGroups, STATION_PARAMETERS, UNIT_PARAMETERS } from './resource-groups.js';
import { type Machine, type MachineConfig, resolveSections, SECTION_NAMES } from './sections.js';

/** A machine to be resolved. `from` is the file that it was written in, against which its paths are read. */
export interface MachineChoice {
  readonly machine: string | MachineDescription;
  readonly from?: string;
  /** Its place in that file, for messages. */
  readonly origin?: Origin;
  /** A machine whose caches, memory and latencies it is to have. Settings go over those too. */
  readonly platform?: Machine;
}

/** One `--set PATH=VALUE`. */
export interface Setting {
  readonly text: string;
  readonly path: readonly string[];
  readonly value: unknown;
}

export interface Workbench {
  readonly registry: Registry;
  readonly files: Files;
}

type Mapping = Readonly<Record<string, unknown>>;

const MAX_ANCESTORS = 32;
const GROUP_PARAMETERS = { units: UNIT_PARAMETERS, stations: STATION_PARAMETERS };
const KEYS = ['extends', 'name', 'summary', ...SECTION_NAMES];

export function parseSetting(text: string): Setting {
  // YAML would read a blank or a comment as null, and so remove the setting.
  const match = /^\s*([^=\s.]+(?:\.[^=\s.]+)*)\s*=\s*([^\s#].*)$/s.exec(text);
  if (match === null)
    throw new TagbusError(`A setting is written PATH=VALUE, such as core.issueWidth=2, not ${quote(text)}.`);
  const path = match[1].split('.');
  within(text, () => requireSection(path[0], SECTION_NAMES));
  return { text, path, value: withNumbers(parseYaml(match[2].trim(), `the value of ${match[1]}`)) };
}

export function resolveMachine(choice: MachineChoice, settings: readonly Setting[], workbench: Workbench): Machine {
  const { name, merged: described, own, origins } = describe(choice, workbench, []);
  const search = { origins, overridden: settings.map(({ path }) => path) };
  return located(name, search, () => {
    const platform =
      choice.platform && platformSections(choice.platform, (described.units ?? {}) as Record<string, UnitGroup>);
    const merged = settings.reduce<Mapping>((parent, setting) => overlay(parent, asDescription(setting, parent)), {
      ...described,
      ...platform,
    });
    const { config, used } = resolveSections(merged, workbench.registry);
    // What a machine says of its own core's parts need not suit a core that a setting puts in its place.
    const newCore = settings.some(({ path, value }) => choosesCore(path, value));
    const given = [
      ...(newCore ? [] : own),
      ...settings.filter(({ value }) => value !== null).map(({ path }) => path[0]),
    ];
    const unused = given.find((section) => !used.has(section));
    if (unused !== undefined)
      throw new TagbusError(
        `the ${config.core.use} core has no use for "${unused}". Leave that out, or choose another machine.`,
      );
    searches.set(config, search);
    return { name, config };
  });
}

/** A machine is plain data that results carry, so where its settings were written is kept beside it. */
const searches = new WeakMap<MachineConfig, Search>();

/** Builds a part of a machine. Some mixes of settings are refused only then, and are blamed on their file too. */
export function building<T>({ name, config }: Machine, build: () => T): T {
  return located(name, searches.get(config) ?? { origins: [] }, build);
}

function choosesCore(path: readonly string[], value: unknown): boolean {
  if (path.join('.') === 'core.use') return true;
  return path.join('.') === 'core' && (typeof value === 'string' || (isMapping(value) && value.use !== undefined));
}

/** Merges a machine over its ancestors. `own` are the sections that it sets itself, and `origins` its texts, nearest first. */
function describe(
  { machine, from, origin: written }: MachineChoice,
  workbench: Workbench,
  descendants: readonly string[],
): { name: string; merged: Mapping; own: string[]; origins: Origin[] } {
  const { description, file, name, origin } =
    typeof machine === 'string'
      ? at(written, () => look(machine, from, workbench.files))
      : { description: machine, file: from, name: 'custom', origin: written };
  const identity = typeof machine === 'string' ? (file ?? machine) : '';
  if (descendants.includes(identity) || descendants.length > MAX_ANCESTORS) {
    throw new TagbusError(
      `"extends" goes round in a circle or more than ${MAX_ANCESTORS} deep: ${[...descendants, identity].filter(Boolean).map(fileName).join(', ')}.`,
    );
  }
  const place = file === undefined || identity === '' ? name : file;
  const origins = origin === undefined ? [] : [origin];
  const { ownName, parent, sections } = located(place, { origins }, () => {
    if (!isMapping(description))
      throw new TagbusError(
        `a machine is a mapping such as {extends: ooo}, not ${description === null ? 'an empty file' : quote(description)}.`,
      );
    const { extends: parentName, name: ownName, summary, ...sections } = description;
    if (ownName === '' || isMapping(ownName) || Array.isArray(ownName))
      throw new TagbusError(`name must be some text, not ${quote(ownName)}.`);
    const standsAlone =
      typeof sections.core === 'string' || (isMapping(sections.core) && sections.core.use !== undefined);
    const parent = parentName ?? (standsAlone ? undefined : DEFAULT_MACHINE);
    if (parent !== undefined && typeof parent !== 'string')
      throw new TagbusError(`extends must name a preset or a file, not ${quote(parent)}.`);
    return { ownName, parent, sections };
  });
  const inherited =
    parent === undefined
      ? { merged: {}, origins: [] }
      : located(place, { origins, about: ['extends'] }, () =>
          describe({ machine: parent, from: file }, workbench, [...descendants, identity]),
        );
  return {
    name: String(ownName ?? name),
    merged: located(place, { origins }, () => overlay(inherited.merged, sections)),
    own: Object.keys(sections).filter((section) => sections[section] !== null),
    origins: [...origins, ...inherited.origins],
  };
}

/** Blames the place where a machine was named, if that is known. */
function at<T>(origin: Origin | undefined, read: () => T): T {
  return origin === undefined ? read() : located(origin.file, { origins: [origin], about: [] }, read);
}

function look(
  reference: string,
  from: string | undefined,
  files: Files,
): { description: unknown; file?: string; name: string; origin?: Origin } {
  const preset = PRESETS.find(({ name }) => name === reference);
  if (preset !== undefined) return { description: preset, name: reference };
  const file = from === undefined ? reference : files.resolve(reference, from);
  const bytes = files.read(file);
  if (bytes !== undefined) {
    const text = decodeText(bytes);
    return {
      description: withNumbers(parseYaml(text, file)),
      origin: { file, text },
      file,
      name: fileName(file).replace(/\.(ya?ml|json)$/i, ''),
    };
  }
  if (/[\\/.]/.test(reference)) throw new TagbusError(`There is no machine file ${file}.`);
  const hint =
    suggest(
      reference,
      PRESETS.map(({ name }) => name),
    ) || ' "tagbus list machines" shows the presets.';
  throw new TagbusError(`There is no machine called ${quote(reference)}.${hint}`);
}

function requireSection(key: string, known: readonly string[]): void {
  if (known.includes(key)) return;
  const hint =
    suggest(key, known) || ` Its sections are ${known.join(', ')}. A setting goes inside one, as in core.issueWidth.`;
  throw new TagbusError(`a machine has no section ${quote(key)}.${hint}`);
}

function overlay(parent: Mapping, sections: Mapping): Mapping {
  for (const key of Object.keys(sections)) requireSection(key, KEYS);
  const merged = { ...(merge(parent, sections) as Mapping) };
  for (const [section, parameters] of Object.entries(GROUP_PARAMETERS)) {
    if (sections[section] !== undefined)
      merged[section] = overlayGroups((parent[section] ?? {}) as Groups, sections[section], parameters, section);
  }
  return merged;
}

/** A setting inside an existing unit or station changes that one field, where a file's entry would replace them all. */
function asDescription({ path, value }: Setting, parent: Mapping): Mapping {
  const nest = (keys: readonly string[]): unknown => keys.reduceRight((inner, key) => ({ [key]: inner }), value);
  const [section, name, ...field] = path;
  if (!Object.hasOwn(GROUP_PARAMETERS, section) || field.length === 0) return nest(path) as Mapping;
  const groups = (parent[section] ?? {}) as Groups;
  if (!Object.hasOwn(groups, name)) return nest(path) as Mapping;
  // Restating the whole section keeps groups that share a class with this one.
  return { [section]: { ...groups, [name]: merge(groups[name], nest(field)) } };
}

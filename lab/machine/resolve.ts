/** Turns a preset's name, a machine file or a description, with any settings laid over it, into a resolved machine. */
import { isMapping, quote, type Registry, suggest, TagbusError } from '../../kernel/index.js';
import type { UnitGroup } from '../../plugins/contracts/index.js';
import { DEFAULT_MACHINE, PRESETS } from '../../plugins/machines/index.js';
import { decodeText, fileName, type Files, parseYaml, withNumbers, type Workspace } from '../input/files.js';
import type { MachineReference } from '../input/scenario.js';
import { located, type Origin, type Search } from '../input/yaml/places.js';
import { asDescription, noSuchSection, overlay } from './merge.js';
import { platformSections } from './platform.js';
import { type Machine, type MachineConfig, resolveSections } from './sections.js';
import { atWidth } from './width.js';

/** A machine to be resolved. */
export interface MachineChoice extends MachineReference {
  /** A machine whose caches, memory and latencies it is to have. Settings go over those too. */
  readonly platform?: Machine;
  /** The width that it is to have, by the rule in width.ts. */
  readonly width?: number;
}

/** One `--set PATH=VALUE`. */
export interface Setting {
  readonly text: string;
  readonly path: readonly string[];
  readonly value: unknown;
}

type Mapping = Readonly<Record<string, unknown>>;

const MAX_ANCESTORS = 32;

export function parseSetting(text: string): Setting {
  // YAML would read a blank or a comment as null, and so remove the setting.
  const match = /^\s*([^=\s.]+(?:\.[^=\s.]+)*)\s*=\s*([^\s#].*)$/s.exec(text);
  if (match === null)
    throw new TagbusError(`A setting is written PATH=VALUE, such as core.issueWidth=2, not ${quote(text)}.`);
  const path = match[1].split('.');
  return { text, path, value: withNumbers(parseYaml(match[2].trim(), `the value of ${match[1]}`)) };
}

/** Which sections there are depends on the plugins, so this cannot be checked as a setting is read. */
export function requireSections(settings: readonly Pick<Setting, 'text' | 'path'>[], registry: Registry): void {
  const known = registry.sections().map(({ name }) => name);
  for (const { text, path } of settings)
    if (!known.includes(path[0])) throw new TagbusError(`${text}: ${noSuchSection(path[0], known).message}`);
}

export function resolveMachine(choice: MachineChoice, settings: readonly Setting[], workspace: Workspace): Machine {
  const { registry } = workspace;
  requireSections(settings, registry);
  const { name, merged: described, own, origins } = describe(choice, workspace, []);
  const search = { origins, overridden: settings.map(({ path }) => path) };
  return located(name, search, () => {
    const platform =
      choice.platform && platformSections(choice.platform, (described.units ?? {}) as Record<string, UnitGroup>);
    const merged = settings.reduce<Mapping>(
      (parent, setting) => overlay(parent, asDescription(setting, parent, registry), registry),
      {
        ...described,
        ...platform,
      },
    );
    const { config: atOwnWidth, used } = resolveSections(merged, registry);
    const config = choice.width === undefined ? atOwnWidth : widened(atOwnWidth, choice.width, settings, registry);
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
    if (newCore) chosenSections.set(config, given);
    return { name, config };
  });
}

function widened(
  config: MachineConfig,
  width: number,
  settings: readonly Setting[],
  registry: Registry,
): MachineConfig {
  try {
    const chosen = settings.map(({ path }) => path);
    return resolveSections({ ...atWidth(config, width, chosen, registry) }, registry).config;
  } catch (error) {
    if (!(error instanceof TagbusError)) throw error;
    throw new TagbusError(`it cannot be made ${width} wide: ${error.message}`, { cause: error });
  }
}

/** A machine is plain data that results carry, so where its settings were written is kept beside it. */
const searches = new WeakMap<MachineConfig, Search>();

/** For a machine whose core a setting has replaced: the sections that settings gave. */
const chosenSections = new WeakMap<MachineConfig, readonly string[]>();

/** Whether a section was chosen for a core that a setting has since replaced, and so is none of the user's doing. */
export function isLeftOver({ config }: Machine, section: string): boolean {
  return chosenSections.get(config)?.includes(section) === false;
}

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
  workspace: Workspace,
  descendants: readonly string[],
): { name: string; merged: Mapping; own: string[]; origins: Origin[] } {
  const { description, file, name, origin } =
    typeof machine === 'string'
      ? at(written, () => look(machine, from, workspace.files))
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
          describe({ machine: parent, from: file }, workspace, [...descendants, identity]),
        );
  return {
    name: String(ownName ?? name),
    merged: located(place, { origins }, () => overlay(inherited.merged, sections, workspace.registry)),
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

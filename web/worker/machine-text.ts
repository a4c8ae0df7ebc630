/** A machine as the text of a machine file, which the form and the editor both change. */
import { isMapping, type Registry, TagbusError } from '../../kernel/index.js';
import { NO_FILES } from '../../lab/input/files.js';
import { formatMachine } from '../../lab/machine/format.js';
import { merge } from '../../lab/machine/merge.js';
import { resolveMachine } from '../../lab/machine/resolve.js';
import { type Machine, type MachineConfig, resolveSections } from '../../lab/machine/sections.js';
import type { MachineDescription } from '../../plugins/machines/description.js';
import { readYaml } from './documents.js';
import { MACHINE_FILE } from './protocol.js';

type Mapping = Readonly<Record<string, unknown>>;

export function machineOf(text: string, registry: Registry): Machine {
  const description = readYaml(text, MACHINE_FILE);
  if (!isMapping(description)) throw new TagbusError(`${MACHINE_FILE}: write a mapping, such as "extends: ooo".`);
  const { extends: parent, name, ...changes } = description as MachineDescription;
  const derived = typeof parent === 'string' ? `${parent}${Object.keys(changes).length > 0 ? '*' : ''}` : undefined;
  return resolveMachine({ machine: { ...description, name: name ?? derived } }, [], { registry, files: NO_FILES });
}

/** Throws, and so changes nothing, unless the result can be resolved. */
export function editMachine(text: string, path: readonly string[], written: string, registry: Registry): string {
  const { config } = machineOf(text, registry);
  const description = readYaml(text, MACHINE_FILE) as Mapping;
  const value = readYaml(written, path.join('.'));
  const [section] = path;
  const valueIn = (machine: MachineConfig): object | undefined => machine[section as keyof MachineConfig];
  const nest = (inner: unknown): unknown => path.reduceRight((held, key) => ({ [key]: held }), inner);
  let own = description[section];
  if (own === null && path.length > 1) {
    // A mapping in place of the null would bring back all of the parent's entries.
    const inherited = valueIn(machineOf(formatMachine({ ...description, [section]: undefined }), registry).config);
    own = removed(inherited ?? {});
  }
  // An entry of `units` or `stations` replaces its namesake wholly and takes its classes from the others, so to change
  // one field they are all restated.
  const holdsEntries = registry.sections().some(({ name, holds }) => name === section && holds === 'entries');
  if (holdsEntries && path.length > 2) own = merge(own, valueIn(config));
  const base = { ...description, [section]: own };
  const present = path.reduce<unknown>((held, key) => (isMapping(held) ? held[key] : undefined), config);
  // Mappings merge, so the keys that were taken out of one must be removed by name.
  const whole = isMapping(value) && isMapping(present) ? { ...removed(present), ...value } : value;
  const edited = merge(base, nest(whole)) as Mapping;
  const result = formatMachine(path.length === 1 && section === 'core' ? forItsCore(edited, config, registry) : edited);
  machineOf(result, registry);
  return result;
}

function removed(mapping: object): Mapping {
  return Object.fromEntries(Object.keys(mapping).map((key) => [key, null]));
}

/** Leaves out the sections that a newly chosen core has no use for. */
function forItsCore(description: Mapping, before: MachineConfig, registry: Registry): Mapping {
  const { used } = resolveSections({ ...before, core: description.core }, registry);
  return Object.fromEntries(
    Object.entries(description).filter(
      ([key]) => used.has(key) || !registry.sections().some(({ name }) => name === key),
    ),
  );
}

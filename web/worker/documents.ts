/** Takes scenarios and other files apart into the texts that the workbench edits, and puts them together again. */
import { isMap, isScalar, isSeq, parseDocument } from 'yaml';
import { isMapping, TagbusError, type Registry } from '../../kernel/index.js';
import {
  decodeText,
  fileName,
  parseYaml,
  textFile,
  withNumbers,
  type Files,
  type Workspace,
} from '../../lab/input/files.js';
import { isElf } from '../../lab/input/program.js';
import { isScenarioFile, machineChoices, readOutline, type Outline } from '../../lab/input/scenario.js';
import { formatMachine } from '../../lab/machine/format.js';
import { resolveMachine, type MachineChoice } from '../../lab/machine/resolve.js';
import type { MachineDescription } from '../../plugins/machines/description.js';
import { PRESETS } from '../../plugins/machines/index.js';
import { memoryFiles } from './memory-files.js';
import { SETUP_FILE, type MachineText, type Opened, type OpenedFile, type ProgramText } from './protocol.js';

/** The keys of a scenario that are not part of its setup. */
const ELSEWHERE = ['summary', 'credit', 'notes', 'program', 'source', 'machines', 'stats', 'expect'];

export function readYaml(text: string, name: string): unknown {
  return withNumbers(parseYaml(text, name));
}

export function outlineOf({ name, source, executable, setup, input }: ProgramText, registry: Registry): Outline {
  // It is read as it stands first, so that a mistake is reported at its own line.
  const keys = parseYaml(setup, SETUP_FILE);
  if (keys !== null && !isMapping(keys))
    throw new TagbusError(`${SETUP_FILE}: write a mapping, such as "init: {x5: 1}".`);
  const whole = `${keys === null ? '' : blockOf(setup, [])}\nprogram: ${JSON.stringify(name)}`;
  const files = memoryFiles([[name, executable ?? source]]);
  const stdin = new TextEncoder().encode(input);
  return { ...readOutline(textFile(SETUP_FILE, whole), { registry, files }, { stdin }), name };
}

/** A mapping with one key to a line, less some of them. It goes through no numbers, in which 4.0 would become 4. */
function blockOf(yaml: string, without: readonly string[]): string {
  const document = parseDocument(yaml, { intAsBigInt: true });
  if (!isMap(document.contents)) return yaml;
  for (const key of without) document.delete(key);
  const words = document.get('arguments');
  for (const word of isSeq(words) ? words.items : []) if (isScalar(word)) word.value = word.source;
  document.contents.flow = false;
  return document.contents.items.length === 0 ? '' : document.toString({ flowCollectionPadding: false, lineWidth: 0 });
}

function programOf(name: string, bytes: Uint8Array, setup = ''): ProgramText {
  const source = isElf(bytes) ? '' : decodeText(bytes);
  if (source.includes('\0'))
    throw new TagbusError(`${name} is not an ELF executable, assembly, YAML or a Tagbus trace.`);
  return { name, source, setup, input: '', ...(isElf(bytes) && { executable: bytes }) };
}

/** A machine that names no file, so that a link can carry it. */
function machineTextOf(choice: MachineChoice, workspace: Workspace): MachineText {
  const isPreset = (name: unknown): boolean => PRESETS.some((preset) => preset.name === name);
  const { name, config } = resolveMachine(choice, [], workspace);
  const { machine } = choice;
  if (isPreset(machine)) return { name, text: `extends: ${name}\n` };
  const own = typeof machine === 'string' ? readYaml(textOf(machine, choice.from, workspace.files), machine) : machine;
  const { extends: parent } = own as MachineDescription;
  return {
    name,
    text: formatMachine({ name, ...(parent === undefined || isPreset(parent) ? (own as object) : config) }),
  };
}

function textOf(path: string, from: string | undefined, files: Files): string {
  return decodeText(files.read(from === undefined ? path : files.resolve(path, from)) ?? new Uint8Array(0));
}

export function openScenario(path: string, workspace: Workspace): Opened {
  const { files } = workspace;
  const yaml = textOf(path, undefined, files);
  const data = readYaml(yaml, path);
  const { source, program, machines, summary, credit } = isMapping(data) ? data : ({} as Record<string, unknown>);
  const bytes = typeof program === 'string' ? files.read(files.resolve(program, path)) : undefined;
  if (typeof program === 'string' && bytes === undefined && !program.includes('\n'))
    throw new TagbusError(`${path} runs ${program}. Open the two files together.`);
  // Mistakes in the program and its setup are for the editors to show. What cannot be shown there is refused here.
  if ((typeof source === 'string') === (bytes !== undefined) || !Array.isArray(machines ?? []))
    readOutline(textFile(path, yaml), workspace);
  const setup = blockOf(yaml, ELSEWHERE);
  return {
    program: bytes
      ? programOf(fileName(String(program)), bytes, setup)
      : { name: fileName(path).replace(/\.[^.]*$/, '.s'), source: String(source), setup, input: '' },
    about: [summary, credit].filter((text) => typeof text === 'string').join('\n'),
    machines: (machineChoices(machines as unknown[] | undefined, path) ?? []).map((choice) =>
      machineTextOf(choice, workspace),
    ),
  };
}

/** Any of: a scenario with the files that it names, a program, and machine files. */
export function openFiles(opened: readonly OpenedFile[], registry: Registry): Opened {
  const workspace = { registry, files: memoryFiles(opened.map(({ name, bytes }) => [name, bytes])) };
  const isMachine = ({ name, bytes }: OpenedFile): boolean => {
    const data = isScenarioFile(name) && parseYaml(decodeText(bytes), name);
    return (
      isMapping(data) && ['extends', ...registry.sections().map((section) => section.name)].some((key) => key in data)
    );
  };
  const others = opened.filter((file) => !isMachine(file));
  const scenario = others.find(({ name }) => isScenarioFile(name));
  const { machines = [], ...rest } = scenario ? openScenario(scenario.name, workspace) : {};
  const loose = machines.length > 0 ? [] : opened.filter(isMachine);
  return {
    ...(!scenario && others.length > 0 && { program: programOf(others[0].name, others[0].bytes) }),
    ...rest,
    machines: [...machines, ...loose.map(({ name }) => machineTextOf({ machine: name }, workspace))],
  };
}

/** Reads what a user gives as INPUT: an ELF file, an assembly file, a scenario file or a bundled scenario's name. */
import * as z from 'zod';
import { suggest } from '../kernel/errors.js';
import { Composer, type Registry, TagbusError } from '../kernel/index.js';
import { isMapping, validate } from '../kernel/validation.js';
import {
  type AssemblyChoices,
  type AssemblyOptions,
  type InitialValue,
  INSTRUCTION_SET,
  type InstructionSet,
} from '../plugins/contracts/isa.js';
import { DIALECTS, type Program } from '../plugins/contracts/program.js';
import type { MachineDescription } from '../plugins/machines/description.js';
import { decodeText, fileName, type Files, parseYamlDocument, within, withNumbers } from './files.js';
import type { MachineChoice, Workbench } from './machine/resolve.js';
import { readValues, type WrittenValues } from './scenario-values.js';
import {
  assemblyOf,
  directiveOf,
  isScheduleText,
  readLines,
  type ScheduleText,
  scheduleTextOf,
} from './schedule/syntax.js';
import { textInPlace } from './yaml/embedded-text.js';
import { located } from './yaml/places.js';

/** A program with all that it starts from. It is plain data, so it can be sent to a worker. */
export interface Scenario {
  readonly name: string;
  readonly program: Program;
  readonly summary?: string;
  readonly credit?: string;
  /** Statistics that a comparison should show besides its usual figures. */
  readonly stats?: readonly string[];
  /** What to say under a comparison of its machines. */
  readonly notes?: string;
  readonly arguments?: readonly string[];
  readonly registers?: ReadonlyMap<string, InitialValue>;
  readonly memory?: ReadonlyMap<number | string, InitialValue>;
  /** Code that an HSP or VLIW core is to run, in place of what its scheduler would make. */
  readonly schedule?: ScheduleText;
  /** The machines that it is meant for. */
  readonly machines?: readonly MachineChoice[];
  /** Published figures, by machine name. */
  readonly expect?: Readonly<Record<string, unknown>>;
}

const ELF_MAGIC = '\x7fELF';

const text = (description: string): z.ZodType<string | undefined> =>
  z.string({ error: 'must be text' }).optional().meta({ description });
const mapping = z.record(z.string(), z.unknown(), { error: 'must be a mapping' });

export const SCENARIO_KEYS = {
  summary: text('One line for lists.'),
  credit: text('Where the program and its figures were published.'),
  notes: text('What to say under a comparison of its machines.'),
  program: text('An ELF or assembly file, relative to this one.'),
  source: text('The assembly itself, instead of a program.'),
  schedule: text('Scheduled code for the program, in the text form that "tagbus schedule" prints.'),
  xlen: z
    .literal([32, 64], { error: 'must be 32 or 64' })
    .optional()
    .meta({ description: 'The register width of assembly.' }),
  dialect: z
    .enum(DIALECTS, { error: `must be one of ${DIALECTS.join(', ')}` })
    .optional()
    .meta({ description: 'Whose system calls the assembly makes.' }),
  arguments: z
    .array(z.string({ error: 'must be text' }), { error: 'must be a list' })
    .optional()
    .meta({ description: "The guest's arguments." }),
  init: mapping.optional().meta({ description: 'First values of registers, and under "mem" of memory.' }),
  machines: z
    .array(z.union([z.string(), mapping], { error: 'must be a name, a file or a machine' }), {
      error: 'must be a list',
    })
    .min(1)
    .optional()
    .meta({ description: 'Presets, machine files or machines written in place.' }),
  stats: z
    .array(z.string(), { error: 'must be a list of names' })
    .optional()
    .meta({ description: 'Statistics that a comparison should show.' }),
  expect: mapping.optional().meta({ description: 'Published figures, by machine name.' }),
};

export function instructionSetOf(registry: Registry): InstructionSet {
  return new Composer(registry).build(INSTRUCTION_SET, { use: 'riscv' }, 'isa');
}

export interface Input {
  readonly path: string;
  readonly bytes: Uint8Array;
}

/** Reads the file of that name, or failing that the bundled scenario. */
export function findInput(name: string, files: Files): Input {
  const own = files.read(name);
  const path = own === undefined ? (files.bundledScenarios().get(name) ?? name) : name;
  const bytes = own ?? files.read(path);
  if (bytes !== undefined) return { path, bytes };
  const hint = /[\\/.]/.test(name)
    ? ''
    : suggest(name, files.bundledScenarios().keys()) || ' "tagbus list scenarios" shows the bundled ones.';
  throw new TagbusError(`There is no file or bundled scenario called ${JSON.stringify(name)}.${hint}`);
}

export function isScenarioFile(path: string): boolean {
  return /\.(ya?ml|json)$/i.test(path);
}

export function loadScenario(input: string | Input, workbench: Workbench, choices: AssemblyChoices = {}): Scenario {
  const { path, bytes } = typeof input === 'string' ? findInput(input, workbench.files) : input;
  if (isScenarioFile(path)) return parseScenario(decodeText(bytes), path, workbench, choices);
  if (holdsSchedule(bytes)) return parseSchedule(decodeText(bytes), path, workbench, choices);
  return { name: fileName(path), program: loadProgram(bytes, path, workbench, choices) };
}

function holdsSchedule(bytes: Uint8Array): boolean {
  return bytes[0] !== ELF_MAGIC.charCodeAt(0) && isScheduleText(decodeText(bytes));
}

/** Scheduled code: either that of the input which its `.program` names, or a program by itself. */
export function parseSchedule(
  text: string,
  path: string,
  workbench: Workbench,
  choices: AssemblyChoices = {},
): Scenario {
  const { files, registry } = workbench;
  const name = fileName(path);
  const [source, machine, bits] = ['.program', '.machine', '.xlen'].map((each) => directiveOf(readLines(text), each));
  if (bits !== undefined && bits !== '32' && bits !== '64') throw new TagbusError(`${name}: .xlen must be 32 or 64.`);
  const chosen = { dialect: choices.dialect, xlen: choices.xlen ?? (bits && (Number(bits) as 32 | 64)) };
  const schedule = scheduleTextOf(text, name, source !== undefined);
  const own = { name, schedule, machines: machineChoices([machine ?? schedule.core], path) };
  if (source === undefined)
    return { ...own, program: instructionSetOf(registry).assemble(assemblyOf(text), { name, ...chosen }) };
  return within(name, () => {
    const beside = files.resolve(source, path);
    const input = findInput(files.read(beside) === undefined && !/[\\/.]/.test(source) ? source : beside, files);
    if (holdsSchedule(input.bytes))
      throw new TagbusError(`.program must name a RISC-V program, and ${source} is a schedule.`);
    return { ...loadScenario(input, workbench, chosen), ...own, expect: undefined };
  });
}

/** `text` is that of the file `from`, if they are the list under its key `machines`. */
export function machineChoices(
  machines: readonly unknown[] | undefined,
  from: string,
  text?: string,
): MachineChoice[] | undefined {
  return machines?.map((machine, index) => ({
    machine: machine as string | MachineDescription,
    from,
    ...(text !== undefined && { origin: { file: from, text, keys: ['machines', String(index)] } }),
  }));
}

/** `path` names the text in messages, and is where its relative paths start. */
export function parseScenario(
  yaml: string,
  path: string,
  { files, registry }: Workbench,
  choices: AssemblyChoices = {},
): Scenario {
  const { data, document } = parseYamlDocument(yaml, path, 'arguments');
  const origins = [{ file: path, text: yaml }];
  const keys = located(path, { origins }, () => {
    if (isMapping(data) && data.programs !== undefined) {
      throw new TagbusError('this is a suite of several programs. Use compare, or name one of them.');
    }
    if (data === null || (isMapping(data) && (data.program ?? data.source ?? null) === null)) {
      const hint =
        data?.extends !== undefined || data?.core !== undefined
          ? ' This looks like a machine file, which goes after -m.'
          : '';
      // A mistyped key is the likeliest cause, and has a better message.
      if (hint === '' && data !== null) validate(SCENARIO_KEYS, withNumbers(data), '', 'a scenario');
      throw new TagbusError(`a scenario needs "program" (a file) or "source" (assembly).${hint}`);
    }
    const given = validate(SCENARIO_KEYS, withNumbers(data), '', 'a scenario');
    if (given.program !== undefined && given.source !== undefined)
      throw new TagbusError('give "program" or "source", not both.');
    if (given.program?.includes('\n'))
      throw new TagbusError('"program" is the path of a file. Put assembly under "source".');
    return given;
  });
  const chosen = { xlen: choices.xlen ?? keys.xlen, dialect: choices.dialect ?? keys.dialect };
  let program: Program;
  if (keys.program === undefined) {
    const inPlace = located(path, { origins }, () => textInPlace(yaml, document, 'source'));
    program = instructionSetOf(registry).assemble(inPlace ?? keys.source ?? '', {
      name: inPlace === undefined ? `${fileName(path)} (source)` : fileName(path),
      path,
      include: includerOf(files),
      ...chosen,
    });
  } else {
    const file = files.resolve(keys.program, path);
    const bytes = located(path, { origins, about: ['program'] }, () => {
      const found = files.read(file);
      if (found === undefined)
        throw new TagbusError(`there is no program ${file}. Its path starts at this file's folder.`);
      return found;
    });
    program = loadProgram(bytes, file, { files, registry }, chosen);
  }
  return {
    name: fileName(path).replace(/\.[^.]*$/, ''),
    program,
    summary: keys.summary,
    credit: keys.credit,
    stats: keys.stats,
    notes: keys.notes,
    arguments: keys.arguments,
    ...(keys.schedule !== undefined && {
      schedule: scheduleTextOf(keys.schedule, `${fileName(path)} (schedule)`, true),
    }),
    ...located(path, { origins }, () => readValues(data as WrittenValues, instructionSetOf(registry))),
    machines: machineChoices(keys.machines, path, yaml),
    expect: keys.expect,
  };
}

function includerOf(files: Files): AssemblyOptions['include'] {
  return (written, from) => {
    const path = files.resolve(written, from);
    const bytes = files.read(path);
    if (bytes === undefined)
      throw new TagbusError(`there is no file ${path}. Put it beside the file that includes it, or paste its text in.`);
    const text = decodeText(bytes);
    if (text.includes('\0')) throw new TagbusError('it is not text. Name an assembly file.');
    return { path, text };
  };
}

function loadProgram(
  bytes: Uint8Array,
  path: string,
  { files, registry }: Workbench,
  { xlen, dialect }: AssemblyChoices,
): Program {
  const instructionSet = instructionSetOf(registry);
  const name = fileName(path);
  if (String.fromCharCode(...bytes.subarray(0, 4)) === ELF_MAGIC) {
    const program = instructionSet.loadExecutable(bytes, name);
    if (xlen !== undefined && xlen !== program.xlen)
      throw new TagbusError(`${name} is an RV${program.xlen} executable; xlen ${xlen} applies only to assembly.`);
    return program;
  }
  if (/\.(c|cc|cpp)$/i.test(name))
    throw new TagbusError(`${name} is source code. Compile it first, for example with riscv64-linux-gnu-gcc -static.`);
  const source = decodeText(bytes);
  if (source.trim() === '') throw new TagbusError(`${name} is empty. Give an ELF executable or assembly text.`);
  if (source.includes('\0')) throw new TagbusError(`${name} is neither an ELF executable nor assembly text.`);
  return instructionSet.assemble(source, { name, path, xlen, dialect, include: includerOf(files) });
}

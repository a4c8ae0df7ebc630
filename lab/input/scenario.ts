/** Reads what a user gives as INPUT: an ELF file, an assembly file, a scenario file or a bundled scenario's name. */
import * as z from 'zod';
import { isMapping, readSettings, suggest, TagbusError } from '../../kernel/index.js';
import type { ResolvedSelection } from '../../kernel/selection.js';
import type { AssemblyChoices, InstructionSet, Program } from '../../plugins/contracts/index.js';
import { DEFAULT_INSTRUCTION_SET } from '../../plugins/contracts/isa.js';
import { DIALECTS } from '../../plugins/contracts/program.js';
import type { MachineDescription } from '../../plugins/machines/description.js';
import {
  decodeText,
  fileName,
  parseYamlDocument,
  within,
  withNumbers,
  type Files,
  type InputFile,
  type Workspace,
} from './files.js';
import { includerOf, instructionSetOf, isElf, loadProgram } from './program.js';
import { readValues, type WrittenValues } from './scenario-values.js';
import { assemblyOf, directiveOf, isScheduleText, readLines, scheduleTextOf } from './schedule/syntax.js';
import { workloadOf, type Workload } from './workload.js';
import { textInPlace } from './yaml/embedded-text.js';
import { located, type Origin } from './yaml/places.js';

/** A machine as a file or a caller names it. */
export interface MachineReference {
  readonly machine: string | MachineDescription;
  /** The file that it was written in, against which its paths are read. */
  readonly from?: string;
  /** Its place in that file, for messages. */
  readonly origin?: Origin;
}

/** Counts of instructions, as the options of the same names. */
export interface Measure {
  readonly skip?: number;
  readonly warmup?: number;
  readonly maxInstructions?: number;
}

/** What an input says about itself. */
export interface About {
  readonly name: string;
  readonly summary?: string;
  readonly credit?: string;
  /** Statistics that a comparison should show besides its usual figures. */
  readonly stats?: readonly string[];
  /** What to say under a comparison of its machines. */
  readonly notes?: string;
  /** The machines that it is meant for. */
  readonly machines?: readonly MachineReference[];
  /** The part of each program that a comparison measures, unless its user chooses one. */
  readonly measure?: Measure;
  /** Figures from the literature, to set beside ours: speed-ups by machine name, and statistics by their own and then that. */
  readonly publishedSpeedUps?: Readonly<Record<string, number>>;
  readonly publishedStats?: Readonly<Record<string, Readonly<Record<string, number>>>>;
  /** Published figures, by machine name. */
  readonly expect?: Readonly<Record<string, unknown>>;
}

/** An input whose program has yet to be read. That takes an instruction set, which is the machine's to choose. */
export interface Outline extends About {
  /** `isa` is a machine's section of that name. The program is read once for each. */
  workloadFor(isa?: ResolvedSelection): Workload;
}

/** An input that has been read in full, as RISC-V. */
export interface Scenario extends About, Workload {}

/** What a user may choose about an input. Each takes the place of what the input says. */
export interface InputChoices extends AssemblyChoices, Pick<Workload, 'arguments' | 'stdin'> {}

/** An input taken apart. */
interface Parts {
  readonly about: About;
  read(instructionSet: InstructionSet): Workload;
}

const text = (description: string): z.ZodType<string | undefined> =>
  z.string({ error: 'must be text' }).optional().meta({ description });
const mapping = z.record(z.string(), z.unknown(), { error: 'must be a mapping' });
const count = z.int({ error: 'must be a whole number' }).min(0, { error: 'must be 0 or more' }).optional();
const byMachine = z.record(z.string(), z.number({ error: 'must be a number' }), { error: 'must be a mapping' });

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
  measure: z
    .strictObject(
      { skip: count, warmup: count, maxInstructions: count },
      { error: 'may have skip, warmup and maxInstructions' },
    )
    .refine(({ skip = 0, warmup = 0, maxInstructions = Infinity }) => skip + warmup < maxInstructions, {
      error: 'must have a maxInstructions above its skip and warmup together',
    })
    .optional()
    .meta({ description: 'The part of each program that a comparison measures, unless its user chooses one.' }),
  publishedSpeedUps: byMachine.optional().meta({ description: 'By machine name: speed-ups from the literature.' }),
  publishedStats: z
    .record(z.string(), byMachine, { error: 'must be a mapping' })
    .optional()
    .meta({ description: 'By statistic, and then by machine name: figures from the literature.' }),
  expect: mapping.optional().meta({ description: 'Published figures, by machine name.' }),
};

/** Reads the file of that name, or failing that the bundled scenario. */
export function findInput(name: string, files: Files): InputFile {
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

export function readOutline(input: string | InputFile, workspace: Workspace, choices: InputChoices = {}): Outline {
  const { files, registry } = workspace;
  const { about, read } = partsOf(typeof input === 'string' ? findInput(input, files) : input, files, choices);
  const workloads = new Map<string, Workload>();
  return {
    ...about,
    workloadFor(isa = DEFAULT_INSTRUCTION_SET) {
      const key = JSON.stringify(isa);
      let workload = workloads.get(key);
      if (workload === undefined) {
        const own = read(instructionSetOf(registry, isa));
        workload = workloadOf({ ...own, arguments: choices.arguments ?? own.arguments, stdin: choices.stdin });
        workloads.set(key, workload);
      }
      return workload;
    },
  };
}

export function loadScenario(input: string | InputFile, workspace: Workspace, choices: InputChoices = {}): Scenario {
  const { workloadFor, ...about } = readOutline(input, workspace, choices);
  return { ...about, ...workloadFor() };
}

function partsOf(file: InputFile, files: Files, choices: AssemblyChoices): Parts {
  const { path, bytes } = file;
  if (isScenarioFile(path)) return scenarioParts(decodeText(bytes), path, files, choices);
  if (holdsSchedule(bytes)) return scheduleParts(decodeText(bytes), path, files, choices);
  return {
    about: { name: fileName(path) },
    read: (instructionSet) => ({ program: loadProgram(file, instructionSet, files, choices) }),
  };
}

function holdsSchedule(bytes: Uint8Array): boolean {
  return !isElf(bytes) && isScheduleText(decodeText(bytes));
}

/** Scheduled code: either that of the input which its `.program` names, or a program by itself. */
function scheduleParts(text: string, path: string, files: Files, choices: AssemblyChoices): Parts {
  const name = fileName(path);
  const [source, machine, bits] = ['.program', '.machine', '.xlen'].map((each) => directiveOf(readLines(text), each));
  if (bits !== undefined && bits !== '32' && bits !== '64') throw new TagbusError(`${name}: .xlen must be 32 or 64.`);
  const chosen = { dialect: choices.dialect, xlen: choices.xlen ?? (bits && (Number(bits) as 32 | 64)) };
  const schedule = scheduleTextOf(text, name, source !== undefined);
  const about = { name, machines: machineChoices([machine ?? schedule.core], path) };
  if (source === undefined) {
    return {
      about,
      read: (instructionSet) => ({ program: instructionSet.assemble(assemblyOf(text), { name, ...chosen }), schedule }),
    };
  }
  const original = within(name, () => {
    const beside = files.resolve(source, path);
    const input = findInput(files.read(beside) === undefined && !/[\\/.]/.test(source) ? source : beside, files);
    if (holdsSchedule(input.bytes))
      throw new TagbusError(`.program must name a RISC-V program, and ${source} is a schedule.`);
    return partsOf(input, files, chosen);
  });
  return {
    about: { ...original.about, ...about, expect: undefined, publishedSpeedUps: undefined, publishedStats: undefined },
    read: (instructionSet) => ({ ...within(name, () => original.read(instructionSet)), schedule }),
  };
}

/** `text` is that of the file `from`, if they are the list under its key `machines`. */
export function machineChoices(
  machines: readonly unknown[] | undefined,
  from: string,
  text?: string,
): MachineReference[] | undefined {
  return machines?.map((machine, index) => ({
    machine: machine as string | MachineDescription,
    from,
    ...(text !== undefined && { origin: { file: from, text, keys: ['machines', String(index)] } }),
  }));
}

/** `path` names the text in messages, and is where its relative paths start. */
function scenarioParts(yaml: string, path: string, files: Files, choices: AssemblyChoices): Parts {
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
      if (hint === '' && data !== null) readSettings(SCENARIO_KEYS, withNumbers(data), '', 'a scenario');
      throw new TagbusError(`a scenario needs "program" (a file) or "source" (assembly).${hint}`);
    }
    const given = readSettings(SCENARIO_KEYS, withNumbers(data), '', 'a scenario');
    if (given.program !== undefined && given.source !== undefined)
      throw new TagbusError('give "program" or "source", not both.');
    if (given.program?.includes('\n'))
      throw new TagbusError('"program" is the path of a file. Put assembly under "source".');
    return given;
  });
  const chosen = { xlen: choices.xlen ?? keys.xlen, dialect: choices.dialect ?? keys.dialect };
  const readProgram = (instructionSet: InstructionSet): Program => {
    if (keys.program === undefined) {
      const inPlace = located(path, { origins }, () => textInPlace(yaml, document, 'source'));
      return instructionSet.assemble(inPlace ?? keys.source ?? '', {
        name: inPlace === undefined ? `${fileName(path)} (source)` : fileName(path),
        path,
        include: includerOf(files),
        ...chosen,
      });
    }
    const file = files.resolve(keys.program, path);
    const bytes = located(path, { origins, about: ['program'] }, () => {
      const found = files.read(file);
      if (found === undefined)
        throw new TagbusError(`there is no program ${file}. Its path starts at this file's folder.`);
      return found;
    });
    return loadProgram({ path: file, bytes }, instructionSet, files, chosen);
  };
  const { summary, credit, stats, notes, measure, publishedSpeedUps, publishedStats, expect, schedule } = keys;
  const name = fileName(path).replace(/\.[^.]*$/, '');
  return {
    about: {
      ...{ name, summary, credit, stats, notes, measure, publishedSpeedUps, publishedStats, expect },
      machines: machineChoices(keys.machines, path, yaml),
    },
    read: (instructionSet) => ({
      program: readProgram(instructionSet),
      arguments: keys.arguments,
      schedule: schedule === undefined ? undefined : scheduleTextOf(schedule, `${fileName(path)} (schedule)`, true),
      ...located(path, { origins }, () => readValues(data as WrittenValues, instructionSet)),
    }),
  };
}

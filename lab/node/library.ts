/** The verbs of the command line as functions, with its defaults: the built-in plugins, and files from disk. */
import * as z from 'zod';
import { type Plugin, TagbusError } from '../../kernel/index.js';
import type { Parameters } from '../../kernel/parameters.js';
import { quote, validate } from '../../kernel/validation.js';
import { type MachineEvents, PROBES } from '../../plugins/contracts/core.js';
import type { Table } from '../../plugins/contracts/tables.js';
import type { MachineDescription } from '../../plugins/machines/description.js';
import { DEFAULT_COMPARISON, DEFAULT_MACHINE } from '../../plugins/machines/index.js';
import { type Dialect, DIALECTS } from '../../plugins/contracts/program.js';
import { planComparison } from '../comparison.js';
import type { TrapOptions } from '../injected-traps.js';
import { platformDifferences } from '../machine/platform.js';
import { type MachineChoice, parseSetting, resolveMachine, type Setting, type Workbench } from '../machine/resolve.js';
import type { Machine } from '../machine/sections.js';
import { type Means, meansOf } from '../means.js';
import { registryWith } from '../outside-plugins.js';
import { loadScenario, type Scenario } from '../scenario.js';
import { type RunResult, Simulation } from '../simulation.js';
import { loadSuite } from '../suite.js';
import type { TimelineRange } from '../timeline.js';
import { disk } from './disk.js';
import { grantFolder } from './granted-folder.js';

/**
 * The path of an ELF, assembly or scenario file, or a bundled scenario's name; or the contents of such a file, which
 * are a scenario if `name` ends in .yaml or .json.
 */
export type Input = string | { readonly source: string | Uint8Array; readonly name?: string };

/** A preset's name, the path of a machine file, or what such a file would hold. */
export type MachineInput = string | MachineDescription;

export interface MachineOptions {
  /** Each as `--set` takes it, such as `core.issueWidth=2`. */
  readonly set?: readonly string[];
  /** Plugins to have besides the built-in ones. */
  readonly plugins?: readonly Plugin[];
}

export interface GuestOptions extends MachineOptions {
  /** Compares every instruction with the reference, and throws at the first difference. */
  readonly check?: boolean;
  /** Puts a row for each instruction, or for those of a range, in the result. */
  readonly timeline?: boolean | TimelineRange;
  readonly maxInstructions?: number;
  readonly maxCycles?: number;
  /** The register width of assembly. */
  readonly xlen?: 32 | 64;
  /** Whose system calls assembly makes. */
  readonly dialect?: Dialect;
  readonly arguments?: readonly string[];
  readonly stdin?: string | Uint8Array;
  /** The one folder whose files the guest may use. Without it, there are none. */
  readonly fs?: string;
  /** Hears the simulator's warnings, such as of an unknown system call. Nothing is ever printed. */
  readonly onWarning?: (message: string) => void;
}

export interface RunOptions extends GuestOptions, TrapOptions {
  /** By default the scenario's first, else `ooo`. */
  readonly machine?: MachineInput;
}

export interface CompareOptions extends GuestOptions {
  /** The first is the baseline. By default the scenario's, else those that `tagbus compare` uses. */
  readonly machines?: readonly MachineInput[];
  /** The machine whose caches, memory and latencies they are all to have. */
  readonly platform?: MachineInput;
}

export interface Comparison {
  /** For each program in turn, a run on each machine. */
  readonly runs: readonly RunResult[];
  /** For each machine, if several programs ran on the same ones. */
  readonly means?: readonly Means[];
  /** Settings that some machine could not use, and differences between the machines' platforms. */
  readonly notes: readonly string[];
}

/** A run that its caller steps. */
export interface Run {
  /** The last cycle that has been simulated. */
  readonly cycle: number;
  readonly finished: boolean;
  /** Listens until the returned function is called. Payloads are reused: copy what you keep. */
  on<Name extends keyof MachineEvents>(event: Name, listener: (payload: MachineEvents[Name]) => void): () => void;
  /** Simulates through the end of a cycle, or by default to the end of the run. */
  runThrough(cycle?: number): void;
  /** The machine's structures as they stand. */
  tables(): Table[];
  /** Ends the run where it stands. */
  finish(): RunResult;
}

const must = (what: string): { error: string } => ({ error: `must be ${what}` });
const texts = z.array(z.string(must('text')), must('a list of strings')).optional();
const count = z.int(must('a whole number')).min(0, must('0 or more')).optional();
const bytes = z.union([z.string(), z.instanceof(Uint8Array)], must('a string or a Uint8Array'));
const machineInput = z.union([z.string(), z.looseObject({})], must('a name, a path or a description'));

const MACHINE_OPTIONS = { set: texts, plugins: z.array(z.unknown(), must('a list of plugins')).optional() };
const GUEST_OPTIONS = {
  ...MACHINE_OPTIONS,
  check: z.boolean(must('true or false')).optional(),
  timeline: z
    .union([z.boolean(), z.object({ first: z.int(), last: z.int() })], must('true or {first, last}'))
    .optional(),
  maxInstructions: count,
  maxCycles: count,
  xlen: z.literal([32, 64], must('32 or 64')).optional(),
  dialect: z.enum(DIALECTS, must(`one of ${DIALECTS.join(', ')}`)).optional(),
  arguments: texts,
  stdin: bytes.optional(),
  fs: z.string(must('the path of a folder')).optional(),
  onWarning: z.custom((value) => typeof value === 'function', must('a function')).optional(),
};
const numbers = z.array(z.int(must('a whole number')), must('a list of whole numbers')).optional();
const RUN_OPTIONS = {
  ...GUEST_OPTIONS,
  machine: machineInput.optional(),
  interruptAt: numbers,
  drain: z.boolean(must('true or false')).optional(),
  faultAt: numbers,
};
const COMPARE_OPTIONS = {
  ...GUEST_OPTIONS,
  machines: z.array(machineInput, must('a list of machines')).min(1).optional(),
  platform: machineInput.optional(),
};

/** Runs a program to its end on one machine. */
export function run(input: Input, options: RunOptions = {}): RunResult {
  return complete(start(input, options));
}

/** Builds the machine and loads the program, but simulates nothing yet. */
export function start(input: Input, options: RunOptions = {}): Run {
  const { workbench, settings } = prepare(options, RUN_OPTIONS, 'a run');
  const scenario = loadScenario(...locate(input, workbench), options);
  const choice = options.machine === undefined ? scenario.machines?.[0] : { machine: options.machine };
  const machine = resolveMachine(choice ?? { machine: DEFAULT_MACHINE }, settings, workbench);
  return begin(scenario, machine, workbench, options);
}

/** Runs programs, or suites of them, on several machines. */
export function compare(inputs: Input | readonly Input[], options: CompareOptions = {}): Comparison {
  const { workbench, settings } = prepare(options, COMPARE_OPTIONS, 'a comparison');
  const platform =
    options.platform === undefined ? undefined : resolveMachine({ machine: options.platform }, [], workbench);
  const named = (machines: readonly MachineInput[]): MachineChoice[] => machines.map((machine) => ({ machine }));
  const plans = [inputs].flat().map((input) => {
    const { scenarios } = loadSuite(...locate(input, workbench), options);
    const [sample] = scenarios;
    const choices = options.machines ? named(options.machines) : (sample.machines ?? named(DEFAULT_COMPARISON));
    const placed = choices.map((choice) => ({ ...choice, platform }));
    return { scenarios, ...planComparison(placed, settings, sample, workbench) };
  });
  const groups = plans.flatMap(({ scenarios, machines }) =>
    scenarios.map((scenario) => machines.map((machine) => complete(begin(scenario, machine, workbench, options)))),
  );
  const notes = plans.flatMap((plan) => [...plan.notes, ...platformDifferences(plan.machines)]);
  return { runs: groups.flat(), means: meansOf(groups), notes: [...new Set(notes)] };
}

/** A machine with no parent and every default filled in, as `tagbus show` prints it. */
export function show(machine: MachineInput, options: MachineOptions = {}): Machine {
  const { workbench, settings } = prepare(options, MACHINE_OPTIONS, 'show');
  return resolveMachine({ machine }, settings, workbench);
}

/** Callers may be plain JavaScript, where a mistyped option would otherwise be ignored. */
function prepare(
  options: MachineOptions,
  known: Parameters,
  owner: string,
): { workbench: Workbench; settings: Setting[] } {
  validate(known, options, 'options', owner);
  return {
    workbench: { registry: registryWith(options.plugins ?? []), files: disk },
    settings: (options.set ?? []).map(parseSetting),
  };
}

/** Contents that are given in place appear as one more file. */
function locate(input: Input, workbench: Workbench): [string, Workbench] {
  if (typeof input === 'string') return [input, workbench];
  if (!bytes.safeParse(input?.source).success)
    throw new TagbusError(`A program is a path, a bundled scenario's name or {source}, not ${quote(input)}.`);
  const { source, name = 'program' } = input;
  const read = (path: string): Uint8Array | undefined => (path === name ? toBytes(source) : disk.read(path));
  return [name, { ...workbench, files: { ...disk, read } }];
}

function toBytes(contents: string | Uint8Array): Uint8Array {
  return typeof contents === 'string' ? new TextEncoder().encode(contents) : contents;
}

function begin(
  scenario: Scenario,
  machine: Machine,
  { registry }: Workbench,
  options: GuestOptions & TrapOptions,
): Run {
  const stdin = toBytes(options.stdin ?? '');
  let position = 0;
  const simulation = new Simulation({ ...scenario, arguments: options.arguments ?? scenario.arguments }, machine, {
    registry,
    check: options.check,
    timeline: options.timeline,
    maxInstructions: options.maxInstructions ?? undefined,
    maxCycles: options.maxCycles ?? undefined,
    interruptAt: options.interruptAt,
    drain: options.drain,
    faultAt: options.faultAt,
    host: {
      read: (length) => stdin.subarray(position, (position = Math.min(position + length, stdin.length))),
      warn: options.onWarning,
      files: typeof options.fs === 'string' ? grantFolder(options.fs) : undefined,
    },
  });
  let result: RunResult | undefined;
  return {
    get cycle() {
      return simulation.cycle;
    },
    get finished() {
      return result !== undefined || simulation.finished;
    },
    on: (event, listener) => simulation.composer.get(PROBES).on(event, listener),
    runThrough(cycle) {
      if (result !== undefined) throw new TagbusError('This run has been finished. Start another.');
      if (cycle !== undefined && cycle !== Infinity && !Number.isInteger(cycle))
        throw new TagbusError(`runThrough takes a whole number of cycles, not ${quote(cycle)}.`);
      simulation.runThrough(cycle);
    },
    tables: () => simulation.tables(),
    finish: () => (result ??= simulation.finish()),
  };
}

function complete(started: Run): RunResult {
  started.runThrough();
  return started.finish();
}

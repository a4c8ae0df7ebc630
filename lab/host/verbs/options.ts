/** What the verbs share: their inputs and options, and how those become a workspace. */

import * as z from 'zod';
import { TagbusError } from '../../../kernel/errors.js';
import type { Plugin } from '../../../kernel/plugin.js';
import { Registry } from '../../../kernel/registry.js';
import { quote } from '../../../kernel/settings.js';
import type { Host } from '../../../plugins/contracts/host.js';
import { DIALECTS, type Dialect } from '../../../plugins/contracts/program.js';
import type { MachineDescription } from '../../../plugins/machines/description.js';
import type { Files, Workspace } from '../../input/files.js';
import { readOutline, type InputChoices, type Outline } from '../../input/scenario.js';
import { loadSuite, type Suite } from '../../input/suite.js';
import { registryWith } from '../../machine/outside-plugins.js';
import {
  parseSetting,
  requireSections,
  resolveMachine,
  type MachineChoice,
  type Setting,
} from '../../machine/resolve.js';
import type { Machine } from '../../machine/sections.js';
import { MAX_WIDTH } from '../../machine/width.js';
import { JIT_MODES, type JitMode } from '../../run/acceleration.js';
import { COMMON_CONDITIONS, CONDITIONS, must, type CommonConditions, type Conditions } from '../../run/conditions.js';
import { disk } from '../disk.js';
import { grantFolder } from '../granted-folder.js';

/**
 * The path of an ELF, assembly or scenario file, or a bundled scenario's name; or the contents of such a file, which
 * are a scenario if `name` ends in .yaml or .json.
 */
export type Input = string | { readonly source: string | Uint8Array; readonly name?: string };

/** A preset's name, the path of a machine file, or what such a file would hold, with any outside kind's section. */
export type MachineInput = string | MachineDescription | (MachineDescription & Readonly<Record<string, unknown>>);

export interface MachineOptions {
  /** Each as `--set` takes it, such as `core.issueWidth=2`. */
  readonly set?: readonly string[];
  /** Plugins to have besides the built-in ones. */
  readonly plugins?: readonly Plugin[];
}

export interface WarningOptions {
  /** Hears the simulator's warnings, such as of an unknown system call. Nothing is ever printed. */
  readonly onWarning?: (message: string) => void;
}

export interface ProgramOptions extends MachineOptions, WarningOptions, CommonConditions {
  /** The register width of assembly. */
  readonly xlen?: 32 | 64;
  /** Whose system calls assembly makes. */
  readonly dialect?: Dialect;
  readonly arguments?: readonly string[];
  readonly stdin?: string | Uint8Array;
  /** `auto`, the default, compiles the machine to WebAssembly when that will pay. `on` does so at once, or throws. */
  readonly jit?: JitMode;
}

export interface GuestOptions extends ProgramOptions, Pick<Conditions, 'timeline'> {
  /** The one folder whose files the guest may use. Without it, there are none. */
  readonly fs?: string;
}

export interface SeveralMachines {
  /** By default the scenario's, else those that the command uses. In a comparison, the first is the baseline. */
  readonly machines?: readonly MachineInput[];
  /** The machine whose caches, memory and latencies they are all to have. */
  readonly platform?: MachineInput;
  /** The issue width that they are all to have. Their front ends, units and buses are scaled with it. */
  readonly width?: number;
}

/** @internal */
export const TEXTS = z.array(z.string(must('text')), must('a list of strings')).optional();
/** @internal */
export const MACHINE_INPUT = z.union([z.string(), z.looseObject({})], must('a name, a path or a description'));
/** @internal */
export const SIGNAL = z.instanceof(AbortSignal, must('an AbortSignal')).optional();
const WIDTHS = must(`a whole number from 1 to ${MAX_WIDTH}`);
const CONTENTS = z.union([z.string(), z.instanceof(Uint8Array)], must('a string or a Uint8Array'));

/** @internal */
export const MACHINE_OPTIONS = { set: TEXTS, plugins: z.array(z.unknown(), must('a list of plugins')).optional() };
/** @internal */
export const WARNING_OPTIONS = {
  onWarning: z.custom((value) => typeof value === 'function', must('a function')).optional(),
};
/** @internal */
export const PROGRAM_OPTIONS = {
  ...MACHINE_OPTIONS,
  ...WARNING_OPTIONS,
  ...COMMON_CONDITIONS,
  xlen: z.literal([32, 64], must('32 or 64')).optional(),
  dialect: z.enum(DIALECTS, must(`one of ${DIALECTS.join(', ')}`)).optional(),
  arguments: TEXTS,
  stdin: CONTENTS.optional(),
  jit: z.enum(JIT_MODES, must(`one of ${JIT_MODES.join(', ')}`)).optional(),
};
/** @internal */
export const GUEST_OPTIONS = {
  ...PROGRAM_OPTIONS,
  timeline: CONDITIONS.timeline,
  fs: z.string(must('the path of a folder')).optional(),
};
/** @internal */
export const SEVERAL_MACHINES = {
  machines: z.array(MACHINE_INPUT, must('a list of machines')).min(1).optional(),
  platform: MACHINE_INPUT.optional(),
  width: z.int(WIDTHS).min(1, WIDTHS).max(MAX_WIDTH, WIDTHS).optional(),
};

/**
 * A caller's plugins, settings and files, from which its inputs and machines are read.
 * @internal
 */
export class VerbRequest implements Workspace {
  readonly registry: Registry;
  readonly settings: readonly Setting[];

  constructor(
    private readonly options: ProgramOptions & SeveralMachines,
    readonly files: Files = disk,
  ) {
    this.registry = registryWith(options.plugins ?? []);
    this.settings = (options.set ?? []).map(parseSetting);
    requireSections(this.settings, this.registry);
  }

  /** With the settings laid over it. */
  machine(choice: MachineChoice): Machine {
    return resolveMachine(choice, this.settings, this);
  }

  outline(input: Input): Outline {
    return readOutline(...this.locate(input), this.choices());
  }

  suites(inputs: Input | readonly Input[]): Suite[] {
    const list = [inputs].flat();
    if (list.length === 0) throw new TagbusError('The list of programs is empty. Give at least one.');
    return list.map((input) => loadSuite(...this.locate(input), this.choices()));
  }

  /** Those that the caller named, else the suite's own, else the defaults. */
  machinesFor({ outlines: [first] }: Suite, defaults: readonly string[]): MachineChoice[] {
    const { machines, platform: giver } = this.options;
    const platform = giver ? resolveMachine({ machine: giver }, [], this) : undefined;
    const named = (list: readonly MachineInput[]): MachineChoice[] => list.map((machine) => ({ machine }));
    const width = this.options.width ?? undefined;
    return (machines ? named(machines) : (first.machines ?? named(defaults))).map((each) => ({
      ...each,
      platform,
      width,
    }));
  }

  private choices(): InputChoices {
    const { xlen, dialect, stdin, arguments: words } = this.options;
    return {
      xlen: xlen ?? undefined,
      dialect: dialect ?? undefined,
      arguments: words ?? undefined,
      stdin: stdin === undefined || stdin === null ? undefined : toBytes(stdin),
    };
  }

  /** Contents that are given in place appear as one more file. */
  private locate(input: Input): [string, Workspace] {
    if (typeof input === 'string') return [input, this];
    if (!CONTENTS.safeParse(input?.source).success)
      throw new TagbusError(`A program is a path, a bundled scenario's name or {source}, not ${quote(input)}.`);
    const { source, name = 'program' } = input;
    const { files, registry } = this;
    const read = (path: string): Uint8Array | undefined => (path === name ? toBytes(source) : files.read(path));
    return [name, { registry, files: { ...files, read } }];
  }
}

/** @internal */
export function guestFilesOf({ fs }: GuestOptions): Host['files'] {
  return typeof fs === 'string' ? grantFolder(fs) : undefined;
}

function toBytes(contents: string | Uint8Array): Uint8Array {
  return typeof contents === 'string' ? new TextEncoder().encode(contents) : contents;
}

/** The options that several commands share. */
import { InvalidArgumentError, Option, type Command } from 'commander';
import { TagbusError } from '../kernel/errors.js';
import { loadPlugins } from '../lab/host/load-plugins.js';
import type { ProgramOptions } from '../lab/host/verbs/options.js';
import { parseSetting } from '../lab/machine/resolve.js';
import { JIT_MODES, type JitMode } from '../lab/run/acceleration.js';
import type { CommonConditions } from '../lab/run/conditions.js';
import { DIALECTS, type Dialect } from '../plugins/contracts/program.js';
import { outputs } from './outputs.js';

export interface PluginFlags {
  readonly plugin?: string[];
}

export interface MachineFlags extends PluginFlags {
  readonly set?: string[];
}

export interface SimulationFlags extends MachineFlags, CommonConditions {
  readonly json?: boolean;
  readonly xlen?: 32 | 64;
  readonly dialect?: Dialect;
  readonly fs?: string;
  readonly stdin?: string;
  readonly jit?: JitMode;
}

/** A whole number, which may be written 1000000, 1_000_000 or 1e6. */
export function parseCount(text: string): number {
  const count = /^\d[\d_]*(\.\d+)?(e\d+)?$/i.test(text) ? Number(text.replaceAll('_', '')) : NaN;
  if (!Number.isSafeInteger(count)) throw new InvalidArgumentError('Give a whole number, such as 500 or 1e6.');
  return count;
}

export function parseXlen(text: string): number {
  if (text !== '32' && text !== '64') throw new InvalidArgumentError('Give 32 or 64.');
  return Number(text);
}

export function dialectOption(): Option {
  return new Option('--dialect <NAME>', 'whose system calls the assembly makes').choices(DIALECTS);
}

export function jitOption(): Option {
  return new Option(
    '--jit <WHEN>',
    'compile the machine to WebAssembly; auto, the default, does so when it pays',
  ).choices(JIT_MODES);
}

export function withPluginOption(command: Command): Command {
  return command.option(
    '--plugin <MODULE>',
    'load the plugins that a JavaScript file or an installed package exports; may be repeated',
    (specifier, earlier: string[] = []) => [...earlier, specifier],
  );
}

export function withMachineOptions(command: Command): Command {
  return withPluginOption(command).option(
    '--set <PATH=VALUE>',
    'change one setting, such as core.issueWidth=2; may be repeated',
    (text, earlier: string[] = []) => [...earlier, parseSetting(text).text],
  );
}

export function withSimulationOptions(command: Command): Command {
  return withMachineOptions(command)
    .option('--check', 'compare every instruction with the reference')
    .option('--profile', 'show the cycles by function, source line and basic block, and how busy the machine was')
    .option('--max-instructions <N>', 'stop after N instructions', parseCount)
    .option('--max-cycles <N>', 'stop after N cycles', parseCount)
    .option('--xlen <BITS>', 'assemble for RV32 or RV64', parseXlen)
    .addOption(dialectOption())
    .option('--fs <DIR>', 'let the guest use the files in DIR, and no others')
    .option('--stdin <FILE>', 'give the guest FILE as its input')
    .option('--step-every-cycle', 'never let the core sleep; the result must be the same, so this tests a core')
    .addOption(jitOption())
    .option('--json', 'print the results as JSON');
}

/** What the flags mean to the library. Most have the same name there. */
export type AsOptions<Flags> = Omit<Flags, 'stdin'> & Pick<ProgramOptions, 'plugins' | 'arguments' | 'stdin'>;

export async function optionsOf<Flags extends PluginFlags & { readonly stdin?: string }>(
  flags: Flags,
  guestArguments: readonly string[] = [],
): Promise<AsOptions<Flags>> {
  const stdin = flags.stdin === undefined ? undefined : outputs.files.read(flags.stdin);
  if (flags.stdin !== undefined && stdin === undefined)
    throw new TagbusError(`--stdin ${flags.stdin}: there is no such file.`);
  const { plugins } = await loadPlugins(flags.plugin ?? []);
  return { ...flags, plugins, stdin, arguments: guestArguments.length === 0 ? undefined : guestArguments };
}

/** The options that several commands share. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import { parseSetting, type Setting, type Workbench } from '../lab/machine/resolve.js';
import { type LoadedPlugins, loadPlugins } from '../lab/node/load-plugins.js';
import type { PartOptions } from '../lab/sampling/plan.js';
import type { Scenario } from '../lab/scenario.js';
import { type Dialect, DIALECTS } from '../plugins/contracts/program.js';
import { inputFiles } from './outputs.js';

export interface PluginFlags {
  readonly plugin?: string[];
}

export interface MachineFlags extends PluginFlags {
  readonly set?: Setting[];
}

export interface SimulationFlags extends MachineFlags, PartOptions {
  readonly check?: boolean;
  readonly json?: boolean;
  readonly xlen?: 32 | 64;
  readonly dialect?: Dialect;
  readonly fs?: string;
  readonly maxInstructions?: number;
  readonly maxCycles?: number;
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
    (text, earlier: Setting[] = []) => [...earlier, parseSetting(text)],
  );
}

export function withSimulationOptions(command: Command): Command {
  return withMachineOptions(command)
    .option('--check', 'compare every instruction with the reference')
    .option('--max-instructions <N>', 'stop after N instructions', parseCount)
    .option('--max-cycles <N>', 'stop after N cycles', parseCount)
    .option('--xlen <BITS>', 'assemble for RV32 or RV64', parseXlen)
    .addOption(dialectOption())
    .option('--fs <DIR>', 'let the guest use the files in DIR, and no others')
    .option('--json', 'print the results as JSON');
}

export async function openWorkbench({ plugin = [] }: PluginFlags): Promise<Workbench & LoadedPlugins> {
  return { ...(await loadPlugins(plugin)), files: inputFiles };
}

/** Arguments on the command line take the place of a scenario's own. */
export function withGuestArguments(scenario: Scenario, guestArguments: readonly string[]): Scenario {
  return guestArguments.length === 0 ? scenario : { ...scenario, arguments: guestArguments };
}

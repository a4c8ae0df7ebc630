import { Command, Option } from 'commander';
import { planComparison } from '../../lab/comparison.js';
import type { MachineChoice } from '../../lab/machine/resolve.js';
import { grantFolder } from '../../lab/node/granted-folder.js';
import type { Scenario } from '../../lab/scenario.js';
import { type RunResult, Simulation } from '../../lab/simulation.js';
import { DEFAULT_COMPARISON } from '../../plugins/machines/index.js';
import { SharedInput } from '../guest-console.js';
import { watchInterrupt } from '../interrupt.js';
import { openScenario, openWorkbench, type SimulationFlags, withSimulationOptions } from '../options.js';
import { formatCsv } from '../print/csv.js';
import { formatComparison } from '../print/results.js';
import { Progress } from '../progress.js';
import { print, printError, printJson, printWarning, write } from '../terminal.js';

interface CompareFlags extends SimulationFlags {
  readonly machines?: string[];
  readonly csv?: boolean;
}

export function compareCommand(guestArguments: readonly string[]): Command {
  const command = new Command('compare')
    .description('run programs on several machines, side by side')
    .usage('INPUT... [options] [-- guest arguments]')
    .argument('<INPUT...>', 'ELF files, assembly files, scenario files or bundled scenarios')
    .option(
      '-m, --machines <A,B,C>',
      `presets or machine files; the first is the baseline (default: the scenario's, else ${DEFAULT_COMPARISON.join(',')})`,
      (list, earlier: string[] = []) => [...earlier, ...list.split(',').map((name) => name.trim())],
    );
  return withSimulationOptions(command)
    .addOption(new Option('--csv', 'print the results as CSV').conflicts('json'))
    .action((inputs: string[], flags: CompareFlags) => compare(inputs, flags, guestArguments));
}

function machinesFor(scenario: Scenario, flags: CompareFlags): readonly MachineChoice[] {
  const named = (names: readonly string[]): MachineChoice[] => names.map((machine) => ({ machine }));
  return flags.machines === undefined ? (scenario.machines ?? named(DEFAULT_COMPARISON)) : named(flags.machines);
}

async function compare(
  inputs: readonly string[],
  flags: CompareFlags,
  guestArguments: readonly string[],
): Promise<void> {
  const workbench = openWorkbench();
  const files = flags.fs === undefined ? undefined : grantFolder(flags.fs);
  // Every input and machine is read before anything runs, so that a mistake in the last costs no time.
  const plans = inputs.map((input) => {
    const scenario = openScenario(input, flags, guestArguments, workbench);
    return { scenario, ...planComparison(machinesFor(scenario, flags), flags.set ?? [], scenario, workbench) };
  });

  const signal = watchInterrupt();
  const progress = new Progress(signal);
  const warned = new Set<string>();
  const warn = (message: string): void => {
    if (warned.has(message)) return;
    warned.add(message);
    progress.makeWay();
    printWarning(message);
  };
  for (const { notes } of plans) notes.forEach(warn);

  const input = new SharedInput();
  const groups: RunResult[][] = [];
  for (const { scenario, machines } of plans) {
    const runs: RunResult[] = [];
    for (const machine of machines) {
      if (signal.aborted) break;
      const simulation = new Simulation(scenario, machine, {
        ...flags,
        registry: workbench.registry,
        host: { read: input.reader(), warn, files },
      });
      const extent = { instructions: runs[0]?.instructions ?? flags.maxInstructions, cycles: flags.maxCycles };
      await progress.run(
        simulation,
        `${scenario.name} on ${machine.name} (${runs.length + 1} of ${machines.length})`,
        extent,
      );
      runs.push(simulation.finish());
    }
    if (runs.length > 0) groups.push(runs);
  }

  if (flags.json) printJson({ runs: groups.flat() });
  else if (flags.csv) write(1, formatCsv(groups));
  else print(groups.map(formatComparison).join('\n\n'));
  const faults = new Set(
    groups.flat().flatMap(({ program, exit }) => (exit.message === undefined ? [] : [`${program}: ${exit.message}`])),
  );
  faults.forEach(printError);
  process.exitCode = signal.aborted ? 130 : faults.size > 0 ? 1 : 0;
}

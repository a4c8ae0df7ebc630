import { Command } from 'commander';
import { TagbusError } from '../../kernel/index.js';
import { resolveMachine } from '../../lab/machine/resolve.js';
import { grantFolder } from '../../lab/node/granted-folder.js';
import { OutputFile } from '../../lab/node/output-file.js';
import { Simulation } from '../../lab/simulation.js';
import { DEFAULT_MACHINE } from '../../plugins/machines/index.js';
import { GuestOutput, SharedInput } from '../guest-console.js';
import { watchInterrupt } from '../interrupt.js';
import { openScenario, openWorkbench, type SimulationFlags, withSimulationOptions } from '../options.js';
import { formatRun } from '../print/results.js';
import { Progress } from '../progress.js';
import { print, printError, printJson, printWarning } from '../terminal.js';

interface RunFlags extends SimulationFlags {
  readonly machine?: string;
  readonly timeline?: boolean;
  readonly trace?: string;
  readonly quiet?: boolean;
}

export function runCommand(guestArguments: readonly string[]): Command {
  const command = new Command('run')
    .description('run a program on one machine')
    .usage('INPUT [options] [-- guest arguments]')
    .argument('<INPUT>', 'an ELF file, an assembly file, a scenario file or a bundled scenario')
    .option(
      '-m, --machine <MACHINE>',
      `a preset or a machine file (default: the scenario's first, else ${DEFAULT_MACHINE})`,
    );
  return withSimulationOptions(command)
    .option('--timeline', 'show when each instruction passed each stage, and why it waited')
    .option('--trace <FILE>', 'record every instruction as protobuf, gzipped if the name ends in .gz')
    .option('-q, --quiet', 'print no summary after what the guest writes')
    .action((input: string, flags: RunFlags) => run(input, flags, guestArguments));
}

async function run(input: string, flags: RunFlags, guestArguments: readonly string[]): Promise<void> {
  const workbench = openWorkbench();
  const scenario = openScenario(input, flags, guestArguments, workbench);
  const choice = flags.machine === undefined ? scenario.machines?.[0] : { machine: flags.machine };
  const machine = resolveMachine(choice ?? { machine: DEFAULT_MACHINE }, flags.set ?? [], workbench);
  // Opening a FIFO blocks, so it comes before Ctrl-C is caught.
  const traceFile = flags.trace === undefined ? undefined : new OutputFile(flags.trace);
  if (traceFile?.isStandardOutput && (flags.json || flags.timeline))
    throw new TagbusError(
      'A trace needs standard output to itself. Give --trace a file, or drop --json and --timeline.',
    );
  const textStream = traceFile?.isStandardOutput ? 2 : 1;
  const progress = new Progress(watchInterrupt());
  const output = new GuestOutput();
  const simulation = new Simulation(scenario, machine, {
    ...flags,
    registry: workbench.registry,
    keepOutput: flags.json === true,
    host: {
      read: new SharedInput().reader(),
      write(stream, bytes) {
        if (flags.json) return;
        progress.makeWay(bytes.at(-1) !== 0x0a);
        output.write(stream === 1 ? textStream : stream, bytes);
      },
      warn(message) {
        progress.makeWay();
        printWarning(message);
      },
      files: flags.fs === undefined ? undefined : grantFolder(flags.fs),
    },
  });

  const trace = traceFile && (await (await import('../../lab/node/trace-file.js')).traceToFile(simulation, traceFile));
  await progress.run(simulation, machine.name, { instructions: flags.maxInstructions, cycles: flags.maxCycles });
  const result = simulation.finish();
  trace?.finish(result);
  const { reason, code, message } = result.exit;
  if (flags.json) printJson(result);
  else if (!flags.quiet && textStream === 1)
    print(`${output.midLine ? '\n' : ''}${output.wrote ? '\n' : ''}${formatRun(result)}`);
  if (message !== undefined) printError(message);
  process.exitCode = flags.json && reason !== 'fault' && reason !== 'interrupted' ? 0 : code;
}

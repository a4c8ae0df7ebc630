import { resolve } from 'node:path';
import { Command, Option } from 'commander';
import { TagbusError } from '../../kernel/index.js';
import { VerbRequest } from '../../lab/host/verbs/options.js';
import { formatListing, translateReachable } from '../../lab/input/schedule/listing.js';
import { addressIn } from '../../lab/input/schedule/operations.js';
import { describeRun } from '../../lab/run/description.js';
import { Simulation } from '../../lab/run/simulation.js';
import { watchInterrupt } from '../interrupt.js';
import { dialectOption, optionsOf, parseCount, parseXlen, withMachineOptions, type MachineFlags } from '../options.js';
import { Progress } from '../progress.js';
import { plain, print } from '../terminal.js';

interface ScheduleFlags extends MachineFlags {
  readonly machine: string;
  readonly from?: string[];
  readonly run?: boolean;
  readonly maxInstructions?: number;
  readonly xlen?: 32 | 64;
}

export function scheduleCommand(guestArguments: readonly string[]): Command {
  const command = new Command('schedule')
    .description("list a program's code as scheduled for HSP or the VLIW, in a form that run accepts")
    .usage('INPUT [options] [-- guest arguments]')
    .argument('<INPUT>', 'an ELF file, an assembly file, a scenario file or a bundled scenario')
    .option('-m, --machine <MACHINE>', 'a preset or a machine file whose core is hsp or vliw', 'hsp');
  return withMachineOptions(command)
    .option(
      '--from <PLACE>',
      'list the region at a symbol or address, rather than all that can be reached; may be repeated',
      (place, earlier: string[] = []) => [...earlier, place],
    )
    .addOption(new Option('--run', 'run the program, and list what it ran with a count for each op').conflicts('from'))
    .addOption(
      new Option('--max-instructions <N>', 'run no more than N instructions')
        .argParser(parseCount)
        .implies({ run: true }),
    )
    .option('--xlen <BITS>', 'assemble for RV32 or RV64', parseXlen)
    .addOption(dialectOption())
    .action((input: string, flags: ScheduleFlags) => schedule(input, flags, guestArguments));
}

async function schedule(input: string, flags: ScheduleFlags, guestArguments: readonly string[]): Promise<void> {
  const request = new VerbRequest(await optionsOf(flags, guestArguments));
  const machine = request.machine({ machine: flags.machine });
  const { maxInstructions } = flags;
  const description = describeRun(request.outline(input), machine, { maxInstructions });
  if (description.workload.schedule?.standsAlone)
    throw new TagbusError(`${description.name} is scheduled code already, with no RISC-V program to schedule.`);
  const workload = { ...description.workload, schedule: undefined };
  const simulation = new Simulation({ ...description, workload }, { registry: request.registry, keepOutput: false });
  const { core, hart } = simulation;
  const code = core.scheduledCode;
  if (code === undefined)
    throw new TagbusError(`${machine.name} runs RISC-V code as it is. Choose a machine such as hsp or vliw.`);

  if (flags.run) await new Progress(watchInterrupt()).run(simulation, machine.name, { instructions: maxInstructions });
  else if (flags.from !== undefined) for (const place of flags.from) code.entryOf(addressIn(hart.program, place));
  else translateReachable(code, hart.pc);
  // A listing may be kept anywhere, so it names files by their whole paths.
  const reference = (name: string): string => (request.files.read(name) === undefined ? name : resolve(name));
  const options = { program: reference(input), machine: reference(flags.machine), counts: flags.run };
  print(formatListing(code, hart, options).split('\n').map(plain).join('\n'));
}

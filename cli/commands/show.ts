import { Command } from 'commander';
import { escapeHighControls } from '../../lab/high-controls.js';
import { formatMachine } from '../../lab/machine/format.js';
import { resolveMachine } from '../../lab/machine/resolve.js';
import { type MachineFlags, openWorkbench, withMachineOptions } from '../options.js';
import { write } from '../terminal.js';

export function showCommand(): Command {
  const command = new Command('show')
    .description('print a machine with every default filled in, as YAML that -m accepts')
    .argument('<MACHINE>', 'a preset or a machine file');
  return withMachineOptions(command).action(async (machine: string, flags: MachineFlags) => {
    const { config } = resolveMachine({ machine }, flags.set ?? [], await openWorkbench(flags));
    write(1, escapeHighControls(formatMachine(config)));
  });
}

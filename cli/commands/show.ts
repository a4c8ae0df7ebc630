import { Command } from 'commander';
import { VerbRequest } from '../../lab/host/verbs/options.js';
import { escapeHighControls } from '../../lab/input/control-characters.js';
import { formatMachine } from '../../lab/machine/format.js';
import { optionsOf, withMachineOptions, type MachineFlags } from '../options.js';
import { write } from '../terminal.js';

export function showCommand(): Command {
  const command = new Command('show')
    .description('print a machine with every default filled in, as YAML that -m accepts')
    .argument('<MACHINE>', 'a preset or a machine file');
  return withMachineOptions(command).action(async (machine: string, flags: MachineFlags) => {
    const { config } = new VerbRequest(await optionsOf(flags)).machine({ machine });
    write(1, escapeHighControls(formatMachine(config)));
  });
}

import { Command } from 'commander';
import { Document, isScalar, visit } from 'yaml';
import { resolveMachine } from '../../lab/machine/resolve.js';
import { type MachineFlags, openWorkbench, withMachineOptions } from '../options.js';
import { write } from '../terminal.js';

export function showCommand(): Command {
  const command = new Command('show')
    .description('print a machine with every default filled in, as YAML that -m accepts')
    .argument('<MACHINE>', 'a preset or a machine file');
  return withMachineOptions(command).action((machine: string, flags: MachineFlags) => {
    const { config } = resolveMachine({ machine }, flags.set ?? [], openWorkbench());
    const document = new Document(config, { aliasDuplicateObjects: false });
    // Lists, and the short mappings inside a section, read best on one line.
    visit(document, {
      Seq: (_, list) => void (list.flow = list.items.every(isScalar)),
      Map: (_, mapping, ancestors) => void (mapping.flow = ancestors.length > 3 && mapping.items.length <= 6),
    });
    write(1, document.toString({ flowCollectionPadding: false, lineWidth: 120 }));
  });
}

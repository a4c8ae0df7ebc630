import { definePlugin } from '../../../kernel/index.js';
import { INSTRUCTION_SET, type InstructionSet } from '../../contracts/index.js';
import { assemble } from './assembler/index.js';
import { registerName } from './encoding/names.js';
import { RiscvHart } from './execution/hart.js';
import { loadExecutable } from './system/elf.js';
import { createEnvironment } from './system/index.js';
import { registerNamed } from './system/initial-values.js';

export const riscvInstructionSet: InstructionSet = {
  assemble,
  loadExecutable,
  start: (program, options) => RiscvHart.start(program, createEnvironment(program, options), options.cycles),
  resolveRegister: (name, use) => registerName(registerNamed(name, use)),
};

export const riscv = definePlugin({
  kind: INSTRUCTION_SET,
  name: 'riscv',
  summary: 'RV32GC and RV64GC, with machine-mode traps',
  create: () => riscvInstructionSet,
});

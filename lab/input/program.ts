/** Reads an ELF or assembly file with an instruction set. */

import { Composer } from '../../kernel/composer.js';
import { TagbusError } from '../../kernel/errors.js';
import { Registry } from '../../kernel/registry.js';
import {
  DEFAULT_INSTRUCTION_SET,
  INSTRUCTION_SET,
  type AssemblyChoices,
  type AssemblyOptions,
  type InstructionSet,
} from '../../plugins/contracts/isa.js';
import type { Program } from '../../plugins/contracts/program.js';
import { decodeText, fileName, type Files, type InputFile } from './files.js';

const ELF_MAGIC = '\x7fELF';

export function isElf(bytes: Uint8Array): boolean {
  return String.fromCharCode(...bytes.subarray(0, ELF_MAGIC.length)) === ELF_MAGIC;
}

/** `selection` is a machine's `isa` section. */
export function instructionSetOf(registry: Registry, selection = DEFAULT_INSTRUCTION_SET): InstructionSet {
  const composer = new Composer(registry);
  try {
    return composer.build(INSTRUCTION_SET, selection, 'isa');
  } finally {
    composer.release();
  }
}

export function includerOf(files: Files): AssemblyOptions['include'] {
  return (written, from) => {
    const path = files.resolve(written, from);
    const bytes = files.read(path);
    if (bytes === undefined)
      throw new TagbusError(`there is no file ${path}. Put it beside the file that includes it, or paste its text in.`);
    const text = decodeText(bytes);
    if (text.includes('\0')) throw new TagbusError('it is not text. Name an assembly file.');
    return { path, text };
  };
}

export function loadProgram(
  { path, bytes }: InputFile,
  instructionSet: InstructionSet,
  files: Files,
  { xlen, dialect }: AssemblyChoices,
): Program {
  const name = fileName(path);
  if (isElf(bytes)) {
    const program = instructionSet.loadExecutable(bytes, name);
    if (xlen !== undefined && xlen !== program.xlen)
      throw new TagbusError(`${name} is an RV${program.xlen} executable; xlen ${xlen} applies only to assembly.`);
    return program;
  }
  if (/\.(c|cc|cpp)$/i.test(name))
    throw new TagbusError(`${name} is source code. Compile it first, for example with riscv64-linux-gnu-gcc -static.`);
  const source = decodeText(bytes);
  if (source.trim() === '') throw new TagbusError(`${name} is empty. Give an ELF executable or assembly text.`);
  if (source.includes('\0')) throw new TagbusError(`${name} is neither an ELF executable nor assembly text.`);
  return instructionSet.assemble(source, { name, path, xlen, dialect, include: includerOf(files) });
}

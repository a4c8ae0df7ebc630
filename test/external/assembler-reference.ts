/** GNU's assembler and linker, set up to lay a file out as Tagbus does. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { assemble } from '../../plugins/isa/riscv/assembler/index.js';
import { disassemble } from '../../plugins/isa/riscv/encoding/disassembler.js';
import { tool } from './tools.js';

export const TEXT_START = 0x10000;

const SCRIPT = `SECTIONS {
  .text ${TEXT_START} : { *(.text .text.*) }
  .data 0x10000000 : { *(.data .data.* .rodata .rodata.* .sdata .sdata.* .srodata .srodata.* .got .got.*) }
  .tdata : { *(.tdata .tdata.*) }
  .tbss : { *(.tbss .tbss.*) }
  .bss : { *(.sbss .sbss.* .bss .bss.* COMMON) }
}`;

export const gnu = (name, ...args) => tool(`riscv64-unknown-elf-${name}`, args);

/** Assembles and links without relaxation, and returns the path of the executable. */
export function linkWithGnu(folder, source, xlen) {
  const [text, script, object, executable] = ['a.s', 'a.ld', 'a.o', 'a.elf'].map((name) => join(folder, name));
  writeFileSync(text, `${source}\n`);
  writeFileSync(script, SCRIPT);
  gnu('as', `-march=rv${xlen}g`, '-mno-relax', '-o', object, text);
  gnu('ld', `-melf${xlen}lriscv`, '--no-relax', '-T', script, '-e', '_start', '-o', executable, object);
  return executable;
}

export function sectionBytes(executable, ...sections) {
  gnu('objcopy', '-O', 'binary', ...sections.flatMap((name) => ['-j', name]), executable, `${executable}.bin`);
  return readFileSync(`${executable}.bin`);
}

export function instructionAt(bytes, address, xlen) {
  const word = Buffer.alloc(4);
  word.set(bytes.subarray(address - TEXT_START, address - TEXT_START + 4));
  return disassemble(word.readInt32LE(), address, xlen);
}

/** Checks text and data byte for byte. A difference is shown as the first source line that it touches. */
export function expectSameAsGnu(folder, source, xlen) {
  const program = assemble(source, { name: 'a.s', xlen });
  const executable = linkWithGnu(folder, source, xlen);
  const [text, data] = program.segments.map((segment) => Buffer.from(segment.bytes));
  const expected = sectionBytes(executable, '.text');
  const differs = text.findIndex((byte, index) => byte !== expected[index]);
  if (differs >= 0) {
    const [address, line] = [...program.lines].findLast(([start]) => start <= TEXT_START + differs);
    const show = (bytes) => `${source.split('\n')[line - 1]} => ${instructionAt(bytes, address, xlen)}`;
    expect(show(text)).toBe(show(expected));
  }
  expect(differs).toBe(-1);
  // GNU pads the text to its alignment.
  expect([...expected.subarray(text.length)].filter((byte) => ![0, 0x01, 0x13].includes(byte))).toEqual([]);
  expect(data?.toString('hex') ?? '').toBe(sectionBytes(executable, '.data', '.tdata').toString('hex'));
}

import { expect } from 'vitest';
import { TagbusError } from '../../../../kernel/index.js';
import { assemble } from '../../../../plugins/isa/riscv/assembler/index.js';
import { disassemble } from '../../../../plugins/isa/riscv/encoding/disassembler.js';

export const TEXT = 0x10000;
export const DATA = 0x10000000;

export const build = (source, xlen?) => assemble(source, { name: 'test.s', xlen });

/** The bits of each instruction. */
export function encodings(source, xlen?) {
  const { lines, segments } = build(source, xlen);
  const text = Buffer.from(segments[0].bytes);
  return [...lines.keys()].map((address) => text.readUIntLE(address - TEXT, (text[address - TEXT] & 3) === 3 ? 4 : 2));
}

export function listing(source, xlen?) {
  const program = build(source, xlen);
  const addresses = [...program.lines.keys()];
  return encodings(source, xlen).map((bits, index) => disassemble(bits, addresses[index], program.xlen));
}

/** The data segment in hexadecimal. */
export const data = (source) => Buffer.from(build(`.data\n${source}`).segments[1].bytes).toString('hex');

export function errors(source, xlen?) {
  try {
    build(source, xlen);
  } catch (error) {
    expect(error).toBeInstanceOf(TagbusError);
    return error.message.split('\n');
  }
  return [];
}

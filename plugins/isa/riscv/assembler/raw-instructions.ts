/** The `.insn` directive, which writes an instruction by its format and fields rather than by a mnemonic. */
import { suggestOrList } from '../../../../kernel/index.js';
import { FIELDS } from '../encoding/fields.js';
import { lengthOf } from '../encoding/identify.js';
import type { Assembly } from './assembly.js';
import { generated, quote, SourceError, type Span } from './diagnostics.js';
import { appendCode, appendInstruction, rowForms } from './instructions.js';
import { littleEndian } from './literals.js';
import { registerOf } from './operands.js';
import { splitArguments, splitKeyword, splitList } from './statements.js';

type Code = readonly [lowestBit: number, widthBits: number];
// prettier-ignore
const [OPCODE, FUNCT3, FUNCT7, FUNCT2]: Code[] = [[0, 7], [12, 3], [25, 7], [25, 2]];

/** A format's fixed codes, and the ways to write the operands that follow them. */
type Layout = readonly [codes: Code[], ...syntaxes: string[]];
const R4: Layout = [[OPCODE, FUNCT3, FUNCT2], 'rd, rs1, rs2, rs3'];
const B: Layout = [[OPCODE, FUNCT3], 'rs1, rs2, branchTarget'];
const J: Layout = [[OPCODE], 'rd, jumpTarget'];
const FORMATS = new Map<string, Layout>([
  ['r', [[OPCODE, FUNCT3, FUNCT7], 'rd, rs1, rs2']],
  ['r4', R4],
  ['i', [[OPCODE, FUNCT3], 'rd, rs1, immediate', 'rd, immediate(rs1)']],
  ['s', [[OPCODE, FUNCT3], 'rs2, storeOffset(rs1)']],
  ['b', B],
  ['sb', B],
  ['u', [[OPCODE], 'rd, upper']],
  ['j', J],
  ['uj', J],
]);

/** The specification's map of major opcodes, by bits 6 to 2. */
const OPCODE_NAMES = [
  'LOAD LOAD_FP CUSTOM_0 MISC_MEM OP_IMM AUIPC OP_IMM_32 -',
  'STORE STORE_FP CUSTOM_1 AMO OP LUI OP_32 -',
  'MADD MSUB NMSUB NMADD OP_FP OP_V CUSTOM_2 -',
  'BRANCH JALR - JAL SYSTEM - CUSTOM_3 -',
].flatMap((names) => names.split(' '));

export function appendRawInstruction(assembly: Assembly, list: Span, at: Span): void {
  const [name, rest] = splitKeyword(list);
  const items = splitList(rest);
  const layout = name === 'r' && items.length === 7 ? R4 : FORMATS.get(name);
  if (layout === undefined) {
    if (!/^[a-z]\w*\s+\w/i.test(list.text)) return appendEncoding(assembly, list, at);
    throw new SourceError(list, `unknown format ${quote(name)}.${suggestOrList(name, FORMATS.keys())}`);
  }
  const [codes, ...syntaxes] = layout;
  if (items.length <= codes.length) {
    throw new SourceError(
      list,
      `too few fields. Write ${codes.length} for the opcode and functions, then ${syntaxes[0]}.`,
    );
  }
  let match = 0;
  codes.forEach(([lowestBit, widthBits], index) => {
    const named = index === 0 && /^\w/.test(items[0].text) ? OPCODE_NAMES.indexOf(items[0].text) : -1;
    const value = named < 0 ? Number(assembly.constant(items[index])) : 4 * named + 3;
    if (value < 0 || value >= 2 ** widthBits || (index === 0 && lengthOf(value) !== 4)) {
      const ending = index === 0 ? ', of which the lowest two are ones' : '';
      throw new SourceError(items[index], `${value} does not fit. This field has ${widthBits} bits${ending}.`);
    }
    match |= value << lowestBit;
  });
  // A register field takes a register of either file. Only the floating-point formats have a third source.
  const operands = items.slice(codes.length).map((item, index) => {
    const register = registerOf(item);
    const isTarget = (layout === B || layout === J) && codes.length + index === items.length - 1;
    return register === undefined || isTarget ? item : generated(`${index === 3 ? 'f' : 'x'}${register % 32}`, item);
  });
  const forms = syntaxes.flatMap((written) => {
    const syntax = written.replace('rs3', 'fs3');
    const fields = syntax.split(/\W+/).flatMap((field) => FIELDS[field] ?? []);
    return rowForms({ mnemonic: '.insn', syntax, fields, match, lengthBytes: 4 });
  });
  appendInstruction(assembly, `.insn ${name}`, forms, operands, at);
}

/** `.insn bits` or `.insn length, bits`. */
function appendEncoding(assembly: Assembly, list: Span, at: Span): void {
  const [bits, length] = splitArguments(list, 'length or bits[, bits]')
    .map((item) => assembly.constant(item))
    .reverse();
  const lengthBytes = lengthOf(Number(bits & 3n));
  if (bits >> BigInt(8 * lengthBytes) !== 0n || (length ?? BigInt(lengthBytes)) !== BigInt(lengthBytes)) {
    throw new SourceError(
      list,
      `the lowest two bits announce ${lengthBytes} bytes. Give an instruction of that length.`,
    );
  }
  appendCode(assembly, littleEndian(bits, lengthBytes), at);
}

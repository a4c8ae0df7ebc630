/**
 * Reads an instruction as courses and textbooks spell it: without commas, or in the MIPS64 and DLX of Hennessy and
 * Patterson's "Computer Architecture: A Quantitative Approach". Each becomes one RISC-V instruction, so a listing keeps
 * its rows. There are no delay slots. What is valid in GNU's syntax is never respelled.
 */
import type { Xlen } from '../encoding/instruction-table.js';
import { generated, type Span } from './diagnostics.js';
import { Mnemonics } from './instructions.js';
import { splitValues } from './missing-commas.js';
import { fitsSomeForm, splitMemory } from './operands.js';

/** The `d` of `daddi` asks for the whole register, whatever its width, and the `u` for no trap on overflow. */
// prettier-ignore
const INTEGER_SPELLINGS = byAlias({
  add: 'addu dadd daddu', addi: 'addiu addui daddi daddiu daddui',
  sub: 'subu dsub dsubu', subi: 'subiu subui dsubi dsubiu dsubui',
  mul: 'mult multu dmul dmulu dmult', div: 'ddiv', divu: 'ddivu',
  sll: 'sllv dsll dsllv', srl: 'srlv dsrl dsrlv', sra: 'srav dsra dsrav',
  slt: 'dslt', sltu: 'dsltu', slti: 'dslti', sltiu: 'dsltiu sltui dsltui',
  mv: 'mov', j: 'b', ebreak: 'halt',
});

/** These apply when a floating-point register is named. Without a format, the books mean double precision. */
// prettier-ignore
const FLOAT_SPELLINGS = byAlias({
  fld: 'l.d ld ldc1', fsd: 's.d sd sdc1', flw: 'l.s lf lwc1', fsw: 's.s sf swc1',
  ...Object.fromEntries(
    Object.entries({ add: 'add', sub: 'sub', mul: 'mul mult', div: 'div', sqrt: 'sqrt', abs: 'abs', neg: 'neg', mv: 'mov' })
      .flatMap(([operation, stems]) => [
        [`f${operation}.d`, stems.replace(/\w+/g, '$& $&.d $&d')],
        [`f${operation}.s`, stems.replace(/\w+/g, '$&.s $&f')],
      ]),
  ),
});

const STORE = /^f?s[bhwd]$/;

function byAlias(table: Record<string, string>): Map<string, string> {
  return new Map(Object.entries(table).flatMap(([name, aliases]) => aliases.split(' ').map((alias) => [alias, name])));
}

export function readInstruction(written: string, list: Span, xlen: Xlen): [mnemonic: string, operands: Span[]] {
  const forms = Mnemonics.of(xlen).formsOf(written);
  const strict = splitValues(list);
  if (fitsSomeForm(forms, strict)) return [written, strict];

  if (written === 'trap' && list.text === '0') return ['ebreak', []];

  // Scoreboard tables give an address in two columns: `34+ R2`.
  const text = list.text.replace(/\br(?=\d\d?\b)/gi, 'x').replace(/(?<=[\s,]\d{1,4})\+ ?(x\d\d?)$/, '($1)');
  const isFloat = written.includes('.') || /\bf\d/i.test(text);
  const mnemonic = (isFloat ? FLOAT_SPELLINGS.get(written) : undefined) ?? INTEGER_SPELLINGS.get(written) ?? written;
  const operands = splitValues({ ...list, text }, true);
  const last = operands.at(-1);
  if (mnemonic === 'subi' && last) return ['addi', operands.with(-1, generated(`-(${last.text})`, last))];
  const isAddressFirst = STORE.test(mnemonic) && operands.length === 2 && splitMemory(operands[0]) !== undefined;
  return [mnemonic, isAddressFirst ? operands.toReversed() : operands];
}

/** Reads an operand as the value of one field of an instruction, and says why if the field cannot hold it. */
import { suggest } from '../../../../kernel/index.js';
import { FIRST_FLOAT_REGISTER } from '../../../contracts/index.js';
import { FENCE_LETTERS } from '../encoding/disassembler.js';
import { type Field, FIELDS } from '../encoding/fields.js';
import { CSR_NUMBERS, ROUNDING_NAMES } from '../encoding/names.js';
import type { Assembly } from './assembly.js';
import { quote, SourceError, type Span } from './diagnostics.js';
import { reduce } from './expression.js';
import { registerOf } from './operands.js';
import { isName } from './statements.js';

/** A function stands for a value that must wait for layout. */
export type FieldValue = number | (() => number);

export function readField(assembly: Assembly, mnemonic: string, field: Field, operand: Span): FieldValue {
  const { text } = operand;
  switch (field.notation) {
    case 'integerRegister':
    case 'floatRegister':
      return readRegister(mnemonic, field, operand);
    case 'rounding':
      return ROUNDING_NAMES.indexOf(text);
    case 'fence':
      return FENCE_LETTERS.reduce((set, letter) => 2 * set + (text.includes(letter) ? 1 : 0), 0);
    case 'relative':
      return 0;
    case 'csr': {
      const number = CSR_NUMBERS.get(text);
      if (number !== undefined) return number;
      if (!isName(text) || assembly.symbols.isDefined(text)) return readNumber(assembly, mnemonic, field, operand);
      const hint = suggest(text, CSR_NUMBERS.keys()) || ' Give its number instead.';
      throw new SourceError(operand, `unknown control and status register ${quote(text)}.${hint}`);
    }
    default:
      return readNumber(assembly, mnemonic, field, operand);
  }
}

function readRegister(mnemonic: string, field: Field, operand: Span): number {
  const number = (registerOf(operand) ?? 0) % FIRST_FLOAT_REGISTER;
  if (field.accepts(number)) return number;
  const file = field.notation === 'floatRegister' ? 'f' : 'x';
  let choice = field.min === field.max ? `${file}${field.min}` : `${file}${field.min} to ${file}${field.max}`;
  if (number >= field.min && number <= field.max) choice = 'another register';
  throw new SourceError(operand, `${mnemonic} cannot encode ${operand.text} here. Use ${choice}.`);
}

function readNumber(assembly: Assembly, mnemonic: string, field: Field, operand: Span): FieldValue {
  const fit = (value: bigint): number => fitNumber(assembly, mnemonic, field, value, operand);
  if (operand.text.startsWith('%')) {
    const part = assembly.relocations.parse(operand, field.notation === 'upper' ? 'upper' : 'lower');
    return () => fit(part());
  }
  const expression = assembly.parse(operand);
  const known = reduce(expression);
  return typeof known === 'bigint' ? fit(known) : () => fit(assembly.evaluate(expression, operand));
}

function fitNumber(assembly: Assembly, mnemonic: string, field: Field, written: bigint, at: Span): number {
  // An upper immediate is written as 20 unsigned bits, and the field holds them signed.
  const isUpper = field.notation === 'upper';
  const value = Number(isUpper ? BigInt.asIntN(20, written) : assembly.asRegisterValue(written));
  if (field.accepts(value) && !(isUpper && written >> 20n !== 0n)) return value;

  let range = `${field.step > 1 ? `a multiple of ${field.step}` : 'a number'} from ${field.min} to ${field.max}`;
  if (isUpper) range = field === FIELDS.upper ? 'a number from 0 to 0xfffff' : '1 to 31, or 0xfffe0 to 0xfffff';
  else if (!field.accepts(0)) range += ', other than 0';
  let remedy = '';
  if (field === FIELDS.immediate || field === FIELDS.storeOffset)
    remedy = ' Put it in a register first, with li or la.';
  else if (field === FIELDS.shift5 && assembly.xlen === 32) remedy = ' For longer shifts, set xlen to 64.';
  const shown = at.text === String(written) ? at.text : `${quote(at.text)}, which is ${written},`;
  throw new SourceError(at, `${shown} does not fit: ${mnemonic} takes ${range}.${remedy}`);
}

/** Prints instructions as textbooks do: numbered registers and no pseudo-instructions. The text assembles back to the bits. */
import { type Address, FIRST_FLOAT_REGISTER, formatAddress } from '../../../contracts/index.js';
import type { Field, Role } from './fields.js';
import { identify, lengthOf } from './identify.js';
import type { Encoding, Xlen } from './instruction-table.js';
import { CSR_NUMBERS, DYNAMIC_ROUNDING, registerName, ROUNDING_NAMES } from './names.js';

const CSR_NAMES = new Map([...CSR_NUMBERS].map(([name, number]) => [number, name]));

/** The letters of a fence's set of accesses, from its highest bit. */
export const FENCE_LETTERS = ['i', 'o', 'r', 'w'];

/** The mode meant when none is written. A conversion that is always exact has zero in the field, by convention. */
export function defaultRounding(mnemonic: string): number {
  return /^fcvt\.d\.(s|wu?)$/.test(mnemonic) ? 0 : DYNAMIC_ROUNDING;
}

/** The bits of an instruction whose fields, in the order of its syntax, hold these values. */
export function encode(row: Pick<Encoding, 'match' | 'fields'>, values: readonly number[]): number {
  return row.fields.reduce((bits, field, index) => bits | field.insert(values[index]), row.match);
}

export function disassemble(bits: number, pc: Address, xlen: Xlen): string {
  const isCompressed = lengthOf(bits) === 2;
  const own = isCompressed ? bits & 0xffff : bits | 0;
  const row = identify(own, xlen);
  const values = row?.fields.map((field) => field.extract(own)) ?? [];
  // A fence with reserved bits set is an instruction, but one that no mnemonic spells.
  if (row === undefined || encode(row, values) !== own) {
    return isCompressed ? `.half ${hexadecimal(own, 4)}` : `.word ${hexadecimal(own, 8)}`;
  }
  return formatRow(row, values, (field, value) => formatField(field, value, pc));
}

const REGISTER_ROLES: readonly Role[] = ['rd', 'rs1', 'rs2', 'rs3'];

/** A legal instruction in its uncompressed form, with `names` for the registers in the order of those roles. */
export function spell(
  { bits, pc, immediate, rounding }: { bits: number; pc: Address; immediate: number; rounding: number },
  names: readonly string[],
  xlen: Xlen,
): string {
  const own = identify(bits, xlen) as Encoding;
  const row = own.expandsTo ?? own;
  const values = row.fields.map(({ notation }) =>
    notation === 'rounding' ? rounding : notation === 'upper' ? immediate >> 12 : immediate,
  );
  return formatRow(
    row,
    values,
    (field, value) => names[REGISTER_ROLES.indexOf(field.roles[0])] ?? formatField(field, value, pc),
  );
}

function formatRow(row: Encoding, values: readonly number[], format: (field: Field, value: number) => string): string {
  const isRoundingImplied =
    row.fields.at(-1)?.notation === 'rounding' && values.at(-1) === defaultRounding(row.mnemonic);
  const syntax = isRoundingImplied ? row.syntax.replace(', rounding', '') : row.syntax;
  let index = 0;
  const operands = syntax.replace(/\w+/g, () => format(row.fields[index], values[index++]));
  return operands === '' ? row.mnemonic : `${row.mnemonic} ${operands}`;
}

function formatField(field: Field, value: number, pc: Address): string {
  switch (field.notation) {
    case 'integerRegister':
      return registerName(value);
    case 'floatRegister':
      return registerName(FIRST_FLOAT_REGISTER + value);
    case 'number':
      return String(value);
    case 'upper':
      return hexadecimal(value & 0xfffff);
    case 'relative':
      return formatAddress(pc + value);
    case 'csr':
      return CSR_NAMES.get(value) ?? hexadecimal(value);
    case 'rounding':
      return String(ROUNDING_NAMES[value]);
    case 'fence':
      return FENCE_LETTERS.filter((_, index) => value & (8 >> index)).join('') || '0';
  }
}

function hexadecimal(value: number, digits = 1): string {
  return `0x${(value >>> 0).toString(16).padStart(digits, '0')}`;
}

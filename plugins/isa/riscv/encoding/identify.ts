import { type Encoding, instructionTable, type Xlen } from './instruction-table.js';

/** The length that an instruction's first 16 bits announce. */
export function lengthOf(bits: number): 2 | 4 {
  return (bits & 3) === 3 ? 4 : 2;
}

/** The row of the table that these bits are an instance of, if any. Bits beyond a compressed instruction are ignored. */
export function identify(bits: number, xlen: Xlen): Encoding | undefined {
  return instructionTable(xlen).find(
    (row) => (bits & row.mask) === row.match && row.fields.every((field) => field.accepts(field.extract(bits))),
  );
}

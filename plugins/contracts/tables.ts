import { FIRST_FLOAT_REGISTER, type Slot, type ValueFile } from './values.js';

export type Cell = string | number | boolean | null;

/**
 * One of a machine's structures at the end of a cycle, as a student would write it down. Terminals, traces and pages
 * all draw from this shape, so none of them has code for a particular core.
 */
export interface Table {
  /** A stable name, such as `stations`. */
  readonly name: string;
  readonly title: string;
  readonly columns: readonly string[];
  /** An empty cell is null. */
  readonly rows: readonly (readonly Cell[])[];
}

/** A register's value as a cell: an integer in decimal, or the double or boxed single that it holds. */
export function valueCell(values: ValueFile, slot: Slot, register: number): Cell {
  if (register >= FIRST_FLOAT_REGISTER) {
    const value = values.words[2 * slot + 1] === -1 ? values.singles[2 * slot] : values.doubles[slot];
    return Number.isFinite(value) ? value : String(value);
  }
  const value = values.signed[slot];
  return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
}

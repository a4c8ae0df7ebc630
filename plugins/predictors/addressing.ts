/** How prediction tables are indexed by addresses, and what it costs them to store one. */
import { integer } from '../../kernel/index.js';

export const pcShift = integer({
  default: 2,
  min: 0,
  max: 4,
  unit: 'bits',
  description: 'Low bits of the address that the index leaves out; 1 suits compressed code',
});

/** The width of a stored address. As in published budgets, the bits that alignment makes zero are free. */
export function storedAddressBits(shift: number): number {
  return 32 - Math.min(shift, 2);
}

export const MAX_INDEX_BITS = 24;

/** The parameter that sizes a table of `what`. */
export function indexWidth(initial: number, what: string, max = MAX_INDEX_BITS): ReturnType<typeof integer> {
  return integer({ default: initial, min: 0, max, unit: 'bits', description: `Width of the index into ${what}` });
}

/** Ones in the low `bits` bits, for 0 to 32 of them. */
export function lowBits(bits: number): number {
  return bits >= 32 ? -1 : ~(-1 << bits);
}

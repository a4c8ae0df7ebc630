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

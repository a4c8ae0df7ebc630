import type { Address } from '../contracts/instruction.js';

/** Whether two ranges share a byte, when only the address bits in `mask` are compared. */
export function overlaps(a: Address, aBytes: number, b: Address, bBytes: number, mask = -1): boolean {
  return ((a - b) & mask) >>> 0 < bBytes || ((b - a) & mask) >>> 0 < aBytes;
}

/** Whether the outer range holds every byte of the inner. */
export function covers(outer: Address, outerBytes: number, inner: Address, innerBytes: number): boolean {
  const offset = (inner - outer) | 0;
  return offset >= 0 && offset + innerBytes <= outerBytes;
}

import type { Address, Slot, ValueFile } from '../contracts/index.js';

/** Whether two ranges share a byte, when only the address bits in `mask` are compared. */
export function overlaps(a: Address, aBytes: number, b: Address, bBytes: number, mask = -1): boolean {
  return ((a - b) & mask) >>> 0 < bBytes || ((b - a) & mask) >>> 0 < aBytes;
}

/** Whether the outer range holds every byte of the inner. */
export function covers(outer: Address, outerBytes: number, inner: Address, innerBytes: number): boolean {
  const offset = (inner - outer) | 0;
  return offset >= 0 && offset + innerBytes <= outerBytes;
}

/** Copies the bytes that two ranges share, each held from the low end of a slot. */
export function copyOverlap(
  { bytes }: ValueFile,
  from: Slot,
  fromAddress: Address,
  fromBytes: number,
  to: Slot,
  toAddress: Address,
  toBytes: number,
): void {
  const offset = (toAddress - fromAddress) | 0;
  const end = Math.min(toBytes, fromBytes - offset);
  for (let byte = Math.max(0, -offset); byte < end; byte++) bytes[8 * to + byte] = bytes[8 * from + offset + byte];
}

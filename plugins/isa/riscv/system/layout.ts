/**
 * Where things lie in the guest's address space. Throughout this folder an address is an unsigned number, so that
 * ranges compare simply; it becomes the hart's signed `Address` only as it is handed over.
 */
import { PAGE_BYTES } from '../execution/environment.js';

export const MEBIBYTE = 1 << 20;
/** The last page is never mapped: it stands for every address beyond 32 bits. */
export const ADDRESS_LIMIT = 2 ** 32 - PAGE_BYTES;
export const STACK_TOP = 0x7ffff000;
export const STACK_BYTES = 8 * MEBIBYTE;
/** Nothing is allocated this near the stack, so that overflowing it faults. */
export const STACK_GAP_BYTES = MEBIBYTE;
/** The most that one call reads or writes. A longer request is cut short, as POSIX allows. */
export const MAX_TRANSFER_BYTES = 16 * MEBIBYTE;

export function roundDown(value: number, multiple: number = PAGE_BYTES): number {
  return Math.floor(value / multiple) * multiple;
}

export function roundUp(value: number, multiple: number = PAGE_BYTES): number {
  return Math.ceil(value / multiple) * multiple;
}

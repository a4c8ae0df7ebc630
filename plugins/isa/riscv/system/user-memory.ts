/** Copies to and from the guest through pointers that it supplied. A bad pointer fails the call with EFAULT. */
import { concatenateBytes } from '../../../../kernel/index.js';
import { type Guest, PAGE_BYTES } from '../execution/environment.js';
import { decodeExact, decodeText, encodeIntegers, type Integer } from './bytes.js';
import { fail } from './errno.js';
import { ADDRESS_LIMIT, MAX_TRANSFER_BYTES } from './layout.js';

export const MAX_PATH_BYTES = 4096;

export class UserMemory {
  /** The width of a pointer or a `long`. */
  readonly wordBytes: number;

  constructor(private readonly guest: Guest) {
    this.wordBytes = guest.xlen / 8;
  }

  read(address: number, length: number): Uint8Array {
    if (length === 0) return new Uint8Array(0);
    if (address + length > ADDRESS_LIMIT) fail('EFAULT');
    return this.guest.memory.readBytes(address | 0, length) ?? fail('EFAULT');
  }

  write(address: number, bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    if (address + bytes.length > ADDRESS_LIMIT || !this.guest.memory.writeBytes(address | 0, bytes)) fail('EFAULT');
  }

  /** Consecutive unsigned integers. */
  readIntegers(address: number, count: number, widthBytes: number = this.wordBytes): bigint[] {
    const bytes = this.read(address, count * widthBytes);
    return Array.from({ length: count }, (_, index) =>
      decodeExact(bytes.subarray(index * widthBytes, (index + 1) * widthBytes)),
    );
  }

  writeIntegers(address: number, values: readonly Integer[], widthBytes: number = this.wordBytes): void {
    this.write(address, encodeIntegers(widthBytes, values));
  }

  /** The bytes before the first zero, or the first `limit` of them. */
  readString(address: number, limit: number = MAX_TRANSFER_BYTES): Uint8Array {
    if (address >= ADDRESS_LIMIT) fail('EFAULT');
    const parts: Uint8Array[] = [];
    // A string may end just before an unmapped page, so no read crosses into the next one.
    for (let next = address; next < address + limit;) {
      const part = this.read(next, Math.min(PAGE_BYTES - (next % PAGE_BYTES), address + limit - next));
      const end = part.indexOf(0);
      parts.push(end < 0 ? part : part.subarray(0, end));
      if (end >= 0) break;
      next += part.length;
    }
    return concatenateBytes(parts);
  }

  readPath(address: number): string {
    const bytes = this.readString(address, MAX_PATH_BYTES);
    return bytes.length === MAX_PATH_BYTES ? fail('ENAMETOOLONG') : decodeText(bytes);
  }
}

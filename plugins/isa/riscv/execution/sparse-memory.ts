/**
 * A 32-bit address space of which only the written pages take room. It models page permissions, a guard over the null
 * pointer and device ranges; it omits address translation and all timing.
 */
import { TagbusError } from '../../../../kernel/index.js';
import { type Address, formatAddress } from '../../../contracts/instruction.js';
import type { Slot, ValueFile } from '../../../contracts/values.js';
import { type AddressSpace, Permission } from './environment.js';
import { PagePermissions } from './page-permissions.js';

/** An enumeration, because the bundler turns its members into literals. */
export enum Page {
  Shift = 12,
  Bytes = 1 << 12,
  OffsetMask = 0xfff,
  Count = 1 << 20,
  /** The address of the last page. It is never mapped, so it can stand for every address beyond 32 bits. */
  Top = -0x1000,
}

/**
 * A page table entry is the offset of the page's frame in the arena, with these bits below it. A set bit promises that
 * any access of its kind within the page may go straight to the frame. The slow path sets them on first use.
 */
enum Entry {
  FastRead = 1,
  FastWrite = 2,
  FrameMask = -0x1000,
}

/** The frame of every page that has not been written. It is never written itself. */
const ZERO_FRAME = 0;
const FIRST_ARENA_BYTES = 1 << 18;
const MEBIBYTE = 1 << 20;

export const UNFETCHABLE = -1;

/** @onePerMachine */
export class SparseMemory implements AddressSpace {
  private readonly words: Int32Array;
  private readonly slotBytes: Uint8Array;
  private readonly entries = new Int32Array(Page.Count);
  private permissions = PagePermissions.none(Page.Count);
  /** The pages whose entries may be non-zero, so that a change to a vast range need not visit all of it. */
  private usedPages = new Set<number>();
  private arena = new Uint8Array(FIRST_ARENA_BYTES);
  private view = new DataView(this.arena.buffer);
  private arenaUsed: number = Page.Bytes;
  private freeFrames: number[] = [];
  private guardBytes = 0;
  private devices: { readonly address: Address; readonly length: number }[] = [];

  constructor(
    values: ValueFile,
    private readonly limitBytes = 1024 * MEBIBYTE,
  ) {
    this.words = values.words;
    this.slotBytes = values.bytes;
  }

  // Comparing with true tells the engine that a call gave a Boolean, which spares the fast path a test of every type.
  canLoad(address: Address, bytes: number): boolean {
    return (
      ((this.entries[address >>> Page.Shift] & Entry.FastRead) !== 0 &&
        (address & Page.OffsetMask) + bytes <= Page.Bytes) ||
      this.permits(address, bytes, Permission.Read) === true
    );
  }

  canStore(address: Address, bytes: number): boolean {
    return (
      ((this.entries[address >>> Page.Shift] & Entry.FastWrite) !== 0 &&
        (address & Page.OffsetMask) + bytes <= Page.Bytes) ||
      this.canStoreSlowly(address, bytes) === true
    );
  }

  load(address: Address, bytes: number, to: Slot): void {
    const entry = this.entries[address >>> Page.Shift];
    const offset = address & Page.OffsetMask;
    if ((entry & Entry.FastRead) === 0 || offset + bytes > Page.Bytes) return this.loadSlowly(address, bytes, to);
    const { view, words } = this;
    const at = (entry & Entry.FrameMask) | offset;
    words[to << 1] = bytes >= 4 ? view.getInt32(at, true) : bytes === 1 ? view.getUint8(at) : view.getUint16(at, true);
    words[(to << 1) | 1] = bytes === 8 ? view.getInt32(at + 4, true) : 0;
  }

  store(address: Address, bytes: number, from: Slot): void {
    const entry = this.entries[address >>> Page.Shift];
    const offset = address & Page.OffsetMask;
    if ((entry & Entry.FastWrite) === 0 || offset + bytes > Page.Bytes) return this.storeSlowly(address, bytes, from);
    const { view, words } = this;
    const at = (entry & Entry.FrameMask) | offset;
    const low = words[from << 1];
    if (bytes >= 4) view.setInt32(at, low, true);
    else if (bytes === 1) view.setInt8(at, low);
    else view.setInt16(at, low, true);
    if (bytes === 8) view.setInt32(at + 4, words[(from << 1) | 1], true);
  }

  /** The 16 bits of an instruction at an even address, or `UNFETCHABLE`. */
  fetch(address: Address): number {
    if (!this.permits(address, 2, Permission.Execute)) return UNFETCHABLE;
    return this.view.getUint16(this.locate(address), true);
  }

  /** Whether every byte of a range has a permission, be it a device's or not. */
  permits(address: Address, length: number, permission: Permission): boolean {
    if (length <= 0) return length === 0;
    if (address >>> 0 < this.guardBytes) return false;
    const end = (address >>> 0) + length;
    // A range that runs past 32 bits stops at the top page.
    for (let page = address >>> Page.Shift; page * Page.Bytes < end; page++) {
      if ((this.permissions.of(page) & permission) === 0) return false;
    }
    return true;
  }

  readBytes(address: Address, length: number): Uint8Array | undefined {
    if (!this.permits(address, length, Permission.Read)) return undefined;
    const bytes = new Uint8Array(length);
    forEachPiece(address, length, (start, done, count) => {
      const at = this.locate(start);
      bytes.set(this.arena.subarray(at, at + count), done);
    });
    return bytes;
  }

  writeBytes(address: Address, bytes: Uint8Array): boolean {
    if (!this.permits(address, bytes.length, Permission.Write)) return false;
    forEachPiece(address, bytes.length, (start, done, count) => {
      const at = this.locateForWriting(start);
      this.arena.set(bytes.subarray(done, done + count), at);
    });
    return true;
  }

  map(address: Address, length: number, permission: Permission): void {
    // RISC-V has no write-only page.
    const granted = permission & Permission.Write ? permission | Permission.Read : permission;
    this.permissions.fill(granted, ...pagesOf(address, length));
    this.leaveFastPath(address, length);
  }

  unmap(address: Address, length: number): void {
    this.permissions.fill(Permission.None, ...pagesOf(address, length));
    this.forEachUsedPage(address, length, (page) => {
      const frame = this.entries[page] & Entry.FrameMask;
      if (frame !== ZERO_FRAME) this.freeFrames.push(frame);
      this.entries[page] = 0;
      this.usedPages.delete(page);
    });
  }

  guardLowest(bytes: number): void {
    this.guardBytes = bytes;
    this.leaveFastPath(0, bytes);
  }

  markDevice(address: Address, length: number): void {
    this.devices.push({ address, length });
    this.leaveFastPath(address, length);
  }

  /** Makes a new memory equal to another, with which it then shares nothing. */
  copyFrom(original: SparseMemory): void {
    this.permissions = original.permissions.copy();
    this.usedPages = new Set(original.usedPages);
    for (const page of this.usedPages) this.entries[page] = original.entries[page];
    this.replaceArena(original.arena.length, original.arena.subarray(0, original.arenaUsed));
    this.arenaUsed = original.arenaUsed;
    this.freeFrames = [...original.freeFrames];
    this.guardBytes = original.guardBytes;
    this.devices = [...original.devices];
  }

  private canStoreSlowly(address: Address, bytes: number): boolean {
    return this.permits(address, bytes, Permission.Write) && !this.touchesDevice(address, bytes);
  }

  private touchesDevice(address: Address, bytes: number): boolean {
    for (let index = 0; index < this.devices.length; index++) {
      const device = this.devices[index];
      if ((address - device.address) >>> 0 < device.length || (device.address - address) >>> 0 < bytes) return true;
    }
    return false;
  }

  private loadSlowly(address: Address, bytes: number, to: Slot): void {
    for (let byte = 0; byte < 8; byte++) {
      this.slotBytes[8 * to + byte] = byte < bytes ? this.arena[this.locate((address + byte) | 0)] : 0;
    }
    this.enterFastPath(address);
  }

  private storeSlowly(address: Address, bytes: number, from: Slot): void {
    for (let byte = 0; byte < bytes; byte++) {
      const at = this.locateForWriting((address + byte) | 0);
      this.arena[at] = this.slotBytes[8 * from + byte];
    }
    this.enterFastPath(address);
  }

  private enterFastPath(address: Address): void {
    const page = address >>> Page.Shift;
    const start = page << Page.Shift;
    if (!this.permits(start, Page.Bytes, Permission.Read)) return;
    if (this.entries[page] === 0) this.usedPages.add(page);
    const frame = this.entries[page] & Entry.FrameMask;
    const isWritable = frame !== ZERO_FRAME && this.canStoreSlowly(start, Page.Bytes);
    this.entries[page] = frame | Entry.FastRead | (isWritable ? Entry.FastWrite : 0);
  }

  private leaveFastPath(address: Address, length: number): void {
    this.forEachUsedPage(address, length, (page) => (this.entries[page] &= Entry.FrameMask));
  }

  private forEachUsedPage(address: Address, length: number, visit: (page: number) => void): void {
    const [first, end] = pagesOf(address, length);
    if (end - first < this.usedPages.size) {
      for (let page = first; page < end; page++) if (this.usedPages.has(page)) visit(page);
    } else {
      for (const page of this.usedPages) if (page >= first && page < end) visit(page);
    }
  }

  /** Where a byte lies in the arena. */
  private locate(address: Address): number {
    return (this.entries[address >>> Page.Shift] & Entry.FrameMask) | (address & Page.OffsetMask);
  }

  /** Gives the byte's page a frame of its own first, which may replace the arena. */
  private locateForWriting(address: Address): number {
    const page = address >>> Page.Shift;
    if ((this.entries[page] & Entry.FrameMask) === ZERO_FRAME) {
      this.entries[page] = this.allocateFrame(address);
      this.usedPages.add(page);
    }
    return this.locate(address);
  }

  private allocateFrame(address: Address): number {
    const recycled = this.freeFrames.pop();
    if (recycled !== undefined) {
      this.arena.fill(0, recycled, recycled + Page.Bytes);
      return recycled;
    }
    if (this.arenaUsed > this.limitBytes) {
      throw new TagbusError(
        `The program has written to more than ${this.limitBytes / MEBIBYTE} MiB of memory, the most that a guest may ` +
          `use; the last write was to ${formatAddress(address)}. Look for a runaway pointer, or give it a smaller input.`,
      );
    }
    if (this.arenaUsed === this.arena.length) {
      const doubled = 2 * this.arena.length;
      this.replaceArena(doubled < this.limitBytes ? doubled : this.limitBytes + Page.Bytes, this.arena);
    }
    this.arenaUsed += Page.Bytes;
    return this.arenaUsed - Page.Bytes;
  }

  private replaceArena(sizeBytes: number, contents: Uint8Array): void {
    this.arena = new Uint8Array(sizeBytes);
    this.arena.set(contents);
    this.view = new DataView(this.arena.buffer);
  }
}

/** The first page of a range and the page after its last, leaving out the top page. */
function pagesOf(address: Address, length: number): [first: number, end: number] {
  const first = address >>> Page.Shift;
  return [first, length <= 0 ? first : Math.min(Math.ceil(((address >>> 0) + length) / Page.Bytes), Page.Count - 1)];
}

/** Cuts a range at page boundaries. */
function forEachPiece(
  address: Address,
  length: number,
  visit: (start: Address, bytesBefore: number, bytes: number) => void,
): void {
  for (let done = 0; done < length;) {
    const start = (address + done) | 0;
    const count = Math.min(length - done, Page.Bytes - (start & Page.OffsetMask));
    visit(start, done, count);
    done += count;
  }
}

/** The address that a register's unsigned value names: one in the top page if it is beyond 32 bits. */
export function toAddress(value: bigint): Address {
  const low = Number(BigInt.asIntN(32, value));
  return value >> 32n === 0n ? low : low | Page.Top;
}

/**
 * A 32-bit address space of which only the written pages take room. It models page permissions, a guard over the null
 * pointer and device ranges; it omits address translation and all timing.
 */
import { TagbusError } from '../../../../kernel/index.js';
import { type Address, formatAddress, type Slot, type ValueFile } from '../../../contracts/index.js';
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
 * Recently used pages have shortcuts, in a direct-mapped table that only spares the host. A shortcut has a tag for each
 * kind of access that may go straight to the frame: the address of the page's last byte. An access finds its shortcut by
 * its first byte and forms its tag from its last, so one that crosses into another page never matches.
 */
enum Shortcuts {
  Count = 1 << 13,
  Mask = 0x1fff,
  NoTag = 0,
}

/** The frame of every page that has not been written. It is never written itself. */
const ZERO_FRAME = 0;
const FIRST_ARENA_BYTES = 1 << 16;
const MEBIBYTE = 1 << 20;

export const UNFETCHABLE = -1;

/** @onePerMachine */
export class SparseMemory implements AddressSpace {
  private readonly words: Int32Array;
  private readonly slotBytes: Uint8Array;
  private readonly readTags = new Int32Array(Shortcuts.Count);
  private readonly writeTags = new Int32Array(Shortcuts.Count);
  private readonly shortcutFrames = new Int32Array(Shortcuts.Count);
  private permissions = PagePermissions.none(Page.Count);
  /** By page that has been written: the offset of its frame in the arena. */
  private frames = new Map<number, number>();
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
      this.readTags[(address >>> Page.Shift) & Shortcuts.Mask] === ((address + bytes - 1) | Page.OffsetMask) ||
      this.permits(address, bytes, Permission.Read) === true
    );
  }

  canStore(address: Address, bytes: number): boolean {
    return (
      this.writeTags[(address >>> Page.Shift) & Shortcuts.Mask] === ((address + bytes - 1) | Page.OffsetMask) ||
      this.canStoreSlowly(address, bytes) === true
    );
  }

  load(address: Address, bytes: number, to: Slot): void {
    const shortcut = (address >>> Page.Shift) & Shortcuts.Mask;
    if (this.readTags[shortcut] !== ((address + bytes - 1) | Page.OffsetMask))
      return this.loadSlowly(address, bytes, to);
    const { view, words } = this;
    const at = this.shortcutFrames[shortcut] | (address & Page.OffsetMask);
    words[to << 1] = bytes >= 4 ? view.getInt32(at, true) : bytes === 1 ? view.getUint8(at) : view.getUint16(at, true);
    words[(to << 1) | 1] = bytes === 8 ? view.getInt32(at + 4, true) : 0;
  }

  store(address: Address, bytes: number, from: Slot): void {
    const shortcut = (address >>> Page.Shift) & Shortcuts.Mask;
    if (this.writeTags[shortcut] !== ((address + bytes - 1) | Page.OffsetMask))
      return this.storeSlowly(address, bytes, from);
    const { view, words } = this;
    const at = this.shortcutFrames[shortcut] | (address & Page.OffsetMask);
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

  /**
   * Whether every byte of a range has a permission, be it a device's or not.
   * @cold
   */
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
    this.leaveFastPath(address, length);
    const [first, end] = pagesOf(address, length);
    if (end - first < this.frames.size) {
      for (let page = first; page < end; page++) this.freeFrameOf(page);
    } else {
      for (const page of this.frames.keys()) if (page >= first && page < end) this.freeFrameOf(page);
    }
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
    this.frames = new Map(original.frames);
    this.replaceArena(original.arena.length, original.arena.subarray(0, original.arenaUsed));
    this.arenaUsed = original.arenaUsed;
    this.freeFrames = [...original.freeFrames];
    this.guardBytes = original.guardBytes;
    this.devices = [...original.devices];
  }

  /** @cold */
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

  /** @cold */
  private loadSlowly(address: Address, bytes: number, to: Slot): void {
    this.slotBytes.fill(0, 8 * to, 8 * to + 8);
    for (let byte = 0, at = 0; byte < bytes; byte++, at++) {
      if (byte === 0 || (at & Page.OffsetMask) === 0) at = this.locate((address + byte) | 0);
      this.slotBytes[8 * to + byte] = this.arena[at];
    }
    this.enterFastPath(address);
  }

  /** @cold */
  private storeSlowly(address: Address, bytes: number, from: Slot): void {
    for (let byte = 0, at = 0; byte < bytes; byte++, at++) {
      if (byte === 0 || (at & Page.OffsetMask) === 0) at = this.locateForWriting((address + byte) | 0);
      this.arena[at] = this.slotBytes[8 * from + byte];
    }
    this.enterFastPath(address);
  }

  private enterFastPath(address: Address): void {
    const start = address & ~Page.OffsetMask;
    if (!this.permits(start, Page.Bytes, Permission.Read)) return;
    const shortcut = (address >>> Page.Shift) & Shortcuts.Mask;
    const frame = (this.shortcutFrames[shortcut] = this.locate(start));
    const isWritable = frame !== ZERO_FRAME && this.canStoreSlowly(start, Page.Bytes);
    this.readTags[shortcut] = address | Page.OffsetMask;
    this.writeTags[shortcut] = isWritable ? address | Page.OffsetMask : Shortcuts.NoTag;
  }

  private leaveFastPath(address: Address, length: number): void {
    const [first, end] = pagesOf(address, length);
    for (let page = first; page < Math.min(end, first + Shortcuts.Count); page++) this.dropShortcut(page);
  }

  private dropShortcut(page: number): void {
    this.readTags[page & Shortcuts.Mask] = this.writeTags[page & Shortcuts.Mask] = Shortcuts.NoTag;
  }

  /** Where a byte lies in the arena. */
  private locate(address: Address): number {
    return (this.frames.get(address >>> Page.Shift) ?? ZERO_FRAME) | (address & Page.OffsetMask);
  }

  /** Gives the byte's page a frame of its own first, which may replace the arena. */
  private locateForWriting(address: Address): number {
    const page = address >>> Page.Shift;
    if (!this.frames.has(page)) {
      this.frames.set(page, this.allocateFrame(address));
      this.dropShortcut(page);
    }
    return this.locate(address);
  }

  private freeFrameOf(page: number): void {
    const frame = this.frames.get(page);
    if (frame !== undefined) this.freeFrames.push(frame);
    this.frames.delete(page);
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

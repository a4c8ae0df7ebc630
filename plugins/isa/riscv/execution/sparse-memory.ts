/**
 * A 32-bit address space of which only the written pages take room. It models page permissions, a guard over the null
 * pointer and device ranges; it omits address translation and all timing.
 */
import { type Address, type Slot, type ValueFile } from '../../../contracts/index.js';
import { type AddressSpace, Permission } from './environment.js';
import { type Frame, Page, PageFrames, placeInChunk, ZERO_FRAME } from './page-frames.js';
import { PagePermissions } from './page-permissions.js';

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

/** For more than these, it is quicker to drop every shortcut. */
const FEW_PAGES = 512;

export const UNFETCHABLE = -1;

/** @onePerMachine */
export class SparseMemory implements AddressSpace {
  private readonly words: Int32Array;
  private readonly slotBytes: Uint8Array;
  private readonly readTags = new Int32Array(Shortcuts.Count);
  private readonly writeTags = new Int32Array(Shortcuts.Count);
  private readonly shortcutFrames = new Int32Array(Shortcuts.Count);
  private permissions = PagePermissions.none(Page.Count);
  private readonly frames: PageFrames;
  private guardBytes = 0;
  private devices: { readonly address: Address; readonly length: number }[] = [];

  constructor(values: ValueFile, limitBytes?: number) {
    this.frames = new PageFrames(limitBytes);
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
    if (!this.tryLoad(address, bytes, to)) this.loadSlowly(address, bytes, to);
  }

  store(address: Address, bytes: number, from: Slot): void {
    if (!this.tryStore(address, bytes, from)) this.storeSlowly(address, bytes, from);
  }

  /** Loads if the page has a shortcut, which shows that it may. */
  tryLoad(address: Address, bytes: number, to: Slot): boolean {
    const shortcut = (address >>> Page.Shift) & Shortcuts.Mask;
    if (this.readTags[shortcut] !== ((address + bytes - 1) | Page.OffsetMask)) return false;
    const { words } = this;
    const frame = this.shortcutFrames[shortcut];
    const view = this.frames.chunkOf(frame);
    const at = placeInChunk(frame, address);
    const low = bytes >= 4 ? view.getInt32(at, true) : bytes === 1 ? view.getUint8(at) : view.getUint16(at, true);
    words[(to << 1) | 1] = bytes === 8 ? view.getInt32(at + 4, true) : 0;
    words[to << 1] = low;
    return true;
  }

  tryStore(address: Address, bytes: number, from: Slot): boolean {
    const shortcut = (address >>> Page.Shift) & Shortcuts.Mask;
    if (this.writeTags[shortcut] !== ((address + bytes - 1) | Page.OffsetMask)) return false;
    const { words } = this;
    const frame = this.shortcutFrames[shortcut];
    const view = this.frames.chunkOf(frame);
    const at = placeInChunk(frame, address);
    const low = words[from << 1];
    if (bytes === 8) view.setInt32(at + 4, words[(from << 1) | 1], true);
    if (bytes >= 4) view.setInt32(at, low, true);
    else if (bytes === 1) view.setInt8(at, low);
    else view.setInt16(at, low, true);
    return true;
  }

  /** The 16 bits of an instruction at an even address, or `UNFETCHABLE`. */
  fetch(address: Address): number {
    if (!this.permits(address, 2, Permission.Execute)) return UNFETCHABLE;
    const frame = this.frames.of(address);
    return this.frames.chunkOf(frame).getUint16(placeInChunk(frame, address), true);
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
      bytes.set(this.frames.bytesOf(this.frames.of(start), start, count), done);
    });
    return bytes;
  }

  writeBytes(address: Address, bytes: Uint8Array): boolean {
    if (!this.permits(address, bytes.length, Permission.Write)) return false;
    forEachPiece(address, bytes.length, (start, done, count) => {
      this.frames.bytesOf(this.frameForWriting(start), start, count).set(bytes.subarray(done, done + count));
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
    this.frames.free(...pagesOf(address, length));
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
    this.frames.copyFrom(original.frames);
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
    for (let byte = 0; byte < bytes; byte++) {
      const frame = this.frames.of(address + byte);
      this.slotBytes[8 * to + byte] = this.frames.chunkOf(frame).getUint8(placeInChunk(frame, address + byte));
    }
    this.enterFastPath(address);
  }

  /** @cold */
  private storeSlowly(address: Address, bytes: number, from: Slot): void {
    for (let byte = 0; byte < bytes; byte++) {
      const frame = this.frameForWriting((address + byte) | 0);
      this.frames.chunkOf(frame).setUint8(placeInChunk(frame, address + byte), this.slotBytes[8 * from + byte]);
    }
    this.enterFastPath(address);
  }

  private enterFastPath(address: Address): void {
    const start = address & ~Page.OffsetMask;
    if (!this.permits(start, Page.Bytes, Permission.Read)) return;
    const shortcut = (address >>> Page.Shift) & Shortcuts.Mask;
    const frame = (this.shortcutFrames[shortcut] = this.frames.of(start));
    const isWritable = frame !== ZERO_FRAME && this.canStoreSlowly(start, Page.Bytes);
    this.readTags[shortcut] = address | Page.OffsetMask;
    this.writeTags[shortcut] = isWritable ? address | Page.OffsetMask : Shortcuts.NoTag;
  }

  private leaveFastPath(address: Address, length: number): void {
    const [first, end] = pagesOf(address, length);
    if (end - first <= FEW_PAGES) {
      for (let page = first; page < end; page++) this.dropShortcut(page);
    } else {
      this.readTags.fill(Shortcuts.NoTag);
      this.writeTags.fill(Shortcuts.NoTag);
    }
  }

  private dropShortcut(page: number): void {
    this.readTags[page & Shortcuts.Mask] = this.writeTags[page & Shortcuts.Mask] = Shortcuts.NoTag;
  }

  /** Gives the byte's page a frame of its own first. */
  private frameForWriting(address: Address): Frame {
    const frame = this.frames.of(address);
    if (frame !== ZERO_FRAME) return frame;
    this.dropShortcut(address >>> Page.Shift);
    return this.frames.allocate(address);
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

/** The bytes of the pages that a guest has written. They lie in chunks, so that more can be had without moving any. */
import { TagbusError } from '../../../../kernel/index.js';
import { type Address, formatAddress } from '../../../contracts/index.js';

/** An enumeration, because the bundler turns its members into literals. */
export enum Page {
  Shift = 12,
  Bytes = 1 << 12,
  OffsetMask = 0xfff,
  Count = 1 << 20,
  /** The address of the last page. It is never mapped, so it can stand for every address beyond 32 bits. */
  Top = -0x1000,
}

/** Where a page's bytes begin, counted through all the chunks. */
export type Frame = number;

/** The frame of every page that has not been written. It is never written itself. */
export const ZERO_FRAME: Frame = 0;

const MEBIBYTE = 1 << 20;
const CHUNK_SHIFT = 20;
const CHUNK_BYTES = 1 << CHUNK_SHIFT;
/** More than the limit allows. A mask spares the check of an index. */
const MOST_CHUNKS = 1 << 11;
/** Most programs need no more, and a sweep makes thousands of memories. */
const FIRST_CHUNK_BYTES = 1 << 16;

export function placeInChunk(frame: Frame, address: Address): number {
  return (frame & (CHUNK_BYTES - Page.Bytes)) | (address & Page.OffsetMask);
}

/** @onePerMachine */
export class PageFrames {
  /** Those that are not yet made stand as the first. */
  private readonly chunks: DataView[];
  private byPage = new Map<number, Frame>();
  private spare: Frame[] = [];
  private next: Frame = Page.Bytes;

  constructor(private readonly limitBytes = 1024 * MEBIBYTE) {
    const first = new DataView(new ArrayBuffer(FIRST_CHUNK_BYTES));
    this.chunks = new Array<DataView>(MOST_CHUNKS).fill(first);
  }

  chunkOf(frame: Frame): DataView {
    return this.chunks[(frame >> CHUNK_SHIFT) & (MOST_CHUNKS - 1)];
  }

  of(address: Address): Frame {
    return this.byPage.get(address >>> Page.Shift) ?? ZERO_FRAME;
  }

  /** Bytes of one page, to be used at once. */
  bytesOf(frame: Frame, address: Address, count: number): Uint8Array {
    const { buffer, byteOffset } = this.chunkOf(frame);
    return new Uint8Array(buffer, byteOffset + placeInChunk(frame, address), count);
  }

  /** Gives the page of an address a frame of zeros. */
  allocate(address: Address): Frame {
    if (this.byPage.size * Page.Bytes >= this.limitBytes) {
      throw new TagbusError(
        `The program has written to more than ${this.limitBytes / MEBIBYTE} MiB of memory, the most that a guest may ` +
          `use; the last write was to ${formatAddress(address)}. Look for a runaway pointer, or give it a smaller input.`,
      );
    }
    let frame = this.spare.pop();
    if (frame === undefined) frame = this.newFrame();
    else this.bytesOf(frame, 0, Page.Bytes).fill(0);
    this.byPage.set(address >>> Page.Shift, frame);
    return frame;
  }

  /** Takes back the frames of the pages from `first` up to `end`. */
  free(first: number, end: number): void {
    const isFew = end - first < this.byPage.size;
    for (const page of isFew ? Array.from({ length: end - first }, (_, index) => first + index) : this.byPage.keys()) {
      const frame = page >= first && page < end ? this.byPage.get(page) : undefined;
      if (frame === undefined) continue;
      this.spare.push(frame);
      this.byPage.delete(page);
    }
  }

  copyFrom(original: PageFrames): void {
    this.byPage = new Map(original.byPage);
    this.spare = [...original.spare];
    this.next = original.next;
    for (let index = 0; index << CHUNK_SHIFT < this.next; index++) {
      const { buffer, byteOffset, byteLength } = original.chunks[index];
      const copy = new DataView(buffer.slice(byteOffset, byteOffset + byteLength));
      if (index === 0) this.chunks.fill(copy);
      else this.chunks[index] = copy;
    }
  }

  private newFrame(): Frame {
    if (this.next === FIRST_CHUNK_BYTES) this.next = CHUNK_BYTES;
    if (this.next % CHUNK_BYTES === 0)
      this.chunks[this.next >> CHUNK_SHIFT] = new DataView(new ArrayBuffer(CHUNK_BYTES));
    this.next += Page.Bytes;
    return this.next - Page.Bytes;
  }
}

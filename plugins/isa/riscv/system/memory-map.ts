/** What an operating system remembers about an address space: which ranges are taken, and where the heap ends. */
import { type Guest, PAGE_BYTES, Permission } from '../execution/environment.js';
import { ADDRESS_LIMIT, roundUp } from './layout.js';

/** Whole pages, from `start` up to but excluding `end`. */
export interface Region {
  readonly start: number;
  readonly end: number;
  readonly permission: Permission;
}

export const READ_WRITE: Permission = Permission.Read | Permission.Write;

export class MemoryMap {
  /** The heap runs from `heapStart` to the program break. */
  heapStart = 0;
  programBreak = 0;
  /** Mappings are allocated downward from here. */
  mappingTop = 0;
  /** In address order, and never overlapping. */
  private readonly regions: Region[] = [];

  constructor(private readonly guest: Guest) {}

  /** Sets the pages' permission, and keeps their contents. */
  map(start: number, end: number, permission: Permission): void {
    if (start >= end) return;
    this.replace(start, end, { start, end, permission });
    this.guest.memory.map(start | 0, end - start, permission);
    if (permission & Permission.Execute) this.guest.forgetInstructions();
  }

  unmap(start: number, end: number): void {
    if (start >= end) return;
    this.replace(start, end);
    this.guest.memory.unmap(start | 0, end - start);
  }

  /** Maps pages of zeros in place of whatever was there. */
  mapZeros(start: number, end: number, permission: Permission): void {
    this.unmap(start, end);
    this.map(start, end, permission);
  }

  /** The parts of the regions that lie in a range. */
  within(start: number, end: number): Region[] {
    return this.regions
      .slice(...this.overlapping(start, end))
      .map((region) => ({ ...region, start: Math.max(start, region.start), end: Math.min(end, region.end) }));
  }

  isFree(start: number, end: number): boolean {
    return end <= ADDRESS_LIMIT && this.within(start, end).length === 0;
  }

  isMapped(start: number, end: number): boolean {
    return this.within(start, end).reduce((sum, region) => sum + region.end - region.start, 0) === end - start;
  }

  /** The start of the highest free range of this size that ends at or below `top`. Page 0 is never offered. */
  findFree(sizeBytes: number, top: number = this.mappingTop): number | undefined {
    let end = top;
    for (let index = this.regions.length - 1; index >= 0 && end - this.regions[index].end < sizeBytes; index--) {
      end = Math.min(end, this.regions[index].start);
    }
    return end - sizeBytes >= PAGE_BYTES ? end - sizeBytes : undefined;
  }

  /** Moves the program break, unless the heap would run into something. */
  moveBreak(to: number): boolean {
    const [oldEnd, newEnd] = [roundUp(this.programBreak), roundUp(to)];
    if (to < this.heapStart || (newEnd > oldEnd && !this.isFree(oldEnd, newEnd))) return false;
    if (this.heapStart < this.mappingTop && newEnd > this.mappingTop) return false;
    this.map(oldEnd, newEnd, READ_WRITE);
    this.unmap(newEnd, oldEnd);
    this.programBreak = to;
    return true;
  }

  private replace(start: number, end: number, region?: Region): void {
    if (this.within(start, end).some(({ permission }) => permission & Permission.Execute)) {
      this.guest.forgetInstructions();
    }
    // Only the regions that overlap or touch the range can change.
    const [first, last] = this.overlapping(start - 1, end + 1);
    const [lowest, highest] = [this.regions[first]?.start ?? start, this.regions[last - 1]?.end ?? end];
    const parts = [
      ...(lowest < start ? this.within(lowest, start) : []),
      ...(region ? [region] : []),
      ...(end < highest ? this.within(end, highest) : []),
    ];
    // Joining like neighbours keeps the list short however many times the heap grows.
    const joined: Region[] = [];
    for (const part of parts) {
      const before = joined.at(-1);
      const joins = before?.end === part.start && before.permission === part.permission;
      if (joins) joined[joined.length - 1] = { ...before, end: part.end };
      else joined.push(part);
    }
    this.regions.splice(first, last - first, ...joined);
  }

  /** The index of the first region that overlaps a range, and the index after the last. */
  private overlapping(start: number, end: number): [number, number] {
    return [this.firstWhere((region) => region.end > start), this.firstWhere((region) => region.start >= end)];
  }

  /** A binary search: the test must hold for every region after one that passes it. */
  private firstWhere(test: (region: Region) => boolean): number {
    let [low, high] = [0, this.regions.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (test(this.regions[middle])) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}

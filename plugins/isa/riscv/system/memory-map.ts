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
  private regions: Region[] = [];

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
      .filter((region) => region.start < end && start < region.end)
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
    const parts = [...this.within(0, start), ...(region ? [region] : []), ...this.within(end, ADDRESS_LIMIT)];
    // Joining like neighbours keeps the list short however many times the heap grows.
    this.regions = [];
    for (const part of parts) {
      const last = this.regions.at(-1);
      const joins = last?.end === part.start && last.permission === part.permission;
      if (joins) this.regions[this.regions.length - 1] = { ...last, end: part.end };
      else this.regions.push(part);
    }
  }
}

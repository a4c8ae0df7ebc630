import { Permission } from './environment.js';

enum Region {
  Shift = 10,
  Pages = 1 << 10,
  PageMask = 0x3ff,
}

/** By permission: a region in which every page has it. */
const UNIFORM = Array.from({ length: Permission.All + 1 }, (_, bits) => new Uint8Array(Region.Pages).fill(bits));

/**
 * A permission for each page. Regions of pages are replaced rather than changed, so that they can be shared: mapping
 * gigabytes, or copying the whole table, moves at most a thousand references.
 */
export class PagePermissions {
  private constructor(private readonly regions: Uint8Array[]) {}

  static none(pageCount: number): PagePermissions {
    return new PagePermissions(new Array<Uint8Array>(pageCount >> Region.Shift).fill(UNIFORM[Permission.None]));
  }

  of(page: number): Permission {
    return this.regions[page >> Region.Shift][page & Region.PageMask];
  }

  /** Sets the pages from `first` up to but excluding `end`. */
  fill(permission: Permission, first: number, end: number): void {
    for (let start = first & ~Region.PageMask; start < end; start += Region.Pages) {
      const region = start >> Region.Shift;
      this.regions[region] =
        first <= start && start + Region.Pages <= end
          ? UNIFORM[permission & Permission.All]
          : this.regions[region].slice().fill(permission, Math.max(0, first - start), end - start);
    }
  }

  copy(): PagePermissions {
    return new PagePermissions([...this.regions]);
  }
}

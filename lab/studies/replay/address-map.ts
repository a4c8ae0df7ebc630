/**
 * Fits a trace's 64-bit addresses into the 32 bits of a machine's, much as page colouring would. Each large region that
 * the trace touches gets a region of its own, so no two addresses meet, and the low bits, which choose sets and table
 * entries, stay as they are. A trace of 32-bit addresses is left wholly unchanged.
 */
import { TagbusError } from '../../../kernel/index.js';
import type { Address } from '../../../plugins/contracts/index.js';
import type { WideAddress } from './lines.js';

const MIN_REGION_BYTES = 1 << 24;

/** Its message reads on from the text of the line that holds the address. */
export class AddressSpaceFull extends TagbusError {}

export class AddressMap {
  readonly regionBytes: number;
  private readonly regionShift: number;
  /** By a region of the trace: the machine's region that stands for it. */
  private readonly places = new Map<number, number>();
  /** By a region of the machine: the trace's that it stands for. */
  private readonly owners: (number | undefined)[];

  /** `indexedBytes` is the longest span of addresses after which some cache's sets repeat. */
  constructor(indexedBytes = 0) {
    this.regionShift = 31 - Math.clz32(Math.max(MIN_REGION_BYTES, indexedBytes));
    this.regionBytes = 1 << this.regionShift;
    this.owners = Array.from({ length: 1 << (32 - this.regionShift) }, () => undefined);
  }

  narrow({ high, low }: WideAddress): Address {
    const lowRegion = low >>> this.regionShift;
    const region = (high >>> 0) * this.owners.length + lowRegion;
    if (this.owners[lowRegion] === region) return low;
    const place = this.places.get(region) ?? this.place(region, lowRegion);
    return (place << this.regionShift) | (low & (this.regionBytes - 1));
  }

  private place(region: number, preferred: number): number {
    const place = this.owners[preferred] === undefined ? preferred : this.owners.indexOf(undefined);
    if (place < 0) {
      throw new AddressSpaceFull(
        `does not fit: the trace has already touched ${this.owners.length} different regions of ${this.regionBytes >> 20} MiB, ` +
          "which fill a machine's 32-bit address space. Replay a shorter part of it.",
      );
    }
    this.owners[place] = region;
    this.places.set(region, place);
    return place;
  }
}

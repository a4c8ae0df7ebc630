/** How lines enter and leave a cache: through its victim cache, the caches above it, and its write buffer. */
import { TagbusError } from '../../../kernel/index.js';
import type { Address, UpperLevel } from '../../contracts/index.js';
import type { CacheCounts } from './counts.js';
import type { CacheParameters } from './parameters.js';
import { NO_FRAME, State, type TagArray } from './tag-array.js';
import { NO_ENTRY, VictimCache } from './victim-cache.js';
import type { WriteBuffer } from './write-buffer.js';

export class Contents implements UpperLevel {
  readonly lineBytes: number;
  private readonly inclusive: boolean;
  /** A cache without one has one of no lines, through which every evicted line passes at once. */
  private readonly victims: VictimCache;
  /** @steady */
  private readonly upperLevels: UpperLevel[] = [];

  constructor(
    { lineBytes, inclusive, victimBytes }: CacheParameters,
    private readonly tags: TagArray,
    private readonly writeBuffer: WriteBuffer,
    private readonly counts: CacheCounts,
  ) {
    this.lineBytes = lineBytes;
    this.inclusive = inclusive;
    this.victims = new VictimCache(victimBytes, lineBytes);
  }

  get isFirstLevel(): boolean {
    return this.upperLevels.length === 0;
  }

  addUpperLevel(upper: UpperLevel): void {
    if (this.inclusive && upper.lineBytes > this.lineBytes) {
      throw new TagbusError(
        `its ${upper.lineBytes}-byte lines do not fit in the ${this.lineBytes}-byte lines of an inclusive cache below. ` +
          'Make those at least as long, or turn inclusive off.',
      );
    }
    this.upperLevels.push(upper);
  }

  isVictim(address: Address): boolean {
    return this.victims.find(address) !== NO_ENTRY;
  }

  /** Gives `frame` to the line of `address`, taking that from the victim cache if it is there. */
  replace(frame: number, address: Address, pc: Address): void {
    const { tags, victims } = this;
    const entry = victims.find(address);
    const wasDirty = entry !== NO_ENTRY && victims.remove(entry);
    if (!tags.isEmpty(frame)) victims.add(tags.addressOf(frame), tags.is(frame, State.Dirty));
    // A write-back can make an inclusive level call `invalidate`, which must find neither line in this frame.
    tags.empty(frame);
    if (victims.overflows) this.expel(victims.addressOf(0), victims.remove(0), this.inclusive, pc);
    tags.reserve(frame, address);
    if (wasDirty) tags.mark(frame, State.Dirty);
  }

  /** The line that `frame` awaited has come. */
  fill(frame: number): void {
    const { tags } = this;
    tags.unmark(frame, State.AwaitingFill);
    if (!tags.is(frame, State.Revoked)) return;
    const line = tags.addressOf(frame);
    const dirty = tags.is(frame, State.Dirty);
    tags.empty(frame);
    // The caches above may have asked for the line since it was revoked.
    this.expel(line, dirty, true, 0);
  }

  invalidate(address: Address, bytes: number): boolean {
    let dirty = false;
    for (let offset = 0; offset < bytes; offset += this.lineBytes) {
      if (this.invalidateLine((address + offset) | 0)) dirty = true;
    }
    return dirty;
  }

  private invalidateLine(line: Address): boolean {
    const { tags, victims } = this;
    const frame = tags.find(line);
    const entry = victims.find(line);
    if (frame === NO_FRAME ? entry === NO_ENTRY : tags.is(frame, State.Revoked)) return false;
    this.counts.invalidations.value++;
    if (frame === NO_FRAME) return victims.remove(entry);
    if (tags.is(frame, State.AwaitingFill)) {
      tags.mark(frame, State.Revoked);
      return false;
    }
    const dirty = tags.is(frame, State.Dirty);
    tags.empty(frame);
    return dirty;
  }

  /** A line leaves this level for good. */
  private expel(line: Address, dirty: boolean, alsoAbove: boolean, pc: Address): void {
    for (let index = 0; alsoAbove && index < this.upperLevels.length; index++) {
      if (this.upperLevels[index].invalidate(line, this.lineBytes)) dirty = true;
    }
    if (!dirty) return;
    this.counts.writebacks.value++;
    this.writeBuffer.send(line, this.lineBytes, pc);
  }
}

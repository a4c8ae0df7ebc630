/** Encodes `CacheAccess` straight into a buffer, since a program may miss about as often as it retires. */
import { Access, type Address, type CacheAccess } from '../../plugins/contracts/index.js';
import { Tag } from './format.js';
import type { RecordBuffer } from './record-buffer.js';
import { field, flag, frame, FRAME_BYTES, zigzag } from './wire.js';

/** The commonest is first, because a field of 0 takes no room. */
export const ACCESS_KINDS = ['read', 'write', 'fetch'];

const MAX_BYTES = 64;

enum Field {
  CycleDelta = 1 << 3,
  Cache = 2 << 3,
  Access = 3 << 3,
  AddressDelta = 4 << 3,
  PcDelta = 5 << 3,
  Hit = 6 << 3,
}

export class CacheEncoder {
  private readonly numbers = new Map<string, number>();
  private cycle = 0;
  private address: Address = 0;
  private pc: Address = 0;

  constructor(private readonly out: RecordBuffer) {}

  encode({ cache: name, kind, address, pc, hit }: CacheAccess, cycle: number): void {
    const { out, numbers } = this;
    const access = kind === Access.Fetch ? 2 : kind === Access.Write ? 1 : 0;
    const cycleDelta = cycle - this.cycle;
    const addressDelta = (address >>> 0) - (this.address >>> 0);
    const pcDelta = (pc >>> 0) - (this.pc >>> 0);
    this.cycle = cycle;
    this.address = address;
    this.pc = pc;
    const cache = numbers.get(name);
    if (cache === undefined) {
      out.write({ cacheAccess: { cycleDelta, cache: numbers.size, access, addressDelta, pcDelta, hit, name } });
      numbers.set(name, numbers.size);
      return;
    }
    const { bytes } = out;
    const start = out.reserve(MAX_BYTES);
    let at = field(bytes, start + FRAME_BYTES, Field.CycleDelta, cycleDelta);
    at = field(bytes, at, Field.Cache, cache);
    at = field(bytes, at, Field.Access, access);
    at = field(bytes, at, Field.AddressDelta, zigzag(addressDelta));
    at = field(bytes, at, Field.PcDelta, zigzag(pcDelta));
    if (hit) at = flag(bytes, at, Field.Hit);
    out.length = frame(bytes, start, at, Tag.RecordCacheAccess);
  }
}

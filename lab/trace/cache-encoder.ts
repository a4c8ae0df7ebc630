/** Encodes `CacheAccess` straight into a buffer, since a program may miss about as often as it retires. */
import { Access, type Address, type CacheAccess } from '../../plugins/contracts/index.js';
import { Tag } from './format.js';
import type { RecordBuffer } from './record-buffer.js';
import { field, flag, frame, FRAME_BYTES, varint, zigzag } from './wire.js';

/** The commonest is first, because a field of 0 takes no room. */
export const ACCESS_KINDS = ['read', 'write', 'fetch'];

const MAX_BYTES = 80;

enum Field {
  CycleDelta = 1 << 3,
  Cache = 2 << 3,
  Access = 3 << 3,
  AddressDelta = 4 << 3,
  PcDelta = 5 << 3,
  Hit = 6 << 3,
  Merged = 7 << 3,
  FetchIdDelta = 8 << 3,
  WrongPath = 9 << 3,
  Name = (16 << 3) | 2,
}

export class CacheEncoder {
  /** The caches that have been named, by their numbers. */
  private names: readonly string[] = [];
  private cycle = 0;
  private address: Address = 0;
  private pc: Address = 0;
  private fetchId = 0;

  constructor(private readonly out: RecordBuffer) {}

  /** If it `namesInstruction`, the record's last byte is `wrong_path`, for the caller to set. */
  encode(access: CacheAccess, cycle: number, namesInstruction = false): void {
    const { out, names } = this;
    const { cache: name, kind, address, pc, hit, merged, fetchId = 0 } = access;
    let number = 0;
    while (number < names.length && names[number] !== name) number++;
    const isNew = number === names.length;
    const { bytes } = out;
    const start = out.reserve(MAX_BYTES + (isNew ? this.add(name) : 0));
    let at = field(bytes, start + FRAME_BYTES, Field.CycleDelta, cycle - this.cycle);
    at = field(bytes, at, Field.Cache, number);
    at = field(bytes, at, Field.Access, kind === Access.Fetch ? 2 : kind === Access.Write ? 1 : 0);
    at = field(bytes, at, Field.AddressDelta, zigzag((address >>> 0) - (this.address >>> 0)));
    at = field(bytes, at, Field.PcDelta, zigzag((pc >>> 0) - (this.pc >>> 0)));
    this.cycle = cycle;
    this.address = address;
    this.pc = pc;
    if (hit) at = flag(bytes, at, Field.Hit);
    if (merged) at = flag(bytes, at, Field.Merged);
    if (namesInstruction) {
      at = field(bytes, at, Field.FetchIdDelta, zigzag(fetchId - this.fetchId));
      this.fetchId = fetchId;
    }
    if (isNew) at = this.encodeName(at, name);
    if (namesInstruction) at = varint(bytes, varint(bytes, at, Field.WrongPath), 0);
    out.length = frame(bytes, start, at, Tag.RecordCacheAccess);
  }

  /**
   * Returns the most bytes that the name may take.
   * @cold
   */
  private add(name: string): number {
    this.names = [...this.names, name];
    return 3 * name.length;
  }

  /** @cold */
  private encodeName(start: number, name: string): number {
    const { bytes } = this.out;
    const text = new TextEncoder().encode(name);
    const at = varint(bytes, varint(bytes, start, Field.Name), text.length);
    bytes.set(text, at);
    return at + text.length;
  }
}

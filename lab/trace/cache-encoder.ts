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
  private readonly numbers = new Map<string, number>();
  private cycle = 0;
  private address: Address = 0;
  private pc: Address = 0;
  private fetchId = 0;

  constructor(private readonly out: RecordBuffer) {}

  /** If it `namesInstruction`, the record's last byte is `wrong_path`, for the caller to set. */
  encode(access: CacheAccess, cycle: number, namesInstruction = false): void {
    const { out, numbers } = this;
    const { cache: name, kind, address, pc, hit, merged, fetchId = 0 } = access;
    const newName = numbers.has(name) ? undefined : new TextEncoder().encode(name);
    if (newName !== undefined) numbers.set(name, numbers.size);
    const { bytes } = out;
    const start = out.reserve(MAX_BYTES + (newName?.length ?? 0));
    let at = field(bytes, start + FRAME_BYTES, Field.CycleDelta, cycle - this.cycle);
    at = field(bytes, at, Field.Cache, numbers.get(name) ?? 0);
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
    if (newName !== undefined) {
      at = varint(bytes, varint(bytes, at, Field.Name), newName.length);
      bytes.set(newName, at);
      at += newName.length;
    }
    if (namesInstruction) at = varint(bytes, varint(bytes, at, Field.WrongPath), 0);
    out.length = frame(bytes, start, at, Tag.RecordCacheAccess);
  }
}

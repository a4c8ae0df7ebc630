import { describe, expect, it } from 'vitest';
import { Random, TagbusError } from '../../../../kernel/index.js';
import { ValueFile } from '../../../../plugins/contracts/index.js';
import { Permission } from '../../../../plugins/isa/riscv/execution/environment.js';
import { SparseMemory, UNFETCHABLE } from '../../../../plugins/isa/riscv/execution/sparse-memory.js';

const PAGE = 4096;

function create(limitBytes) {
  const values = new ValueFile();
  const memory = new SparseMemory(values, limitBytes);
  const load = (address, bytes) => {
    values.signed[1] = -1n;
    memory.load(address, bytes, 1);
    return values.unsigned[1];
  };
  const store = (address, bytes, value) => {
    values.unsigned[1] = value;
    memory.store(address, bytes, 1);
  };
  return { memory, load, store };
}

describe('sparse memory', () => {
  it('behaves as a little-endian byte array at any alignment, across pages and across 2^31', () => {
    const { memory, load, store } = create();
    const random = new Random(1);
    const start = 0x80000000 - 100 * PAGE;
    const model = new Uint8Array(200 * PAGE);
    memory.map(start, model.length, Permission.All);
    for (let access = 0; access < 4000; access++) {
      const offset = (1 + random.below(199)) * PAGE + random.below(16) - 10;
      const bytes = 1 << random.below(4);
      const value = BigUint64Array.of(BigInt(random.bits()) * 0x123456789n);
      const [valueBytes, address] = [new Uint8Array(value.buffer), (start + offset) | 0];
      if (random.below(2)) {
        store(address, bytes, value[0]);
        model.set(valueBytes.subarray(0, bytes), offset);
      } else {
        valueBytes.fill(0).set(model.subarray(offset, offset + bytes));
        expect(load(address, bytes)).toBe(value[0]);
      }
    }
    expect(Buffer.compare(memory.readBytes(start, model.length), model)).toBe(0);
  });

  it('keeps apart pages whose addresses share their low bits', () => {
    const { memory, load, store } = create();
    const pages = Array.from({ length: 12 }, (_, bit) => (PAGE + 2 ** (20 + bit)) | 0);
    for (const page of pages) memory.map(page, PAGE, Permission.All);
    for (const [index, page] of pages.entries()) store(page, 8, BigInt(index + 1));
    memory.unmap(pages[11], PAGE);
    for (const [index, page] of pages.slice(0, 11).entries()) {
      expect([load(page, 8), load(page, 8)]).toEqual([BigInt(index + 1), BigInt(index + 1)]);
      expect([memory.canLoad(PAGE, 8), memory.canStore(pages[11], 8)]).toEqual([false, false]);
    }
  });

  it('needs the permission of every page that an access touches', () => {
    const { memory } = create();
    memory.map(PAGE, PAGE, Permission.Write);
    memory.map(2 * PAGE, 1, Permission.Read | Permission.Execute);
    expect([PAGE - 1, 2 * PAGE - 2, 3 * PAGE - 4, 3 * PAGE - 3].map((at) => memory.canLoad(at, 4))).toEqual([
      false,
      true,
      true,
      false,
    ]);
    expect([2 * PAGE - 4, 2 * PAGE - 3].map((at) => memory.canStore(at, 4))).toEqual([true, false]);
    expect([memory.fetch(PAGE), memory.fetch(2 * PAGE)]).toEqual([UNFETCHABLE, 0]);
    expect(memory.readBytes(2 * PAGE, PAGE + 1)).toBeUndefined();
    expect(memory.writeBytes(2 * PAGE - 1, Uint8Array.of(1, 2))).toBe(false);
    expect(memory.readBytes(2 * PAGE - 1, 2)).toEqual(Uint8Array.of(0, 0));
  });

  it('keeps contents through a change of permission, which binds pages already in use', () => {
    const { memory, load, store } = create();
    memory.map(PAGE, PAGE, Permission.All);
    store(PAGE, 4, 7n);
    memory.map(0, 2 ** 31, Permission.None);
    expect([memory.canLoad(PAGE, 4), memory.canStore(PAGE, 4)]).toEqual([false, false]);
    memory.map(PAGE, PAGE, Permission.Read);
    expect([load(PAGE, 4), memory.canStore(PAGE, 4)]).toEqual([7n, false]);
  });

  it('never lets a write to one untouched page show in another', () => {
    const { memory, load, store } = create();
    memory.map(0, 2 ** 31, Permission.All);
    load(PAGE, 4);
    store(PAGE, 4, 7n);
    expect([load(PAGE, 4), load(2 * PAGE, 4)]).toEqual([7n, 0n]);
  });

  it('gives each page the permission of the last range that covered it', () => {
    const { memory } = create();
    const random = new Random(2);
    const readable = new Array(5000).fill(false);
    for (let change = 0; change < 30; change++) {
      const first = random.below(readable.length);
      const count = random.below(readable.length - first);
      memory.map(first * PAGE, count * PAGE, change % 2 ? Permission.Read : Permission.Execute);
      readable.fill(change % 2 === 1, first, first + count);
      expect(readable.findIndex((expected, page) => memory.canLoad(page * PAGE, 1) !== expected)).toBe(-1);
    }
  });

  it('never maps the top page', () => {
    const { memory } = create();
    memory.map(0, 2 ** 32, Permission.All);
    expect([-PAGE - 8, -PAGE - 7, -PAGE, -1].map((at) => memory.canLoad(at, 8))).toEqual([true, false, false, false]);
    expect(memory.readBytes(PAGE, 2 ** 40)).toBeUndefined();
  });

  it('guards the lowest bytes and no more, however often their page is used', () => {
    const { memory, load, store } = create();
    memory.map(0, PAGE, Permission.All);
    store(64, 4, 5n);
    memory.guardLowest(16);
    store(16, 4, 6n);
    expect([load(16, 4), load(64, 4)]).toEqual([6n, 5n]);
    expect([memory.canLoad(15, 4), memory.canStore(0, 1), memory.canStore(16, 1)]).toEqual([false, false, true]);
  });

  it('refuses exactly the stores that overlap a device', () => {
    const { memory, store } = create();
    memory.map(0, PAGE, Permission.All);
    store(0, 4, 1n);
    memory.markDevice(64, 8);
    store(0, 4, 1n);
    expect([60, 61, 71, 72].map((at) => memory.canStore(at, 4))).toEqual([true, false, false, true]);
    expect(memory.canLoad(64, 8)).toBe(true);
  });

  it('limits written pages, not mapped or read ones, and recycles unmapped pages as zeros', () => {
    const { memory, load, store } = create(256 * PAGE);
    memory.map(0, 2 ** 31, Permission.All);
    for (let page = 0; page < 1000; page++) load(page * PAGE, 1);
    for (let page = 0; page < 256; page++) store(page * PAGE + 8, 1, 1n);
    expect(() => store(256 * PAGE, 1, 1n)).toThrow(TagbusError);
    expect(() => store(256 * PAGE, 1, 1n)).toThrow(/more than 1 MiB.*0x100000/);
    memory.unmap(PAGE, PAGE);
    expect(memory.canLoad(PAGE, 1)).toBe(false);
    store(256 * PAGE, 1, 1n);
    memory.map(PAGE, PAGE, Permission.All);
    expect([load(256 * PAGE + 8, 1), load(PAGE + 8, 1), load(8, 1)]).toEqual([0n, 0n, 1n]);
  });
});

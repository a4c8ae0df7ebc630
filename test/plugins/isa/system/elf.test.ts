import { describe, expect, it } from 'vitest';
import { TagbusError } from '../../../../kernel/index.js';
import { loadExecutable } from '../../../../plugins/isa/riscv/system/elf.js';
import { fuzz } from '../../../support/fuzz.js';
import { start } from './harness.js';

const TEXT = { type: 1, flags: 5, offset: 0, address: 0x10000, fileBytes: 0x210, memoryBytes: 0x210 };
const DATA = { type: 1, flags: 6, offset: 0x208, address: 0x20000, fileBytes: 8, memoryBytes: 0x100 };
const NAMES = '\0main\0$x\0$xrv32i2p1\0crt.c\0missing\0.tohost\0';
/** Name, value, info and section. A global `main` follows a local one. */
// prettier-ignore
const SYMBOLS = [
  ['main', 0x10204, 0x02, 1], ['$x', 0x10200, 0, 1], ['$xrv32i2p1', 0x10200, 0, 1], ['crt.c', 0, 4, 0xfff1],
  ['missing', 0, 0x20, 0], ['main', 0x10200, 0x12, 1],
];

/** An executable laid out as the System V ABI describes. */
function elf(xlen, { type = 2, machine = 243, entry = 0x10200, segments = [TEXT, DATA], lastSection = '' } = {}) {
  const file = Buffer.alloc(0x400 + 3 * (xlen === 32 ? 40 : 64));
  const word = xlen / 8;
  let at = 0;
  const put = (width, ...values) => {
    for (const value of values) {
      at = width === 8 ? file.writeBigUInt64LE(BigInt(value), at) : file.writeUIntLE(value, at, width);
    }
  };
  put(1, 0x7f, 0x45, 0x4c, 0x46, xlen / 32, 1, 1);
  at = 16;
  put(2, type, machine, 1, 0);
  put(word, entry, 64, 0x400);
  put(2, 0, 0, 64, xlen === 32 ? 32 : 56, segments.length, xlen === 32 ? 40 : 64, 3, 1);
  at = 64;
  for (const { type, flags, offset, address, loadAddress = address, fileBytes, memoryBytes } of segments) {
    put(4, type, ...(xlen === 64 ? [flags] : []));
    put(word, offset, address, loadAddress, fileBytes, memoryBytes, ...(xlen === 32 ? [flags] : []), 16);
  }
  file.write('contents', 0x208);
  file.writeUInt32LE(1, 0x220);
  file.write(NAMES, 0x280);
  at = 0x300;
  for (const [name, value, info, section] of SYMBOLS) {
    put(4, NAMES.indexOf(`${name}\0`), ...(xlen === 32 ? [value, 0] : []));
    put(2, info, section);
    if (xlen === 64) put(8, value, 0);
  }
  const symbolBytes = at - 0x300;
  at = 0x400;
  // prettier-ignore
  for (const [name, type, address, offset, size] of [
    ['', 2, 0, 0x300, symbolBytes], ['', 3, 0, 0x280, NAMES.length], [lastSection, 1, 0x20040, 0, 8],
  ]) {
    put(4, NAMES.indexOf(name), type);
    put(word, 0, address, offset, size);
    put(4, 1, 0);
    put(word, 0, 0);
  }
  return file;
}

describe.each([32, 64])('ELF%i', (xlen) => {
  const load = (options) => loadExecutable(elf(xlen, options), 'a.out');

  it('gives the segments, entry and program headers', () => {
    const program = load();
    expect(program).toMatchObject({ origin: 'elf', xlen, entry: 0x10200 });
    expect(program.programHeaders).toMatchObject({ address: 0x10040, count: 2 });
    expect(program.segments).toMatchObject([
      { address: 0x10000, sizeBytes: 0x210, writable: false, executable: true },
      { address: 0x20000, sizeBytes: 0x100, writable: true, executable: false },
    ]);
    expect(Buffer.from(program.segments[1].bytes).toString()).toBe('contents');
  });

  it('keeps only the symbols that name an address, and prefers a global one', () => {
    expect([...load().symbols]).toEqual([['main', 0x10200]]);
  });

  it('finds tohost by its section when it has no symbol', () => {
    expect(load({ lastSection: '.tohost' }).symbols.get('tohost')).toBe(0x20040);
  });

  it('puts data at its load address as well as its run address', () => {
    const guest = start(load({ segments: [TEXT, { ...DATA, loadAddress: 0x10210 }] }));
    expect([guest.text(0x10210), guest.text(0x20000)]).toEqual(['contents', 'contents']);
  });

  it('moves a position-independent executable and its symbols together', () => {
    const { entry, symbols, segments } = load({ type: 3 });
    expect(entry).toBeGreaterThan(0x10200);
    expect([symbols.get('main'), segments[0].address]).toEqual([entry, entry - 0x200]);
  });

  it.each([
    [{ machine: 62 }, /built for x86-64, not RISC-V. Compile/],
    [{ type: 1 }, /object file. Link/],
    [{ type: 4 }, /core dump/],
    [{ type: 3, entry: 0 }, /shared library/],
    [{ segments: [{ ...DATA, type: 3 }, TEXT] }, /dynamically linked. Link it with -static/],
    [{ segments: [TEXT, { ...DATA, type: 2, offset: 0x220 }] }, /dynamically linked/],
    [{ segments: [] }, /nothing to load/],
    [{ entry: 0x500 }, /starts at 0x500/],
    [{ segments: [TEXT, { ...DATA, address: 0xfffff000 }] }, /fit in 32 bits. Link it lower/],
    [{ segments: [TEXT, { ...DATA, memoryBytes: 4 }] }, /larger in the file than in memory/],
    [{ segments: [TEXT, { ...DATA, offset: 0x10000 }] }, /truncated/],
  ])('refuses %j', (options, message) => {
    expect(() => load(options)).toThrow(message);
  });

  it('refuses a big-endian file', () => {
    const file = elf(xlen, { machine: 243 << 8 });
    file[5] = 2;
    expect(() => loadExecutable(file, 'a.out')).toThrow('a.out is big-endian');
  });

  it('refuses the file cut short at any length', () => {
    const file = elf(xlen);
    for (let length = 0; length < file.length; length += 3) {
      expect(() => loadExecutable(file.subarray(0, length), 'a.out')).toThrow(length < 4 ? /not an ELF/ : /truncated/);
    }
  });

  it('either starts a file with a damaged byte, or explains why not', () => {
    const outcomes = new Set();
    const ranges = [...Array(176).keys(), ...[...Array(80).keys()].map((index) => 0x400 + index)];
    for (const index of ranges) {
      const file = elf(xlen);
      file[index] ^= index % 2 ? 0xff : 0x80;
      try {
        start(loadExecutable(file, 'a.out'));
        outcomes.add('started');
      } catch (error) {
        outcomes.add(error instanceof TagbusError ? 'explained' : error);
      }
    }
    expect(outcomes).toEqual(new Set(['started', 'explained']));
  });

  it('either runs a file with random damage, or explains why not', () => {
    fuzz([elf(xlen), elf(xlen, { type: 3, lastSection: '.tohost' })], 120, (file) =>
      start(loadExecutable(file, 'a.out')).hart.run(50),
    );
  });
});

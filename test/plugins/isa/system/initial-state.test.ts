import { describe, expect, it } from 'vitest';
import { ABI_NAMES } from '../../../../plugins/isa/riscv/encoding/names.js';
import { assemble, DATA, executable, run, segment, start, TEXT } from './harness.js';

const access = ({ hart }, address) =>
  (hart.memory.canLoad(address | 0, 1) ? 'r' : '') + (hart.memory.canStore(address | 0, 1) ? 'w' : '');
const setRegisters = (guest) => ABI_NAMES.filter((name) => guest.register(name) !== 0);
const registers = (values) => ({ registers: new Map(Object.entries(values)) });

describe.each([32, 64])('a Linux program on RV%i', (xlen) => {
  it('finds its arguments, no environment and the auxiliary vector on an aligned stack', () => {
    const guest = start(executable(xlen), { arguments: ['é', ''] });
    const [argc, name, first, second, ...rest] = guest.words(guest.register('sp'), 36);
    expect([guest.register('sp') % 16, argc, guest.text(name), guest.text(second)]).toEqual([0, 3, 'guest', '']);
    expect(guest.bytes(first, 3).toString()).toBe('é\0');
    expect([...rest.slice(0, 2), ...rest.slice(-2)]).toEqual([0, 0, 0, 0]);
    const auxiliary = Object.fromEntries(rest.flatMap((key, index) => (index % 2 ? [] : [[key, rest[index + 1]]])));
    expect(auxiliary).toMatchObject({ 3: TEXT, 4: 56, 5: 2, 6: 4096, 9: TEXT, 16: 0x112d });
    expect(new Set(guest.bytes(auxiliary[25], 16)).size).toBeGreaterThan(8);
    expect(setRegisters(guest)).toEqual(['sp']);
  });

  it('can reach only its segments and 8 MiB of stack', () => {
    const guest = start(executable(xlen));
    const places = [0, TEXT, DATA, DATA + 0x2000, 0x7f7fefff, 0x7f7ff000, 0x7fffefff, 0x7ffff000];
    expect(places.map((address) => access(guest, address))).toEqual(['', 'r', 'rw', '', '', 'rw', 'rw', '']);
  });
});

describe('an ELF image', () => {
  it('may write and execute a page that text and data share', () => {
    const segments = [segment(TEXT, [0x100073], 0x1010, 'x'), segment(TEXT + 0x1010, [0x100073], 4, 'w')];
    const guest = run(executable(32, { segments, entry: TEXT + 0x1010 }));
    expect([access(guest, TEXT), access(guest, TEXT + 0x1000), guest.hart.exit.reason]).toEqual(['r', 'rw', 'ebreak']);
  });

  it('has RAM around it when it is for bare metal', () => {
    const guest = start(executable(64, { entry: 1 << 31, segments: [segment(1 << 31, [0x73], 4, 'x')] }));
    expect([0, 0x80000000, 0x8fffffff].map((address) => access(guest, address))).toEqual(['', 'rw', 'rw']);
  });

  it('gets a stack below a segment that takes the usual place, or an error if there is no room', () => {
    const around = (address, sizeBytes) => executable(32, { segments: [segment(address, [], sizeBytes, 'w')] });
    expect(start(around(0x7fff0000, 0x1000)).register('sp')).toBeLessThan(0x7fff0000);
    expect(() => start(around(0x10000, 0x7ff00000))).toThrow(/no room for a stack/);
  });
});

describe('assembly', () => {
  it('has all of the lower 2 GiB as RAM, but for the first 32 bytes', () => {
    const guest = start(assemble('nop'));
    expect([31, 32, 0x7fffffff, 0x80000000].map((address) => access(guest, address))).toEqual(['', 'rw', 'rw', '']);
  });

  it('cannot execute its data', () => {
    expect(run('la t0, word\n jr t0\n .data\n word: .word 0x100073').hart.exit).toMatchObject({ code: 139 });
  });

  it('starts with sp and gp alone', () => {
    expect(setRegisters(start(assemble('_start: nop\n main: nop')))).toEqual(['sp', 'gp']);
  });

  it('starts at __start only for want of _start and main', () => {
    expect(['', 'main:', '_start:'].map((label) => assemble(`nop\n__start: nop\n${label} nop`).entry - TEXT)).toEqual([
      4, 8, 8,
    ]);
  });

  it.each(['ADD R1,R2,R3', 'main: LW R4,0(R2)'])(
    'starts the listing %j with zeros, and memory from address 0',
    (source) => {
      const guest = start(assemble(source));
      expect([setRegisters(guest), access(guest, 0)]).toEqual([[], 'rw']);
    },
  );

  it.each(['ADD R1,R2,R3\nSW R1,0(SP)', 'LW R1,0(gp)', 'r1: j r1'])('does not take %j for a listing', (source) => {
    const guest = start(assemble(source));
    expect([setRegisters(guest), access(guest, 0)]).toEqual([['sp', 'gp'], '']);
  });

  it('lets the main of a listing return', () => {
    expect(run('main: ADDI R10,R0,#3\nJR R1').hart.exit).toEqual({ reason: 'exit', code: 3 });
  });

  it('calls main with argc and argv, and exits with what it returns', () => {
    const source = 'main: lw t0, 4(a1)\n lbu t0, 0(t0)\n add a0, a0, t0\n ret';
    expect(run(source, { arguments: ['A'] }).hart.exit).toEqual({ reason: 'exit', code: 65 + 2 });
  });

  it('points tp at a copy of its thread-local data', () => {
    const guest = start(assemble('nop\n .section .tdata,"awT",@progbits\n .word 5, 6'));
    expect(guest.words(guest.register('tp'), 2)).toEqual([5, 6]);
  });
});

describe('initial values', () => {
  const program = assemble('nop\n .data\n table: .word 1, 2');
  const table = program.symbols.get('table');

  it('set registers by either name', () => {
    const values = { x2: { integer: 1024n }, t0: { integer: 0xffffffffn }, a0: { symbol: 'table' } };
    const guest = start(program, registers({ ...values, f4: { integer: 4n }, fa0: { float: 0.5 } }));
    expect(['sp', 't0', 'a0'].map(guest.register)).toEqual([1024, -1, table]);
    expect(['f4', 'f10'].map(guest.double)).toEqual([4, 0.5]);
  });

  it('set memory in words, double words and doubles, and lift the null guard if they need to', () => {
    // prettier-ignore
    const memory = new Map([
      ['table', { integer: -7n }], [0, { integer: 0x500000006n }], [8, { float: 2 }], [16, { symbol: 'table' }],
    ]);
    const guest = start(program, { memory });
    expect(guest.words(table, 2)).toEqual([-7, 2]);
    expect(guest.words(0, 5)).toEqual([6, 5, 0, 0x40000000, table]);
  });

  it.each([
    [registers({ x0: { integer: 1n } }), /x0: it is always zero/],
    [registers({ spp: { integer: 1n } }), /no such register. Did you mean sp\?/],
    [registers({ x1: { float: 1.5 } }), /x1: it holds an integer/],
    [registers({ x1: { integer: 1n << 32n } }), /does not fit in 32 bits/],
    [registers({ f1: { symbol: 'table' } }), /table is an address/],
    [registers({ x1: { symbol: 'tabel' } }), /Did you mean table\?/],
    [{ memory: new Map([['tble', { integer: 1n }]]) }, /Did you mean table\?/],
    [{ memory: new Map([[2 ** 32 + 64, { integer: 1n }]]) }, /fits in 32 bits/],
    [{ memory: new Map([[0x90000000, { integer: 1n }]]) }, /0x90000000: test.s has none there/],
  ])('are refused with a reason (%#)', (options, message) => {
    expect(() => start(program, options)).toThrow(message);
  });
});

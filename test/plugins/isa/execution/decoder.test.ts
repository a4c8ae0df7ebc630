import { describe, expect, it } from 'vitest';
import { Random } from '../../../../kernel/index.js';
import { BranchKind, Route } from '../../../../plugins/contracts/index.js';
import { Permission, RETURN_FROM_MAIN } from '../../../../plugins/isa/riscv/execution/environment.js';
import { finish, registers, SCRATCH, start, wordBytes } from './harness.js';

const ADDI_A0_1 = 0x00150513;
const ADDI_A0_16 = 0x01050513;
const RETURN = 0x00008067;

function decodeFirst(source, xlen) {
  const hart = start(source, { xlen });
  return hart.decode(hart.pc);
}

describe('the decoder', () => {
  it.each([
    ['add x1, x2, x3', { route: Route.Compute, destination: 1, source1: 2, source2: 3, source3: 0, lengthBytes: 4 }],
    ['fmadd.d f0, f1, f2, f3', { route: Route.Compute, destination: 32, source1: 33, source2: 34, source3: 35 }],
    ['lhu x5, 2(x6)', { route: Route.Load, destination: 5, source1: 6, source2: 0, accessBytes: 2 }],
    ['fsd f4, 8(x6)', { route: Route.Store, destination: 0, source1: 6, source2: 36, accessBytes: 8 }],
    ['amoadd.w x1, x2, (x3)', { route: Route.Serial, destination: 1, source1: 3, source2: 2, accessBytes: 4 }],
    ['csrrwi x1, frm, 3', { route: Route.Serial, destination: 1, source1: 0 }],
    ['c.mv x8, x9', { route: Route.Compute, destination: 8, source1: 0, source2: 9, lengthBytes: 2 }],
  ])('describes %s', (source, expected) => {
    expect(decodeFirst(source)).toMatchObject(expected);
  });

  it.each([
    ['here: jal x0, here', BranchKind.Direct, false],
    ['here: jal x1, here', BranchKind.Direct, true],
    ['here: jal x5, here', BranchKind.Direct, true],
    ['here: jal x6, here', BranchKind.Direct, false],
    ['here: beq x1, x5, here', BranchKind.Conditional, false],
    ['jalr x0, 0(x6)', BranchKind.Indirect, false],
    ['jalr x0, 0(x1)', BranchKind.Return, false],
    ['jalr x6, 0(x5)', BranchKind.Return, false],
    ['jalr x1, 0(x6)', BranchKind.Indirect, true],
    ['jalr x1, 0(x5)', BranchKind.Return, true],
    ['jalr x1, 0(x1)', BranchKind.Indirect, true],
    ['c.jalr x6', BranchKind.Indirect, true],
  ])('gives %s its return stack hint', (source, branchKind, isCall) => {
    expect(decodeFirst(source)).toMatchObject({ route: Route.Control, branchKind, isCall });
  });

  it.each([32, 64])('extends addresses above 2^31 as RV%i does', (xlen) => {
    const prepare = ({ memory }) => {
      memory.map(1 << 31, 4096, Permission.All);
      // auipc a0, 0x80000; jalr a1, 0(ra)
      memory.writeBytes(1 << 31, wordBytes(0x80000517, 0x000085e7));
    };
    const hart = finish('li t0, 0x80000000\n jalr t0', { xlen, prepare });
    expect([hart.register(10), hart.register(11)]).toEqual([0n, BigInt.asIntN(xlen, 0x80000008n)]);
  });

  it('ends at the end of the text, or on return from main, and retires nothing for it', () => {
    const ended = finish('nop');
    expect([ended.exit, ended.retired, ended.decode(ended.pc).route]).toEqual([
      { reason: 'end', code: 0 },
      1,
      Route.End,
    ]);
    const returned = finish('li a0, -2\n ret\n nop', {
      prepare: (guest) => guest.setRegister(1, BigInt(RETURN_FROM_MAIN)),
    });
    expect([returned.exit, returned.retired]).toEqual([{ reason: 'exit', code: 254 }, 2]);
  });

  it('makes a floating-point instruction serial exactly while it is illegal', () => {
    const hart = start(
      `
      fsrmi 5
      csrw mstatus, zero
      csrw mstatus, t0
      fsrmi 4
    dynamic: fadd.d f0, f0, f0
    fixed:   fadd.d f0, f0, f0, rtz
    load:    fld f0, 0(a0)`,
      { prepare: (guest) => guest.setRegister(5, 0x2000n) },
    );
    const serial = () =>
      ['dynamic', 'fixed', 'load'].filter((name) => hart.decode(hart.program.symbols.get(name)).route === Route.Serial);
    expect(serial()).toEqual([]);
    for (const expected of [['dynamic'], ['dynamic', 'fixed', 'load'], ['dynamic'], []]) {
      hart.step();
      expect(serial()).toEqual(expected);
    }
  });

  it('sees rewritten code after fence.i', () => {
    const hart = finish(`li s0, ${SCRATCH}\n jalr s0\n li t0, ${ADDI_A0_16}\n sw t0, 0(s0)\n fence.i\n jalr s0`, {
      prepare: ({ memory }) => memory.writeBytes(SCRATCH, wordBytes(ADDI_A0_1, RETURN)),
    });
    expect(registers(hart, 'a0')).toEqual([17n]);
  });

  it.each([
    ['by falling through', 'nop'],
    ['by a branch', 'beqz zero, patched\n nop'],
  ])('sees a rewritten instruction that it reaches %s', (_, approach) => {
    const hart = finish(`
      li s1, 2
      li t0, ${ADDI_A0_16}
    again:
      ${approach}
    patched:
      addi a0, a0, 1
      sw t0, patched, t1
      fence.i
      addi s1, s1, -1
      bnez s1, again`);
    expect(registers(hart, 'a0')).toEqual([17n]);
  });

  it('sees an unmapped page once told to forget', () => {
    const hart = start('nop', { prepare: ({ memory }) => memory.writeBytes(SCRATCH, wordBytes(ADDI_A0_1)) });
    expect(hart.decode(SCRATCH).route).toBe(Route.Compute);
    hart.memory.unmap(SCRATCH, 4096);
    hart.forgetInstructions();
    expect(hart.decode(SCRATCH).route).toBe(Route.Serial);
  });

  it('keeps no failure from a look at a page before it was mapped or written', () => {
    const hart = start('nop');
    const page = SCRATCH + 0x8000;
    expect(hart.disassemble(hart.decode(page))).toBe('(not executable)');
    hart.memory.map(page, 4096, Permission.All);
    expect(hart.disassemble(hart.decode(page))).not.toBe('(not executable)');
    expect(hart.decode(page).route).toBe(Route.Serial);
    hart.memory.writeBytes(page, wordBytes(ADDI_A0_1));
    expect(hart.decode(page).route).toBe(Route.Compute);
  });

  it.each([32, 64])('decodes any RV%i bytes at any address without effect', (xlen) => {
    const random = new Random(xlen);
    const noise = wordBytes(...Array.from({ length: 1024 }, () => random.bits()));
    const hart = start('li a0, 5', { xlen, prepare: ({ memory }) => memory.writeBytes(SCRATCH, noise) });
    const addresses = Array.from({ length: 2050 }, (_, index) => [SCRATCH + 2 * index, random.bits()]).flat();
    expect(addresses.map((pc) => hart.decode(pc).pc)).toEqual(addresses);
    hart.run(Infinity);
    expect([hart.exit.reason, hart.retired, hart.register(10)]).toEqual(['end', 1, 5n]);
  });
});

import { describe, expect, it } from 'vitest';
import { Random } from '../../../../kernel/index.js';
import { finish, registers, SCRATCH, start } from './harness.js';

/** The specification's definitions, on integers of unlimited size. `u` reads a register as unsigned. */
const DEFINITIONS = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  slt: (a, b) => BigInt(a < b),
  sltu: (a, b, u) => BigInt(u(a) < u(b)),
  sll: (a, b, _, xlen) => a << (b & (xlen - 1n)),
  srl: (a, b, u, xlen) => u(a) >> (b & (xlen - 1n)),
  sra: (a, b, _, xlen) => a >> (b & (xlen - 1n)),
  mul: (a, b) => a * b,
  mulh: (a, b, _, xlen) => (a * b) >> xlen,
  mulhsu: (a, b, u, xlen) => (a * u(b)) >> xlen,
  mulhu: (a, b, u, xlen) => (u(a) * u(b)) >> xlen,
  div: (a, b) => (b === 0n ? -1n : a / b),
  divu: (a, b, u) => (b === 0n ? -1n : u(a) / u(b)),
  rem: (a, b) => (b === 0n ? a : a % b),
  remu: (a, b, u) => (b === 0n ? a : u(a) % u(b)),
};

/** Powers of two and their neighbours, random values of every size, and dividends beside a multiple of the divisor. */
function operandPairs(xlen) {
  const random = new Random(xlen);
  const edges = [0n, 31n, 32n, 53n, 63n].flatMap((bit) => [-1n, 0n, 1n].map((step) => (1n << bit) + step));
  const signed = [...edges, ...edges.map((edge) => -edge)];
  const value = () => (BigInt(random.bits()) * 2n ** 32n + BigInt(random.bits() >>> 0)) >> BigInt(random.below(64));
  const pairs = signed.flatMap((a) => signed.map((b) => [a, b]));
  for (let count = 0; count < 1000; count++) {
    const [a, b] = [value(), value() || 1n];
    pairs.push([a, b], [a - (a % b) - BigInt(count & 1), b]);
  }
  return pairs.map((pair) => pair.map((operand) => BigInt.asIntN(xlen, operand)));
}

describe.each([32, 64])('the RV%i datapath', (xlen) => {
  const pairs = operandPairs(xlen);

  it.each(Object.keys(DEFINITIONS))('computes %s in any slots, even over a source', (mnemonic) => {
    const hart = start(`${mnemonic} x1, x2, x3`, { xlen });
    const instruction = hart.decode(hart.pc);
    const first = hart.values.allocate(3);
    const unsigned = (value) => BigInt.asUintN(xlen, value);
    const wrong = pairs.filter(([a, b], index) => {
      const result = first + (index % 3);
      hart.values.signed.set([a, b], first);
      hart.compute(instruction, first, first + 1, 0, result);
      return hart.values.signed[result] !== BigInt.asIntN(xlen, DEFINITIONS[mnemonic](a, b, unsigned, BigInt(xlen)));
    });
    expect(wrong).toEqual([]);
  });

  it('never writes x0, but keeps the flags of a result bound for it', () => {
    const source = `
      li a0, ${SCRATCH}
      sw a0, 0(a0)
      addi x0, a0, 1
      lw x0, 0(a0)
      amoswap.w x0, a0, (a0)
      csrr x0, misa
      flt.s x0, f0, f0
      jal x0, end
    end:`;
    const hart = start(source, { xlen });
    while (hart.tryStep()) expect(hart.register(0)).toBe(0n);
    // f0 is not boxed, so it reads as a NaN, and ordering a NaN is invalid.
    expect([hart.exit.reason, hart.floatFlags]).toEqual(['end', 16]);
  });

  it('extends each kind of load', () => {
    const loads = 'lb a1, 1(a0)\n lbu a2, 1(a0)\n lh a3, 1(a0)\n lhu a4, 1(a0)\n lw a5, 1(a0)\n flw f0, 1(a0)';
    const hart = finish(`li a0, ${SCRATCH}\n li t0, -0x7f80\n sw t0, 1(a0)\n ${loads}`, { xlen });
    expect([11, 12, 13, 14, 15, 32].map((register) => hart.register(register))).toEqual([
      -0x80n,
      0x80n,
      -0x7f80n,
      0x8080n,
      -0x7f80n,
      -0x7f80n,
    ]);
  });

  it('runs exactly the steps asked for, and counts past 2^31', () => {
    const hart = start('loop: addi a0, a0, 1\n fence\n addi a0, a0, 1\n j loop', { xlen });
    hart.retired = 2 ** 31 - 1;
    hart.run(1001);
    expect([hart.retired, ...registers(hart, 'a0')]).toEqual([2 ** 31 + 1000, 501n]);
  });
});

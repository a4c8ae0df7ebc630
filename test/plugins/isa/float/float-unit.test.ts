/** Every expected value here is reasoned from IEEE 754 and the RISC-V specification's F and D chapters. */
import { describe, expect, it } from 'vitest';
import { ValueFile } from '../../../../plugins/contracts/index.js';
import { FloatUnit } from '../../../../plugins/isa/riscv/float/index.js';
import { double as d, floatRows, hex, MODES, single as s } from './operands.js';

const [NX, UF, OF, DZ, NV] = [1, 2, 4, 8, 16];
const NAN_S = 0xffffffff_7fc00000n;
const NAN_D = 0x7ff80000_00000000n;
const SIGNALLING_S = 0xffffffff_7f800001n;
const SIGNALLING_D = 0x7ff00000_00000001n;
const PAYLOAD_D = 0xfff80000_12345678n;
const UNBOXED_ONE = 0x00000000_3f800000n;
const MAX = Number.MAX_VALUE;
const TINY = Number.MIN_VALUE;
const ULP = 2 ** -52;

const values = new ValueFile();
const unit = new FloatUnit(values);

/** `instruction` is a mnemonic and perhaps a mode. The result is tried in a slot of its own and over each source. */
function check(instruction, operands, expected, expectedFlags = 0) {
  const [mnemonic, mode = 'rne'] = instruction.split(' ');
  const { operation, isDouble } = floatRows(64).find((row) => row.mnemonic === mnemonic);
  for (const result of [0, 1, 2, 3]) {
    values.unsigned.set(operands, 1);
    const flags = unit.execute(operation, isDouble, MODES.indexOf(mode), 1, 2, 3, result);
    const wanted = [hex(BigInt.asUintN(64, expected)), expectedFlags];
    expect([hex(values.unsigned[result]), flags], `${instruction} ${operands.map(hex)}`).toEqual(wanted);
  }
}

/** `results` are in the order rne, rtz, rdn, rup, rmm. */
function checkModes(mnemonic, operands, results, flags) {
  MODES.forEach((mode, index) => check(`${mnemonic} ${mode}`, operands, results[index], flags));
}

describe('rounding', () => {
  it('settles a tie as each mode says', () => {
    checkModes('fadd.d', [d(1), d(ULP / 2)], [1, 1, 1, 1 + ULP, 1 + ULP].map(d), NX);
    checkModes('fsub.d', [d(-1), d(ULP / 2)], [-1, -1, -1 - ULP, -1, -1 - ULP].map(d), NX);
    checkModes(
      'fadd.s',
      [s(2 ** 24 + 2), s(1)],
      [4, 2, 2, 4, 4].map((n) => s(2 ** 24 + n)),
      NX,
    );
  });

  it('is inexact only when bits are lost, however far down', () => {
    check('fadd.d', [d(1), d(TINY)], d(1), NX);
    check('fadd.s', [s(1), s(2 ** -149)], s(1), NX);
    check('fmul.d', [d(1 + ULP), d(1 + ULP)], d(1 + 2 * ULP), NX);
    check('fmul.d', [d(2 ** 26 + 1), d(2 ** 26 - 1)], d(2 ** 52 - 1));
    check('fdiv.d', [d(1), d(3)], 0x3fd55555_55555555n, NX);
    check('fdiv.d rup', [d(1), d(3)], 0x3fd55555_55555556n, NX);
    check('fdiv.s', [s(21), s(7)], s(3));
    check('fsqrt.d', [d(2)], d(Math.SQRT2), NX);
    checkModes('fsqrt.d', [d(9 * TINY)], Array(5).fill(d(3 * 2 ** -537)), 0);
  });

  it('overflows to infinity, or to the largest number when rounding toward zero', () => {
    checkModes('fmul.d', [d(MAX), d(2)], [Infinity, MAX, MAX, Infinity, Infinity].map(d), OF | NX);
    checkModes('fmul.d', [d(MAX), d(-2)], [-Infinity, -MAX, -Infinity, -MAX, -Infinity].map(d), OF | NX);
    check('fadd.d', [d(MAX), d(2 ** 970)], d(Infinity), OF | NX);
    check('fadd.d rtz', [d(MAX), d(2 ** 970)], d(MAX), NX);
  });

  it('underflows only when a result is both tiny and inexact', () => {
    check('fmul.d', [d(2 * TINY), d(0.5)], d(TINY));
    checkModes('fmul.d', [d(TINY), d(0.5)], [0, 0, 0, TINY, TINY].map(d), UF | NX);
    check('fdiv.s', [s(-(2 ** -149)), s(4)], s(-0), UF | NX);
  });

  it('judges tininess after rounding', () => {
    // Both become the smallest normal single, but only the first would with an unbounded exponent.
    check('fcvt.s.d', [d(2 ** -126 - 2 ** -151)], s(2 ** -126), NX);
    check('fcvt.s.d', [d(2 ** -126 - 2 ** -150)], s(2 ** -126), UF | NX);
  });
});

describe('zeros, infinities and NaNs', () => {
  it('makes a sum that cancels negative only when rounding down', () => {
    checkModes('fsub.d', [d(5), d(5)], [0, 0, -0, 0, 0].map(d), 0);
    checkModes('fadd.s', [s(-0), s(-0)], Array(5).fill(s(-0)), 0);
    check('fsqrt.d', [d(-0)], d(-0));
  });

  it('divides by zero only when the dividend is finite and not zero', () => {
    check('fdiv.d', [d(1), d(-0)], d(-Infinity), DZ);
    check('fdiv.d', [d(Infinity), d(0)], d(Infinity));
    check('fdiv.s', [s(0), s(0)], NAN_S, NV);
  });

  it('gives the canonical NaN for an invalid operation', () => {
    check('fsub.d', [d(Infinity), d(Infinity)], NAN_D, NV);
    check('fmul.s', [s(0), s(Infinity)], NAN_S, NV);
    check('fdiv.d', [d(Infinity), d(-Infinity)], NAN_D, NV);
    check('fsqrt.d', [d(-TINY)], NAN_D, NV);
  });

  it('drops payloads, and signals only for a signalling NaN', () => {
    check('fadd.d', [PAYLOAD_D, d(1)], NAN_D);
    check('fadd.d', [PAYLOAD_D, SIGNALLING_D], NAN_D, NV);
    check('fcvt.d.s', [SIGNALLING_S], NAN_D, NV);
    check('fcvt.s.d', [PAYLOAD_D], NAN_S);
  });

  it('reads a badly boxed single as the canonical NaN, except in a move', () => {
    check('fadd.s', [s(1), UNBOXED_ONE], NAN_S);
    check('fmadd.s', [s(1), s(1), UNBOXED_ONE], NAN_S);
    check('fsgnjn.s', [UNBOXED_ONE, s(1)], NAN_S | 0x80000000n);
    check('fmin.s', [UNBOXED_ONE, s(2)], s(2));
    check('fclass.s', [UNBOXED_ONE], 1n << 9n);
    check('fmv.x.w', [0x12345678_80000001n], -0x7fffffffn);
    check('fmv.w.x', [0x12345678_7f800001n], SIGNALLING_S);
  });
});

describe('fused multiply-add', () => {
  it('negates the product and the addend as each mnemonic says', () => {
    for (const [name, result] of Object.entries({ fmadd: 7, fmsub: 5, fnmsub: -5, fnmadd: -7 })) {
      check(`${name}.d`, [2, 3, 1].map(d), d(result));
      check(`${name}.s rup`, [2, 3, 1].map(s), s(result));
    }
    check('fnmadd.d', [2, 3, -6].map(d), d(0));
    check('fnmadd.d', [0, 3, 0].map(d), d(-0));
  });

  it('neither rounds nor overflows the product', () => {
    check('fmsub.d', [1 + ULP, 1 - ULP, 1].map(d), d(-ULP * ULP));
    check('fmsub.d', [MAX, 2, MAX].map(d), d(MAX));
  });

  it('lets a distant addend break a tie in the product', () => {
    // 3 × (2^52 + 1) and 4097² = 2^24 + 8193 are odd, and one bit too long for their formats.
    check('fmadd.d', [3, 2 ** 52 + 1, 0].map(d), d(3 * 2 ** 52 + 4), NX);
    check('fmadd.d', [3, 2 ** 52 + 1, -(2 ** -200)].map(d), d(3 * 2 ** 52 + 2), NX);
    check('fmadd.s', [4097, 4097, 0].map(s), s(2 ** 24 + 8192), NX);
    check('fmadd.s', [4097, 4097, 2 ** -100].map(s), s(2 ** 24 + 8194), NX);
  });

  it('finds infinity times zero invalid even when the addend is a quiet NaN', () => {
    check('fmadd.d', [d(Infinity), d(0), NAN_D], NAN_D, NV);
  });
});

describe('conversion', () => {
  it('rounds to an integer in each mode', () => {
    checkModes('fcvt.w.d', [d(2.5)], [2n, 2n, 2n, 3n, 3n], NX);
    checkModes('fcvt.l.s', [s(-3.5)], [-4n, -3n, -4n, -3n, -4n], NX);
    check('fcvt.w.d rmm', [d(0.5 - ULP / 4)], 0n, NX);
  });

  it('saturates out of range, raising invalid alone', () => {
    check('fcvt.w.d', [d(2 ** 31 - 0.5)], 0x7fffffffn, NV);
    check('fcvt.w.d rtz', [d(2 ** 31 - 0.5)], 0x7fffffffn, NX);
    check('fcvt.w.d', [PAYLOAD_D], 0x7fffffffn, NV);
    check('fcvt.l.d', [d(-(2 ** 63))], -(2n ** 63n));
    check('fcvt.l.d', [d(2 ** 63)], 2n ** 63n - 1n, NV);
    check('fcvt.lu.s', [s(-Infinity)], 0n, NV);
    check('fcvt.wu.d rtz', [d(-0.9)], 0n, NX);
    check('fcvt.wu.d', [d(-0.9)], 0n, NV);
  });

  it('sign-extends an unsigned word, and reads only the low word of one', () => {
    check('fcvt.wu.d', [d(2 ** 32 - 2)], -2n);
    check('fcvt.d.wu', [-1n], d(2 ** 32 - 1));
    check('fcvt.d.w', [0x1_ffffffffn], d(-1));
  });

  it('rounds a long integer once', () => {
    // By way of a double, the last bit would be lost and the rest would tie downward.
    check('fcvt.s.l', [2n ** 60n + 2n ** 36n + 1n], s(2 ** 60 + 2 ** 37), NX);
    check('fcvt.d.lu', [-1n], d(2 ** 64), NX);
    check('fcvt.d.lu rtz', [-1n], d(2 ** 64 - 2048), NX);
  });
});

describe('the operations that never round', () => {
  it('compares zeros as equal, and signals on a quiet NaN only when asked for an order', () => {
    check('feq.d', [d(0), d(-0)], 1n);
    check('flt.s', [s(-0), s(0)], 0n);
    check('flt.s', [s(-2), s(-1)], 1n);
    check('fle.d', [d(1), d(1)], 1n);
    check('feq.d', [NAN_D, NAN_D], 0n);
    check('feq.s', [s(1), SIGNALLING_S], 0n, NV);
    check('fle.d', [d(1), NAN_D], 0n, NV);
  });

  it('orders zeros and prefers numbers to NaNs in minimum and maximum', () => {
    check('fmin.d', [d(0), d(-0)], d(-0));
    check('fmax.s', [s(-0), s(0)], s(0));
    check('fmax.d', [SIGNALLING_D, d(-1)], d(-1), NV);
    check('fmin.d', [PAYLOAD_D, PAYLOAD_D], NAN_D);
  });

  it('keeps payloads through sign injection and moves', () => {
    check('fsgnj.d', [SIGNALLING_D, d(-1)], SIGNALLING_D | (1n << 63n));
    check('fsgnjx.s', [s(-2), s(-1)], s(2));
    check('fmv.x.d', [SIGNALLING_D], SIGNALLING_D);
    check('fmv.d.x', [PAYLOAD_D], PAYLOAD_D);
  });

  it('classifies the ten kinds of value', () => {
    const kinds = (tiny) => [-Infinity, -1, -tiny, -0, 0, tiny, 1, Infinity];
    [...kinds(TINY).map(d), SIGNALLING_D, PAYLOAD_D].forEach((x, bit) => check('fclass.d', [x], 1n << BigInt(bit)));
    [...kinds(2 ** -149).map(s), SIGNALLING_S, NAN_S].forEach((x, bit) => check('fclass.s', [x], 1n << BigInt(bit)));
  });
});

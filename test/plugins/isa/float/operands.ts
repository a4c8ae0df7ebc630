/** The table's floating-point computations, and operands chosen to be hard for each, as 64-bit register contents. */
import { instructionTable } from '../../../../plugins/isa/riscv/encoding/instruction-table.js';
import { Operation } from '../../../../plugins/isa/riscv/encoding/operation.js';

export const MODES = ['rne', 'rtz', 'rdn', 'rup', 'rmm'];

export function floatRows(xlen) {
  return instructionTable(xlen).filter(
    ({ operation }) => operation >= Operation.FloatAdd && operation <= Operation.FloatMoveFromInteger,
  );
}

export const takesRounding = (row) => row.syntax.includes('rounding');
export const hex = (bits) => `0x${bits.toString(16).padStart(16, '0')}`;

const view = new DataView(new ArrayBuffer(8));

export function double(number) {
  view.setFloat64(0, number);
  return view.getBigUint64(0);
}

export function single(number) {
  view.setInt32(0, -1);
  view.setFloat32(4, number);
  return view.getBigUint64(0);
}

function numberIn(bits, format) {
  view.setBigUint64(0, bits);
  return format === DOUBLES ? view.getFloat64(0) : view.getFloat32(4);
}

/** `landmarks` are exponents at which something changes: a format's, an integer's or the fast path's limits. */
const SINGLES = {
  encode: single,
  precision: 24,
  bias: 127,
  signBit: 1n << 31n,
  landmarks: [-149, -126, -102, -75, -63, -24, -1, 23, 31, 32, 63, 64, 103, 127],
};
const DOUBLES = {
  encode: double,
  precision: 53,
  bias: 1023,
  signBit: 1n << 63n,
  landmarks: [-1074, -1022, -969, -960, -537, -511, -480, -149, -126, -53, -1, 31, 32, 52, 63, 64, 127, 512, 996, 1023],
};

/** Undefined for an integer source. */
function sourceFormat({ syntax, isDouble, operation }) {
  if (!syntax.includes('fs1')) return undefined;
  return isDouble !== (operation === Operation.FloatFromOtherFormat) ? DOUBLES : SINGLES;
}

const sourceCount = (row) => row.syntax.match(/s\d/g).length;
const around = (bits) => [-1n, 0n, 1n].map((step) => BigInt.asUintN(64, bits + step));

/** Each instruction's edge operands, in every combination. Fewer sources leave room for more edges. */
export function edgeCases(row) {
  const format = sourceFormat(row);
  if (format === undefined) return integerEdges().map((integer) => [integer, 0n, 0n]);
  const count = sourceCount(row);
  const edges = floatEdges(format, count);
  const [seconds, thirds] = [2, 3].map((source) => (source <= count ? edges : [0n]));
  return edges.flatMap((x) => seconds.flatMap((y) => thirds.map((z) => [x, y, z])));
}

function floatEdges({ encode, precision, bias, signBit, landmarks }, count) {
  const [zero, infinity, one, smallestNormal] = [0, Infinity, 1, 2 ** (1 - bias)].map(encode);
  const quietNaN = infinity | (1n << BigInt(precision - 2));
  const edges = [zero, zero + 1n, smallestNormal, ...around(one), ...around(infinity), quietNaN + 5n];
  if (count <= 2) {
    edges.push(smallestNormal - 1n, smallestNormal + 1n, quietNaN - 1n, quietNaN, ...around(encode(2 ** -precision)));
    edges.push(...[0.5, 1.5, 2, 2.5, 3, 0.1, 2 ** bias, 2 ** (bias - precision)].map(encode));
  }
  if (count === 1) {
    const powers = landmarks.map((exponent) => 2 ** exponent);
    const integerTies = [2 ** 31 - 0.5, 2 ** 31 + 0.5, 2 ** 32 - 0.5, 2 ** 52 - 0.5];
    const singleTies = [2 ** -150, 2 ** -126 - 2 ** -150, 2 ** -126 - 2 ** -151, 1 + 2 ** -24, 2 ** 128 - 2 ** 103];
    edges.push(...[...powers, ...integerTies, ...singleTies].map(encode).flatMap(around));
  }
  const badlyBoxed = encode === single ? [one ^ (1n << 32n), (infinity + 1n + signBit) & 0xffffffffn] : [];
  return [...edges, ...edges.map((bits) => bits ^ signBit), ...badlyBoxed];
}

/** Powers of two, and the ties just above them in each format. */
function integerEdges() {
  const powers = Array.from({ length: 65 }, (_, exponent) => 1n << BigInt(exponent));
  return powers
    .flatMap((power) => [
      power,
      ...[24n, 53n].flatMap((bits) => [1n, 3n].map((odd) => power + ((odd * power) >> bits))),
    ])
    .flatMap((integer) => [...around(integer), ...around(-integer)]);
}

/** Uniform bits almost never tie, cancel or come out exact, so these operands are built to. */
export function randomCases(row, count, random) {
  const format = sourceFormat(row);
  return Array.from({ length: count }, () => {
    if (format !== undefined) return relatedFloats(row.operation, format, random);
    const magnitude = pattern(64, random) >> BigInt(random.below(2) * random.below(64));
    return [BigInt.asUintN(64, random.below(2) ? magnitude : -magnitude), 0n, 0n];
  });
}

/** Random bits: all of them, a few at the top, or long runs of ones and zeros. */
function pattern(width, random) {
  const run = () => (1n << BigInt(random.below(width + 1))) - 1n;
  const noise = BigInt.asUintN(width, (BigInt(random.bits()) << 32n) | BigInt(random.bits() >>> 0));
  const style = random.below(4);
  if (style === 0) return noise;
  if (style === 1) return noise & ~run();
  return style === 2 ? run() ^ run() ^ run() : BigInt.asUintN(width, run() + 1n) | BigInt(random.below(2));
}

function relatedFloats(operation, format, random) {
  const { encode, precision, bias, landmarks } = format;
  const within = (reach) => random.below(2 * reach + 1) - reach;
  const anyExponent = () => {
    const style = random.below(4);
    if (style === 0) return within(bias);
    return style === 1 ? landmarks[random.below(landmarks.length)] + within(2) : within(30);
  };
  const draw = (exponent) => {
    const significand = 1 + Number(pattern(precision - 1, random)) / 2 ** (precision - 1);
    const magnitude = random.below(40) === 0 ? 0 : significand * 2 ** Math.min(exponent, bias);
    return numberIn(encode(random.below(2) ? magnitude : -magnitude), format);
  };
  const nudged = (number) => BigInt.asUintN(64, encode(number) + BigInt(random.below(2) * within(2)));
  /** A number that cancels `other`, overlaps it, or lies about its last bit or twice as far down. */
  const addendFor = (other) => {
    if (random.below(4) === 0) return nudged(random.below(2) ? other : -other);
    const exponent = other === 0 ? anyExponent() : Math.floor(Math.log2(Math.abs(other)));
    const distance = random.below(2) ? within(3 * precision) : precision * within(2) + within(2);
    return encode(draw(exponent + distance));
  };

  const x = draw(anyExponent());
  const target = draw(anyExponent());
  // Half the time, work back from the result, so that it too falls on ties and limits.
  const backward = random.below(2) === 0;
  switch (operation) {
    case Operation.FloatDivide:
      return [backward ? nudged(target * x) : encode(target), encode(x), 0n];
    case Operation.FloatSquareRoot:
      return [backward ? nudged(x * x) : encode(Math.abs(x)), 0n, 0n];
    case Operation.FloatMultiply:
    case Operation.FloatMultiplyAdd:
    case Operation.FloatMultiplySubtract:
    case Operation.FloatNegatedMultiplySubtract:
    case Operation.FloatNegatedMultiplyAdd: {
      const y = backward ? nudged(target / x) : encode(target);
      return [encode(x), y, addendFor(x * numberIn(y, format))];
    }
    default:
      return [encode(x), addendFor(x), 0n];
  }
}

/**
 * JavaScript's operators. Whole numbers stay in integer registers, which is exact for as long as they are below 2^53 and
 * the sign of a zero does not matter. Their ranges are tracked, and code that might break either rule is checked or refused.
 */

import { NOTHING, type Interval } from '../wasm/code.js';
import { Opcode, WasmType } from '../wasm/opcodes.js';
import { refuse } from '../refusal.js';
import type { BinaryOperator, BitOperator, Comparison } from '../facts/syntax.js';
import {
  DOUBLE,
  INT,
  isOptional,
  isWhole,
  join,
  LONG,
  losesSign,
  MIXED,
  UNDEFINED,
  withRoom,
  type Type,
} from '../objects/types.js';
import {
  ANY_INT,
  booleanOf,
  codeAs,
  codeAsWord,
  effectsOf,
  isUndefined,
  literal,
  negation,
  numberIn,
  rangeOf,
  refuseMixed,
  requireDefined,
  together,
  unreached,
  withinLimit,
  type Value,
} from './values.js';

const EXACT = 2 ** 53;

// prettier-ignore
const FOLDS: Record<BinaryOperator, (a: number, b: number) => number | boolean> = {
  '+': (a, b) => a + b, '-': (a, b) => a - b, '*': (a, b) => a * b, '/': (a, b) => a / b,
  '%': (a, b) => a % b, '**': (a, b) => a ** b,
  '&': (a, b) => a & b, '|': (a, b) => a | b, '^': (a, b) => a ^ b,
  '<<': (a, b) => a << b, '>>': (a, b) => a >> b, '>>>': (a, b) => a >>> b,
  '===': (a, b) => a === b, '!==': (a, b) => a !== b,
  '<': (a, b) => a < b, '>': (a, b) => a > b, '<=': (a, b) => a <= b, '>=': (a, b) => a >= b,
};

type ByWidth = readonly [word: Opcode, long: Opcode, double: Opcode];

const COMPARISONS: Record<Comparison, ByWidth> = {
  '===': [Opcode.I32Eq, Opcode.I64Eq, Opcode.F64Eq],
  '!==': [Opcode.I32Ne, Opcode.I64Ne, Opcode.F64Ne],
  '<': [Opcode.I32LtS, Opcode.I64LtS, Opcode.F64Lt],
  '>': [Opcode.I32GtS, Opcode.I64GtS, Opcode.F64Gt],
  '<=': [Opcode.I32LeS, Opcode.I64LeS, Opcode.F64Le],
  '>=': [Opcode.I32GeS, Opcode.I64GeS, Opcode.F64Ge],
};

const SUMS_AND_PRODUCTS: Record<'+' | '-' | '*', ByWidth> = {
  '+': [Opcode.I32Add, Opcode.I64Add, Opcode.F64Add],
  '-': [Opcode.I32Sub, Opcode.I64Sub, Opcode.F64Sub],
  '*': [Opcode.I32Mul, Opcode.I64Mul, Opcode.F64Mul],
};

// prettier-ignore
const BIT_OPERATIONS: Record<BitOperator, Opcode> = {
  '&': Opcode.I32And, '|': Opcode.I32Or, '^': Opcode.I32Xor, '<<': Opcode.I32Shl, '>>': Opcode.I32ShrS, '>>>': Opcode.I32ShrU,
};

export function binary(operator: BinaryOperator, left: Value, right: Value): Value {
  if (left.type.kind === 'never' || right.type.kind === 'never') return unreached(left, right);
  if (left.type.kind === 'constant' && right.type.kind === 'constant') {
    const result = FOLDS[operator](left.type.value as number, right.type.value as number);
    return typeof result === 'string'
      ? refuse('a string that is built')
      : literal(result, together(left.code, right.code));
  }
  if (operator === '===' || operator === '!==') return equality(operator, left, right);
  const [a, b] = [requireNumber(left), requireNumber(right)];
  if (a.type.kind === 'never' || b.type.kind === 'never') return unreached(a, b);
  if (operator in COMPARISONS) return comparison(operator as Comparison, a, b);
  if (operator in BIT_OPERATIONS) return bitwise(operator as BitOperator, a, b);
  if (operator === '/') return quotient(a, b);
  if (operator === '%' && isWhole(a.type) && isWhole(b.type)) return remainder(a, b);
  if (operator === '%' || operator === '**') return pureCall(FOLDS[operator] as (...given: number[]) => number, [a, b]);
  const opcodes = SUMS_AND_PRODUCTS[operator as '+'];
  if (isWhole(a.type) && isWhole(b.type)) return wholeArithmetic(operator as '+', a, b);
  return { type: DOUBLE, code: [codeAs(a, DOUBLE), codeAs(b, DOUBLE), opcodes[2]] };
}

export function requireNumber(given: Value): Value {
  const value = requireDefined(given);
  const { kind } = withRoom(value.type);
  if (kind === 'boolean' || kind === 'reference') refuse('arithmetic on something that is no number');
  return kind === 'mixed' ? refuseMixed() : value;
}

export function negate(value: Value): Value {
  return binary('*', value, literal(-1));
}

/** Calls a function of doubles that has no effects, such as `Math.log2`. */
export function pureCall(link: (...given: number[]) => number, operands: readonly Value[]): Value {
  const target = { parameters: operands.map(() => WasmType.F64), result: WasmType.F64, link };
  return { type: DOUBLE, code: [operands.map((operand) => codeAs(operand, DOUBLE)), { node: 'import', target }] };
}

/** For a use in which the two zeros are alike. */
export function ignoringSign(value: Value): Value {
  return value.type.kind === 'long' ? { ...value, type: { ...value.type, losesSign: false } } : value;
}

export function fitsWord([least, most]: Interval): boolean {
  return least >= -(2 ** 31) && most < 2 ** 31;
}

function widthOf({ kind }: Type): number {
  return kind === 'double' ? 2 : kind === 'long' ? 1 : 0;
}

function equality(operator: '===' | '!==', a: Value, b: Value): Value {
  const asAsked = (equal: Value): Value => (operator === '===' ? equal : negation(equal));
  if (b.type === UNDEFINED && b.code === NOTHING) return asAsked(isUndefined(a));
  const [left, right] = [ignoringSign(a), ignoringSign(b)];
  const type = join(withRoom(left.type), withRoom(right.type));
  if (type.kind === 'mixed') {
    const kinds = [left, right].map((value) => withRoom(value.type).kind);
    const neverEqual = !kinds.includes('mixed') && !isOptional(left.type) && !isOptional(right.type);
    return neverEqual ? asAsked(literal(false, together(effectsOf(a), effectsOf(b)))) : refuseMixed();
  }
  return booleanOf([codeAs(left, type), codeAs(right, type), COMPARISONS[operator][widthOf(type)]]);
}

function comparison(operator: Comparison, a: Value, b: Value): Value {
  // A limit that is off is an infinity, and costs nothing.
  const isEndless = (value: Value): boolean => Math.abs(numberIn(value) ?? 0) === Infinity;
  if ((isEndless(a) && isWhole(b.type)) || (isEndless(b) && isWhole(a.type)))
    return literal(FOLDS[operator](numberIn(a) ?? 0, numberIn(b) ?? 0), together(effectsOf(a), effectsOf(b)));
  const type = join(withRoom(a.type), withRoom(b.type));
  return booleanOf([
    codeAs(ignoringSign(a), type),
    codeAs(ignoringSign(b), type),
    COMPARISONS[operator][widthOf(type)],
  ]);
}

function bitwise(operator: BitOperator, a: Value, b: Value): Value {
  const [left, right] = [a, b].map((value): Interval => {
    const constant = numberIn(value);
    if (constant !== undefined) return [constant | 0, constant | 0];
    return isWhole(value.type) && fitsWord(rangeOf(value)) ? rangeOf(value) : ANY_INT;
  });
  if (operator === '&' && [left, right].some(([least, most]) => least === 0 && most === 0))
    return literal(0, together(effectsOf(a), effectsOf(b)));
  const changesNothing = operator !== '&' && numberIn(b) === 0;
  const code = [codeAsWord(a), changesNothing ? b.code : [codeAsWord(b), BIT_OPERATIONS[operator]]];
  const range = bitRange(operator, left, right);
  if (range === undefined || fitsWord(range)) return { type: INT, code, range };
  return { type: LONG, code: [code, Opcode.I64ExtendI32U], low: code, range };
}

function bitRange(operator: BitOperator, left: Interval, right: Interval): Interval | undefined {
  const distance = right[0] === right[1] ? right[0] & 31 : undefined;
  const naturals = [left, right].filter(([least]) => least >= 0).map(([, most]) => most);
  if (operator === '&') return naturals.length > 0 ? [0, Math.min(...naturals)] : undefined;
  if (operator === '>>>') return [0, (left[0] >= 0 ? left[1] : 2 ** 32 - 1) >>> (distance ?? 0)];
  if (operator === '>>')
    return distance === undefined
      ? [Math.min(left[0], 0), Math.max(left[1], 0)]
      : [left[0] >> distance, left[1] >> distance];
  if (operator !== '<<')
    return naturals.length === 2 ? [0, 2 ** (32 - Math.clz32(Math.max(...naturals))) - 1] : undefined;
  const shifted: Interval = [left[0] * 2 ** (distance ?? 32), left[1] * 2 ** (distance ?? 32)];
  return distance !== undefined && fitsWord(shifted) ? shifted : undefined;
}

function wholeArithmetic(operator: '+' | '-' | '*', a: Value, b: Value): Value {
  const neutral = operator === '*' ? 1 : 0;
  if (numberIn(b) === neutral && b.code === NOTHING && !losesSign(a.type)) return a;
  const [left, right] = [rangeOf(a), rangeOf(b)];
  const corners = left.flatMap((x) => right.map((y) => FOLDS[operator](x, y) as number));
  const range: Interval = [Math.min(...corners), Math.max(...corners)];
  const holdsZero = ([least, most]: Interval): boolean => least <= 0 && most >= 0;
  const signless =
    operator === '*'
      ? losesSign(a.type) || losesSign(b.type) || (holdsZero(left) && right[0] < 0) || (holdsZero(right) && left[0] < 0)
      : losesSign(a.type) && (operator === '-' || losesSign(b.type));
  const type: Type = { kind: 'long', optional: false, losesSign: signless };
  const [word, long, double] = SUMS_AND_PRODUCTS[operator];
  if (Math.max(-range[0], range[1]) <= EXACT) {
    const low = [codeAs(a, INT), codeAs(b, INT), word];
    if (fitsWord(range) && !signless && a.type.kind !== 'long' && b.type.kind !== 'long')
      return { type: INT, code: low, range };
    return { type, code: [codeAs(a, LONG), codeAs(b, LONG), long], low, range };
  }
  // A product of full words, as a hash makes, is rounded in JavaScript as a matter of course.
  const isLarge = (value: Value): boolean => Math.abs(numberIn(value) ?? 0) > 2 ** 24;
  if (isLarge(a) || isLarge(b)) return { type: DOUBLE, code: [codeAs(a, DOUBLE), codeAs(b, DOUBLE), double] };
  if (Math.max(-range[0], range[1]) < 2 ** 63)
    return withinLimit({ type, code: [codeAs(a, LONG), codeAs(b, LONG), long], range });
  const product = [codeAs(ignoringSign(a), DOUBLE), codeAs(ignoringSign(b), DOUBLE), double];
  // The stand-in for undefined is what a huge negative product would saturate to, and the check refuses that too.
  return withinLimit({ type, code: [product, Opcode.I64TruncateSaturating], range });
}

function quotient(a: Value, b: Value): Value {
  const divisor = numberIn(b);
  if (divisor === 1 && b.code === NOTHING) return a;
  const isExact = isWhole(a.type) && isWhole(b.type) && divisor !== undefined && divisor > 0 && b.code === NOTHING;
  // Only rounding may follow, if the sign of a zero has been lost, and `codeAs` refuses anything else.
  if (isExact && losesSign(a.type)) return { type: MIXED, code: effectsOf(a), quotient: [a, divisor] };
  const code = [codeAs(a, DOUBLE), codeAs(b, DOUBLE), Opcode.F64Div];
  return { type: DOUBLE, code, quotient: isExact ? [a, divisor] : undefined };
}

/** Stops at a divisor of 0, where JavaScript gives NaN. */
function remainder(a: Value, b: Value): Value {
  const [[least], divisors] = [rangeOf(a), rangeOf(b)];
  const most = Math.max(-divisors[0], divisors[1], 1) - 1;
  const type: Type = { kind: 'long', optional: false, losesSign: least < 0 || losesSign(a.type) };
  return { type, code: [codeAs(a, LONG), codeAs(b, LONG), Opcode.I64RemS], range: [least < 0 ? -most : 0, most] };
}

/** The functions of `Math` and `Number`. */

import { binary, ignoringSign, pureCall, requireNumber } from './arithmetic.js';
import { f64, NOTHING, type Code } from '../wasm/code.js';
import { Opcode } from '../wasm/opcodes.js';
import type { AnyFunction } from '../facts/marks.js';
import { BOOLEAN, DOUBLE, INT, isWhole, join, losesSign, withRoom, type Type } from '../objects/types.js';
import {
  after,
  booleanOf,
  choose,
  codeAs,
  codeAsWord,
  effectsOf,
  hold,
  literal,
  numberIn,
  rangeOf,
  together,
  unreached,
  type Value,
} from './values.js';

type Compile = (...operands: Value[]) => Value;

const ofDouble =
  (code: Code): Compile =>
  (value) => ({ type: DOUBLE, code: [codeAs(value, DOUBLE), code] });

function extreme(operator: '<' | '>', opcode: Opcode): Compile {
  const idle = operator === '<' ? Infinity : -Infinity;
  const ofTwo = (a: Value, b: Value): Value => {
    if (numberIn(a) === idle) return after(a.code, b);
    if (numberIn(b) === idle && b.code === NOTHING) return a;
    if (!isWhole(a.type) || !isWhole(b.type))
      return { type: DOUBLE, code: [codeAs(a, DOUBLE), codeAs(b, DOUBLE), opcode] };
    const type = join(withRoom(a.type), withRoom(b.type));
    const [[first, x], [second, y]] = [hold(a), hold(b)];
    const pick = operator === '<' ? Math.min : Math.max;
    const code = [
      first,
      second,
      codeAs(x, type),
      codeAs(y, type),
      codeAs(binary(operator, x, y), BOOLEAN),
      Opcode.Select,
    ];
    return { type, code, range: [pick(rangeOf(a)[0], rangeOf(b)[0]), pick(rangeOf(a)[1], rangeOf(b)[1])] };
  };
  return (...operands) => operands.reduce(ofTwo);
}

function rounding(opcode: Opcode): Compile {
  return (value) => {
    if (value.quotient === undefined) return isWhole(value.type) ? value : ofDouble(opcode)(value);
    const [dividend, divisor] = value.quotient;
    const [least, most] = rangeOf(dividend);
    // Rounding up, or toward zero, turns a small negative quotient into -0.
    const signless = losesSign(dividend.type) || (least < 0 && opcode !== Opcode.F64Floor);
    const type: Type = { kind: 'long', optional: false, losesSign: signless };
    const code = [
      codeAs(ignoringSign(dividend), DOUBLE),
      f64(divisor),
      Opcode.F64Div,
      opcode,
      Opcode.I64TruncateSaturating,
    ];
    return { type, code, range: [Math.floor(least / divisor), Math.ceil(most / divisor)] };
  };
}

function absolute(value: Value): Value {
  if (!isWhole(value.type)) return ofDouble(Opcode.F64Abs)(value);
  const [first, held] = hold(ignoringSign(value));
  const [least, most] = rangeOf(value);
  const magnitude = choose(
    binary('<', held, literal(0)),
    () => binary('-', literal(0), held),
    () => held,
  );
  return after(first, { ...magnitude, range: [0, Math.max(-least, most)] });
}

function sign(value: Value): Value {
  const [first, held] = hold(value);
  const ifNotPositive = (): Value =>
    choose(
      binary('<', held, literal(0)),
      () => literal(-1),
      () => held,
    );
  return after(
    first,
    choose(binary('>', held, literal(0)), () => literal(1), ifNotPositive),
  );
}

/** A test that every whole number passes, or fails. */
function numberTest(ofWhole: boolean, ofFraction: (held: Code) => Code): Compile {
  return (value) => {
    if (isWhole(value.type)) return literal(ofWhole, effectsOf(value));
    const [first, { code }] = hold(value);
    return booleanOf([first, ofFraction(code)]);
  };
}

const isFiniteCode = (held: Code): Code => [held, Opcode.F64Abs, f64(Infinity), Opcode.F64Lt];

const COMPILED = new Map<unknown, Compile>([
  [Math.min, extreme('<', Opcode.F64Min)],
  [Math.max, extreme('>', Opcode.F64Max)],
  [Math.floor, rounding(Opcode.F64Floor)],
  [Math.ceil, rounding(Opcode.F64Ceil)],
  [Math.trunc, rounding(Opcode.F64Trunc)],
  [Math.abs, absolute],
  [Math.sign, sign],
  [Math.sqrt, ofDouble(Opcode.F64Sqrt)],
  [Math.fround, ofDouble([Opcode.F32DemoteF64, Opcode.F64PromoteF32])],
  [Math.imul, (a, b) => ({ type: INT, code: [codeAsWord(a), codeAsWord(b), Opcode.I32Mul] })],
  [Math.clz32, (value) => ({ type: INT, code: [codeAsWord(value), Opcode.I32Clz], range: [0, 32] })],
  [Number.isNaN, numberTest(false, (held) => [held, held, Opcode.F64Ne])],
  [Number.isFinite, numberTest(true, isFiniteCode)],
  [
    Number.isInteger,
    numberTest(true, (held) => [held, Opcode.F64Trunc, held, Opcode.F64Eq, isFiniteCode(held), Opcode.I32And]),
  ],
]);

/** Undefined if the function is none of these. */
export function callMathematics(target: AnyFunction, given: readonly Value[]): Value | undefined {
  const compile = COMPILED.get(target);
  const isOfMath = Reflect.get(Math, target.name) === target && target !== Math.random;
  if (compile === undefined && !isOfMath) return undefined;
  if (given.every((value) => numberIn(value) !== undefined))
    return literal(target(...given.map(numberIn)), given.map(({ code }) => code).reduce(together, NOTHING));
  const operands = given.map((value) => (value.quotient === undefined ? requireNumber(value) : value));
  if (operands.some(({ type }) => type.kind === 'never')) return unreached(...operands);
  return compile?.(...operands) ?? pureCall(target as (...numbers: number[]) => number, operands);
}

/** A value as the compiler has it: a type, and the code that computes it. Conversions between types are here too. */

import {
  f64,
  getLocal,
  i32,
  i64,
  ifElse,
  Local,
  NOTHING,
  setLocal,
  TRAP,
  TRAP_IF,
  type Code,
  type Interval,
} from '../wasm/code.js';
import { Opcode, WasmType } from '../wasm/opcodes.js';
import { refuse } from '../refusal.js';
import {
  BOOLEAN,
  INT,
  isOptional,
  isWhole,
  join,
  LONG_BITS,
  LONG_LIMIT,
  losesSign,
  NEVER_TYPE,
  NO_BOOLEAN,
  NO_LONG,
  UNDEFINED,
  wasmTypeOf,
  type Type,
} from '../objects/types.js';

export interface Value {
  readonly type: Type;
  /** It leaves the value on the stack, unless the type needs no room. Even a constant's may have effects. */
  readonly code: Code;
  /** For a whole number, if more is known than its type says. */
  readonly range?: Interval;
  /** For a long: other code that gives just its low 32 bits, more cheaply. */
  readonly low?: Code;
  /** For a quotient of whole numbers: the dividend, and the divisor, which is positive. */
  readonly quotient?: readonly [Value, number];
  /** Whether the code may be repeated or dropped: it only reads a local that does not change. */
  readonly isHeld?: boolean;
}

/** How much may be added to a long without a check. It would take 2^44 such steps to reach 2^53. */
const DRIFT = 256;

export const ANY_INT: Interval = [-(2 ** 31), 2 ** 31 - 1];
const ANY_LONG: Interval = [-LONG_LIMIT, LONG_LIMIT];

export const UNREACHED: Value = { type: NEVER_TYPE, code: TRAP };
export const NO_VALUE: Value = { type: UNDEFINED, code: NOTHING };

/** A number or a Boolean. */
export function literal(value: number | boolean, code = NOTHING): Value {
  return { type: { kind: 'constant', value }, code };
}

export function booleanOf(code: Code): Value {
  return { type: BOOLEAN, code };
}

/** Undefined unless it is a constant number. */
export function numberIn({ type }: Value): number | undefined {
  return type.kind === 'constant' && typeof type.value === 'number' ? type.value : undefined;
}

export function rangeOf(value: Value): Interval {
  const constant = numberIn(value);
  if (constant !== undefined) return [constant, constant];
  return value.range ?? (value.type.kind === 'int' ? ANY_INT : ANY_LONG);
}

/** Its code, with the value dropped. */
export function effectsOf({ type, code, isHeld }: Value): Code {
  if (isHeld) return NOTHING;
  return wasmTypeOf(type) === WasmType.Void ? code : [code, Opcode.Drop];
}

export function together(first: Code, second: Code): Code {
  return first === NOTHING ? second : second === NOTHING ? first : [first, second];
}

/** The same value, with other code run first. */
export function after(first: Code, value: Value): Value {
  if (first === NOTHING) return value;
  const { type, code, range, low } = value;
  return { type, code: together(first, code), range, low: low && [first, low] };
}

/** No value: some of these never arrives. */
export function unreached(...values: Value[]): Value {
  return { type: NEVER_TYPE, code: [values.map(effectsOf), TRAP] };
}

/** Evaluates once. Gives the code to run first, and a value that may then be used any number of times. */
export function hold(value: Value): [first: Code, held: Value] {
  const { type, code, range } = value;
  if (value.isHeld) return [NOTHING, value];
  if (type.kind === 'never') return [code, UNREACHED];
  if (wasmTypeOf(type) === WasmType.Void) return [code, { type, code: NOTHING }];
  const local = new Local(wasmTypeOf(type));
  return [[code, setLocal(local)], { type, code: getLocal(local), range, isHeld: true }];
}

export function isUndefined(value: Value): Value {
  const { type, code } = value;
  if (type.kind === 'never') return value;
  if (type.kind === 'mixed') refuseMixed();
  if (type.kind === 'constant') return literal(type.value === undefined, code);
  if (!isOptional(type)) return literal(false, effectsOf(value));
  if (type.kind === 'reference')
    return type.shapes.length === 0 ? literal(true, effectsOf(value)) : booleanOf([code, Opcode.I32Eqz]);
  return booleanOf([code, type.kind === 'long' ? [i64(NO_LONG), Opcode.I64Eq] : [i32(NO_BOOLEAN), Opcode.I32Eq]]);
}

/** For a value that a test has shown not to be undefined. */
export function assumeDefined(value: Value): Value {
  const { type } = value;
  if (!isOptional(type)) return value;
  if (!('optional' in type) || (type.kind === 'reference' && type.shapes.length === 0)) return unreached(value);
  return { ...value, type: { ...type, optional: false } };
}

/** Stops where JavaScript would throw a `TypeError`, or go on with NaN. */
export function requireDefined(value: Value): Value {
  if (!isOptional(value.type)) return value;
  const [first, held] = hold(value);
  const defined = assumeDefined(held);
  return after(defined.type.kind === 'never' ? first : [first, isUndefined(held).code, TRAP_IF], defined);
}

export function truthOf(value: Value): Value {
  const { type, code } = value;
  switch (type.kind) {
    case 'never':
      return value;
    case 'constant':
      return literal(Boolean(type.value), code);
    case 'boolean':
      return type.optional ? booleanOf([code, i32(1), Opcode.I32Eq]) : value;
    case 'int':
      return booleanOf([code, i32(0), Opcode.I32Ne]);
    case 'long':
      // Doubling turns the stand-in for undefined into 0, and no other number.
      return booleanOf([code, type.optional ? [i64(1), Opcode.I64Shl] : NOTHING, i64(0), Opcode.I64Ne]);
    case 'double':
      return booleanOf([code, Opcode.F64Abs, f64(0), Opcode.F64Gt]);
    case 'reference':
      if (type.shapes.some(({ kind }) => kind === 'string')) refuse('a test of a string that may be empty');
      return negation(isUndefined(value));
    default:
      return refuseMixed();
  }
}

/** Of a Boolean. */
export function negation(truth: Value): Value {
  const { type, code } = truth;
  if (type.kind === 'constant') return literal(!type.value, code);
  return type.kind === 'never' ? truth : booleanOf([code, Opcode.I32Eqz]);
}

/** Its code in a type that holds it. */
export function codeAs(value: Value, type: Type): Code {
  const { type: from, code } = value;
  if (from.kind === 'never') return code;
  if (wasmTypeOf(type) === WasmType.Void) return effectsOf(value);
  if (from.kind === 'mixed') refuseMixed();
  if (from.kind === 'constant') return [code, constantAs(from.value, type)];
  if (from.kind === type.kind) return code;
  if (from.kind === 'reference' && from.shapes.length === 0) return [effectsOf(value), constantAs(undefined, type)];
  if (from.kind === 'int' && type.kind === 'long') return [code, Opcode.I64ExtendI32S];
  if (from.kind === 'long' && type.kind === 'int') return value.low ?? [code, Opcode.I32WrapI64];
  if (type.kind !== 'double' || !isWhole(from)) refuse(`a ${from.kind} where a ${type.kind} belongs`);
  if (losesSign(from)) refuse('a product or remainder of whole numbers that may be -0, used as a fraction');
  return [code, from.kind === 'int' ? Opcode.F64ConvertI32S : Opcode.F64ConvertI64S];
}

function constantAs(value: unknown, { kind }: Type): Code {
  if (kind === 'reference') return value === undefined ? i32(0) : i32((layout) => layout.addressOf(value as object));
  if (kind === 'boolean') return i32(value === undefined ? NO_BOOLEAN : Number(value));
  if (kind === 'long' && value === undefined) return i64(NO_LONG);
  if (typeof value !== 'number') refuse(`a ${typeof value} where a number belongs`);
  return kind === 'double' ? f64(value) : kind === 'int' ? i32(value) : i64(value);
}

/** The same, for a value that is kept in a field, a variable or a parameter, where its range is forgotten. */
export function codeToKeep(value: Value, type: Type): Code {
  return codeAs(type.kind === 'long' ? withinLimit(value) : value, type);
}

/** Stops at a whole number so large that arithmetic on it might be rounded in JavaScript. */
export function withinLimit(value: Value): Value {
  if (value.type.kind !== 'long' || value.range === undefined) return value;
  const [least, most] = value.range;
  if (Math.max(-least, most) <= LONG_LIMIT + DRIFT) return value;
  const [first, { type, code }] = hold(value);
  const spare = i64(64 - LONG_BITS);
  const check = [code, spare, Opcode.I64Shl, spare, Opcode.I64ShrS, code, Opcode.I64Ne, TRAP_IF];
  const unlessUndefined = isOptional(type) ? [code, i64(NO_LONG), Opcode.I64Ne, ifElse(check)] : check;
  return {
    type,
    code: [first, unlessUndefined, code],
    range: [Math.max(least, -LONG_LIMIT), Math.min(most, LONG_LIMIT)],
  };
}

/** JavaScript's ToInt32. */
export function codeAsWord(given: Value): Code {
  const value = requireDefined(given);
  const { type, code } = value;
  if (type.kind === 'constant') return [code, i32(Number(type.value))];
  if (type.kind === 'boolean') return code;
  if (type.kind !== 'double') return codeAs(value, INT);
  // The remainder of a division by 2^32 is exact. It is NaN for an infinity, and NaN becomes 0.
  const local = new Local(WasmType.F64);
  const multiple = [getLocal(local), f64(2 ** -32), Opcode.F64Mul, Opcode.F64Trunc, f64(2 ** 32), Opcode.F64Mul];
  return [
    code,
    setLocal(local),
    getLocal(local),
    multiple,
    Opcode.F64Sub,
    Opcode.I64TruncateSaturating,
    Opcode.I32WrapI64,
  ];
}

/** One of two values, by a Boolean. Only those that can be chosen are made. */
export function choose(test: Value, makeYes: () => Value, makeNo: () => Value): Value {
  if (test.type.kind === 'never') return test;
  if (test.type.kind === 'constant') return after(test.code, test.type.value ? makeYes() : makeNo());
  const [yes, no] = [makeYes(), makeNo()];
  return merge(yes, no, (type) => [test.code, ifElse(codeAs(yes, type), codeAs(no, type))]);
}

/** A value that may be either of two. */
export function merge(yes: Value, no: Value, codeIn: (type: Type) => Code): Value {
  const type = join(yes.type, no.type);
  if (type.kind === 'never') return { type, code: [codeIn(type), TRAP] };
  const range = isWhole(type) ? hullOf([yes, no].filter((value) => isWhole(value.type)).map(rangeOf)) : undefined;
  return { type, code: codeIn(type), range };
}

export function hullOf(ranges: readonly Interval[]): Interval {
  return [Math.min(...ranges.map(([least]) => least)), Math.max(...ranges.map(([, most]) => most))];
}

export function refuseMixed(): never {
  return refuse('a value that may be of several types');
}

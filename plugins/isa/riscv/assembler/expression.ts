/** Expressions and their values, in 64-bit two's complement with the GNU assembler's operators. */
import { ALREADY_REPORTED, quote, SourceError, type Span } from './diagnostics.js';
import type { Place } from './sections.js';

/** One definition of a name. Redefining the name makes another, so an expression keeps the meaning that it had. */
export interface Definition {
  readonly kind: 'symbol';
  readonly name: string;
  value?: Expression;
  definedAt?: Span;
  firstUse?: Span;
  isRedefinable?: boolean;
  /** The value in one round of layout, kept so that symbols defined by other symbols cost linear time. */
  cached?: { readonly round: number; readonly value: bigint };
}

interface Operation {
  readonly kind: 'operation';
  readonly operator: string;
  readonly left: Expression;
  readonly right: Expression;
  readonly at: Span;
}

export type Expression = bigint | Place | Definition | Operation;

/** A comparison that holds gives all ones. */
const truth = (holds: boolean): bigint => (holds ? -1n : 0n);
const isShift = (count: bigint): boolean => count >= 0n && count < 64n;

/** Unlike in C, shifts bind as tightly as products, and the bitwise operators more tightly than sums. */
export const OPERATORS = new Map<string, readonly [precedence: number, apply: (a: bigint, b: bigint) => bigint]>([
  ['*', [6, (a, b) => a * b]],
  ['/', [6, (a, b) => a / b]],
  ['%', [6, (a, b) => a % b]],
  ['<<', [6, (a, b) => (isShift(b) ? a << b : 0n)]],
  ['>>', [6, (a, b) => (isShift(b) ? BigInt.asUintN(64, a) >> b : 0n)]],
  ['|', [5, (a, b) => a | b]],
  ['&', [5, (a, b) => a & b]],
  ['^', [5, (a, b) => a ^ b]],
  ['!', [5, (a, b) => a | ~b]],
  ['+', [4, (a, b) => a + b]],
  ['-', [4, (a, b) => a - b]],
  ['==', [3, (a, b) => truth(a === b)]],
  ['!=', [3, (a, b) => truth(a !== b)]],
  ['<>', [3, (a, b) => truth(a !== b)]],
  ['<', [3, (a, b) => truth(a < b)]],
  ['<=', [3, (a, b) => truth(a <= b)]],
  ['>', [3, (a, b) => truth(a > b)]],
  ['>=', [3, (a, b) => truth(a >= b)]],
  ['&&', [2, (a, b) => (a !== 0n && b !== 0n ? 1n : 0n)]],
  ['||', [1, (a, b) => (a !== 0n || b !== 0n ? 1n : 0n)]],
]);

export const MAX_EXPRESSION_DEPTH = 1000;

export function combine(operator: string, left: Expression, right: Expression, at: Span): Expression {
  if (typeof left === 'bigint' && typeof right === 'bigint') return apply(operator, left, right, at);
  return { kind: 'operation', operator, left, right, at };
}

function apply(operator: string, left: bigint, right: bigint, at: Span): bigint {
  const operation = OPERATORS.get(operator)?.[1];
  if (operation === undefined) throw new Error(`No operator ${operator}`);
  if (right === 0n && (operator === '/' || operator === '%')) {
    throw new SourceError(at, 'division by zero. Check the divisor.');
  }
  return BigInt.asIntN(64, operation(left, right));
}

/** The value as far as it is known before layout: a number, a place, or nothing yet. */
export function reduce(expression: Expression, depth = 0): bigint | Place | undefined {
  if (typeof expression === 'bigint' || expression.kind === 'place') return expression;
  if (depth > MAX_EXPRESSION_DEPTH) return undefined;
  if (expression.kind === 'symbol') {
    const value = expression.value === undefined ? undefined : reduce(expression.value, depth + 1);
    if (value !== undefined) expression.value = value;
    return value;
  }
  const { operator, at } = expression;
  const left = reduce(expression.left, depth + 1);
  if (left === undefined) return undefined;
  const right = reduce(expression.right, depth + 1);
  if (right === undefined) return undefined;
  if (typeof right === 'bigint') {
    if (typeof left === 'bigint') return apply(operator, left, right, at);
    return operator === '+' || operator === '-'
      ? { ...left, offset: apply(operator, left.offset, right, at) }
      : undefined;
  }
  if (typeof left === 'bigint') return operator === '+' ? { ...right, offset: left + right.offset } : undefined;
  const isDistance = left.fragment === right.fragment && /^(-|[=!<>]=|<>?|>)$/.test(operator);
  return isDistance ? apply(operator, left.offset, right.offset, at) : undefined;
}

/** The value, given the addresses of one round of layout. */
export function evaluate(expression: Expression, round: number, at: Span, depth = 0): bigint {
  if (typeof expression === 'bigint') return expression;
  if (depth > MAX_EXPRESSION_DEPTH) {
    throw new SourceError(
      at,
      `${quote(at.text)} is defined by itself, or too deeply. Define its symbols more directly.`,
    );
  }
  switch (expression.kind) {
    case 'place': {
      const { address, section } = expression.fragment;
      if (section.kind !== 'dropped') return BigInt(address) + expression.offset;
      throw new SourceError(
        at,
        `${quote(at.text)} lies in ${section.name}, which is not loaded. Give it the flag "a".`,
      );
    }
    case 'symbol':
      if (expression.value === undefined) throw ALREADY_REPORTED;
      if (expression.cached?.round !== round) {
        expression.cached = { round, value: evaluate(expression.value, round, at, depth + 1) };
      }
      return expression.cached.value;
    case 'operation': {
      const left = evaluate(expression.left, round, at, depth + 1);
      return apply(expression.operator, left, evaluate(expression.right, round, at, depth + 1), expression.at);
    }
  }
}

/** What the compiler knows of a value, as a lattice: `never` at the bottom, then constants, and `mixed` at the top. */

import { WasmType } from '../wasm/opcodes.js';
import { Shape, type Slot } from './shapes.js';

export type ObjectShape = Shape<Type>;
export type Field = Slot<Type>;

export type Type =
  /** No value ever arrives. */
  | { readonly kind: 'never' }
  /** Any value, a live object included. It needs no room. */
  | { readonly kind: 'constant'; readonly value: unknown; readonly shape?: ObjectShape }
  | { readonly kind: 'boolean'; readonly optional: boolean }
  /** A whole number of 32 bits. */
  | { readonly kind: 'int' }
  /** A whole number in 64 bits. With `losesSign`, a zero may stand for JavaScript's negative zero. */
  | { readonly kind: 'long'; readonly optional: boolean; readonly losesSign: boolean }
  | { readonly kind: 'double' }
  /** An address in linear memory, or 0 for undefined. */
  | { readonly kind: 'reference'; readonly optional: boolean; readonly shapes: readonly ObjectShape[] }
  /** It can only be dropped. */
  | { readonly kind: 'mixed' };

/** A whole number that is kept anywhere is below this, so that sums of many are still exact, as they are in a double. */
export const LONG_BITS = 48;
export const LONG_LIMIT = 2 ** (LONG_BITS - 1);

/** What stands for undefined in an optional long and in an optional Boolean. */
export const NO_LONG = -(2 ** 63);
export const NO_BOOLEAN = 2;

export const NEVER_TYPE: Type = { kind: 'never' };
export const MIXED: Type = { kind: 'mixed' };
export const BOOLEAN: Type = { kind: 'boolean', optional: false };
export const INT: Type = { kind: 'int' };
export const LONG: Type = { kind: 'long', optional: false, losesSign: false };
export const DOUBLE: Type = { kind: 'double' };
export const UNDEFINED: Type = { kind: 'constant', value: undefined };

export function referenceTo(shapes: readonly ObjectShape[], optional = false): Type {
  return { kind: 'reference', optional, shapes };
}

export function isOptional(type: Type): boolean {
  return 'optional' in type ? type.optional : type.kind === 'constant' && type.value === undefined;
}

export function losesSign(type: Type): boolean {
  return type.kind === 'long' && type.losesSign;
}

export function wasmTypeOf({ kind }: Type): WasmType {
  if (kind === 'long') return WasmType.I64;
  if (kind === 'double') return WasmType.F64;
  return kind === 'boolean' || kind === 'int' || kind === 'reference' ? WasmType.I32 : WasmType.Void;
}

export function bytesOf(type: Type): 4 | 8 {
  return type.kind === 'long' || type.kind === 'double' ? 8 : 4;
}

export function isSameType(a: Type, b: Type): boolean {
  if (a === b) return true;
  if (a.kind !== b.kind || isOptional(a) !== isOptional(b) || losesSign(a) !== losesSign(b)) return false;
  if (a.kind === 'constant' && b.kind === 'constant') return Object.is(a.value, b.value);
  if (a.kind !== 'reference' || b.kind !== 'reference') return true;
  return a.shapes.length === b.shapes.length && a.shapes.every((shape, index) => shape === b.shapes[index]);
}

/** The narrowest type with room that holds it. Undefined is a reference to nothing. */
export function withRoom(type: Type): Type {
  if (type.kind !== 'constant') return type;
  const { value, shape } = type;
  if (shape !== undefined) return referenceTo([shape]);
  if (value === undefined) return referenceTo([], true);
  if (typeof value === 'boolean') return BOOLEAN;
  if (typeof value !== 'number') return MIXED;
  if (Object.is(value, value | 0)) return INT;
  return Number.isInteger(value) && value !== 0 && Math.abs(value) < LONG_LIMIT ? LONG : DOUBLE;
}

/** For a place whose number may change: it must be able to pass 2^31. */
export function widened(type: Type): Type {
  const roomy = withRoom(type);
  return roomy.kind === 'int' ? LONG : roomy;
}

export function isWhole(type: Type): boolean {
  const { kind } = withRoom(type);
  return kind === 'int' || kind === 'long';
}

/** The narrowest type that holds both. */
export function join(first: Type, second: Type): Type {
  if (first.kind === 'never' || isSameType(first, second)) return second;
  if (second.kind === 'never') return first;
  const [a, b] = [withRoom(first), withRoom(second)];
  const optional = isOptional(a) || isOptional(b);
  if (a.kind === 'reference' && b.kind === 'reference') {
    const more = b.shapes.filter((shape) => !a.shapes.includes(shape));
    return referenceTo(more.length === 0 ? a.shapes : [...a.shapes, ...more].sort((x, y) => x.id - y.id), optional);
  }
  const kinds = [a, b].filter((type) => type.kind !== 'reference' || type.shapes.length > 0).map(({ kind }) => kind);
  if (kinds.every((kind) => kind === 'boolean')) return { kind: 'boolean', optional };
  if (!kinds.every((kind) => kind === 'int' || kind === 'long' || kind === 'double')) return MIXED;
  const signless = losesSign(a) || losesSign(b);
  if (kinds.includes('double')) return optional ? MIXED : DOUBLE;
  return optional || kinds.includes('long') ? { kind: 'long', optional, losesSign: signless } : INT;
}

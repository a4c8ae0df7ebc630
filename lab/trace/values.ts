/** Numbers and cells, to and from their forms in messages. */
import type protobuf from 'protobufjs/minimal.js';
import type { tagbus } from '../../schemas/generated/trace.js';

/** A cell of a table or a field of an event. As it is read, a whole number is a `bigint` only beyond 2^53. */
export type TraceValue = string | number | bigint | boolean | null;

type Integer = number | protobuf.Long;
type Long = Exclude<tagbus.trace.v1.IValue['natural'], number | null | undefined>;

/** Cycles and addresses are far below 2^53, so for them this is exact. */
export function toNumber(value: Integer): number {
  return typeof value === 'number' ? value : value.high * 2 ** 32 + (value.low >>> 0);
}

/** As a signed 64-bit integer. */
export function toBigInt(value: Integer): bigint {
  return typeof value === 'number' ? BigInt(value) : (BigInt(value.high | 0) << 32n) | BigInt(value.low >>> 0);
}

/** protobufjs's writer looks at no more of a `Long` than this, though its generated types ask for all the methods. */
export function toLong(value: bigint): Long {
  const low = Number(BigInt.asIntN(32, value));
  return { low, high: Number(BigInt.asIntN(32, value >> 32n)), unsigned: value >= 0n } as Long;
}

/** Undefined for what a `Value` cannot hold. */
export function encodeValue(value: TraceValue): tagbus.trace.v1.IValue | undefined {
  switch (typeof value) {
    case 'string':
      return { text: value };
    case 'boolean':
      return { flag: value };
    case 'number':
      if (!Number.isSafeInteger(value) || Object.is(value, -0)) return { real: value };
      return value < 0 ? { negative: value } : { natural: value };
    case 'bigint':
      if (value < -(2n ** 63n) || value >= 2n ** 64n) return undefined;
      return value < 0n ? { negative: toLong(value) } : { natural: toLong(value) };
    default:
      return value === null ? {} : undefined;
  }
}

export function decodeValue(value: tagbus.trace.v1.IValue | null | undefined): TraceValue {
  const { text, natural, negative, real, flag } = value ?? {};
  const integer = natural ?? negative ?? undefined;
  if (integer === undefined) return text ?? real ?? flag ?? null;
  const whole = integer === natural ? BigInt.asUintN(64, toBigInt(integer)) : toBigInt(integer);
  return Number.isSafeInteger(Number(whole)) ? Number(whole) : whole;
}

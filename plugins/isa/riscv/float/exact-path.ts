/**
 * The definition of every instruction that rounds: unpack the operands, compute the exact result, round it once.
 * It is right for all operands and modes, but it allocates, so the unit uses it only when the fast path declines.
 */
import type { Slot, ValueFile } from '../../../contracts/index.js';
import { Operation } from '../encoding/operation.js';
import { add, divide, fromInteger, multiply, negate, squareRoot } from './exact-arithmetic.js';
import { DOUBLE, type Exact, SINGLE } from './format.js';
import { round, roundToInteger } from './rounding.js';
import { Flag, type Rounding } from './status.js';

export class ExactPath {
  constructor(private readonly values: ValueFile) {}

  /** @cold */
  execute(
    operation: Operation,
    isDouble: boolean,
    rounding: Rounding,
    source1: Slot,
    source2: Slot,
    source3: Slot,
    result: Slot,
  ): number {
    const { signed, unsigned } = this.values;
    const format = isDouble ? DOUBLE : SINGLE;
    const read = (slot: Slot): Exact => format.unpack(unsigned[slot]);
    const product = (): Exact => multiply(read(source1), read(source2));

    const deliver = (exact: Exact): number => {
      const { value, flags } =
        exact.kind === 'finite'
          ? round(exact, format, rounding)
          : { value: exact, flags: exact.kind === 'signallingNaN' ? Flag.Invalid : Flag.None };
      unsigned[result] = format.pack(value);
      return flags;
    };
    const deliverInteger = (bits: number, isSigned: boolean): number => {
      const { value, flags } = roundToInteger(read(source1), bits, isSigned, rounding);
      // Even an unsigned word is sign-extended.
      signed[result] = BigInt.asIntN(bits, value);
      return flags;
    };

    switch (operation) {
      case Operation.FloatAdd:
        return deliver(add(read(source1), read(source2), rounding));
      case Operation.FloatSubtract:
        return deliver(add(read(source1), negate(read(source2)), rounding));
      case Operation.FloatMultiply:
        return deliver(product());
      case Operation.FloatDivide: {
        const dividend = read(source1);
        const quotient = divide(dividend, read(source2));
        // Before rounding, only a zero divisor makes a finite number infinite.
        const dividesByZero = dividend.kind === 'finite' && quotient.kind === 'infinite';
        return deliver(quotient) | (dividesByZero ? Flag.DivideByZero : Flag.None);
      }
      case Operation.FloatSquareRoot:
        return deliver(squareRoot(read(source1)));
      case Operation.FloatMultiplyAdd:
        return deliver(add(product(), read(source3), rounding));
      case Operation.FloatMultiplySubtract:
        return deliver(add(product(), negate(read(source3)), rounding));
      case Operation.FloatNegatedMultiplySubtract:
        return deliver(add(negate(product()), read(source3), rounding));
      case Operation.FloatNegatedMultiplyAdd:
        return deliver(add(negate(product()), negate(read(source3)), rounding));
      case Operation.FloatToWord:
        return deliverInteger(32, true);
      case Operation.FloatToWordUnsigned:
        return deliverInteger(32, false);
      case Operation.FloatToLong:
        return deliverInteger(64, true);
      case Operation.FloatToLongUnsigned:
        return deliverInteger(64, false);
      case Operation.FloatFromWord:
        return deliver(fromInteger(BigInt.asIntN(32, signed[source1])));
      case Operation.FloatFromWordUnsigned:
        return deliver(fromInteger(BigInt.asUintN(32, signed[source1])));
      case Operation.FloatFromLong:
        return deliver(fromInteger(signed[source1]));
      case Operation.FloatFromLongUnsigned:
        return deliver(fromInteger(unsigned[source1]));
      case Operation.FloatFromOtherFormat:
        return deliver((isDouble ? SINGLE : DOUBLE).unpack(unsigned[source1]));
      default:
        throw new RangeError(`Operation ${operation} is not a floating-point computation that rounds.`);
    }
  }
}

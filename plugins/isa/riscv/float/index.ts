/**
 * The F and D extensions' computation: results and flags, to the bit. It omits timing, loads and stores, and `fcsr`.
 *
 * `exact-path.ts` defines the instructions that round, and is the place to start reading. `fast-path.ts` gets the same
 * answers for their common cases from the host's arithmetic. `unrounded-operations.ts` has the other instructions.
 */
import type { Slot, ValueFile } from '../../../contracts/index.js';
import { Operation } from '../encoding/operation.js';
import { ExactPath } from './exact-path.js';
import { DECLINED, FastPath } from './fast-path.js';
import { Rounding } from './status.js';
import { UnroundedOperations } from './unrounded-operations.js';

/** @onePerMachine */
export class FloatUnit {
  private readonly exact: ExactPath;
  private readonly fast: FastPath;
  private readonly unrounded: UnroundedOperations;

  constructor(values: ValueFile) {
    this.exact = new ExactPath(values);
    this.fast = new FastPath(values);
    this.unrounded = new UnroundedOperations(values);
  }

  /**
   * Carries out an operation from `FloatAdd` to `FloatMoveFromInteger`, and returns the flags that it raises.
   * `rounding` is a mode from 0 to 4, never "dynamic". `result` may be one of the sources.
   */
  execute(
    operation: Operation,
    isDouble: boolean,
    rounding: number,
    source1: Slot,
    source2: Slot,
    source3: Slot,
    result: Slot,
  ): number {
    let flags = DECLINED;
    switch (operation) {
      case Operation.FloatCopySign:
      case Operation.FloatCopyNegatedSign:
      case Operation.FloatXorSign:
        return this.unrounded.injectSign(operation, isDouble, source1, source2, result);
      case Operation.FloatMinimum:
      case Operation.FloatMaximum:
      case Operation.FloatEqual:
      case Operation.FloatLess:
      case Operation.FloatLessOrEqual:
        return this.unrounded.compare(operation, isDouble, source1, source2, result);
      case Operation.FloatClassify:
        return this.unrounded.classify(isDouble, source1, result);
      case Operation.FloatMoveToInteger:
        return this.unrounded.moveToInteger(isDouble, source1, result);
      case Operation.FloatMoveFromInteger:
        return this.unrounded.moveFromInteger(isDouble, source1, result);
      case Operation.FloatToWord:
      case Operation.FloatToWordUnsigned:
      case Operation.FloatToLong:
      case Operation.FloatToLongUnsigned:
        flags = this.fast.toInteger(operation, isDouble, rounding, source1, result);
        break;
      default:
        if (rounding !== Rounding.NearestEven) break;
        flags = isDouble
          ? this.nearestDouble(operation, source1, source2, source3, result)
          : this.nearestSingle(operation, source1, source2, source3, result);
    }
    if (flags !== DECLINED) return flags;
    return this.exact.execute(operation, isDouble, rounding, source1, source2, source3, result);
  }

  // prettier-ignore
  private nearestDouble(operation: Operation, source1: Slot, source2: Slot, source3: Slot, result: Slot): number {
    const fast = this.fast;
    switch (operation) {
      case Operation.FloatAdd:                     return fast.addDoubles(source1, source2, 1, result);
      case Operation.FloatSubtract:                return fast.addDoubles(source1, source2, -1, result);
      case Operation.FloatMultiply:                return fast.multiplyDoubles(source1, source2, result);
      case Operation.FloatDivide:                  return fast.divideDoubles(source1, source2, result);
      case Operation.FloatSquareRoot:              return fast.squareRootDouble(source1, result);
      case Operation.FloatMultiplyAdd:             return fast.multiplyAddDoubles(source1, source2, source3, 1, 1, result);
      case Operation.FloatMultiplySubtract:        return fast.multiplyAddDoubles(source1, source2, source3, 1, -1, result);
      case Operation.FloatNegatedMultiplySubtract: return fast.multiplyAddDoubles(source1, source2, source3, -1, 1, result);
      case Operation.FloatNegatedMultiplyAdd:      return fast.multiplyAddDoubles(source1, source2, source3, -1, -1, result);
      case Operation.FloatFromWord:
      case Operation.FloatFromWordUnsigned:
      case Operation.FloatFromLong:
      case Operation.FloatFromLongUnsigned:        return fast.fromInteger(operation, true, source1, result);
      case Operation.FloatFromOtherFormat:         return fast.widen(source1, result);
      default:                                     return DECLINED;
    }
  }

  // prettier-ignore
  private nearestSingle(operation: Operation, source1: Slot, source2: Slot, source3: Slot, result: Slot): number {
    const fast = this.fast;
    switch (operation) {
      case Operation.FloatAdd:                     return fast.addSingles(source1, source2, 1, result);
      case Operation.FloatSubtract:                return fast.addSingles(source1, source2, -1, result);
      case Operation.FloatMultiply:                return fast.multiplySingles(source1, source2, result);
      case Operation.FloatDivide:                  return fast.divideSingles(source1, source2, result);
      case Operation.FloatSquareRoot:              return fast.squareRootSingle(source1, result);
      case Operation.FloatMultiplyAdd:             return fast.multiplyAddSingles(source1, source2, source3, 1, 1, result);
      case Operation.FloatMultiplySubtract:        return fast.multiplyAddSingles(source1, source2, source3, 1, -1, result);
      case Operation.FloatNegatedMultiplySubtract: return fast.multiplyAddSingles(source1, source2, source3, -1, 1, result);
      case Operation.FloatNegatedMultiplyAdd:      return fast.multiplyAddSingles(source1, source2, source3, -1, -1, result);
      case Operation.FloatFromWord:
      case Operation.FloatFromWordUnsigned:
      case Operation.FloatFromLong:
      case Operation.FloatFromLongUnsigned:        return fast.fromInteger(operation, false, source1, result);
      case Operation.FloatFromOtherFormat:         return fast.narrow(source1, result);
      default:                                     return DECLINED;
    }
  }
}

/**
 * What instructions compute: results, branch outcomes and addresses, from whichever slots hold their operands. Every
 * core and the reference interpreter share these functions. They change nothing but the result slot, and never trap.
 */
import { type Address, type Slot, ValueFile } from '../../../contracts/index.js';
import type { Xlen } from '../encoding/instruction-table.js';
import { DYNAMIC_ROUNDING } from '../encoding/names.js';
import { Operation as Op } from '../encoding/operation.js';
import { FloatUnit } from '../float/index.js';
import type { DecodedInstruction } from './decoder.js';
import {
  borrow,
  carry,
  isLess,
  isLessUnsigned,
  LongArithmetic,
  productHigh,
  productSecondWord,
} from './long-arithmetic.js';
import { Page } from './page-frames.js';

/** @onePerMachine */
export class Datapath {
  readonly values = new ValueFile();
  /** frm. Only a serial instruction changes it, so it is the same for everything in flight. */
  dynamicRounding = 0;
  private readonly words = this.values.words;
  private readonly long = new LongArithmetic(this.words);
  private readonly float = new FloatUnit(this.values);

  constructor(readonly xlen: Xlen) {}

  // prettier-ignore
  compute(instruction: DecodedInstruction, source1: Slot, source2: Slot, source3: Slot, result: Slot): number {
    const words = this.words;
    const { operation } = instruction;
    const immediate = instruction.immediate | 0;
    const a = words[source1 << 1];
    const aHigh = words[(source1 << 1) | 1];
    const b = words[source2 << 1];
    const bHigh = words[(source2 << 1) | 1];
    let low: number;
    let high: number;
    switch (operation) {
      case Op.Constant:
      case Op.Jump:
      case Op.JumpRegister:     low = instruction.constantLow; high = instruction.constantHigh | 0; break;

      case Op.Add:              low = (a + b) | 0;         high = (aHigh + bHigh + carry(b, low)) | 0; break;
      case Op.Subtract:         low = (a - b) | 0;         high = (aHigh - bHigh - borrow(a, b)) | 0; break;
      case Op.AddImmediate:     low = (a + immediate) | 0; high = (aHigh + (immediate >> 31) + carry(immediate, low)) | 0; break;
      case Op.AddWord:          low = (a + b) | 0;         high = low >> 31; break;
      case Op.SubtractWord:     low = (a - b) | 0;         high = low >> 31; break;
      case Op.AddImmediateWord: low = (a + immediate) | 0; high = low >> 31; break;

      case Op.And:              low = a & b;         high = aHigh & bHigh; break;
      case Op.Or:               low = a | b;         high = aHigh | bHigh; break;
      case Op.Xor:              low = a ^ b;         high = aHigh ^ bHigh; break;
      case Op.AndImmediate:     low = a & immediate; high = aHigh & (immediate >> 31); break;
      case Op.OrImmediate:      low = a | immediate; high = aHigh | (immediate >> 31); break;
      case Op.XorImmediate:     low = a ^ immediate; high = aHigh ^ (immediate >> 31); break;

      // Sign extension keeps the unsigned order of words, so these serve RV32 too.
      case Op.Less:                  low = isLess(a, aHigh, b, bHigh) ? 1 : 0;                           high = 0; break;
      case Op.LessUnsigned:          low = isLessUnsigned(a, aHigh, b, bHigh) ? 1 : 0;                   high = 0; break;
      case Op.LessImmediate:         low = isLess(a, aHigh, immediate, immediate >> 31) ? 1 : 0;         high = 0; break;
      case Op.LessImmediateUnsigned: low = isLessUnsigned(a, aHigh, immediate, immediate >> 31) ? 1 : 0; high = 0; break;

      // JavaScript, like RISC-V, takes a word's shift distance modulo 32. Shifting by 1 and then by ~distance is a
      // shift by 32 - distance that also works when the distance is 0.
      case Op.ShiftLeft:
      case Op.ShiftLeftImmediate: {
        const distance = operation === Op.ShiftLeft ? b : immediate;
        low = distance & 32 ? 0 : a << distance;
        high = distance & 32 ? a << distance : (aHigh << distance) | ((a >>> 1) >>> ~distance);
        break;
      }
      case Op.ShiftRight:
      case Op.ShiftRightImmediate: {
        const distance = operation === Op.ShiftRight ? b : immediate;
        low = distance & 32 ? (aHigh >>> distance) | 0 : (a >>> distance) | ((aHigh << 1) << ~distance);
        high = distance & 32 ? 0 : (aHigh >>> distance) | 0;
        break;
      }
      case Op.ShiftRightArithmetic:
      case Op.ShiftRightArithmeticImmediate: {
        const distance = operation === Op.ShiftRightArithmetic ? b : immediate;
        low = distance & 32 ? aHigh >> distance : (a >>> distance) | ((aHigh << 1) << ~distance);
        high = aHigh >> (distance & 32 ? 31 : distance);
        break;
      }
      case Op.ShiftLeftWord:                     low = a << b;                high = low >> 31; break;
      case Op.ShiftRightWord:                    low = (a >>> b) | 0;         high = low >> 31; break;
      case Op.ShiftRightArithmeticWord:          low = a >> b;                high = low >> 31; break;
      case Op.ShiftLeftImmediateWord:            low = a << immediate;        high = low >> 31; break;
      case Op.ShiftRightImmediateWord:           low = (a >>> immediate) | 0; high = low >> 31; break;
      case Op.ShiftRightArithmeticImmediateWord: low = a >> immediate;        high = low >> 31; break;

      // Read as unsigned, a negative word is 2^32 too large, which adds the other operand to the high half.
      case Op.Multiply:                 low = Math.imul(a, b); high = productSecondWord(a, aHigh, b, bHigh); break;
      case Op.MultiplyWord:             low = Math.imul(a, b);                                           high = low >> 31; break;
      case Op.MultiplyHighUnsignedWord: low = productHigh(a, b);                                         high = low >> 31; break;
      case Op.MultiplyHighMixedWord:    low = (productHigh(a, b) - ((a >> 31) & b)) | 0;                   high = low >> 31; break;
      case Op.MultiplyHighWord:         low = (productHigh(a, b) - ((a >> 31) & b) - ((b >> 31) & a)) | 0; high = low >> 31; break;

      case Op.DivideWord:            low = b === 0 ? -1 : (a / b) | 0;                 high = low >> 31; break;
      case Op.DivideUnsignedWord:    low = b === 0 ? -1 : ((a >>> 0) / (b >>> 0)) | 0; high = low >> 31; break;
      case Op.RemainderWord:         low = b === 0 ? a : (a % b) | 0;                  high = low >> 31; break;
      case Op.RemainderUnsignedWord: low = b === 0 ? a : ((a >>> 0) % (b >>> 0)) | 0;  high = low >> 31; break;

      case Op.MultiplyHigh:         this.long.multiplyHigh(source1, true, source2, true, result); return 0;
      case Op.MultiplyHighMixed:    this.long.multiplyHigh(source1, true, source2, false, result); return 0;
      case Op.MultiplyHighUnsigned: this.long.multiplyHigh(source1, false, source2, false, result); return 0;
      case Op.Divide:               this.long.divide(source1, source2, true, false, result); return 0;
      case Op.DivideUnsigned:       this.long.divide(source1, source2, false, false, result); return 0;
      case Op.Remainder:            this.long.divide(source1, source2, true, true, result); return 0;
      case Op.RemainderUnsigned:    this.long.divide(source1, source2, false, true, result); return 0;

      default: {
        // A conditional branch has no result.
        if (operation < Op.FloatAdd || operation > Op.FloatMoveFromInteger) return 0;
        const rounding = instruction.rounding === DYNAMIC_ROUNDING ? this.dynamicRounding : instruction.rounding;
        return this.float.execute(operation, instruction.isDouble, rounding, source1, source2, source3, result);
      }
    }
    words[result << 1] = low;
    words[(result << 1) | 1] = high;
    return 0;
  }

  isTaken(instruction: DecodedInstruction, source1: Slot, source2: Slot): boolean {
    const words = this.words;
    const a = words[source1 << 1];
    const aHigh = words[(source1 << 1) | 1];
    const b = words[source2 << 1];
    const bHigh = words[(source2 << 1) | 1];
    const operation = instruction.operation;
    if (operation <= Op.BranchNotEqual) return (((a ^ b) | (aHigh ^ bHigh)) === 0) === (operation === Op.BranchEqual);
    if (operation <= Op.BranchNotLess) return isLess(a, aHigh, b, bHigh) === (operation === Op.BranchLess);
    return isLessUnsigned(a, aHigh, b, bHigh) === (operation === Op.BranchLessUnsigned);
  }

  address(instruction: DecodedInstruction, base: Slot): Address {
    const { words } = this;
    const { immediate } = instruction;
    const low = words[base << 1];
    let sum = (low + immediate) | 0;
    if (this.xlen === 64 && ((words[(base << 1) | 1] + (immediate >> 31) + carry(immediate, sum)) | 0) !== 0) {
      sum |= Page.Top;
    }
    return instruction.operation === Op.JumpRegister ? sum & ~1 : sum;
  }

  // prettier-ignore
  finishLoad(instruction: DecodedInstruction, slot: Slot): void {
    const words = this.words;
    let low = words[slot << 1];
    let high = 0;
    switch (instruction.operation) {
      case Op.LoadDouble:       return;
      case Op.LoadWord:         high = low >> 31; break;
      case Op.LoadByteUnsigned: low &= 0xff; break;
      case Op.LoadHalfUnsigned: low &= 0xffff; break;
      case Op.LoadByte:         low = (low << 24) >> 24; high = low >> 31; break;
      case Op.LoadHalf:         low = (low << 16) >> 16; high = low >> 31; break;
      // A single is boxed as the low half of a NaN.
      case Op.LoadSingle:       high = -1; break;
    }
    words[slot << 1] = low;
    words[(slot << 1) | 1] = high;
  }
}

/**
 * Makes the terms that only compute. One whose value is known from its operands' ranges becomes a constant, which removes
 * the checks of bounds that inlining has made needless; one that has been computed on the way here is used again.
 */

import { BasicBlock, FlowGraph, Pseudo, Term } from './flow-graph.js';
import { Opcode, resultTypeOf, WasmType } from './opcodes.js';

const EXACT = 2 ** 53;
/** From a comparison of longs to the same of words. */
const NARROWING = Opcode.I64Eq - Opcode.I32Eq;

const isConstant = (term: Term): boolean => term.opcode === Pseudo.Constant;
const fitsWord = ({ least, most }: Term): boolean => least >= -(2 ** 31) && most < 2 ** 31;

export function compute(graph: FlowGraph, block: BasicBlock, opcode: Opcode, a: Term, b?: Term): Term {
  const simpler = b === undefined ? ofOne(graph, opcode, a) : ofTwo(graph, block, opcode, a, b);
  if (simpler !== undefined) return simpler;
  const owner = b !== undefined && isConstant(a) ? b : a;
  const users = (owner.users ??= []);
  for (let index = users.length - 1; index >= 0; index--) {
    const user = users[index];
    const isSame = user.opcode === opcode && user.operands[0] === a && user.operands[1] === b;
    if (isSame && (user.block as BasicBlock).dominates(block)) return user;
  }
  const term = new Term(opcode, resultTypeOf(opcode), block, b === undefined ? [a] : [a, b]);
  narrowRange(term, a, b ?? a);
  if (term.least === term.most) return graph.constant(term.type, term.least);
  block.terms.push(term);
  if (!isConstant(owner)) users.push(term);
  return term;
}

function ofOne(graph: FlowGraph, opcode: Opcode, a: Term): Term | undefined {
  const inner = a.operands[0];
  if (opcode === Opcode.I32Eqz) return a.opcode === opcode && inner.least >= 0 && inner.most <= 1 ? inner : undefined;
  if (opcode === Opcode.I64ExtendI32S) return a.opcode === Opcode.I32WrapI64 && fitsWord(inner) ? inner : undefined;
  if (opcode === Opcode.I64ExtendI32U && isConstant(a)) return graph.constant(WasmType.I64, a.immediate >>> 0);
  if (opcode !== Opcode.I32WrapI64) return undefined;
  if (isConstant(a)) return graph.constant(WasmType.I32, a.immediate);
  return a.opcode === Opcode.I64ExtendI32S || a.opcode === Opcode.I64ExtendI32U ? inner : undefined;
}

function ofTwo(graph: FlowGraph, block: BasicBlock, opcode: Opcode, a: Term, b: Term): Term | undefined {
  if (opcode === Opcode.I32Ne || opcode === Opcode.I64Ne)
    return compute(graph, block, Opcode.I32Eqz, compute(graph, block, opcode - 1, a, b));
  if (opcode >= Opcode.I64Eq && opcode <= Opcode.I64GeU && isExtendedWord(a) && isExtendedWord(b)) {
    const [x, y] = [a, b].map((term) => compute(graph, block, Opcode.I32WrapI64, term));
    return compute(graph, block, opcode - NARROWING, x, y);
  }
  if (opcode === Opcode.I64LtS && isUnsignedWord(a) && isUnsignedWord(b)) {
    const [x, y] = [a, b].map((term) => compute(graph, block, Opcode.I32WrapI64, term));
    return compute(graph, block, Opcode.I32LtU, x, y);
  }
  if (a.type === WasmType.I32 && isConstant(a) && isConstant(b)) {
    const value = wordResult(opcode, a.immediate, b.immediate);
    if (value !== undefined) return graph.constant(WasmType.I32, value);
  }
  const word = (value: number): Term => graph.constant(WasmType.I32, value);
  const isZero = isConstant(b) && b.immediate === 0;
  switch (opcode) {
    case Opcode.I32Eq:
      if (isZero) return compute(graph, block, Opcode.I32Eqz, a);
      return isConstant(b) && b.immediate === 1 && a.least === 0 && a.most === 1 ? a : undefined;
    case Opcode.I32Mul:
      if (!isConstant(b)) return undefined;
      if (a.opcode === Opcode.I32Shl && isConstant(a.operands[1]))
        return compute(graph, block, opcode, a.operands[0], word(b.immediate << a.operands[1].immediate));
      return b.immediate === 1 ? a : undefined;
    case Opcode.I32Add:
      if (isConstant(b) && a.opcode === opcode && isConstant(a.operands[1]))
        return compute(graph, block, opcode, a.operands[0], word(a.operands[1].immediate + b.immediate));
      return isZero ? a : isConstant(a) && a.immediate === 0 ? b : undefined;
    case Opcode.I64Add:
    case Opcode.I32Or:
    case Opcode.I32Xor:
      return isZero ? a : isConstant(a) && a.immediate === 0 ? b : undefined;
    case Opcode.I32Sub:
    case Opcode.I64Sub:
    case Opcode.I32Shl:
    case Opcode.I32ShrS:
    case Opcode.I32ShrU:
      return isZero ? a : undefined;
    case Opcode.I32And:
      return isConstant(b) && b.immediate === -1 ? a : undefined;
    case Opcode.I64ShrS: {
      // Shifting up and back down again changes nothing that fits.
      const [inner, distance] = a.operands;
      if (a.opcode !== Opcode.I64Shl || distance !== b || !isConstant(b)) return undefined;
      const limit = Math.min(2 ** (63 - b.immediate), EXACT);
      return inner.least >= -limit && inner.most < limit ? inner : undefined;
    }
    default:
      return undefined;
  }
}

function isExtendedWord(term: Term): boolean {
  return term.opcode === Opcode.I64ExtendI32S || (isConstant(term) && fitsWord(term));
}

function isUnsignedWord(term: Term): boolean {
  return term.opcode === Opcode.I64ExtendI32U || (isConstant(term) && term.least >= 0 && term.most < 2 ** 32);
}

// prettier-ignore
function wordResult(opcode: Opcode, a: number, b: number): number | undefined {
  switch (opcode) {
    case Opcode.I32Add:  return a + b;
    case Opcode.I32Sub:  return a - b;
    case Opcode.I32Mul:  return Math.imul(a, b);
    case Opcode.I32And:  return a & b;
    case Opcode.I32Or:   return a | b;
    case Opcode.I32Xor:  return a ^ b;
    case Opcode.I32Shl:  return a << b;
    case Opcode.I32ShrS: return a >> b;
    case Opcode.I32ShrU: return a >>> b;
    default:             return undefined;
  }
}

/** A range that would wrap round, or is too wide to be exact, says nothing. */
function bound(term: Term, least: number, most: number): void {
  if (least < Math.max(term.least, 1 - EXACT) || most > Math.min(term.most, EXACT - 1)) return;
  term.least = least;
  term.most = most;
}

function narrowRange(term: Term, a: Term, b: Term): void {
  const opcode = term.opcode as Opcode;
  if (opcode >= Opcode.I32Eqz && opcode <= Opcode.F64Ge) {
    const outcome = outcomeOf(opcode >= Opcode.I64Eq && opcode <= Opcode.I64GeU ? opcode - NARROWING : opcode, a, b);
    return bound(term, outcome === true ? 1 : 0, outcome === false ? 0 : 1);
  }
  if (Math.max(-a.least, a.most, -b.least, b.most) >= EXACT) return;
  const distance = b.immediate & 31;
  switch (opcode) {
    case Opcode.I32Add:
    case Opcode.I64Add:
      return bound(term, a.least + b.least, a.most + b.most);
    case Opcode.I32Sub:
    case Opcode.I64Sub:
      return bound(term, a.least - b.most, a.most - b.least);
    case Opcode.I32Mul:
    case Opcode.I64Mul:
      return a.least >= 0 && b.least >= 0 ? bound(term, a.least * b.least, a.most * b.most) : undefined;
    case Opcode.I32And:
      if (a.least < 0 && b.least < 0) return;
      return bound(term, 0, Math.min(a.least < 0 ? Infinity : a.most, b.least < 0 ? Infinity : b.most));
    case Opcode.I32Or:
    case Opcode.I32Xor:
      return a.least >= 0 && b.least >= 0 ? bound(term, 0, 2 ** (32 - Math.clz32(a.most | b.most)) - 1) : undefined;
    case Opcode.I32Shl:
      return isConstant(b) ? bound(term, a.least * 2 ** distance, a.most * 2 ** distance) : undefined;
    case Opcode.I32ShrS:
      return isConstant(b) ? bound(term, a.least >> distance, a.most >> distance) : undefined;
    case Opcode.I32ShrU:
      return isConstant(b) ? bound(term, 0, (a.least < 0 ? -1 : a.most) >>> distance) : undefined;
    case Opcode.I32Clz:
      return bound(term, 0, 32);
    case Opcode.I32WrapI64:
    case Opcode.I64ExtendI32S:
      return bound(term, a.least, a.most);
    case Opcode.I64ExtendI32U:
      return a.least >= 0 ? bound(term, a.least, a.most) : bound(term, 0, 2 ** 32 - 1);
  }
}

/** Of a comparison of whole numbers, if their ranges decide it. */
function outcomeOf(opcode: Opcode, a: Term, b: Term): boolean | undefined {
  const isLess = (x: Term, y: Term): boolean | undefined =>
    x.most < y.least ? true : x.least >= y.most || x === y ? false : undefined;
  const not = (outcome: boolean | undefined): boolean | undefined => (outcome === undefined ? undefined : !outcome);
  switch (opcode) {
    case Opcode.I32Eqz:
      return a.least > 0 || a.most < 0 ? false : a.least === a.most ? true : undefined;
    case Opcode.I32Eq:
      return a === b ? true : a.most < b.least || b.most < a.least ? false : undefined;
    case Opcode.I32LtS:
      return isLess(a, b);
    case Opcode.I32GtS:
      return isLess(b, a);
    case Opcode.I32LeS:
      return not(isLess(b, a));
    case Opcode.I32GeS:
      return not(isLess(a, b));
    case Opcode.I32LtU:
      return b.most === 0 && b.least === 0 ? false : a.least >= 0 && b.least >= 0 ? isLess(a, b) : undefined;
    case Opcode.I32GeU:
      return a.least >= 0 && b.least >= 0 ? not(isLess(a, b)) : undefined;
    default:
      return undefined;
  }
}

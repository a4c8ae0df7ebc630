/** A function as basic blocks, in static single assignment form: each term is computed in one place, and never changes. */

import type { Import, WasmFunction } from './code.js';
import { Opcode, WasmType } from './opcodes.js';

const NO_TERMS: readonly Term[] = [];

/** What a term is if it is no instruction of WebAssembly. */
export enum Pseudo {
  Constant = 0x200,
  Parameter,
  /** It has the value that was passed to it by the block that control came from. */
  Phi,
  /** Adds one to the word whose address is its immediate. */
  Count,
}

export class Term {
  /** A constant's value, the offset of a load or store, or the number of a parameter. */
  immediate = 0;
  callee: WasmFunction | Import | undefined = undefined;
  /** For a whole number, as a signed one. Bounds beyond 2^53 are not exact, and mean that nothing is known. */
  least: number;
  most: number;
  /** The terms that only compute, and have this as their first operand that is no constant. */
  users: Term[] | undefined = undefined;

  // The encoder fills these in.
  uses = 0;
  firstPosition = -1;
  lastPosition = -1;
  local = -1;

  constructor(
    readonly opcode: Opcode | Pseudo,
    readonly type: WasmType,
    readonly block: BasicBlock | undefined,
    public operands = NO_TERMS,
  ) {
    this.most = type === WasmType.I32 ? 2 ** 31 - 1 : 2 ** 63;
    this.least = type === WasmType.I32 ? -(2 ** 31) : -(2 ** 63);
  }
}

export class BasicBlock {
  readonly terms: Term[] = [];
  /** How it ends: `Branch`, `BranchIf`, `BranchTable`, `Return` or `Unreachable`. */
  exit = Opcode.Unreachable;
  /** What it tests or returns. */
  operand: Term | undefined = undefined;
  /** Of a test, the first is for true. All are later blocks, except for the head of a loop that it is in. */
  successors: BasicBlock[] = [];
  /** Of a test: the outcome that it nearly always has. */
  usualOutcome: boolean | undefined = undefined;
  /** Of a jump: phis of its successor, each followed by the value that it gets. */
  readonly moves: Term[] = [];
  /** For the head of a loop: the index of the loop's last block. */
  loopEnd = -1;
  readonly depth: number;

  constructor(
    public index: number,
    /** The nearest block through which every way to this one leads. */
    readonly dominator: BasicBlock | undefined,
  ) {
    this.depth = dominator === undefined ? 0 : dominator.depth + 1;
  }

  add(opcode: Opcode | Pseudo, type: WasmType, operands?: readonly Term[]): Term {
    const term = new Term(opcode, type, this, operands);
    this.terms.push(term);
    return term;
  }

  end(exit: Opcode, operand: Term | undefined, successors: BasicBlock[]): void {
    this.exit = exit;
    this.operand = operand;
    this.successors = successors;
  }

  /** Has a phi of its successor take a value. */
  pass(phi: Term, value: Term): void {
    this.moves.push(phi, value);
    (phi.operands as Term[]).push(value);
  }

  dominates(other: BasicBlock): boolean {
    while (other.depth > this.depth) other = other.dominator as BasicBlock;
    return other === this;
  }
}

export class FlowGraph {
  readonly blocks: BasicBlock[] = [];
  readonly parameters: Term[] = [];
  private readonly words = new Map<number, Term>();
  private readonly longs = new Map<number, Term>();

  addBlock(dominator?: BasicBlock): BasicBlock {
    const block = new BasicBlock(this.blocks.length, dominator);
    this.blocks.push(block);
    return block;
  }

  /** Equal whole numbers are the same term. */
  constant(type: WasmType, given: number): Term {
    const known = type === WasmType.I32 ? this.words : type === WasmType.I64 ? this.longs : undefined;
    const value = type === WasmType.I32 ? given | 0 : given;
    let term = known?.get(value);
    if (term === undefined) {
      term = new Term(Pseudo.Constant, type, undefined);
      term.immediate = value;
      if (known !== undefined) term.least = term.most = value;
      known?.set(value, term);
    }
    return term;
  }
}

export function commonDominator(a: BasicBlock, b: BasicBlock): BasicBlock {
  while (a !== b) {
    if (a.depth > b.depth) a = a.dominator as BasicBlock;
    else b = b.dominator as BasicBlock;
  }
  return a;
}

/** Writes a flow graph as the body of a WebAssembly function: terms get locals, and jumps get blocks to leave. */

import { Bytes } from './bytes.js';
import type { Import, WasmFunction } from './code.js';
import { BasicBlock, FlowGraph, Pseudo, Term } from './flow-graph.js';
import { findLiveTerms } from './liveness.js';
import { Opcode, PREFIX, WasmType } from './opcodes.js';

export interface Body {
  readonly bytes: Uint8Array;
  /** For each branch with a usual outcome: where it lies in the bytes, and 1 if that is to jump. */
  readonly hints: readonly (readonly [offset: number, jumps: number])[];
}

/** The number of a function, or for a call through the table, of its signature. */
export type Numbering = (callee: WasmFunction | Import) => number;

/** A WebAssembly block, which ends before its target, or a loop, which begins with it. */
interface Scope {
  readonly target: BasicBlock;
  readonly isLoop: boolean;
  readonly first: number;
  readonly last: number;
}

export function encodeBody(graph: FlowGraph, numberOf: Numbering): Body {
  return new BodyEncoder(numberOf).encode(graph);
}

/** By block: the scopes that open before it, innermost first. A scope begins early enough to hold any that it overlaps. */
function scopesOf(blocks: readonly BasicBlock[]): Scope[][] {
  const opening = blocks.map((): Scope[] => []);
  const firstSources = blocks.map(({ index }) => index);
  const closed: Scope[] = [];
  const heads: BasicBlock[] = [];
  const close = (target: BasicBlock, isLoop: boolean, first: number, last: number): void => {
    while (closed.length > 0 && closed[closed.length - 1].last >= first)
      first = Math.min(first, (closed.pop() as Scope).first);
    const scope = { target, isLoop, first, last };
    closed.push(scope);
    opening[first].push(scope);
  };
  for (const block of blocks) {
    const { index, successors, exit } = block;
    if (firstSources[index] < index) close(block, false, firstSources[index], index - 1);
    if (block.loopEnd >= 0) heads.push(block);
    const fallsInto = exit === Opcode.BranchTable || successors[0] === successors[1] ? -1 : index + 1;
    for (const { index: target } of successors)
      if (target !== fallsInto) firstSources[target] = Math.min(firstSources[target], index);
    while (heads.at(-1)?.loopEnd === index)
      close(heads[heads.length - 1], true, (heads.pop() as BasicBlock).index, index);
  }
  return opening;
}

class BodyEncoder {
  private readonly code = new Bytes();
  private readonly hints: [number, number][] = [];
  private readonly localTypes: WasmType[] = [];
  /** By type: the locals whose terms are wanted no more. */
  private readonly spare = new Map<WasmType, number[]>();
  /** By position: the terms that are last used there. */
  private readonly expiring = new Map<number, Term[]>();
  private readonly scopes: Scope[] = [];
  private position = 0;
  /** A term that has just been computed, and is still on the stack. */
  private onStack: Term | undefined = undefined;

  constructor(private readonly numberOf: Numbering) {}

  encode(graph: FlowGraph): Body {
    const { code, scopes, localTypes } = this;
    const blocks = findLiveTerms(graph);
    const opening = scopesOf(blocks);
    for (const parameter of graph.parameters) parameter.local = localTypes.push(parameter.type) - 1;
    for (const block of blocks) {
      for (const scope of opening[block.index].reverse()) {
        code.byte(scope.isLoop ? Opcode.Loop : Opcode.Block).byte(WasmType.Void);
        scopes.push(scope);
      }
      for (const term of block.terms) this.term(term);
      this.exit(block);
      for (; scopes.at(-1)?.last === block.index; scopes.pop()) code.byte(Opcode.End);
    }
    code.byte(Opcode.Unreachable).byte(Opcode.End);
    const body = new Bytes();
    body.list(localTypes.slice(graph.parameters.length), (type) => body.byte(1).byte(type));
    const hints = this.hints.map(([offset, jumps]) => [body.length + offset, jumps] as const);
    return { bytes: body.bytes(code.written).written, hints };
  }

  private term(term: Term): void {
    const { code } = this;
    const { opcode, immediate } = term;
    this.push(term.operands);
    if (opcode === Pseudo.Count) {
      code.bytes([Opcode.I32Const, 0, Opcode.I32Const, 0, Opcode.I32Load, 0]).unsigned(immediate);
      code.bytes([Opcode.I32Const, 1, Opcode.I32Add, Opcode.I32Store, 0]).unsigned(immediate);
    } else if (opcode > 0xff) {
      code.byte(PREFIX).byte(opcode & 0xff);
      if (opcode === Opcode.MemoryCopy) code.byte(0).byte(0);
    } else {
      code.byte(opcode);
      if (opcode >= Opcode.I32Load && opcode <= Opcode.I32Store16) code.byte(0).unsigned(immediate);
      else if (opcode === Opcode.If) code.byte(WasmType.Void).byte(Opcode.Unreachable).byte(Opcode.End);
      else if (term.callee !== undefined) code.unsigned(this.numberOf(term.callee));
      if (opcode === Opcode.CallIndirect) code.byte(0);
    }
    this.advance();
    if (term.uses > 0) this.onStack = term;
    else if (term.type !== WasmType.Void) code.byte(Opcode.Drop);
  }

  private exit({ index, exit, operand, successors, moves, usualOutcome }: BasicBlock): void {
    const { code } = this;
    const goTo = (target: BasicBlock): void => {
      if (target.index !== index + 1) code.byte(Opcode.Branch).unsigned(this.depthOf(target, index));
    };
    // All the values are read before any phi is set, since one may be another's value.
    this.push(operand === undefined ? moves.filter((_, at) => at % 2 === 1) : [operand]);
    for (let at = moves.length - 2; at >= 0; at -= 2) this.set(moves[at]);
    if (exit === Opcode.Branch) {
      goTo(successors[0]);
    } else if (exit === Opcode.BranchIf) {
      const jumpsOn = successors[0].index !== index + 1;
      if (!jumpsOn) code.byte(Opcode.I32Eqz);
      if (usualOutcome !== undefined) this.hints.push([code.length, Number(usualOutcome === jumpsOn)]);
      code.byte(exit).unsigned(this.depthOf(successors[jumpsOn ? 0 : 1], index));
      goTo(successors[jumpsOn ? 1 : 0]);
    } else {
      code.byte(exit);
      if (exit === Opcode.BranchTable) code.unsigned(successors.length - 1);
      for (const target of successors) code.unsigned(this.depthOf(target, index));
    }
    this.advance();
  }

  private depthOf(target: BasicBlock, from: number): number {
    const { scopes } = this;
    const isLoop = target.index <= from;
    let at = scopes.length - 1;
    while (scopes[at].target !== target || scopes[at].isLoop !== isLoop) at--;
    return scopes.length - 1 - at;
  }

  private push(operands: readonly Term[]): void {
    const { code, onStack } = this;
    const isInPlace = onStack !== undefined && onStack === operands[0] && onStack.uses === 1;
    if (onStack !== undefined && !isInPlace) this.set(onStack);
    this.onStack = undefined;
    for (let index = isInPlace ? 1 : 0; index < operands.length; index++) {
      const { opcode, type, immediate, local } = operands[index];
      if (opcode !== Pseudo.Constant) code.byte(Opcode.LocalGet).unsigned(local);
      else if (type !== WasmType.F64)
        code.byte(type === WasmType.I32 ? Opcode.I32Const : Opcode.I64Const).signed(immediate);
      else code.byte(Opcode.F64Const).bytes(new Uint8Array(Float64Array.of(immediate).buffer));
    }
  }

  private set(term: Term): void {
    if (term.local < 0) {
      term.local = this.spare.get(term.type)?.pop() ?? this.localTypes.push(term.type) - 1;
      addTo(this.expiring, term.lastPosition, term);
    }
    this.code.byte(Opcode.LocalSet).unsigned(term.local);
  }

  private advance(): void {
    const expired = this.expiring.get(this.position++);
    if (expired !== undefined) for (const { type, local } of expired) addTo(this.spare, type, local);
  }
}

function addTo<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  if (lists.get(key)?.push(item) === undefined) lists.set(key, [item]);
}

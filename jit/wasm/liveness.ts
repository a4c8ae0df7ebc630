/** Drops what a flow graph does not need, and finds the stretch of the code over which each term must be kept. */

import { BasicBlock, FlowGraph, Pseudo, Term } from './flow-graph.js';
import { Opcode, WasmType } from './opcodes.js';

/** Returns the blocks that remain, numbered afresh. Each term and each block's exit has a position in their order. */
export function findLiveTerms(graph: FlowGraph): BasicBlock[] {
  countUses(graph.blocks);
  const blocks = withoutEmpty(graph.blocks);
  const ends: number[] = [];
  let position = 0;
  for (const { terms } of blocks) ends.push((position += terms.length + 1) - 1);

  const loops: { start: number; end: number }[] = [];
  const use = (term: Term): void => {
    // What comes from outside a loop is wanted again in its next turn.
    let last = position;
    for (let index = loops.length - 1; index >= 0 && loops[index].start > term.firstPosition; index--)
      last = loops[index].end;
    if (last > term.lastPosition) term.lastPosition = last;
  };
  position = 0;
  for (const { terms, operand, moves, loopEnd } of blocks) {
    while (loops.length > 0 && loops[loops.length - 1].end < position) loops.pop();
    if (loopEnd >= 0) loops.push({ start: position, end: ends[loopEnd] });
    for (const term of terms) {
      term.operands.forEach(use);
      term.firstPosition = position++;
    }
    if (operand !== undefined) use(operand);
    for (const term of moves) if (term.opcode === Pseudo.Phi && term.firstPosition < 0) term.firstPosition = position;
    moves.forEach(use);
    position++;
  }
  return blocks;
}

/** A remainder stops the program if its divisor is 0. */
function hasEffect({ type, opcode }: Term): boolean {
  return (
    type === WasmType.Void || opcode === Opcode.Call || opcode === Opcode.CallIndirect || opcode === Opcode.I64RemS
  );
}

function countUses(blocks: readonly BasicBlock[]): void {
  const found: Term[] = [];
  const use = (term: Term): void => {
    if (term.uses++ === 0 && !hasEffect(term)) found.push(term);
  };
  for (const { terms, operand } of blocks) {
    for (const term of terms) if (hasEffect(term)) found.push(term);
    if (operand !== undefined) use(operand);
  }
  for (let term = found.pop(); term !== undefined; term = found.pop()) term.operands.forEach(use);
  for (const { terms, moves } of blocks) {
    let kept = 0;
    for (const term of terms) if (term.uses > 0 || hasEffect(term)) terms[kept++] = term;
    terms.length = kept;
    kept = 0;
    for (let index = 0; index < moves.length; index += 2) {
      if (moves[index].uses === 0 || moves[index] === moves[index + 1]) continue;
      moves[kept++] = moves[index];
      moves[kept++] = moves[index + 1];
    }
    moves.length = kept;
  }
}

/** A jump to a block that only jumps goes straight on. */
function withoutEmpty(blocks: readonly BasicBlock[]): BasicBlock[] {
  const isEmpty = ({ index, exit, terms, moves, loopEnd }: BasicBlock): boolean =>
    index > 0 && loopEnd < 0 && exit === Opcode.Branch && terms.length === 0 && moves.length === 0;
  const kept: BasicBlock[] = [];
  const lastKept = blocks.map((block) => (isEmpty(block) ? kept.length : kept.push(block)) - 1);
  for (const { successors } of kept)
    for (let index = 0; index < successors.length; index++)
      while (isEmpty(successors[index])) [successors[index]] = successors[index].successors;
  kept.forEach((block, index) => {
    block.index = index;
    if (block.loopEnd >= 0) block.loopEnd = lastKept[block.loopEnd];
  });
  return kept;
}

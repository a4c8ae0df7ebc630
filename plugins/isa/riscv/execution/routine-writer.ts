/**
 * Writes blocks of instructions as one function for the compiler. It says nothing of what an instruction does: it only
 * calls the interpreter's own methods with each instruction as a constant, and the compiler folds the rest away.
 *
 * The function takes the number of the block to start at, and the most instructions that it may run. It sets the hart's pc,
 * and gives how many of those are left. It stops before an access that has no shortcut, which the interpreter then makes.
 */
import type { BinaryOperator, Expression, Source, Statement } from '../../../../jit/index.js';
import { type Address, BranchKind, formatAddress, Route } from '../../../contracts/index.js';
import type { DecodedInstruction } from './decoder.js';

/** Instructions that follow one another. Only the last may be a branch or jump. */
export type Block = readonly DecodedInstruction[];

/** The methods of a hart that a routine calls. */
export interface Interpreter {
  pc: Address;
  computeInPlace(instruction: DecodedInstruction): void;
  tryAccess(instruction: DecodedInstruction): boolean;
  takes(branch: DecodedInstruction): boolean;
  jump(instruction: DecodedInstruction): Address;
}

/** A return is compared with the places behind the routine's own calls, unless there are more than this. */
const MOST_RETURN_PLACES = 4;

enum Variable {
  Block = 1,
  Left,
  Target,
}

const HART: Expression = { kind: 'captured', index: 0 };
const number = (value: number): Expression => ({ kind: 'constant', value });
const read = (variable: Variable): Expression => ({ kind: 'variable', variable });
const run = (value: Expression): Statement => ({ kind: 'evaluate', value });
const all = (...body: Statement[]): Statement => ({ kind: 'block', body });
const when = (test: Expression, yes: Statement): Statement => ({ kind: 'if', test, yes });
const binary = (left: Expression, operator: BinaryOperator, right: number): Expression => ({
  kind: 'binary',
  operator,
  left,
  right: number(right),
});
const leftPlus = (count: number): Expression => binary(binary(read(Variable.Left), '+', count), '|', 0);

function leave(pc: Expression, unspent = 0): Statement {
  return all(run({ kind: 'setMember', object: HART, name: 'pc', value: pc }), {
    kind: 'return',
    value: leftPlus(unspent),
  });
}

export function writeRoutine(hart: Interpreter, blocks: readonly Block[]): Source {
  const captured: unknown[] = [hart];
  const numbers = new Map(blocks.map(([{ pc }], index) => [pc, index]));
  const calls = blocks.map((block) => block[block.length - 1]).filter(({ isCall }) => isCall);
  const returnPlaces = calls.map(({ fallThrough }) => fallThrough).filter((pc) => numbers.has(pc));

  const call = (name: Exclude<keyof Interpreter, 'pc'>, instruction: DecodedInstruction): Expression => ({
    kind: 'method',
    object: HART,
    name,
    arguments: [{ kind: 'captured', index: captured.push(instruction) - 1 }],
  });

  const goTo = (pc: Address, from: number): Statement => {
    const index = numbers.get(pc);
    if (index === undefined) return leave(number(pc));
    if (index > from) return { kind: 'skipTo', index };
    return all(run({ kind: 'setVariable', variable: Variable.Block, value: number(index) }), { kind: 'continue' });
  };

  const transfer = (instruction: DecodedInstruction, from: number): Statement => {
    const { branchKind, target } = instruction;
    if (branchKind === BranchKind.Conditional) return when(call('takes', instruction), goTo(target, from));
    if (branchKind === BranchKind.Direct) return all(run(call('jump', instruction)), goTo(target, from));
    const likely = branchKind === BranchKind.Return && returnPlaces.length <= MOST_RETURN_PLACES ? returnPlaces : [];
    return all(
      { kind: 'declare', variable: Variable.Target, value: call('jump', instruction) },
      ...likely.map((pc) => when(binary(read(Variable.Target), '===', pc), goTo(pc, from))),
      leave(read(Variable.Target)),
    );
  };

  const cases = blocks.map((block, index) => ({
    test: number(index),
    body: [
      when(binary(read(Variable.Left), '<', block.length), leave(number(block[0].pc))),
      run({ kind: 'setVariable', variable: Variable.Left, value: leftPlus(-block.length) }),
      ...block.map((instruction, place) => {
        if (instruction.route === Route.Compute) return run(call('computeInPlace', instruction));
        if (instruction.route === Route.Control) return transfer(instruction, index);
        const fails: Expression = { kind: 'not', operand: call('tryAccess', instruction) };
        return when(fails, leave(number(instruction.pc), block.length - place));
      }),
      goTo(block[block.length - 1].fallThrough, index),
    ],
  }));
  const always: Expression = { kind: 'constant', value: true };
  const dispatch: Statement = {
    kind: 'switch',
    subject: read(Variable.Block),
    cases: [...cases, { body: [{ kind: 'return', value: leftPlus(0) }] }],
  };
  const body: Statement = { kind: 'loop', test: always, testsFirst: true, body: dispatch, update: always };
  const name = `the code at ${formatAddress(blocks[0][0].pc)}`;
  const changing = [Variable.Block, Variable.Left];
  return { captured, syntax: { name, file: 'the guest', parameters: 2, changing, size: Infinity, body } };
}

/** How an op is written, in listings, in tables and by hand. */
import { formatAddress } from './instruction.js';
import type { Hart } from './isa.js';
import { Calculation, FIRST_BOOLEAN, FIRST_SCRATCH, type Op, OpKind } from './scheduled-code.js';

/** `x5`, `f2`, the Boolean `b1` or the scratch register `r3`. */
export function opRegisterName(register: number, hart: Hart): string {
  if (register >= FIRST_SCRATCH) return `r${register - FIRST_SCRATCH}`;
  return register >= FIRST_BOOLEAN ? `b${register - FIRST_BOOLEAN}` : hart.registerName(register);
}

/** By calculation. The dot keeps them apart from the instructions of RISC-V. */
export const CALCULATION_NAMES = ['add', 'sub', 'addi', 'and', 'slli', 'srli', 'mul', 'mulhu', 'above', 'abovei'].map(
  (name) => `calc.${name}`,
);

/** Whether its second operand is a constant rather than a register. */
export function takesImmediate(calculation: Calculation): boolean {
  return [Calculation.AddImmediate, Calculation.ShiftLeft, Calculation.ShiftRight, Calculation.AboveImmediate].includes(
    calculation,
  );
}

/** An op's guard, operation and options, without its unit or the address of its instruction. */
export function formatOp(op: Op, hart: Hart): string {
  const { guards, lookAhead, count } = op;
  const terms = guards.map(({ register, sense }) => `${sense ? '' : '!'}${opRegisterName(register, hart)}`);
  const parts = [
    terms.length > 0 && `[${terms.join(', ')}]`,
    op.speculative && 'spec',
    operationOf(op, hart),
    lookAhead && `ahead ${lookAhead.first}..${lookAhead.last} by ${formatAddress(lookAhead.step.pc)}`,
    op.branches && count > 0 && `delay ${count}`,
  ];
  return parts.filter(Boolean).join(' ');
}

function operationOf(op: Op, hart: Hart): string {
  const names = [op.destination, op.source1, op.source2, op.source3].map((each) => opRegisterName(each, hart));
  const [destination, source1, source2, source3] = names;
  const target = `@${formatAddress(op.target)}${op.offset === 0 ? '' : `+${op.offset}`}`;
  const spelled = (): string => hart.spell(op.instruction, names);
  const test = (): string => spelled().replace(/, \w+$/, '');
  const chained = (value: string): string =>
    op.source3 === 0 ? value : `${op.sense ? '' : '!'}${source3} ? ${value} : ${Number(op.otherwise)}`;
  switch (op.kind) {
    case OpKind.Move:
      return `move ${destination}, ${source1}`;
    case OpKind.Compare:
      return `${destination} = ${chained(test())}`;
    case OpKind.Calculate: {
      const second = takesImmediate(op.calculation) ? op.immediate : source2;
      return `${destination} = ${chained(`${CALCULATION_NAMES[op.calculation]} ${source1}, ${second}`)}`;
    }
    case OpKind.Link:
      return `link ${destination}, ${target}`;
    case OpKind.Branch:
      return `${op.sense ? 'bt' : 'bf'} ${source1}, ${target}`;
    case OpKind.TestAndBranch:
      return `${op.sense ? '' : 'unless '}${test()}, ${target}`;
    case OpKind.Jump:
      return op.destination === 0 ? `bra ${target}` : `bsr ${destination}, ${target}`;
    case OpKind.Barrier:
      return 'barrier';
    case OpKind.Nop:
      return `idle ${op.count}`;
    default:
      return spelled();
  }
}

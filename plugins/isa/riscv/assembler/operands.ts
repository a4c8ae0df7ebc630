/** What an operand looks like, and which of a mnemonic's forms a list of operands fits. */
import { suggest, suggestOrList } from '../../../../kernel/index.js';
import { FIRST_FLOAT_REGISTER } from '../../../contracts/index.js';
import type { Notation } from '../encoding/fields.js';
import { REGISTER_NUMBERS, ROUNDING_NAMES } from '../encoding/names.js';
import { quote, slice, SourceError, type Span } from './diagnostics.js';
import { isName } from './statements.js';

/**
 * `memory` is an offset with a base register, and `relative` is any address. A `threadNote` encodes nothing: it is there
 * for a linker that shortens code.
 */
export type OperandKind = Notation | 'memory' | 'threadNote';

export interface Form {
  readonly kinds: readonly OperandKind[];
}

export function registerOf({ text }: Pick<Span, 'text'>): number | undefined {
  return REGISTER_NUMBERS.get(text) ?? REGISTER_NUMBERS.get(text.toLowerCase());
}

/** The parts of `offset(base)`. The offset may be empty. */
export function splitMemory(operand: Span): [offset: Span, base: Span] | undefined {
  const open = operand.text.endsWith(')') ? operand.text.lastIndexOf('(') : -1;
  if (open < 0) return undefined;
  const [offset, base] = [slice(operand, 0, open), slice(operand, open + 1, -1)];
  // In "%lo(x)" and "2 * (x)" the parentheses are part of the value.
  const isValue = offset.text === '' ? registerOf(base) === undefined : /^%\w+$|[-+*/%&|^~!<>=]$/.test(offset.text);
  return isValue || !isName(base.text) ? undefined : [offset, base];
}

function fits(operand: Span, kind: OperandKind): boolean {
  switch (kind) {
    case 'integerRegister':
      return (registerOf(operand) ?? Infinity) < FIRST_FLOAT_REGISTER;
    case 'floatRegister':
      return (registerOf(operand) ?? -1) >= FIRST_FLOAT_REGISTER;
    case 'memory': {
      const parts = splitMemory(operand);
      return parts !== undefined && fits(parts[1], 'integerRegister');
    }
    case 'threadNote':
      return operand.text.startsWith('%tprel_add(');
    case 'rounding':
      return ROUNDING_NAMES.includes(operand.text);
    case 'fence':
      return /^(i?o?r?w?|0)$/.test(operand.text) && operand.text !== '';
    case 'relative':
      // A C function may well be called f1, so a register's name is taken for a label here.
      return !operand.text.startsWith('%') && splitMemory(operand) === undefined;
    default:
      return !REGISTER_NUMBERS.has(operand.text) && splitMemory(operand) === undefined;
  }
}

const DESCRIPTIONS: Readonly<Record<OperandKind, readonly [inProse: string, inUsage: string]>> = {
  integerRegister: ['an integer register', 'reg'],
  floatRegister: ['a floating-point register', 'freg'],
  number: ['a number', 'number'],
  upper: ['a number', 'number'],
  relative: ['a label', 'label'],
  memory: ['an address such as 8(sp)', 'offset(reg)'],
  csr: ['a control and status register', 'csr'],
  rounding: ['a rounding mode', 'rounding'],
  threadNote: ['%tprel_add(symbol)', '%tprel_add(symbol)'],
  fence: ['some of the letters iorw', 'iorw'],
};

export function fitsSomeForm(forms: readonly Form[], operands: readonly Span[]): boolean {
  return forms.some(
    ({ kinds }) => kinds.length === operands.length && kinds.every((kind, index) => fits(operands[index], kind)),
  );
}

/** The first form that the operands fit. Failing that, the error is about the form that they fit furthest. */
export function chooseForm<F extends Form>(
  mnemonic: string,
  forms: readonly F[],
  operands: readonly Span[],
  at: Span,
): F {
  let nearest: F | undefined;
  let furthest = -1;
  for (const form of forms) {
    if (form.kinds.length !== operands.length) continue;
    const misfit = form.kinds.findIndex((kind, index) => !fits(operands[index], kind));
    if (misfit < 0) return form;
    if (misfit > furthest) [nearest, furthest] = [form, misfit];
  }
  const usages = forms.map(({ kinds }) =>
    `${mnemonic} ${kinds.map((kind) => DESCRIPTIONS[kind][1]).join(', ')}`.trim(),
  );
  const usage = `Write ${[...new Set(usages)].map((text) => `"${text}"`).join(' or ')}.`;
  if (nearest === undefined) {
    throw new SourceError(
      at,
      `${mnemonic} does not take ${operands.length} operand${operands.length === 1 ? '' : 's'}. ${usage}`,
    );
  }
  const base = nearest.kinds[furthest] === 'memory' ? splitMemory(operands[furthest])?.[1] : undefined;
  const [operand, kind] = base ? [base, 'integerRegister' as const] : [operands[furthest], nearest.kinds[furthest]];
  const hint = nearestName(operand, kind) || ` ${usage}`;
  throw new SourceError(operand, `expected ${DESCRIPTIONS[kind][0]}, not ${quote(operand.text)}.${hint}`);
}

function nearestName(operand: Span, kind: OperandKind): string {
  if (kind === 'rounding')
    return suggestOrList(
      operand.text,
      ROUNDING_NAMES.flatMap((name) => name ?? []),
    );
  if (!kind.endsWith('Register') || !isName(operand.text) || registerOf(operand) !== undefined) return '';
  return suggest(
    operand.text,
    [...REGISTER_NUMBERS.keys()].filter((text) => fits({ ...operand, text }, kind)),
  );
}

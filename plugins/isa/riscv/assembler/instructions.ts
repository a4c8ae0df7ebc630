/** Assembles one instruction or pseudo-instruction. */
import { defaultRounding } from '../encoding/disassembler.js';
import { FIELDS } from '../encoding/fields.js';
import type { Xlen } from '../encoding/instruction-table.js';
import type { Assembly } from './assembly.js';
import { appendBranch } from './branches.js';
import { generated, quote, slice, SourceError, type Span } from './diagnostics.js';
import { reduce } from './expression.js';
import { readField } from './field-values.js';
import {
  type Allowance,
  bytesOf,
  compress,
  type Format,
  type MachineInstruction,
  rowNamed,
  rowsByMnemonic,
  withRoles,
} from './machine-code.js';
import { chooseForm, type Form, type OperandKind, registerOf, splitMemory } from './operands.js';
import { PLACEHOLDERS, pseudoInstructions, stepsToLoad } from './pseudo-instructions.js';
import { nops } from './sections.js';
import { splitList } from './statements.js';

/** One way to write a mnemonic's operands, and what to make of them. */
export interface InstructionForm extends Form {
  append(assembly: Assembly, operands: readonly Span[], at: Span): void;
}

/**
 * GNU's assembler compresses by spelling rather than by meaning: `ret` shrinks, and `jalr x0, 0(x1)` does not. These
 * are the spellings that it treats unlike the instruction that they stand for.
 */
const ALLOWANCES = new Map<string, Allowance>([
  ...['j label', 'ret', 'jr rs', 'jalr rs'].map((written) => [written, () => true] as [string, Allowance]),
  ['mv rd, rs', (compressed) => compressed === 'c.mv'],
  ['move rd, rs', (compressed) => compressed === 'c.mv'],
  ['add rd, rs, rt, note', () => false],
  ['add rd, rs, number', (compressed) => compressed.startsWith('c.addi')],
]);
const usualAllowance: Allowance = (compressed, isZeroHint) => !isZeroHint && !compressed.startsWith('c.j');

/** Given a number for its label, each of these is a `li`. */
const LOADS_CONSTANTS = new Set(['la rd, label', 'lla rd, label']);

/** The pseudo-instructions whose expansion depends on more than their operands' kinds. */
const COMPUTED = new Map<string, InstructionForm>([
  ['li', { kinds: ['integerRegister', 'number'], append: appendLoadImmediate }],
  ['unimp', { kinds: [], append: (assembly, _, at) => appendIllegal(assembly, assembly.compresses, at) }],
  ['c.unimp', { kinds: [], append: (assembly, _, at) => appendIllegal(assembly, true, at) }],
]);

/** Every mnemonic of one width. A mnemonic's forms are worked out when it is first used, to keep short programs quick. */
export class Mnemonics {
  private static readonly byXlen = new Map<Xlen, Mnemonics>();
  private readonly spellings = new Map<string, (readonly [written: string, meaning: string])[]>();
  private readonly forms = new Map<string, InstructionForm[]>();

  static of(xlen: Xlen): Mnemonics {
    const mnemonics = this.byXlen.get(xlen) ?? new Mnemonics(xlen);
    this.byXlen.set(xlen, mnemonics);
    return mnemonics;
  }

  private constructor(private readonly xlen: Xlen) {
    for (const entry of pseudoInstructions(xlen)) {
      const mnemonic = entry[0].split(' ', 1)[0];
      this.spellings.set(mnemonic, [...(this.spellings.get(mnemonic) ?? []), entry]);
    }
  }

  names(): string[] {
    return [...rowsByMnemonic(this.xlen).keys(), ...COMPUTED.keys(), ...this.spellings.keys()];
  }

  /** Empty if there is no such mnemonic. */
  formsOf(mnemonic: string): readonly InstructionForm[] {
    let forms = this.forms.get(mnemonic);
    if (forms !== undefined) return forms;
    const row = rowsByMnemonic(this.xlen).get(mnemonic);
    const computed = COMPUTED.get(mnemonic);
    forms = [
      ...(row ? rowForms(row) : []),
      ...(computed ? [computed] : []),
      ...(this.spellings.get(mnemonic) ?? []).map(([written, meaning]) => pseudoForm(written, meaning, this.xlen)),
    ];
    if (forms.length > 0) this.forms.set(mnemonic, forms);
    return forms;
  }
}

export function appendInstruction(
  assembly: Assembly,
  mnemonic: string,
  forms: readonly InstructionForm[],
  operands: readonly Span[],
  at: Span,
): void {
  // With nothing linked dynamically, a call through the procedure linkage table is a plain call.
  const plain = operands.map((operand) => (operand.text.endsWith('@plt') ? slice(operand, 0, -4) : operand));
  const empty = plain.find((operand) => operand.text === '');
  if (empty) throw new SourceError(empty, 'an operand is missing. Supply it, or remove the comma.');
  if (assembly.section.kind === 'dropped' || assembly.section.holdsOnlyZeros) {
    throw new SourceError(at, `${assembly.section.name} cannot hold instructions. Put .text before them.`);
  }
  chooseForm(mnemonic, forms, plain, at).append(assembly, plain, at);
}

/** A row's own form, and the same without its rounding mode if it has one. */
export function rowForms(row: Format): InstructionForm[] {
  const kinds = slotsOf(row).map((slot): OperandKind => (slot.includes('(') ? 'memory' : FIELDS[slot].notation));
  const append: InstructionForm['append'] = (assembly, operands, at) =>
    appendRow(assembly, row, operands, at, usualAllowance);
  return (kinds.at(-1) === 'rounding' ? [kinds.slice(0, -1), kinds] : [kinds]).map((kinds) => ({ kinds, append }));
}

function slotsOf(row: Format): string[] {
  return row.syntax === '' ? [] : row.syntax.split(', ');
}

function pseudoForm(written: string, meaning: string, xlen: Xlen): InstructionForm {
  const parse = (text: string): string[] => (text.includes(' ') ? text.slice(text.indexOf(' ') + 1).split(', ') : []);
  const placeholders = parse(written);
  const allowance = ALLOWANCES.get(written) ?? usualAllowance;
  const steps = meaning
    .split('; ')
    .map((step) => ({ row: rowNamed(step.split(' ', 1)[0], xlen), templates: parse(step) }));
  return {
    kinds: placeholders.flatMap((name) => PLACEHOLDERS.get(name) ?? []),
    append(assembly, operands, at) {
      const given = (word: string): Span | undefined => operands[placeholders.indexOf(word)];
      const fill = (template: string): Span => {
        const source = template.match(/\w+/g)?.map(given).find(Boolean) ?? at;
        return generated(
          template.replace(/\w+/g, (word) => given(word)?.text ?? word),
          source,
        );
      };
      if (LOADS_CONSTANTS.has(written) && isConstant(assembly, operands[1]))
        return appendLoadImmediate(assembly, operands, at, false);
      for (const { row, templates } of steps) {
        appendRow(
          assembly,
          row,
          templates.map((template) => given(template) ?? fill(template)),
          at,
          allowance,
        );
      }
    },
  };
}

function isConstant(assembly: Assembly, operand: Span): boolean {
  return typeof reduce(assembly.parse(operand)) === 'bigint';
}

function appendRow(assembly: Assembly, row: Format, operands: readonly Span[], at: Span, allowance: Allowance): void {
  const spans = slotsOf(row).flatMap((slot, index) =>
    slot.includes('(') ? memoryFields(assembly, row, operands[index], !slot.startsWith('(')) : (operands[index] ?? []),
  );
  const values = row.fields.map((field, index) =>
    index < spans.length ? readField(assembly, row.mnemonic, field, spans[index]) : defaultRounding(row.mnemonic),
  );
  if (!values.every((value) => typeof value === 'number')) {
    const bytes = (): number[] =>
      bytesOf({ row, values: values.map((value) => (typeof value === 'number' ? value : value())) });
    return assembly.append({ at, isCode: true, sizeBytes: row.lengthBytes, bytes });
  }
  const instruction = shortest(assembly, { row, values }, allowance);
  if (row.fields.at(-1)?.notation === 'relative') appendBranch(assembly, instruction, spans[spans.length - 1], at);
  else appendCode(assembly, bytesOf(instruction), at);
}

function memoryFields(assembly: Assembly, row: Format, operand: Span, hasOffset: boolean): Span[] {
  const [offset, base] = splitMemory(operand) ?? [operand, operand];
  if (hasOffset) return [offset.text === '' ? generated('0', operand) : offset, base];
  if (offset.text === '' || assembly.constant(offset) === 0n) return [base];
  throw new SourceError(offset, `${row.mnemonic} takes no offset. Add it to ${base.text} first.`);
}

function shortest(assembly: Assembly, instruction: MachineInstruction, allowance: Allowance): MachineInstruction {
  return (assembly.compresses && compress(instruction, assembly.xlen, allowance)) || instruction;
}

export function appendCode(assembly: Assembly, bytes: readonly number[], at: Span): void {
  assembly.append({ at, isCode: true, sizeBytes: bytes.length, bytes: () => bytes });
}

/** Sixteen zero bits are illegal by definition, and so is a write to the read-only cycle counter. */
function appendIllegal(assembly: Assembly, isCompressed: boolean, at: Span): void {
  if (isCompressed) appendCode(assembly, [0, 0], at);
  else
    appendRow(
      assembly,
      rowNamed('csrrw', assembly.xlen),
      splitList(generated('x0, cycle, x0', at)),
      at,
      usualAllowance,
    );
}

function appendLoadImmediate(
  assembly: Assembly,
  [destination, operand]: readonly Span[],
  at: Span,
  prefersAddi = true,
): void {
  const { xlen } = assembly;
  if (operand.text.startsWith('%')) {
    return appendRow(assembly, rowNamed('addi', xlen), [destination, generated('x0', at), operand], at, usualAllowance);
  }
  const rd = registerOf(destination);
  function instructions(written: bigint): MachineInstruction[] {
    const value = assembly.asRegisterValue(written);
    if (value !== BigInt.asIntN(xlen, value)) {
      throw new SourceError(operand, `${quote(operand.text)} needs more than 32 bits. For RV64, set xlen to 64.`);
    }
    return stepsToLoad(value, xlen, prefersAddi).map(([mnemonic, immediate], index) => {
      const roles = { rd, rs1: index === 0 ? 0 : rd, immediate: Number(BigInt.asIntN(20, immediate)) };
      return withRoles(rowNamed(mnemonic, xlen), roles);
    });
  }

  const expression = assembly.parse(operand);
  const known = reduce(expression);
  if (typeof known === 'bigint') {
    return appendCode(
      assembly,
      instructions(known).flatMap((step) => bytesOf(shortest(assembly, step, usualAllowance))),
      at,
    );
  }
  const code = (): number[] => instructions(assembly.evaluate(expression, operand)).flatMap(bytesOf);
  assembly.append({
    at,
    isCode: true,
    sizeBytes: 4,
    // It never shrinks, or a value that depends on its size could keep layout from settling.
    measure() {
      return Math.max(this.sizeBytes, code().length);
    },
    bytes() {
      const bytes = code();
      return [...bytes, ...nops(this.sizeBytes - bytes.length)];
    },
  });
}

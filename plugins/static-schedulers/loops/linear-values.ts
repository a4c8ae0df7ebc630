/**
 * Follows the integer registers along a path as sums of multiples of unknowns. The unknowns are the registers at the
 * start, numbered as they are, and every later result that is no such sum. Sums are right modulo 2^32, which is all
 * that an address has.
 */
import { FIRST_FLOAT_REGISTER, type Hart, type Instruction, OperationClass } from '../../contracts/index.js';

/** The multiple of each unknown. */
export type Terms = ReadonlyMap<number, number>;

/** The terms, plus a constant, plus some amount from 0 through `spread`. */
export interface Linear {
  readonly terms: Terms;
  readonly constant: number;
  readonly spread: number;
  /** Whether it is right in every bit of a 64-bit register too. */
  readonly exact: boolean;
}

/** Larger numbers are given up on, which keeps all arithmetic on them exact. */
const MAX_MULTIPLE = 1 << 16;
const MAX_SPREAD = 1 << 24;

export function constant(value: number, spread = 0): Linear {
  return { terms: new Map(), constant: value, spread, exact: true };
}

/** a + multiple × b. */
export function combine(a: Linear, b: Linear, multiple: number): Linear {
  const terms = new Map(a.terms);
  for (const [unknown, each] of b.terms) {
    const sum = (terms.get(unknown) ?? 0) + multiple * each;
    if (sum === 0) terms.delete(unknown);
    else terms.set(unknown, sum);
  }
  const sum = a.constant + multiple * (multiple < 0 ? b.constant + b.spread : b.constant);
  const spread = a.spread + Math.abs(multiple) * b.spread;
  return { terms, constant: sum | 0, spread, exact: a.exact && b.exact && sum === (sum | 0) };
}

export function isConstant({ terms, spread }: Linear): boolean {
  return terms.size === 0 && spread === 0;
}

/** The same text for the same terms. */
export function keyOf(terms: Terms): string {
  return [...terms].sort(([a], [b]) => a - b).join(' ');
}

export class LinearValues {
  private readonly values: Linear[] = [constant(0)];
  private unknowns = 1;

  constructor(private readonly hart: Hart) {
    while (this.unknowns < FIRST_FLOAT_REGISTER) this.values.push(this.fresh());
  }

  of(register: number): Linear {
    return this.values[register];
  }

  /** Returns a function that puts every register back as it is now. */
  save(): () => void {
    const saved = [...this.values];
    return () => void Object.assign(this.values, saved);
  }

  forget(register: number): void {
    if (register !== 0 && register < FIRST_FLOAT_REGISTER) this.values[register] = this.fresh();
  }

  apply(instruction: Instruction): void {
    const { destination } = instruction;
    if (destination === 0 || destination >= FIRST_FLOAT_REGISTER) return;
    const value = this.resultOf(instruction);
    const small =
      value && value.spread <= MAX_SPREAD && [...value.terms.values()].every((each) => Math.abs(each) <= MAX_MULTIPLE);
    this.values[destination] = small ? value : this.fresh();
  }

  private fresh(): Linear {
    return { ...constant(0), terms: new Map([[this.unknowns++, 1]]) };
  }

  private resultOf(instruction: Instruction): Linear | undefined {
    if (instruction.operationClass === OperationClass.Jump) return undefined;
    const [a, b] = [this.of(instruction.source1), this.of(instruction.source2)];
    const text = this.hart.spell(instruction, ['d', 'a', 'b', 'c']);
    const [mnemonic] = text.split(' ');
    const immediate = Number(text.slice(text.lastIndexOf(' ')));
    const value = evaluate(mnemonic.replace(/^(add|addi|sub|slli)w$/, '$1'), a, b, immediate, instruction);
    return value && mnemonic.endsWith('w') ? { ...value, exact: value.exact && isConstant(value) } : value;
  }
}

function evaluate(mnemonic: string, a: Linear, b: Linear, immediate: number, { pc }: Instruction): Linear | undefined {
  switch (mnemonic) {
    case 'lui':
      return constant(immediate << 12);
    case 'auipc':
      return combine({ ...constant(pc), exact: pc >= 0 }, constant(immediate << 12), 1);
    case 'addi':
      return combine(a, constant(immediate), 1);
    case 'add':
      return combine(a, b, 1);
    case 'sub':
      return combine(a, b, -1);
    case 'slli':
      return immediate <= 16 ? combine(constant(0), a, 1 << immediate) : undefined;
    case 'andi':
      return immediate >= 0 ? constant(0, immediate) : undefined;
    case 'lbu':
      return constant(0, 0xff);
    case 'lhu':
      return constant(0, 0xffff);
    default:
      return undefined;
  }
}

/** Labels and named values. */
import { suggest } from '../../../../kernel/index.js';
import { REGISTER_NUMBERS } from '../encoding/names.js';
import { type Diagnostics, quote, SourceError, type Span } from './diagnostics.js';
import { type Definition, type Expression, reduce } from './expression.js';
import type { Place } from './sections.js';

export class SymbolTable {
  /** The latest definition of each name, or the one that it awaits. */
  readonly named = new Map<string, Definition>();
  /** Names that are zero unless they are defined. */
  readonly weak = new Set<string>();
  /** Names that the source says are global, or are functions. */
  readonly declared = new Set<string>();
  /** For each numbered label, the one before this point and the one that comes next. */
  private readonly backward = new Map<number, Definition>();
  private readonly forward = new Map<number, Definition>();

  isDefined(name: string): boolean {
    return this.named.get(name)?.value !== undefined;
  }

  use(at: Span): Expression {
    const symbol = this.entry(at.text);
    symbol.firstUse ??= at;
    return typeof symbol.value === 'bigint' ? symbol.value : symbol;
  }

  /** `1b` or `1f`. */
  useNumbered(at: Span): Expression {
    const number = parseInt(at.text, 10);
    if (at.text.endsWith('b')) {
      const last = this.backward.get(number);
      if (last !== undefined) return last;
      throw new SourceError(at, `no label ${number}: comes before this. Write ${number}f for the next one.`);
    }
    const next = this.forward.get(number) ?? { kind: 'symbol', name: at.text, firstUse: at };
    this.forward.set(number, next);
    return next;
  }

  define(name: string, value: Expression, at: Span, isRedefinable = false): Definition {
    const earlier = this.named.get(name);
    if (earlier?.definedAt !== undefined) {
      if (!earlier.isRedefinable || !isRedefinable) {
        throw new SourceError(at, `${quote(name)} is already defined on line ${earlier.definedAt.line}. Rename one.`);
      }
      this.named.delete(name);
    }
    return Object.assign(this.entry(name), { value: reduce(value) ?? value, definedAt: at, isRedefinable });
  }

  defineNumbered(number: number, place: Place): Definition {
    const label = this.forward.get(number) ?? { kind: 'symbol', name: String(number) };
    label.value = place;
    this.forward.delete(number);
    this.backward.set(number, label);
    return label;
  }

  /** Defines a name on the linker's behalf, unless the program has its own use for it. */
  provide(name: string, value: Expression): void {
    this.entry(name).value ??= value;
  }

  /** Lists each symbol that is still undefined, at its first use. */
  reportUndefined(diagnostics: Diagnostics): void {
    for (const [number, { firstUse }] of this.forward) {
      if (firstUse)
        diagnostics.report(firstUse, `no label ${number}: follows this. Write ${number}b for the last one.`);
    }
    for (const symbol of this.named.values()) {
      if (symbol.value !== undefined || symbol.firstUse === undefined) continue;
      if (this.weak.has(symbol.name)) symbol.value = 0n;
      else diagnostics.report(symbol.firstUse, this.explainUndefined(symbol.name));
    }
  }

  private explainUndefined(name: string): string {
    if (REGISTER_NUMBERS.has(name))
      return `${name} is a register, but a label belongs here. For an address, write 0(${name}).`;
    const defined = [...this.named.keys()].filter((other) => this.isDefined(other));
    // Where a register or a number may stand, a mistyped register is taken for a symbol.
    const registers = /^((x|f?[ast]?)\d+|ze\w\w?)$/i.test(name) ? REGISTER_NUMBERS.keys() : [];
    const remedy = 'Define it in this file: assembly input has no C library, so to use one, link an ELF file instead.';
    return `undefined symbol ${quote(name)}.${name.length > 200 ? '' : suggest(name, [...defined, ...registers])} ${remedy}`;
  }

  private entry(name: string): Definition {
    let symbol = this.named.get(name);
    if (symbol === undefined) this.named.set(name, (symbol = { kind: 'symbol', name }));
    return symbol;
  }
}

/** The % operators, which split an address between an instruction with 20 upper bits and one with 12 lower bits. */
import { suggestOrList } from '../../../../kernel/index.js';
import { ALREADY_REPORTED, Diagnostics, quote, slice, SourceError, type Span } from './diagnostics.js';
import type { Expression } from './expression.js';
import { littleEndian } from './literals.js';
import { Section, type Place } from './sections.js';

/** What they need of the assembly that holds them. */
interface Surroundings {
  readonly xlen: number;
  readonly section: Section;
  readonly diagnostics: Diagnostics;
  parse(span: Span): Expression;
  evaluate(expression: Expression, at: Span): bigint;
  sectionNamed(name: string): Section;
}

/** A value that can be had once there are addresses. */
export type Deferred = () => bigint;

/** The lower part is signed, so the upper part is rounded to make up for it. */
export const upperPart = (value: bigint): bigint => ((value + 0x800n) >> 12n) & 0xfffffn;
export const lowerPart = (value: bigint): bigint => BigInt.asIntN(12, value);

const UPPER_OPERATORS = ['hi', 'pcrel_hi', 'got_pcrel_hi', 'tprel_hi', 'tls_ie_pcrel_hi', 'tls_gd_pcrel_hi'];
const LOWER_OPERATORS = ['lo', 'pcrel_lo', 'tprel_lo'];

export class Relocations {
  /** The address that the thread pointer's offsets count from. The linker sets it. */
  threadLocalStart = 0;
  /** What each `auipc` adds to its own address. A `%pcrel_lo` names the `auipc`, not the target. */
  private readonly distances: [auipc: Place, distance: Deferred][] = [];
  private distancesByAddress?: Map<bigint, Deferred>;

  constructor(private readonly assembly: Surroundings) {}

  /** Reads an operand such as `%hi(table + 4)` for the instruction that comes next. */
  parse(operand: Span, part: 'upper' | 'lower'): Deferred {
    const name = /^%(\w*)/.exec(operand.text)?.[1].toLowerCase() ?? '';
    const allowed = part === 'upper' ? UPPER_OPERATORS : LOWER_OPERATORS;
    if (!allowed.includes(name)) {
      const isMisplaced = UPPER_OPERATORS.includes(name) || LOWER_OPERATORS.includes(name);
      const choices = allowed.map((other) => `%${other}`);
      const hint = isMisplaced ? ` Choose from: ${choices.join(', ')}.` : suggestOrList(`%${name}`, choices);
      throw new SourceError(operand, `${quote(`%${name}`)} is not an operator for this instruction.${hint}`);
    }
    const argument = slice(operand, name.length + 1);
    const whole = this.wholeValue(name, this.assembly.parse(argument), argument);
    if (part === 'lower') return () => lowerPart(whole());
    return () => {
      const value = whole();
      if (value >= -(2n ** 31n) && value < 2n ** 32n) return upperPart(value);
      throw new SourceError(operand, `${quote(argument.text)} needs more than 32 bits. Load it with li.`);
    };
  }

  private wholeValue(operator: string, expression: Expression, at: Span): Deferred {
    const address = (): bigint => this.assembly.evaluate(expression, at);
    const threadOffset = (): bigint => address() - BigInt(this.threadLocalStart);
    switch (operator) {
      case 'pcrel_hi':
        return this.distanceTo(address, at);
      case 'pcrel_lo':
        return this.lowerDistance(expression, at);
      case 'got_pcrel_hi':
        return this.distanceTo(this.tableEntry([address], at), at);
      case 'tls_ie_pcrel_hi':
        return this.distanceTo(this.tableEntry([threadOffset], at), at);
      case 'tls_gd_pcrel_hi':
        // The argument of __tls_get_addr: a module's number, and an offset that the ABI biases by 0x800.
        return this.distanceTo(this.tableEntry([() => 1n, () => threadOffset() - 0x800n], at), at);
      default:
        return operator.startsWith('tprel') ? threadOffset : address;
    }
  }

  private distanceTo(target: Deferred, at: Span): Deferred {
    const { here } = this.assembly.section;
    const distance = (): bigint => target() - this.assembly.evaluate(here, at);
    this.distances.push([here, distance]);
    return distance;
  }

  /** In `%pcrel_lo(label + 4)` the label finds the `auipc`, and the 4 is added to its target. */
  private lowerDistance(expression: Expression, at: Span): Deferred {
    let [label, addend] = [expression, 0n];
    while (typeof label === 'object' && label.kind === 'operation' && typeof label.right === 'bigint') {
      const isFromHere = typeof label.left === 'object' && label.left.kind === 'place';
      if (isFromHere || (label.operator !== '+' && label.operator !== '-')) break;
      [label, addend] = [label.left, addend + (label.operator === '+' ? label.right : -label.right)];
    }
    return () => {
      const distance = this.distanceAt(this.assembly.evaluate(label, at), at);
      if (upperPart(distance + addend) === upperPart(distance)) return distance + addend;
      throw new SourceError(at, `adding ${addend} changes the upper part too. Add it in the %pcrel_hi instead.`);
    };
  }

  private distanceAt(address: bigint, at: Span): bigint {
    this.distancesByAddress ??= new Map(
      this.distances.map(([{ fragment, offset }, distance]) => [BigInt(fragment.address) + offset, distance]),
    );
    const distance = this.distancesByAddress.get(address);
    if (distance !== undefined) return distance();
    // The auipc may be one of the statements that failed.
    if (this.assembly.diagnostics.hasErrors) throw ALREADY_REPORTED;
    throw new SourceError(
      at,
      'no %pcrel_hi is at this address. Give %pcrel_lo the label of the auipc, not the target.',
    );
  }

  /** Adds words to the global offset table, and gives the address of the first. */
  private tableEntry(words: Deferred[], at: Span): Deferred {
    const table = this.assembly.sectionNamed('.got');
    const { here } = table;
    const sizeBytes = (table.alignment = this.assembly.xlen / 8);
    for (const word of words) table.append({ at, sizeBytes, bytes: () => littleEndian(word(), sizeBytes) });
    return () => this.assembly.evaluate(here, at);
  }
}

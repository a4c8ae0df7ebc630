/** Where in its source an address of a program lies: the symbol, the function, and the file and line. */
import { TagbusError } from '../../kernel/index.js';
import type { Address } from '../../plugins/contracts/instruction.js';
import type { Program } from '../../plugins/contracts/program.js';
import { LineTable, type SourceLine } from './dwarf/line-table.js';
import type { Inflate } from './dwarf/sections.js';
import { lastAtOrBelow } from './search.js';

/** A name that is not known is empty, and a line 0. */
export interface Place extends SourceLine {
  /** The nearest symbol at or below the address, in the same segment. */
  readonly symbol: string;
  readonly symbolOffset: number;
  /** Outside every known function, the nearest symbol stands in. */
  readonly function: string;
}

/** A name that holds from an unsigned address up to the next span's. */
export interface Span {
  readonly start: number;
  readonly name: string;
}

const NO_LINE: SourceLine = { file: '', line: 0 };

/** Each table is made when it is first needed, so a run that asks nothing pays nothing. */
export class SourcePlaces {
  private symbols: Span[] | undefined;
  private functions: Span[] | undefined;
  private findLine: ((address: Address) => SourceLine | undefined) | undefined;

  /** `warn` hears, once, of a line table that cannot be read. */
  constructor(
    private readonly program: Program,
    private readonly warn: (message: string) => void = () => {},
    private readonly inflate?: Inflate,
  ) {}

  at(address: Address): Place {
    const { name: symbol, start } = spanAt(this.symbolSpans(), address);
    this.findLine ??= this.lineFinder();
    return {
      symbol,
      symbolOffset: symbol === '' ? 0 : (address >>> 0) - start,
      function: spanAt(this.functionSpans(), address).name,
      ...(this.findLine(address) ?? NO_LINE),
    };
  }

  /** They rise from address 0, and leave no gap. */
  functionSpans(): readonly Span[] {
    if (this.functions !== undefined) return this.functions;
    const symbols = this.symbolSpans();
    const spans: Span[] = [];
    let [covered, next] = [0, 0];
    const coverWithSymbols = (end: number): void => {
      if (covered < end) spans.push({ start: covered, name: spanAt(symbols, covered).name });
      for (; next < symbols.length && symbols[next].start < end; next++)
        if (symbols[next].start > covered) spans.push(symbols[next]);
    };
    for (const { name, address, sizeBytes } of this.program.functions ?? []) {
      const start = address >>> 0;
      coverWithSymbols(start);
      spans.push({ start, name });
      covered = Math.max(covered, start + sizeBytes);
    }
    coverWithSymbols(2 ** 32);
    return (this.functions = spans.filter(({ name }, index) => name !== spans[index - 1]?.name));
  }

  private symbolSpans(): readonly Span[] {
    if (this.symbols !== undefined) return this.symbols;
    const { symbols, functions = [], segments } = this.program;
    const isLoaded = (at: Address): boolean => segments.some((each) => (at - each.address) >>> 0 < each.sizeBytes);
    // Where several begin at one address the last counts: a function, else the first symbol, else a segment's edge.
    const edges = segments.flatMap(({ address, sizeBytes }) => [address >>> 0, (address >>> 0) + sizeBytes]);
    const names = [...[...symbols].reverse(), ...functions.map(({ name, address }) => [name, address] as const)]
      .filter(([name, address]) => name !== '' && !name.startsWith('.L') && isLoaded(address))
      .map(([name, address]) => ({ name, start: address >>> 0 }));
    const spans = [...[0, ...edges].map((start) => ({ start, name: '' })), ...names].sort((a, b) => a.start - b.start);
    return (this.symbols = spans.filter(({ start }, index) => start !== spans[index + 1]?.start));
  }

  private lineFinder(): (address: Address) => SourceLine | undefined {
    const { name, lines, debugInformation } = this.program;
    if (debugInformation === undefined)
      return (address) => (lines?.has(address | 0) ? { file: name, line: lines.get(address | 0) ?? 0 } : undefined);
    try {
      const table = new LineTable(debugInformation.sections, this.inflate);
      return (address) => table.find((address >>> 0) - debugInformation.loadBias);
    } catch (error) {
      if (!(error instanceof TagbusError)) throw error;
      this.warn(`The source lines of ${name} are left out, because its ${error.message}. Build it again with -g.`);
      return () => undefined;
    }
  }
}

function spanAt(spans: readonly Span[], address: Address): Span {
  return spans[lastAtOrBelow(address >>> 0, spans.length, (index) => spans[index].start)];
}

/** One way through a function, as far as it has been built, with what is known at its end. */

import { BasicBlock, commonDominator, FlowGraph, Pseudo, Term } from './flow-graph.js';
import { Opcode } from './opcodes.js';

/** Each value that is remembered keeps a register busy, so few are. */
const MOST_CELLS = 32;
const MOST_FINDINGS = 16;
const WIDEST_ACCESS_BYTES = 8;

/** What a load would give, from an earlier load or store. */
export interface Cell {
  readonly opcode: Opcode;
  readonly region: object;
  readonly base: Term;
  readonly offset: number;
  readonly value: Term;
}

/** The value that a test has shown a term to have. */
interface Finding {
  readonly term: Term;
  readonly value: Term;
}

export class Path {
  /** The lists are shared between paths, and so are replaced rather than changed. */
  private cells: readonly Cell[] = [];
  private findings: readonly Finding[] = [];

  constructor(
    private readonly graph: FlowGraph,
    public block: BasicBlock,
    /** Those of the function, and then of each inlined one that has been entered. */
    readonly locals: (Term | undefined)[] = [],
    readonly stack: Term[] = [],
  ) {}

  /** The one path that several lead into. A value in which they differ becomes a phi. */
  static join(paths: readonly Path[]): Path {
    const [first] = paths;
    const block = first.graph.addBlock(paths.map((path) => path.block).reduce(commonDominator));
    const joinValues = (lists: (Term | undefined)[][]): void => {
      const [joined] = lists;
      for (let index = 0; index < joined.length; index++) {
        const value = joined[index];
        let differs = false;
        for (let other = 1; other < lists.length && joined[index] !== undefined; other++) {
          if (lists[other][index] === undefined) joined[index] = undefined;
          else if (lists[other][index] !== value) differs = true;
        }
        if (differs && joined[index] !== undefined) joined[index] = phiOf(block, paths, lists, index);
      }
    };
    joinValues(paths.map((path) => path.locals));
    joinValues(paths.map((path) => path.stack));
    for (const path of paths) {
      path.block.end(Opcode.Branch, undefined, [block]);
      first.cells = common(first.cells, path.cells);
      first.findings = common(first.findings, path.findings);
    }
    first.block = block;
    return first;
  }

  /** A copy that goes on in another block. */
  fork(block: BasicBlock): Path {
    const path = new Path(this.graph, block, this.locals.slice(), this.stack.slice());
    path.cells = this.cells;
    path.findings = this.findings;
    return path;
  }

  pop(): Term {
    return this.stack.pop() as Term;
  }

  /** The constant that a term is known to be here, or else the term. */
  resolve(term: Term): Term {
    const { findings } = this;
    for (let index = 0; index < findings.length; index++)
      if (findings[index].term === term) return findings[index].value;
    const negated = term.opcode === Opcode.I32Eqz ? this.resolve(term.operands[0]) : term;
    if (negated === term || negated.opcode !== Pseudo.Constant) return term;
    return this.graph.constant(term.type, Number(negated.immediate === 0));
  }

  /** Notes the outcome of a test, and what follows from it. */
  learn(test: Term, outcome: boolean): void {
    const [a, b] = test.operands;
    if (test.opcode === Opcode.I32Eqz) this.learn(a, !outcome);
    else if (outcome && (test.opcode === Opcode.I32Eq || test.opcode === Opcode.I64Eq) && b.opcode === Pseudo.Constant)
      this.findings = latest(this.findings, { term: a, value: b }, MOST_FINDINGS);
    if (outcome && (test.least < 0 || test.most > 1)) return;
    const value = this.graph.constant(test.type, Number(outcome));
    this.findings = latest(this.findings, { term: test, value }, MOST_FINDINGS);
  }

  recall(opcode: Opcode, base: Term, offset: number): Term | undefined {
    const { cells } = this;
    for (let index = cells.length - 1; index >= 0; index--) {
      const cell = cells[index];
      if (cell.offset === offset && cell.base === base && cell.opcode === opcode) return cell.value;
    }
    return undefined;
  }

  remember(cell: Cell): void {
    this.cells = latest(this.cells, cell, MOST_CELLS);
  }

  /** Forgets what a store may change. */
  overwrite(region: object, base: Term, offset: number, bytes: number): void {
    this.cells = this.cells.filter(
      (cell) =>
        cell.region !== region ||
        (cell.base === base && (cell.offset >= offset + bytes || cell.offset + bytesOf(cell.opcode) <= offset)),
    );
  }

  /** V8 keeps nothing in a register across a call, so there even what cannot change is as well loaded again. */
  forgetMemory(): void {
    this.cells = [];
  }
}

/** Of a load or store. It may be too many. */
export function bytesOf(opcode: Opcode): number {
  return opcode === Opcode.I32Load || opcode === Opcode.I32Store ? 4 : WIDEST_ACCESS_BYTES;
}

function phiOf(block: BasicBlock, paths: readonly Path[], lists: (Term | undefined)[][], index: number): Term {
  const first = lists[0][index] as Term;
  const phi = new Term(Pseudo.Phi, first.type, block, []);
  phi.least = first.least;
  phi.most = first.most;
  paths.forEach((path, number) => {
    const value = lists[number][index] as Term;
    path.block.pass(phi, value);
    phi.least = Math.min(phi.least, value.least);
    phi.most = Math.max(phi.most, value.most);
  });
  return phi;
}

function latest<Item>(items: readonly Item[], item: Item, most: number): Item[] {
  const kept = items.slice(items.length === most ? 1 : 0);
  kept.push(item);
  return kept;
}

function common<Item>(some: readonly Item[], others: readonly Item[]): readonly Item[] {
  return some === others ? some : some.filter((item) => others.includes(item));
}

/** Two runs of one program, aligned instruction by instruction: where the second won and lost cycles. */
import { TagbusError } from '../../kernel/index.js';
import { type RetiredInstruction, type Site, siteOf, type TraceInstruction } from '../trace/items.js';
import type { TraceReader } from '../trace/reader.js';
import { addCauses, Costs, total } from './costs.js';
import { caveatOf } from './coverage.js';
import { functionOf } from './profile/names.js';
import { lineKeyOf } from './profile/recorder.js';

/** The cycles charged to something in each run. `change` is the second's less the first's, and so is `causes`. */
export interface Change {
  readonly executions: number;
  readonly first: number;
  readonly second: number;
  readonly change: number;
  readonly causes: Readonly<Record<string, number>>;
  /** In the first run and in the second. A miss is a load or store that waited for one. */
  readonly mispredictions: readonly number[];
  readonly misses: readonly number[];
}

export interface DiffSide {
  readonly file: string;
  readonly machine: string;
  /** Of the whole run, unless the trace is cut short. */
  readonly runCycles: number | undefined;
  /** What is charged to the aligned instructions. */
  readonly cycles: number;
  readonly cycleCauses: Readonly<Record<string, number>>;
  /** The instructions that have no counterpart. */
  readonly unaligned: number;
  readonly truncation: string | undefined;
  /** Present if the run failed, skipped instructions or was stopped. */
  readonly caveat: string | undefined;
}

export interface TraceDiff {
  readonly program: string;
  readonly first: DiffSide;
  readonly second: DiffSide;
  readonly aligned: number;
  /** The first instruction at which the runs took different paths. Nothing from there on is compared. */
  readonly divergence: { readonly number: number; readonly first: Site; readonly second: Site } | undefined;
  /** Largest change first. */
  readonly symbols: readonly (Change & { readonly symbol: string })[];
  readonly functions: readonly (Change & { readonly name: string })[];
  readonly lines: readonly (Change & Pick<Site, 'file' | 'line' | 'function'>)[];
  readonly won: readonly (Change & Site)[];
  readonly lost: readonly (Change & Site)[];
}

/** Reads both traces to their ends. `top` is the length of each list. */
export async function diffTraces(first: TraceReader, second: TraceReader, top = 10): Promise<TraceDiff> {
  for (const reader of [first, second]) reader.requireInstructions('a comparison');
  if (String(first.header.programSha256) !== String(second.header.programSha256)) {
    throw new TagbusError(
      `${first.name} and ${second.name} are traces of different programs, or of different builds of one ` +
        `(${first.header.programName} and ${second.header.programName}). Trace one program twice.`,
    );
  }
  const [a, b] = [new Cursor(first), new Cursor(second)];
  let divergence: TraceDiff['divergence'];
  while (divergence === undefined && (await a.fill()) && (await b.fill())) {
    while (divergence === undefined && a.current !== undefined && b.current !== undefined) {
      const [x, y] = [a.current, b.current];
      if (x.number !== y.number) {
        (x.number < y.number ? a : b).skip();
      } else if (x.instruction.pc !== y.instruction.pc || x.instruction.bits !== y.instruction.bits) {
        divergence = { number: x.number, first: siteOf(x.instruction), second: siteOf(y.instruction) };
      } else {
        a.take(x);
        b.take(y);
      }
    }
  }
  const sides = { first: await a.finish(), second: await b.finish() };
  if (a.costs.executions === 0 && divergence === undefined)
    throw new TagbusError(
      `${first.name} and ${second.name} have no instruction in common. Trace the same range in both.`,
    );
  const sites = changes(a.costs, b.costs, ({ pc, bits }) => `${pc} ${bits}`, siteOf);
  const symbols = changes(
    a.costs,
    b.costs,
    ({ symbol }) => symbol,
    ({ symbol }) => ({ symbol }),
  );
  const functions = changes(a.costs, b.costs, functionOf, (instruction) => ({ name: functionOf(instruction) }));
  const lines = changes(a.costs, b.costs, lineKeyOf, (at) => ({
    file: at.file,
    line: at.line,
    function: functionOf(at),
  }));
  return {
    program: first.header.programName,
    ...sides,
    aligned: a.costs.executions,
    divergence,
    symbols: symbols.slice(0, top),
    functions: functions.slice(0, top),
    lines: lines.slice(0, top),
    won: sites.filter(({ change }) => change < 0).slice(0, top),
    lost: sites.filter(({ change }) => change > 0).slice(0, top),
  };
}

/** One trace's instructions. It awaits only between batches. */
class Cursor {
  readonly costs = new Costs();
  private readonly batches: AsyncGenerator<RetiredInstruction[]>;
  private batch: RetiredInstruction[] = [];
  private index = 0;
  private unaligned = 0;
  private completed = 0;

  constructor(private readonly reader: TraceReader) {
    this.batches = reader.batches({ explainWaits: false });
  }

  get current(): RetiredInstruction | undefined {
    return this.batch.at(this.index);
  }

  /** Returns whether there is a current instruction. */
  async fill(): Promise<boolean> {
    while (this.current === undefined) {
      const next = await this.batches.next();
      if (next.done) return false;
      this.batch = next.value;
      this.index = 0;
    }
    return true;
  }

  take(current: RetiredInstruction): void {
    this.costs.addTraced(current);
    if (!current.trapped) this.completed++;
    this.index++;
  }

  skip(): void {
    this.unaligned++;
    this.index++;
  }

  async finish(): Promise<DiffSide> {
    while (await this.fill()) while (this.current !== undefined) this.skip();
    const { name: file, header, footer, truncation } = this.reader;
    if (footer?.instructions === this.completed) this.costs.finish(footer.cycleCauses);
    const cycleCauses = this.costs.causes();
    const { unaligned } = this;
    return {
      file,
      machine: header.machineName,
      runCycles: footer?.cycles,
      cycles: total(cycleCauses),
      cycleCauses,
      unaligned,
      truncation,
      caveat: footer?.exit ? caveatOf(footer) : undefined,
    };
  }
}

interface Group<Label> extends Record<'cycles' | 'mispredictions' | 'misses', number[]> {
  readonly label: Label;
  executions: number;
  readonly causes: Map<string, number>;
}

/** Sums the costs of instructions with the same key. Those that changed are returned, largest change first. */
function changes<Label>(
  first: Costs,
  second: Costs,
  keyOf: (instruction: TraceInstruction) => string | undefined,
  labelOf: (instruction: TraceInstruction) => Label,
): (Change & Label)[] {
  const groups = new Map<string, Group<Label>>();
  [first, second].forEach((costs, side) => {
    for (const { instruction, executions, cycles, causes, mispredictions, misses } of costs.all) {
      const key = keyOf(instruction);
      if (key === undefined) continue;
      const group = groups.get(key) ?? {
        label: labelOf(instruction),
        executions: 0,
        cycles: [0, 0],
        mispredictions: [0, 0],
        misses: [0, 0],
        causes: new Map(),
      };
      groups.set(key, group);
      if (side === 0) group.executions += executions;
      group.cycles[side] += cycles;
      group.mispredictions[side] += mispredictions;
      group.misses[side] += misses;
      addCauses(group.causes, causes, side === 0 ? -1 : 1);
    }
  });
  return Array.from(groups.values(), ({ label, executions, cycles, causes, mispredictions, misses }) => ({
    ...label,
    executions,
    first: cycles[0],
    second: cycles[1],
    change: cycles[1] - cycles[0],
    causes: Object.fromEntries([...causes].filter(([, change]) => change !== 0)),
    mispredictions,
    misses,
  }))
    .filter(({ change }) => change !== 0)
    .sort((x, y) => Math.abs(y.change) - Math.abs(x.change));
}

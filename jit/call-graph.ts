/** Which function calls which, and which of those calls are written out in their callers. */

import { NOTHING, type Code, type Import, type Node, type WasmFunction } from './code.js';

/** In bytes, roughly. A function no larger than a call and its arguments is always inlined. */
const TINY = 40;
/** A call that is made this often, as a share of the most frequent, earns a copy of a function of `SMALL` bytes. */
const HOT_SHARE = 0.005;
const SMALL = 300;
const LARGEST_COPY = 4000;
/** V8 takes more than linear time over a large function, and allocates its registers badly. */
const LARGEST_FUNCTION = 24_000;

export type CallSite = Node & { node: 'call' };

interface Summary {
  ownSize: number;
  readonly sites: CallSite[];
  callers: number;
  isRecursive: boolean;
}

export class CallGraph {
  readonly imports = new Map<Import<unknown>, number>();
  /** Each call's number, which is also the place of its counter. */
  readonly sites = new Map<CallSite, number>();
  /** Callees come before their callers. */
  private readonly summaries = new Map<WasmFunction, Summary>();
  private readonly unfinished = new Map<WasmFunction, Summary>();

  constructor(readonly entries: readonly WasmFunction[]) {
    for (const entry of entries) this.visit(entry);
  }

  /** The calls to inline, given how often each was made. */
  chooseInlined(counts: ArrayLike<number>): Set<CallSite> {
    const inlined = new Set<CallSite>();
    const countOf = (site: CallSite): number => counts[this.sites.get(site) as number];
    const hot = HOT_SHARE * [...this.sites.keys()].reduce((most, site) => Math.max(most, countOf(site)), 1);
    const sizes = new Map<WasmFunction, number>();
    for (const [caller, { ownSize, sites }] of this.summaries) {
      let size = ownSize;
      for (const site of sites.toSorted((a, b) => countOf(b) - countOf(a))) {
        const { callers, isRecursive } = this.summaries.get(site.callee) as Summary;
        const calleeSize = sizes.get(site.callee) ?? Infinity;
        const heat = countOf(site) / hot;
        const most = heat < 1 ? TINY : callers === 1 ? Infinity : Math.min(LARGEST_COPY, SMALL * heat);
        if (isRecursive || calleeSize > most || (calleeSize > TINY && size + calleeSize > LARGEST_FUNCTION)) continue;
        inlined.add(site);
        size += calleeSize;
      }
      sizes.set(caller, size);
    }
    return inlined;
  }

  private visit(callee: WasmFunction): void {
    const open = this.unfinished.get(callee);
    if (open !== undefined) open.isRecursive = true;
    const known = open ?? this.summaries.get(callee);
    if (known !== undefined) return void known.callers++;
    const summary: Summary = { ownSize: 0, sites: [], callers: 1, isRecursive: false };
    this.unfinished.set(callee, summary);
    summary.ownSize = this.measure(callee.body, summary.sites);
    this.unfinished.delete(callee);
    this.summaries.set(callee, summary);
  }

  private measure(code: Code, sites: CallSite[]): number {
    if (typeof code === 'number') return 1;
    if (!('node' in code)) {
      let size = 0;
      for (let index = 0; index < code.length; index++) size += this.measure(code[index], sites);
      return size;
    }
    if (code.node === 'block') return 3 + this.measure(code.body, sites);
    if (code.node === 'if') return 3 + this.measure(code.yes, sites) + this.measure(code.no ?? NOTHING, sites);
    if (code.node === 'import' && !this.imports.has(code.target)) this.imports.set(code.target, this.imports.size);
    if (code.node === 'call' && !this.sites.has(code)) {
      this.sites.set(code, this.sites.size);
      sites.push(code);
      this.visit(code.callee);
    }
    return 2;
  }
}

/** Which function calls which, and which of those calls are written out in their callers. */

import { walk, type Counted, type Import, type Local, type WasmFunction } from './code.js';

/** In instructions. A function no larger than a call and its arguments is always inlined. */
const TINY = 10;
/** A call that is made this often, as a share of the most frequent, earns a copy of a function of `SMALL` instructions. */
const HOT_SHARE = 0.005;
const SMALL = 60;
const LARGEST_COPY = 900;
/** V8 takes more than linear time over a large function, and allocates its registers badly. */
const LARGEST_FUNCTION = 5000;

export type CallSite = Counted & { node: 'call' };

interface Summary {
  ownSize: number;
  readonly sites: CallSite[];
  readonly locals: Local[];
  callers: number;
  isRecursive: boolean;
}

export class CallGraph {
  /** Those that have a link, each with its number. */
  readonly imports = new Map<Import, number>();
  /** A call has one counter, and a test one for each outcome. */
  counters = 0;
  /** Callees come before their callers. */
  private readonly summaries = new Map<WasmFunction, Summary>();
  private readonly unfinished = new Map<WasmFunction, Summary>();

  constructor(readonly entries: readonly WasmFunction[]) {
    for (const entry of entries) this.visit(entry);
  }

  /** By their indices, the parameters first. */
  localsOf(callee: WasmFunction): readonly Local[] {
    return this.summaryOf(callee).locals;
  }

  /** All that can be inlined. */
  allCalls(): Set<CallSite> {
    return this.choose((_, calleeSize) => calleeSize < Infinity);
  }

  /** The calls to inline, given how often each was made. */
  hotCalls(counts: ArrayLike<number>): Set<CallSite> {
    let most = 1;
    for (const { sites } of this.summaries.values())
      for (const site of sites) most = Math.max(most, counts[site.counter]);
    for (const { sites } of this.summaries.values()) sites.sort((a, b) => counts[b.counter] - counts[a.counter]);
    return this.choose((site, calleeSize, callerSize) => {
      const heat = counts[site.counter] / (HOT_SHARE * most);
      if (calleeSize <= TINY) return true;
      if (heat < 1 || callerSize + calleeSize > LARGEST_FUNCTION) return false;
      return this.summaryOf(site.callee).callers === 1 || calleeSize <= Math.min(LARGEST_COPY, SMALL * heat);
    });
  }

  private choose(accepts: (site: CallSite, calleeSize: number, callerSize: number) => boolean): Set<CallSite> {
    const inlined = new Set<CallSite>();
    const sizes = new Map<WasmFunction, number>();
    for (const [caller, { ownSize, sites }] of this.summaries) {
      let size = ownSize;
      for (const site of sites) {
        const calleeSize = sizes.get(site.callee) ?? Infinity;
        if (this.summaryOf(site.callee).isRecursive || !accepts(site, calleeSize, size)) continue;
        inlined.add(site);
        size += calleeSize;
      }
      sizes.set(caller, size);
    }
    return inlined;
  }

  private summaryOf(callee: WasmFunction): Summary {
    return this.summaries.get(callee) as Summary;
  }

  private visit(callee: WasmFunction): void {
    const open = this.unfinished.get(callee);
    if (open !== undefined) open.isRecursive = true;
    const known = open ?? this.summaries.get(callee);
    if (known !== undefined) return void known.callers++;
    const summary: Summary = { ownSize: 0, sites: [], locals: [], callers: 1, isRecursive: false };
    const number = (local: Local): void => {
      if (summary.locals[local.index] !== local) local.index = summary.locals.push(local) - 1;
    };
    callee.parameters.forEach(number);
    this.unfinished.set(callee, summary);
    summary.ownSize = walk(callee.body, (node) => {
      if (node.node === 'get' || node.node === 'set') {
        number(node.local);
      } else if (node.node === 'call') {
        node.counter = this.counters++;
        summary.sites.push(node);
        this.visit(node.callee);
      } else if (node.node === 'if' || node.node === 'jumpIf') {
        node.counter = this.counters;
        this.counters += 2;
      } else if (node.node === 'import' && node.target.link !== undefined && !this.imports.has(node.target)) {
        this.imports.set(node.target, this.imports.size);
      }
    });
    this.unfinished.delete(callee);
    this.summaries.set(callee, summary);
  }
}

/** What a cache tells statistics and observers. The figures of an option that is off are not reported. */
import type { Counter, PluginContext, Probe } from '../../../kernel/index.js';
import { Access, type Address, type CacheAccess } from '../../contracts/index.js';
import { MissClassifier } from './miss-classifier.js';
import type { CacheParameters, CacheServices } from './parameters.js';
import { NO_INSTRUCTION, type Request } from './records.js';

/** How the lookup of one line ends. */
export enum Outcome {
  Hit,
  /** Its line is already on its way. */
  Merge,
  /** Its line is in the victim cache. */
  Swap,
  Miss,
  /** A write misses and goes on down, leaving the cache as it was. */
  WriteAround,
}

export class CacheCounts {
  /** By `Access`. */
  readonly accesses: readonly Counter[];
  private readonly misses: readonly Counter[];
  private readonly mergedMisses: Counter;
  private readonly swaps: Counter;
  readonly writebacks: Counter;
  readonly invalidations: Counter;
  readonly issuedPrefetches: Counter;
  readonly usefulPrefetches: Counter;
  readonly latePrefetches: Counter;
  readonly droppedPrefetches: Counter;

  private readonly classifier: MissClassifier | undefined;
  readonly probe: Probe<CacheAccess>;
  private readonly missProbe: Probe<CacheAccess>;
  private readonly payload: { -readonly [Field in keyof CacheAccess]-?: CacheAccess[Field] };

  constructor(parameters: CacheParameters, { probes }: CacheServices, { path, statistics }: PluginContext) {
    const counter = (name: string, reported = true): Counter => (reported ? statistics.counter(name) : { value: 0 });
    const [reads, writes, readMisses, writeMisses] = ['reads', 'writes', 'readMisses', 'writeMisses'].map((name) =>
      counter(name),
    );
    this.mergedMisses = counter('mergedMisses');
    this.writebacks = counter('writebacks');
    this.invalidations = counter('invalidations');
    this.accesses = [reads, reads, writes, counter('prefetchReads')];
    this.misses = [readMisses, readMisses, writeMisses, counter('prefetchMisses')];
    this.swaps = counter('swaps', parameters.victimBytes > 0);
    const prefetches = parameters.prefetcher !== undefined;
    this.issuedPrefetches = counter('prefetcher.issued', prefetches);
    this.usefulPrefetches = counter('prefetcher.useful', prefetches);
    this.latePrefetches = counter('prefetcher.late', prefetches);
    this.droppedPrefetches = counter('prefetcher.dropped', prefetches);
    this.classifier = parameters.classifyMisses ? new MissClassifier(parameters, statistics) : undefined;
    this.probe = probes.probe('cacheAccess');
    this.missProbe = probes.probe('cacheMiss');
    this.payload = {
      cache: path,
      address: 0,
      kind: Access.Read,
      pc: 0,
      hit: false,
      merged: false,
      fetchId: NO_INSTRUCTION,
    };
  }

  /** `allocates` says whether the access would bring its line in, were it to miss. */
  lookedUp(address: Address, { kind, pc, fetchId }: Request, outcome: Outcome, allocates: boolean): void {
    const missed = outcome === Outcome.Miss || outcome === Outcome.WriteAround;
    const demanded = kind !== Access.Prefetch;
    if (missed) this.misses[kind].value++;
    this.classifier?.see(address, missed && demanded, allocates);
    if (!demanded) return;
    if (outcome === Outcome.Merge) this.mergedMisses.value++;
    if (outcome === Outcome.Swap) this.swaps.value++;
    if (this.probe.active || this.missProbe.active) this.report(address, kind, pc, fetchId, outcome);
  }

  report(address: Address, kind: Access, pc: Address, fetchId: number, outcome: Outcome): void {
    const { payload } = this;
    const hit = outcome === Outcome.Hit || outcome === Outcome.Swap;
    payload.address = address;
    payload.kind = kind;
    payload.pc = pc;
    payload.hit = hit;
    payload.merged = outcome === Outcome.Merge;
    payload.fetchId = fetchId;
    if (this.probe.active) this.probe.emit(payload);
    if (!hit && this.missProbe.active) this.missProbe.emit(payload);
  }
}

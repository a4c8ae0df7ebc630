import { Composer, Probes, Registry, Scheduler } from '../../../kernel/index.js';
import { cachePlugins } from '../../../plugins/caches/index.js';
import { PROBES } from '../../../plugins/contracts/core.js';
import { Access, CACHE, MAIN_MEMORY, NEXT_LEVEL, PENDING } from '../../../plugins/contracts/memory-level.js';
import { Phase, PHASE_NAMES, SCHEDULER } from '../../../plugins/contracts/time.js';
import { prefetcherPlugins } from '../../../plugins/prefetchers/index.js';
import { replacementPlugins } from '../../../plugins/replacement/index.js';

/** In the default cache: lines of the first set, and one of the second. */
export const [A, B, C, D, OTHER] = [0, 32, 64, 96, 16];

/** Reads of addresses, by the cycle in which they begin. */
export const reads = (byCycle) => Object.entries(byCycle).map(([cycle, address]) => [Number(cycle), address]);

/** Accesses such as `[A, Write]` or just `A`, 100 cycles apart, so that each ends before the next. */
export const apart = (...accesses) => accesses.map((access, index) => [100 * index, ...[access].flat()]);

/**
 * Caches named l1, l2... over a main memory. Unless its parameters say otherwise, a cache has two sets of two 16-byte
 * lines. `traffic` lists what reaches memory.
 */
export function buildHierarchy(caches, memoryParameters = { latencyCycles: 10 }, extraPlugins = []) {
  const registry = new Registry([...cachePlugins, ...replacementPlugins, ...prefetcherPlugins, ...extraPlugins]);
  const scheduler = new Scheduler(PHASE_NAMES);
  const probes = new Probes();
  const composer = new Composer(registry).provide(SCHEDULER, scheduler).provide(PROBES, probes);
  const memory = composer.build(MAIN_MEMORY, registry.resolve('memory', memoryParameters, 'memory', 'fixed'), 'memory');
  const traffic = [];
  const tap = {
    lineBytes: memory.lineBytes,
    access(address, bytes, kind, ...rest) {
      traffic.push(`${scheduler.now}: ${Access[kind]} ${address >>> 0}+${bytes}`);
      return memory.access(address, bytes, kind, ...rest);
    },
  };
  const port = caches.reduceRight((below, parameters, index) => {
    const path = `l${index + 1}`;
    const selection = { use: 'setAssociative', sizeBytes: 64, ways: 2, lineBytes: 16, ...parameters };
    const level = composer.child().provide(NEXT_LEVEL, below);
    return level.build(CACHE, registry.resolve('cache', selection, path), path);
  }, tap);

  /** Makes each `[cycle, address, kind, bytes, pc]` access as a core would, and returns the cycles in which they end. */
  function run(accesses) {
    const ends = accesses.map(() => undefined);
    const requester = {
      filled(ticket) {
        if (ends[ticket] !== PENDING) throw new Error(`Access ${ticket} was not pending.`);
        if (scheduler.phase !== Phase.Fill) throw new Error(`Access ${ticket} ended outside the fill phase.`);
        ends[ticket] = scheduler.now;
      },
    };
    const core = scheduler.channel(Phase.Core, (ticket) => {
      const [cycle, address, kind = Access.Read, bytes = 4, pc = 0x400 + ticket] = accesses[ticket];
      const cycles = port.access(address | 0, bytes, kind, pc, requester, ticket);
      ends[ticket] = cycles === PENDING ? PENDING : cycle + cycles;
    });
    accesses.forEach(([cycle], ticket) => core.at(cycle, ticket));
    scheduler.run();
    return ends;
  }

  function counts(path) {
    const figures = Object.entries(composer.statistics.snapshot()).filter(([name]) => name.startsWith(`${path}.`));
    return Object.fromEntries(figures.map(([name, value]) => [name.slice(path.length + 1), value]));
  }

  return { port, scheduler, probes, traffic, run, counts };
}

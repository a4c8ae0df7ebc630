/** What cores and caches rely on in any cache or main memory. */
import { type Probes, Random, type Registry, type Scheduler, type Selection } from '../../kernel/index.js';
import {
  Access,
  CACHE,
  type MachineEvents,
  MAIN_MEMORY,
  type MemoryLevel,
  NEXT_LEVEL,
  PENDING,
  Phase,
  PROBES,
  type Requester,
  SCHEDULER,
} from '../../plugins/contracts/index.js';
import { bareComposer, buildSubject, type Check, checksOf, demand, demandSame, type Subject } from './check.js';

type Request = readonly [cycle: number, address: number, kind?: Access, bytes?: number, pc?: number];

export interface Hierarchy {
  readonly port: MemoryLevel;
  readonly scheduler: Scheduler;
  readonly probes: Probes<MachineEvents>;
  /** What has reached main memory. */
  readonly traffic: string[];
  /** Makes each access as a core would, and returns the cycles in which they end. */
  run(accesses: readonly Request[]): number[];
  counts(path: string): Record<string, number>;
}

/** Caches named l1, l2... over a main memory. */
export function buildHierarchy(registry: Registry, caches: readonly Selection[], mainMemory: Selection): Hierarchy {
  const composer = bareComposer(registry);
  const scheduler = composer.get(SCHEDULER);
  const memory = buildSubject(composer, MAIN_MEMORY, { registry, selection: mainMemory }, 'memory');
  const traffic: string[] = [];
  const tap: MemoryLevel = {
    lineBytes: memory.lineBytes,
    access(address, bytes, kind, ...rest) {
      traffic.push(`${scheduler.now}: ${Access[kind]} ${address >>> 0}+${bytes}`);
      return memory.access(address, bytes, kind, ...rest);
    },
  };
  const port = caches.reduceRight<MemoryLevel>(
    (below, selection, index) =>
      buildSubject(composer.child().provide(NEXT_LEVEL, below), CACHE, { registry, selection }, `l${index + 1}`),
    tap,
  );

  function run(accesses: readonly Request[]): number[] {
    const ends = accesses.map(() => NaN);
    const requester: Requester = {
      filled(ticket) {
        demand(ends[ticket] === PENDING, `Access ${ticket} was not pending.`);
        demand(scheduler.phase === Phase.Fill, `Access ${ticket} ended outside the fill phase.`);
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

  function counts(path: string): Record<string, number> {
    const figures = Object.entries(composer.statistics.snapshot()).filter(([name]) => name.startsWith(`${path}.`));
    return Object.fromEntries(figures.map(([name, value]) => [name.slice(path.length + 1), value]));
  }

  return { port, scheduler, probes: composer.get(PROBES), traffic, run, counts };
}

/** Overlapping accesses of every kind, some across lines and some across the end of the address space. */
export function randomBurst(seed: number, length = 200): Request[] {
  const random = new Random(seed);
  return Array.from({ length }, () => [
    random.below(3 * length),
    random.below(1200) - 200,
    random.below(3),
    1 << random.below(4),
    4 * random.below(2),
  ]);
}

export function cacheChecks({ registry, selection }: Subject): Check[] {
  return levelChecks(() => buildHierarchy(registry, [selection], { use: 'fixed', latencyCycles: 10 }), 'l1');
}

export function mainMemoryChecks({ registry, selection }: Subject): Check[] {
  return levelChecks(() => buildHierarchy(registry, [], selection), 'memory');
}

function levelChecks(build: () => Hierarchy, path: string): Check[] {
  const burst = randomBurst(1);
  return checksOf({
    'answers every access once, in a whole number of cycles'() {
      const ends = build().run(burst);
      burst.forEach(([cycle], index) => {
        const end = ends[index];
        const outcome = end === PENDING ? 'never ended' : `ended in cycle ${end}`;
        demand(Number.isInteger(end) && end >= cycle, `An access that began in cycle ${cycle} ${outcome}.`);
      });
    },

    'gives the same times and counts every time, whoever listens'() {
      const [quiet, watched] = [build(), build()];
      watched.probes.on('cacheAccess', () => {});
      demandSame(watched.run(burst), quiet.run(burst), 'ends');
      demandSame(watched.counts(path), quiet.counts(path), path);
    },

    'serves and counts accesses that have no requester, with fetches as reads'() {
      const { port, scheduler, counts } = build();
      for (const kind of [Access.Fetch, Access.Read, Access.Write]) port.access(0x100 * kind, 4, kind, 0, undefined, 0);
      demandSame(scheduler.run(), 'idle', 'the scheduler');
      const { reads, writes } = counts(path);
      demandSame({ reads, writes }, { reads: 2, writes: 1 }, path);
    },

    'has lines of a power of two bytes'() {
      const { lineBytes } = build().port;
      demand(Number.isInteger(Math.log2(lineBytes)), `lineBytes is ${lineBytes}.`);
    },
  });
}

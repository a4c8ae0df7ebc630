/** A memory unit alone, with a byte array for guest memory and a stub for the cache. The test plays the core. */
import { Clock, Composer, Probes, Scheduler } from '../../../kernel/index.js';
import { PROBES } from '../../../plugins/contracts/core.js';
import { Route } from '../../../plugins/contracts/instruction.js';
import { HART } from '../../../plugins/contracts/isa.js';
import { Access, DATA_PORT, PENDING } from '../../../plugins/contracts/memory-level.js';
import { MEMORY_ORDER } from '../../../plugins/contracts/memory-order.js';
import { ORACLE } from '../../../plugins/contracts/oracle.js';
import { CLOCK, Phase, PHASE_NAMES, SCHEDULER } from '../../../plugins/contracts/time.js';
import { ValueFile } from '../../../plugins/contracts/values.js';
import { InstructionWindow, WINDOW } from '../../../plugins/contracts/window.js';
import { workbench } from '../../support/machines.js';

export const MEMORY_BYTES = 0x10000;
const ROUTES = { load: Route.Load, store: Route.Store, branch: Route.Control };

export const memoryOrderNames = (registry = workbench.registry) =>
  registry.all().flatMap(({ kind, name }) => (kind === MEMORY_ORDER ? [name] : []));

/** The services of a memory unit. Guest memory repeats every `MEMORY_BYTES`, so any address can be tried. */
export function buildServices() {
  const scheduler = new Scheduler(PHASE_NAMES);
  const values = new ValueFile();
  const bytes = new Uint8Array(MEMORY_BYTES);
  const memory = {
    canLoad: () => true,
    load(address, count, slot) {
      for (let byte = 0; byte < 8; byte++)
        values.bytes[8 * slot + byte] = byte < count ? bytes[(address + byte) & (MEMORY_BYTES - 1)] : 0;
    },
    store(address, count, slot) {
      for (let byte = 0; byte < count; byte++)
        bytes[(address + byte) & (MEMORY_BYTES - 1)] = values.bytes[8 * slot + byte];
    },
  };
  const hart = { values, memory, pc: 0, decode: () => ({}), disassemble: ({ route }) => Route[route] };
  const window = new InstructionWindow(hart);
  window.reserve(32);

  /** Fetches `{op, address, size, value, pc}`. The record keeps it as `plan`. */
  function fetch(plan) {
    const record = window.push({ route: ROUTES[plan.op], accessBytes: plan.size ?? 4, pc: plan.pc ?? 0, source2: 1 });
    window.allocated++;
    record.plan = plan;
    return record;
  }
  return { scheduler, hart, bytes, window, fetch };
}

/**
 * `missCycles` gives the delay of a cache access, which the cache announces only later if `pending` says so.
 * `client` overrides the members of a core that does nothing but note what it is told.
 */
export function buildUnit(selection, options = {}) {
  const { client = {}, missCycles = () => 0, pending = () => false, registry = workbench.registry } = options;
  const services = buildServices();
  const { scheduler, hart, window } = services;
  const traffic = [];
  const fill = scheduler.channel(Phase.Fill, (index) => traffic[index].requester?.filled(traffic[index].ticket));
  const cache = {
    access(address, bytes, kind, _pc, requester, ticket) {
      traffic.push({ cycle: scheduler.now, address, bytes, kind, requester, ticket });
      options.onCacheAccess?.(traffic.at(-1));
      const delay = missCycles(address);
      if (delay === 0 || !pending()) return delay;
      fill.after(delay, traffic.length - 1);
      return PENDING;
    },
  };
  const composer = new Composer(registry)
    .provide(SCHEDULER, scheduler)
    .provide(CLOCK, new Clock(scheduler))
    .provide(PROBES, new Probes())
    .provide(HART, hart)
    .provide(WINDOW, window)
    .provide(DATA_PORT, cache)
    .provide(ORACLE, {
      foresee: (slot) => (window.records[slot].plan.unforeseen ? undefined : window.records[slot].plan),
    });
  const unit = composer.build(MEMORY_ORDER, registry.resolve(MEMORY_ORDER.name, selection, 'unit'), 'unit');
  const replays = [];
  unit.attach({
    canReplay: true,
    writesEarly: false,
    accessHoldsUnit: false,
    done: (record, lastCycle) => (record.endCycle = lastCycle),
    wake() {},
    resume() {},
    replay: (load) => replays.push(load),
    ...client,
  });

  const core = {
    allocate(plan) {
      const record = services.fetch(plan);
      unit.allocate(record);
      return record;
    },
    giveAddress(record) {
      record.address = record.plan.address;
      unit.address(record);
    },
    giveData(record) {
      hart.values.unsigned[record.operands + 1] = BigInt(record.plan.value ?? 0);
      unit.storeData(record);
    },
    /** Allocates an access whose operands are all there. */
    present(plan) {
      const record = core.allocate(plan);
      core.giveAddress(record);
      if (plan.op === 'store') core.giveData(record);
      return record;
    },
    tryStart(record, hitCycles = 2) {
      if (!unit.mayAccess(record)) return false;
      record.startCycle = scheduler.now;
      record.missDelay = PENDING;
      unit.access(record, hitCycles);
      return true;
    },
    commit(record) {
      unit.commit(record);
      window.head++;
    },
    squash(sequence) {
      unit.squash(sequence);
      while (window.tail > sequence) window.pop();
    },
    /** Calls `step` in the core's phase of each cycle from 1, until it returns true. Returns whether it did in time. */
    runUntil(step, lastCycle) {
      let finished = false;
      const cycles = scheduler.channel(Phase.Core, () => {
        finished = step(scheduler.now);
        if (!finished && scheduler.now < lastCycle) cycles.after(1);
      });
      cycles.after(1);
      scheduler.run();
      return finished;
    },
  };

  return {
    ...services,
    ...core,
    unit,
    traffic,
    replays,
    valueOf: (record) => hart.values.unsigned[record.result],
    cacheCount: (kind) => traffic.filter((access) => access.kind === Access[kind]).length,
    statistic: (name) => composer.statistics.snapshot()[`unit.${name}`],
  };
}

/** A memory unit alone, with a byte array for guest memory and a stub for the cache. The caller plays the core. */
import type { Composer, Registry, Scheduler } from '../../kernel/index.js';
import {
  type Access,
  type Address,
  DATA_PORT,
  type Hart,
  HART,
  type InFlight,
  type Instruction,
  InstructionWindow,
  MEMORY_ORDER,
  type MemoryClient,
  type MemoryLevel,
  type MemoryOrder,
  ORACLE,
  PENDING,
  Phase,
  type Requester,
  Route,
  SCHEDULER,
  type Slot,
  ValueFile,
  WINDOW,
} from '../../plugins/contracts/index.js';
import { bareComposer, buildSubject, type Subject } from './check.js';

export const MEMORY_BYTES = 0x10000;
const ROUTES = { load: Route.Load, store: Route.Store, branch: Route.Control };

/** What an instruction will do. */
export interface Plan {
  readonly op: keyof typeof ROUTES;
  readonly address: Address;
  readonly size?: number;
  readonly value?: bigint | number;
  readonly pc?: Address;
  /** The oracle has nothing to say about it, as on a wrong path. */
  readonly unforeseen?: boolean;
}

export type Planned<P extends Plan = Plan> = InFlight & { readonly plan: P };

export interface Services {
  readonly composer: Composer;
  readonly scheduler: Scheduler;
  readonly hart: Hart;
  /** Guest memory repeats every `MEMORY_BYTES`, so any address can be tried. */
  readonly bytes: Uint8Array;
  readonly window: InstructionWindow;
  fetch<P extends Plan>(plan: P): Planned<P>;
}

export function buildServices(registry: Registry): Services {
  const values = new ValueFile();
  const bytes = new Uint8Array(MEMORY_BYTES);
  const memory = {
    canLoad: () => true,
    load(address: Address, count: number, slot: Slot): void {
      for (let byte = 0; byte < 8; byte++)
        values.bytes[8 * slot + byte] = byte < count ? bytes[(address + byte) & (MEMORY_BYTES - 1)] : 0;
    },
    store(address: Address, count: number, slot: Slot): void {
      for (let byte = 0; byte < count; byte++)
        bytes[(address + byte) & (MEMORY_BYTES - 1)] = values.bytes[8 * slot + byte];
    },
  };
  const disassemble = ({ route }: Instruction): string => Route[route];
  // A memory unit has no business with the rest of a hart.
  const hart = { values, memory, pc: 0, decode: () => ({}), disassemble } as unknown as Hart;
  const window = new InstructionWindow(hart);
  window.reserve(32);

  function fetch<P extends Plan>(plan: P): Planned<P> {
    const instruction = { route: ROUTES[plan.op], accessBytes: plan.size ?? 4, pc: plan.pc ?? 0, source2: 1 };
    window.allocated++;
    return Object.assign(window.push(instruction as Instruction), { plan });
  }
  const foresee = (slot: number): { address: Address; taken: boolean; nextPc: Address } | undefined => {
    const { plan } = window.records[slot] as Planned;
    return plan.unforeseen ? undefined : { address: plan.address, taken: false, nextPc: 0 };
  };
  const composer = bareComposer(registry).provide(HART, hart).provide(WINDOW, window).provide(ORACLE, { foresee });
  return { composer, scheduler: composer.get(SCHEDULER), hart, bytes, window, fetch };
}

export interface CacheRequest {
  readonly cycle: number;
  readonly address: Address;
  readonly bytes: number;
  readonly kind: Access;
  readonly requester: Requester | undefined;
  readonly ticket: number;
}

export interface BenchOptions {
  readonly client: MemoryClient;
  /** The delay of a cache access, which the cache announces only later if `pending` says so. */
  missCycles(address: Address): number;
  pending(): boolean;
  onCacheAccess?(request: CacheRequest): void;
}

export interface MemoryOrderBench extends Services {
  readonly unit: MemoryOrder;
  readonly traffic: readonly CacheRequest[];
  giveAddress(record: Planned): void;
  giveData(record: Planned): void;
  tryStart(record: InFlight, hitCycles?: number): boolean;
  commit(record: InFlight): void;
  squash(sequence: number): void;
  valueOf(record: InFlight): bigint;
  /** Calls `step` in the core's phase of each cycle from 1, until it returns true. Returns whether it did in time. */
  runUntil(step: (cycle: number) => boolean, lastCycle: number): boolean;
}

export function buildUnit(subject: Subject, options: BenchOptions): MemoryOrderBench {
  const services = buildServices(subject.registry);
  const { composer, scheduler, hart, window } = services;
  const traffic: CacheRequest[] = [];
  const fill = scheduler.channel(Phase.Fill, (index) => traffic[index].requester?.filled(traffic[index].ticket));
  const cache: MemoryLevel = {
    lineBytes: 64,
    access(address, bytes, kind, _pc, requester, ticket) {
      const request = { cycle: scheduler.now, address, bytes, kind, requester, ticket };
      traffic.push(request);
      options.onCacheAccess?.(request);
      const delay = options.missCycles(address);
      if (delay === 0 || !options.pending()) return delay;
      fill.after(delay, traffic.length - 1);
      return PENDING;
    },
  };
  const unit = buildSubject(composer.provide(DATA_PORT, cache), MEMORY_ORDER, subject, 'unit');
  unit.attach(options.client);

  return {
    ...services,
    unit,
    traffic,
    giveAddress(record) {
      record.address = record.plan.address;
      unit.address(record);
    },
    giveData(record) {
      hart.values.unsigned[record.operands + 1] = BigInt(record.plan.value ?? 0);
      unit.storeData(record);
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
    valueOf: (record) => hart.values.unsigned[record.result],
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
}

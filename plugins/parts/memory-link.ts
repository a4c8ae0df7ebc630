/** The core's end of its link to the memory unit. */
import {
  Before,
  type Hart,
  type InFlight,
  type MemoryClient,
  type MemoryOrder,
  Route,
  type Wait,
} from '../contracts/index.js';
import type { CycleLoop } from './cycle-loop.js';
import type { WaitLog } from './wait-log.js';

/** What a core hears of its loads and stores. A step follows each of these. */
export interface AccessListener {
  /** The access ends in `lastCycle`. A load's value is in its result slot, and `missDelay` is set. */
  accessEnds(access: InFlight, lastCycle: number): void;
  /** `mayAccess` refused the access, and it is worth asking again. */
  accessWoken?(access: InFlight): void;
}

/** How a core treats memory. Each is false or absent unless it is given. */
export interface MemoryCapabilities {
  /** Whether its stores go to the cache as they execute, rather than when they commit. */
  readonly writesEarly?: boolean;
  /** Whether it calls `branchSafe` itself. Otherwise the memory unit treats no access as speculative. */
  readonly tracksBranches?: boolean;
  /** With this, loads may pass stores that have no address yet. It is told of one that read too early, and must squash from it. */
  readonly replays?: { replay(load: InFlight): void };
}

/** @onePerMachine */
export class MemoryLink implements MemoryClient {
  readonly canReplay: boolean;
  readonly writesEarly: boolean;

  constructor(
    private readonly hart: Hart,
    private readonly loop: CycleLoop,
    private readonly listener: AccessListener,
    private readonly capabilities: MemoryCapabilities,
    readonly accessHoldsUnit: boolean,
    private readonly waits?: WaitLog,
  ) {
    this.canReplay = capabilities.replays !== undefined;
    this.writesEarly = capabilities.writesEarly ?? false;
  }

  /** Call it once the window has its size. */
  connect(memory: MemoryOrder): void {
    memory.attach(this);
    if (!this.capabilities.tracksBranches) memory.branchSafe(Infinity);
  }

  done(access: InFlight, lastCycle: number): void {
    if (access.route === Route.Load) this.hart.finishLoad(access.instruction, access.result);
    this.listener.accessEnds(access, lastCycle);
    this.loop.resume();
  }

  get recordsWaits(): boolean {
    return this.waits !== undefined && this.waits.active;
  }

  /** The cycles come after those of any miss if the holder has only just gone, and otherwise before them. */
  heldInside(access: InFlight, wait: Wait, cycles: number, holder: InFlight | undefined): void {
    const { now } = this.loop;
    const until = holder !== undefined && holder.endCycle >= now - 1 ? now : now - access.missDelay;
    this.waits
      ?.of(access)
      .waited(Before.End, wait, until - cycles, until)
      .name(holder);
    this.waits?.missEnded(access, until === now ? now - cycles : now);
  }

  wake(access: InFlight): void {
    this.listener.accessWoken?.(access);
    this.loop.resume();
  }

  resume(): void {
    this.loop.resume();
  }

  replay(load: InFlight): void {
    const { replays } = this.capabilities;
    if (replays === undefined)
      throw new Error(`The memory unit asked to replay instruction ${load.sequence}, which this core cannot do.`);
    replays.replay(load);
  }
}

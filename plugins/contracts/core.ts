import { defineKind, type Kind, type Probes, type Statistics, token } from '../../kernel/index.js';
import type { WaitRecord } from './holds.js';
import type { InFlight } from './in-flight.js';
import type { Address, Instruction } from './instruction.js';
import type { CacheAccess } from './memory-level.js';
import type { MemoryOrderEvent } from './memory-order.js';
import { groupSection, STATION_PARAMETERS, UNIT_PARAMETERS } from './resource-groups.js';
import { STATIONS, type UnitName, UNITS } from './resources.js';
import type { StageLabels } from './stages.js';
import type { ScheduledCode } from './static-scheduler.js';
import type { Table } from './tables.js';
import type { Traps } from './traps.js';
import type { Measuring, Utilisation } from './utilisation.js';
import type { Charges, CycleCause } from './waits.js';

export { type Stage, type StageLabels, STAGES } from './stages.js';

/** A processor's engine. It runs on the scheduler, and stops it when the guest ends or the instruction limit is met. */
export interface Core {
  /** The number of its first cycle. */
  readonly firstCycle: number;
  readonly stages: StageLabels;
  /** By the index that an instruction's `unit` gives. */
  readonly unitNames: readonly UnitName[];
  /** Schedules its first cycle. It will commit no more than `instructionLimit` instructions. */
  start(instructionLimit: number): void;
  /** Whether it has stopped for good. */
  readonly finished: boolean;
  /** The last cycle in which an instruction retired; one before the first cycle until then. */
  readonly lastCycle: number;
  /** The cycles from the first through `throughCycle`, which is `lastCycle` or later, divided among the causes. */
  cycleCauses(throughCycle: number): Record<CycleCause, number>;
  /**
   * Called before the first cycle. What it returns then holds the charges of each instruction as it retires. One listener
   * may hear them directly, which costs less than a probe.
   */
  readonly watchCharges?: (listener?: { charged(instruction: InFlight, charges: Charges): void }) => Charges;
  /** Called before the first cycle. What it returns then counts the use of its resources, in the measured cycles. */
  readonly watchUtilisation?: (measuring?: Measuring) => Utilisation;
  /** Called before the first cycle, to have it record its waits. Without it, they are taken from the delays in each `InFlight`. */
  readonly watchWaits?: () => WaitRecord;
  /** Its structures as they stand, at the end of `cycle`. */
  tables(cycle?: number): Table[];
  /** For the watchdog: the oldest instruction and what it awaits. */
  describeOldest(): string;
  /** Without one, the core can only run a program whole. */
  readonly handover?: Handover;
  /** Without one, the core takes no injected interrupt or fault. */
  readonly traps?: Traps;
  /** For a core that runs statically scheduled code: what has been translated so far. */
  readonly scheduledCode?: ScheduledCode;
}

/** How a core drains and starts again, so that part of a program can run untimed on its hart. */
export interface Handover {
  /** It fetches no more. When all in flight has retired and memory is up to date, it sleeps and stops the scheduler. */
  pause(): void;
  /** Whether that has happened, so that the hart may run alone. A pause before `start` takes no time. */
  readonly paused: boolean;
  /** While it is paused: lets its predictors learn a branch or jump that the hart has carried out. */
  warm(branch: Instruction, taken: boolean, nextPc: Address): void;
  /** Goes on from the hart's pc and registers in `cycle`, which is still to come. */
  resume(cycle: number): void;
}

export const CORE = defineKind<Core>('core', 'Processor engines', {
  sections: [
    { summary: 'The engine.', presence: 'required', absent: {}, rank: 10 },
    groupSection('units', 'Groups of functional units, by name.', UNITS, UNIT_PARAMETERS),
    groupSection('stations', 'Groups of reservation stations, by name.', STATIONS, STATION_PARAMETERS),
  ],
});

/** What observers can listen to, and each event's payload. */
export interface MachineEvents {
  /** In program order, when an instruction has passed its last stage and the committed state includes it. */
  retire: InFlight;
  /** Youngest first, for each instruction that is fetched and then discarded. */
  squash: InFlight;
  /** The hart has taken this many steps without the core. Whoever keeps a shadow must follow. */
  fastForward: number;
  cacheAccess: CacheAccess;
  /** Those of `cacheAccess` that do not hit, for a listener that cannot afford to hear of every access. */
  cacheMiss: CacheAccess;
  memoryOrder: MemoryOrderEvent;
  /** Whatever else a plugin has to report. Traces record it as it is. */
  pluginEvent: PluginEvent;
}

export interface PluginEvent {
  /** By custom it starts with the plugin's name, as in `runahead.enter`. */
  readonly name: string;
  /** A `bigint` must fit in 64 bits, signed or unsigned. */
  readonly fields?: Readonly<Record<string, string | number | bigint | boolean>>;
  /** The instruction that it concerns. */
  readonly instruction?: InFlight;
}

export const PROBES = token<Probes<MachineEvents>>('probes');

/** The root of the machine's statistics, for figures that belong under another plugin's name. */
export const STATISTICS = token<Statistics>('statistics');

/** Builds a plugin with its default parameters, for a plugin whose own default depends on its other settings. Call it as the machine is built. */
export const BUILD_DEFAULT = token<<T>(kind: Kind<T>, name: string, path: string) => T>('buildDefault');

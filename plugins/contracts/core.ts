import { defineKind, type Kind, type Probes, type Statistics, token } from '../../kernel/index.js';
import type { InFlight } from './in-flight.js';
import type { Address, Instruction } from './instruction.js';
import type { CacheAccess } from './memory-level.js';
import type { MemoryOrderEvent } from './memory-order.js';
import type { Table } from './tables.js';
import type { Traps } from './traps.js';
import type { CycleCause } from './waits.js';

/** The neutral names of the steps in an instruction's life, in order. Courses disagree on "issue" and "dispatch". */
export const STAGES = ['fetch', 'decode', 'allocate', 'read', 'start', 'end', 'memory', 'write', 'commit'] as const;

export type Stage = (typeof STAGES)[number];

/** The stages that a machine has, each with the name that its own literature uses. */
export type StageLabels = Partial<Record<Stage, string>>;

export interface UnitName {
  /** Such as `fmul2`. */
  readonly name: string;
  /** Its key under the machine's `units`. */
  readonly group: string;
}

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
  /** Its structures as they stand. */
  tables(): Table[];
  /** For the watchdog: the oldest instruction and what it awaits. */
  describeOldest(): string;
  /** Without one, the core can only run a program whole. */
  readonly handover?: Handover;
  /** Without one, the core takes no injected interrupt or fault. */
  readonly traps?: Traps;
}

/** How a core lends out its hart, so that part of a program can run untimed. */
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

export const CORE = defineKind<Core>('core', 'Processor engines');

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

/** Builds a plugin with its default parameters, for a plugin whose own default depends on its other settings. */
export const BUILD_DEFAULT = token<<T>(kind: Kind<T>, name: string, path: string) => T>('buildDefault');

/** Listens to probes, and never changes timing. */
export interface Observer {
  /** Called once, when the run has ended and before its statistics are read. */
  finish?(): void;
}

export const OBSERVER = defineKind<Observer>('observer', 'Listeners that check or record a run');

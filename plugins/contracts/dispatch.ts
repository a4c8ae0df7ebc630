/** Policies for the way into a machine with reservation stations. A group is the instructions that enter in one cycle. */
import { defineKind } from '../../kernel/index.js';
import type { InFlight } from './in-flight.js';
import { NESTED } from './nested.js';
import type { Table } from './tables.js';
import type { Wait } from './waits.js';

/** A decode stage with a queue of its own behind it. */
export interface Decoders {
  readonly queueEntries: number;
  /** Whether the instruction can be decoded after `position` others in this cycle. The first always can. */
  accepts(instruction: InFlight, position: number): boolean;
}

export const DECODERS = defineKind<Decoders>('decoders', 'Which instructions are decoded together', NESTED);

/** What a dispatch rule may ask of its core. */
export interface DispatchState {
  /** Whether an instruction that read the register now would get a tag rather than a value. */
  isPending(register: number): boolean;
  /** What the core would run out of if it took as large a group as the front end offers, or `Wait.None`. */
  shortage(cycle: number): Wait;
}

/** A reason to end a group, beyond the want of a station or an entry. */
export interface DispatchRule {
  /**
   * Why the instruction cannot enter after `position` others in this cycle, or `Wait.None`. It is asked again whenever
   * the core has made progress, and must admit the first of a group into an empty core.
   */
  obstacle(instruction: InFlight, position: number, cycle: number, core: DispatchState): Wait;
}

export const DISPATCH_RULE = defineKind<DispatchRule>(
  'dispatchRule',
  'Which instructions enter stations together',
  NESTED,
);

/** The position of the producer of an operand that has none in its group. */
export const OUTSIDE_GROUP = -1;

/** Finds the dependences within a group. The core stops if they differ from the tags that its operands wait on. */
export interface DependenceDetector {
  /** Whether it has the means to examine the instruction after `position` others. The first it always has. */
  hasCapacity(instruction: InFlight, position: number, cycle: number): boolean;
  /** The instruction has entered. Gives each of its three sources the position of the nearest earlier writer. */
  detect(instruction: InFlight, position: number, cycle: number, producers: Int32Array): void;
  tables(): Table[];
}

export const DEPENDENCE_DETECTOR = defineKind<DependenceDetector>(
  'dependenceDetector',
  'How dependences within a dispatch group are found',
  NESTED,
);

/** One entry of a machine's `stations`, as it stands. */
export interface StationGroupState {
  /** Its place among all the groups. */
  readonly index: number;
  readonly name: string;
  readonly size: number;
  readonly unlimited: boolean;
  canTake(cycle: number): boolean;
}

/** Which station an instruction gets. Where it has no say, that is the lowest free one of the emptiest group. */
export interface StationAllocation {
  /** Called once, with all the groups, and with those that serve each class. */
  attach(groups: readonly StationGroupState[], byClass: readonly (readonly StationGroupState[])[]): void;
  /** One of the groups that can take an instruction with this many operands still to come, or none to stall. */
  chooseGroup?<Group extends StationGroupState>(
    groups: readonly Group[],
    awaited: number,
    cycle: number,
  ): Group | undefined;
  /** Where the search for a free station starts. It wraps round. */
  firstStation?(group: StationGroupState): number;
  taken(instruction: InFlight, group: StationGroupState, station: number): void;
  released?(instruction: InFlight, group: StationGroupState, cycle: number): void;
}

export const STATION_ALLOCATION = defineKind<StationAllocation>(
  'stationAllocation',
  'Which reservation station an instruction gets',
  NESTED,
);

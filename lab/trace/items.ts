/** What a reader gives: the records of a trace, with their deltas summed and their codes turned into names. */
import type protobuf from 'protobufjs/minimal.js';
import type { Table } from '../../plugins/contracts/index.js';
import type { tagbus } from '../../schemas/generated/trace.js';
import type { TimelineWait } from '../run/waits/passage.js';
import type { Range } from './selection.js';
import type { TraceValue } from './values.js';

/** A message's fields with none absent, and with numbers for its 64-bit integers. */
type Plain<T> = T extends protobuf.Long
  ? number
  : T extends Uint8Array | string | number | boolean
    ? T
    : T extends (infer Item)[]
      ? readonly Plain<Item>[]
      : { readonly [Key in keyof T as Exclude<Key, '$unknowns'>]-?: Plain<NonNullable<T[Key]>> };

export type TraceHeader = Omit<Plain<tagbus.trace.v1.IHeader>, 'cycles' | 'instructions' | 'waitRecord'> & {
  /** Null if the core kept no record of its waits. */
  readonly waitRecord: Plain<tagbus.trace.v1.IWaitRecord> | null;
  /** Null unless the trace is filtered. */
  readonly cycles: Range | null;
  readonly instructions: Range | null;
};
export type TraceFooter = Omit<Plain<tagbus.trace.v1.IFooter>, 'measured'> & {
  /** Present if the run skipped instructions. `firstInstruction` is absent if it skipped them all. */
  readonly measured?: { readonly programInstructions: number; readonly firstInstruction?: number };
};
export type TraceInstruction = Plain<tagbus.trace.v1.IInstruction>;

/** As in a timeline. The numbers in `on` count the instructions that trap, as all in a trace do. */
export interface TraceWait extends Omit<TimelineWait, 'before' | 'cycles'> {
  readonly before: string;
  /** 0 for fetch. */
  readonly cycles: number;
}

export interface LostCycles {
  readonly reason: string;
  /** The key of `cycleCauses` that the reason belongs to. */
  readonly cause: string;
  readonly cycles: number;
}

/** An instruction in flight. */
export interface Reference {
  /** Its place in fetch order, from 0, wrong paths included. */
  readonly fetchId: number;
  /** The same object for all of its executions. */
  readonly instruction: TraceInstruction;
}

interface Passage extends Reference {
  /** When it left the machine. */
  readonly cycle: number;
  /** By the name of each stage that it passed. */
  readonly cycles: Readonly<Record<string, number>>;
  readonly unit: TraceHeader['units'][number] | undefined;
}

/** One execution of an instruction. */
export interface RetiredInstruction extends Passage {
  readonly kind: 'retired';
  /** Its place in program order, from 1, counting those that trap. */
  readonly number: number;
  readonly waits: readonly TraceWait[];
  /** Unsigned; only for a load, store or atomic. */
  readonly address: number | undefined;
  readonly taken: boolean;
  readonly mispredicted: boolean;
  readonly trapped: boolean;
  /** For each of the instruction's sources, the number of the instruction that wrote it, or 0. */
  readonly producers: readonly number[];
  /** The number of the youngest store to the bytes that it loaded, or 0. */
  readonly memoryProducer: number;
  /** Whether it was the first to enter the core in its cycle, and why the cycles before that one were empty. */
  readonly useful: boolean;
  readonly lost: readonly LostCycles[];
  /** Its result or the bytes that it stored, unsigned, if the trace has values. */
  readonly value: bigint | undefined;
  /** For a load: the cache that had its bytes, `memory`, or `forwarded` if a store did. */
  readonly servedBy: string | undefined;
}

export interface SquashedInstruction extends Passage {
  readonly kind: 'squashed';
}

export interface TraceCacheAccess {
  readonly kind: 'cacheAccess';
  readonly cycle: number;
  readonly cache: string;
  readonly access: string;
  readonly address: number;
  readonly pc: number;
  readonly hit: boolean;
  /** A miss whose line was already on its way. */
  readonly merged: boolean;
  /** For a miss: the instruction that asked, if one did, and whether it was discarded. */
  readonly subject: Reference | undefined;
  readonly wrongPath: boolean | undefined;
}

export interface TraceMemoryOrder {
  readonly kind: 'memoryOrder';
  readonly cycle: number;
  readonly action: string;
  readonly access: Reference;
  readonly other: Reference | undefined;
}

export interface TraceEvent {
  readonly kind: 'event';
  readonly cycle: number;
  readonly name: string;
  readonly fields: Readonly<Record<string, TraceValue>>;
  readonly subject: Reference | undefined;
}

export interface TraceTables {
  readonly kind: 'tables';
  readonly cycle: number;
  readonly tables: readonly Table[];
}

/** The totals so far. Unlike the record, it has every statistic. */
export interface TraceInterval extends Plain<tagbus.trace.v1.IInterval> {
  readonly kind: 'interval';
  /** The last of the interval. */
  readonly cycle: number;
}

export type TraceItem =
  | RetiredInstruction
  | SquashedInstruction
  | TraceCacheAccess
  | TraceMemoryOrder
  | TraceEvent
  | TraceTables
  | TraceInterval;

/** Where an instruction is, as reports give it. `line` is 0 if it is not known. */
export type Site = Pick<TraceInstruction, 'pc' | 'text' | 'symbol' | 'symbolOffset' | 'function' | 'file' | 'line'>;

export function siteOf({ pc, text, symbol, symbolOffset, function: name, file, line }: TraceInstruction): Site {
  return { pc, text, symbol, symbolOffset, function: name, file, line };
}

/** What the exporters share. Each holds back a bounded number of items, however long the trace. */
import type { Stage, StageLabels } from '../../../plugins/contracts/index.js';
import { type Span, spansOf } from '../../run/stage-spans.js';
import { OP_REACH } from '../../run/waits/holder-numbers.js';
import { describeWaits } from '../../run/wording.js';
import type { RetiredInstruction, SquashedInstruction, TraceFooter, TraceHeader, TraceItem } from '../items.js';

export interface Exporter {
  add(item: TraceItem): void;
  /** A trace that was cut short has no footer. */
  finish?(footer: TraceFooter | undefined): void;
}

export type Write = (data: string | Uint8Array) => void;

export type ExporterFactory = (header: TraceHeader, write: Write) => Exporter;

export type Fetched = RetiredInstruction | SquashedInstruction;

/** How far back a dependence is drawn. No machine has more instructions in flight. */
export const DEPENDENCE_REACH = 4096;

/** A wrong path that is longer than this is put in order a piece at a time. */
const MAX_HELD_SQUASHES = 1 << 16;

/**
 * Passes on instructions in the order of fetch. A squashed one is in the trace ahead of older ones that have yet to
 * retire, so it waits until a younger one has. One that had reached no stage has nothing to show, and is dropped.
 * Scheduled ops are fetched out of program order, so those that retire wait too, until none to come can be older.
 */
export function inFetchOrder(
  { issuesOps }: TraceHeader,
  add: (instruction: Fetched) => void,
  finish?: () => void,
): Exporter {
  let held: Fetched[] = [];
  let oldestHeld = Infinity;
  const release = (before: number): void => {
    held.sort((a, b) => a.fetchId - b.fetchId);
    for (const item of held) if (item.fetchId < before) add(item);
    held = held.filter(({ fetchId }) => fetchId >= before);
    oldestHeld = held[0]?.fetchId ?? Infinity;
  };
  return {
    add(item) {
      if (item.kind === 'retired' && issuesOps) {
        if (held.push(item) % OP_REACH === 0) release(item.fetchId - 2 * OP_REACH);
      } else if (item.kind === 'retired') {
        if (oldestHeld < item.fetchId) release(item.fetchId);
        add(item);
      } else if (item.kind === 'squashed' && Object.keys(item.cycles).length > 0) {
        oldestHeld = Math.min(oldestHeld, item.fetchId);
        if (held.push(item) === MAX_HELD_SQUASHES) release(Infinity);
      }
    },
    finish() {
      release(Infinity);
      finish?.();
    },
  };
}

export function labelsOf({ stages }: TraceHeader): StageLabels {
  return Object.fromEntries(stages.map(({ name, label }) => [name, oneLine(label || name) || '?']));
}

/** An instruction's time in the machine. */
export interface Life {
  readonly first: number;
  readonly last: number;
  /** In order of their first cycles. */
  readonly spans: readonly Span[];
  readonly execution: Span | undefined;
}

export function lifeOf({ kind, cycle, cycles }: Fetched, labels: StageLabels): Life {
  // What was executing when it was squashed did so until then.
  const cutShort = kind === 'squashed' && cycles.start !== undefined && cycles.end === undefined;
  const row = { pc: 0, text: '', waits: [], ...cycles, ...(cutShort && { end: cycle }) };
  const spans = spansOf(row, labels).sort((a, b) => a.first - b.first);
  const lasts = spans.map(({ last }) => last);
  return {
    first: spans[0]?.first ?? cycle,
    last: kind === 'squashed' || spans.length === 0 ? cycle : Math.max(...lasts),
    spans,
    execution: cycles.start === undefined ? undefined : spans.find(({ label }) => label === labels.start),
  };
}

/** The numbers of the instructions whose results it used, each once. */
export function producersOf({ producers, memoryProducer }: RetiredInstruction): number[] {
  return [...new Set([...producers, memoryProducer])].filter((number) => number !== 0);
}

export function waitsInWords({ waits, cycles }: RetiredInstruction, labels: StageLabels): string {
  const timed = waits.map((wait) => ({ ...wait, before: wait.before as Stage, cycles: wait.cycles || undefined }));
  return describeWaits(timed, cycles, labels);
}

export function hex(value: number | bigint): string {
  return `0x${value.toString(16)}`;
}

/** Names come from files, and must not be able to break a line or a field. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ');
}

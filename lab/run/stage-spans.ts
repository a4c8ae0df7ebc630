/** Turns a timeline row into the spans of cycles that tables and diagrams draw. */
import { type Stage, type StageLabels, STAGES } from '../../plugins/contracts/stages.js';
import type { TimelineRow } from './timeline.js';

/** The cycles that an instruction spent under one of the machine's labels. */
export interface Span {
  readonly label: string;
  readonly first: number;
  readonly last: number;
}

/** The machine's labels in pipeline order. Stages that share a label, such as `start` and `end`, are one column. */
export function columnsOf(labels: StageLabels): string[] {
  return [...new Set(STAGES.flatMap((stage) => labels[stage] ?? []))];
}

export function spansOf(row: TimelineRow, labels: StageLabels): Span[] {
  // Where the access follows a separate address step, it is the access that `end` ends.
  const endsAccess = row.memory !== undefined && row.end !== undefined && row.memory <= row.end;
  const labelOf = (stage: Stage): string | undefined => labels[stage === 'end' && endsAccess ? 'memory' : stage];
  return columnsOf(labels).flatMap((label) => {
    const cycles = STAGES.flatMap((stage) => (labelOf(stage) === label ? (row[stage] ?? []) : []));
    return cycles.length === 0 ? [] : [{ label, first: Math.min(...cycles), last: Math.max(...cycles) }];
  });
}

/** Whether a cycle is one of the row's waits. One that is in no wait and no span was spent in a stage that has no name. */
export function isWaiting({ waits }: Pick<TimelineRow, 'waits'>, cycle: number): boolean {
  return waits.some(({ from = Infinity, cycles = 0 }) => from <= cycle && cycle < from + cycles);
}

/** A label as it fits in a diagram's cell: itself if it is short, and otherwise as few letters as tell it from the rest. */
export function codesOf(labels: StageLabels): Map<string, string> {
  const codes = new Map<string, string>();
  for (const label of columnsOf(labels)) {
    const prefixes = [1, 2, 3].map((length) => label[0].toUpperCase() + label.slice(1, length));
    const candidates = label.length <= 3 ? [label] : label === 'execute' ? ['X', ...prefixes] : prefixes;
    codes.set(label, candidates.find((code) => ![...codes.values()].includes(code)) ?? label);
  }
  return codes;
}

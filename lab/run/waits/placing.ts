/** Where in an instruction's life its recorded waits lie, and what they concern. None of this needs any other instruction. */
import { type Stage, STAGES } from '../../../plugins/contracts/stages.js';
import { Subject } from '../../../plugins/contracts/holds.js';
import type { OpenWait, Passage, RecordedWait, WaitingMachine } from './passage.js';

type Own = Pick<Passage, 'cycles' | 'sources' | 'destination' | 'recorded'>;

/** A wait for each that was recorded, with no culprits yet. */
export function placeWaits(passage: Own, machine: WaitingMachine): OpenWait[] {
  return passage.recorded.map((recorded, at) => {
    const { reason, cycles } = recorded;
    if (recorded.before === 'fetch') return { before: 'fetch', reason, on: [] };
    const from = recorded.from ?? presumedStart(passage, at);
    const isOfName = reason === 'writeAfterWrite' || reason === 'writeAfterRead';
    const subject = subjectName(recorded.subject || (isOfName ? Subject.Destination : Subject.None), passage, machine);
    const wait: OpenWait = { before: stageDelayed(recorded, passage.cycles), reason, cycles, from, on: [] };
    if (subject !== undefined) wait.subject = subject;
    return wait;
  });
}

export function subjectName(subject: number, own: Own, { registers, record }: WaitingMachine): string | undefined {
  if (subject === Subject.None) return undefined;
  if (subject >= Subject.FirstNamed) return record?.subjects[subject - Subject.FirstNamed];
  if (subject === Subject.Destination) return own.destination === 0 ? undefined : registers[own.destination];
  const late = own.sources.filter((_, at) => subject & (1 << at));
  return [...new Set(late)].map((register) => registers[register]).join(', ') || undefined;
}

/** The stretches from one cycle up to another that none of the waits covers. */
export function uncovered(waits: readonly OpenWait[], from: number, until: number): [number, number][] {
  if (until <= from) return [];
  let stretches: [number, number][] = [[from, until]];
  for (const { from: first, cycles = 0 } of waits) {
    if (first === undefined || first >= until || first + cycles <= from) continue;
    stretches = stretches
      .flatMap(([a, b]): [number, number][] => [
        [a, Math.min(b, first)],
        [Math.max(a, first + cycles), b],
      ])
      .filter(([a, b]) => b > a);
  }
  return stretches;
}

/** With no cycle recorded, the waits for a stage are taken to lie end to end just before it. */
function presumedStart({ cycles, recorded }: Own, at: number): number | undefined {
  const before = recorded[at].before as Stage;
  const end = before === 'start' ? (cycles.read ?? cycles.start) : cycles[before];
  if (end === undefined) return undefined;
  return recorded.slice(at).reduce((cycle, wait) => (wait.before === before ? cycle - wait.cycles : cycle), end);
}

/** An instruction may skip the stage that its core names, as a store does that only has to reach its buffer. It then delays the next. */
function stageDelayed({ before, from }: RecordedWait, cycles: Passage['cycles']): Stage {
  if (from === undefined || (cycles[before as Stage] ?? -1) > from) return before as Stage;
  const later = STAGES.filter((stage) => (cycles[stage] ?? -1) > from);
  return later.sort((a, b) => (cycles[a] ?? 0) - (cycles[b] ?? 0))[0] ?? (before as Stage);
}

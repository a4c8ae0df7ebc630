import { bestOf, describeStorage, type SweepSummary, WHAT_COUNTS } from '../../lab/studies/sweep/summary.js';
import { describeValue } from '../../lab/studies/sweep/values.js';
import { formatNotes } from './notes.js';
import { formatCount } from './numbers.js';
import { formatTable } from './table.js';

const MAX_ROWS = 30;

/** The best points of the only program, or of the mean of several, and what their figures leave out. */
export function formatBest({ axes, series }: SweepSummary): string | undefined {
  const caveats = [...new Set(series.flatMap((each) => each.caveats ?? []))];
  const [first] = series;
  const sound = first?.samples.filter(({ failed }) => !failed) ?? [];
  const best = bestOf(sound);
  const unknown = sound.filter(({ storageBits }) => storageBits === undefined).length;
  if (unknown > 0)
    caveats.push(`Not ranked, because a predictor or cache does not tell its size: ${formatCount(unknown)}.`);
  if (best.length === 0) return formatNotes(caveats) || undefined;
  const rows = best
    .slice(0, MAX_ROWS)
    .map(({ machine, values, storageBits, ipc }) => [
      machine,
      ...values.map((value, axis) => (value === null ? '-' : describeValue(axes[axis].values[value]))),
      describeStorage(storageBits),
      ipc.toFixed(3),
    ]);
  return [
    formatNotes([`The best points for their storage, on ${first.program}:`]),
    formatTable(['machine', ...axes.map(({ name }) => name), 'storage', 'IPC'], rows, 'lr'),
    ...(best.length > MAX_ROWS ? [`and ${formatCount(best.length - MAX_ROWS)} more`] : []),
    formatNotes([...caveats, WHAT_COUNTS]),
  ].join('\n\n');
}

/** From the pace so far. It is rounded, since points differ too much for more to be true. */
export function formatTimeLeft(done: number, total: number, seconds: number): string {
  if (done === 0) return '';
  const left = Math.ceil((seconds / done) * (total - done));
  const minutes = Math.round(left / 60);
  if (left < 100) return `${left} s left`;
  return minutes < 60 ? `${minutes} min left` : `${Math.floor(minutes / 60)} h ${minutes % 60} min left`;
}

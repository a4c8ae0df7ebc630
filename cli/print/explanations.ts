/** Why machines won and lost, as text. */
import type { Explanation } from '../../lab/analysis/explanation.js';
import { formatList } from '../../lab/analysis/numbers.js';
import { formatNotes } from './notes.js';

const MOST_EXCEPTIONS = 3;

/** A paragraph for each. */
export function formatExplanations(explanations: readonly Explanation[]): string[] {
  return explanations.map(({ text }) => formatNotes([text]));
}

/** Those of the means. `unshown` are of programs that have no section: any that goes against its mean follows that. */
export function formatExplainedMeans(all: readonly Explanation[], unshown: readonly Explanation[]): string[] {
  const wins = ({ speedUp = 1 }: Explanation): number => Math.sign(speedUp - 1);
  const gap = ({ speedUp = 1 }: Explanation): number => Math.abs(Math.log(speedUp));
  return all
    .filter(({ program }) => program === undefined)
    .flatMap((mean) => {
      const exceptions = unshown
        .filter((own) => own.machine === mean.machine && wins(own) * wins(mean) < 0)
        .sort((a, b) => gap(b) - gap(a));
      const rest = exceptions.slice(MOST_EXCEPTIONS).map(({ program }) => String(program));
      return [
        mean.text,
        ...exceptions.slice(0, MOST_EXCEPTIONS).map(({ program, text }) => `But on ${program}, ${text}`),
        ...(rest.length > 0
          ? [`It is ${wins(mean) > 0 ? 'slower' : 'faster'} on ${formatList(rest)} too; --json says why.`]
          : []),
      ].map((text) => formatNotes([text]));
    });
}

import { SPEED_UP, type PublishedFigure } from '../../lab/analysis/published.js';
import { formatCount } from './numbers.js';
import { formatTable } from './table.js';

/** A table for each figure, with ours beside the published one. */
export function formatPublished(figures: readonly PublishedFigure[]): string[] {
  return [...new Set(figures.map(({ figure }) => figure))].map((name) => {
    const format = (value: number): string => (name === SPEED_UP ? value.toFixed(2) : formatCount(value));
    const rows = figures
      .filter(({ figure }) => figure === name)
      .map(({ machine, ours, published }) => [machine, ours === undefined ? '-' : format(ours), format(published)]);
    return formatTable([name === SPEED_UP ? 'speed-up' : name, 'ours', 'published'], rows, 'lr');
  });
}

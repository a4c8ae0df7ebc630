/** Bar charts. They are HTML, so their labels can be read, copied and searched. */
import type { VNode } from 'preact';
import type { CycleCause } from '../../plugins/contracts/index.js';
import { CYCLE_CAUSES } from '../../plugins/contracts/waits.js';
import { count, percent } from './format.js';

export const SERIES_COLOURS = 8;

/** The theme's variable for the colour of a machine, or of any other series. */
export function seriesColour(index: number): string {
  return `series-${index % SERIES_COLOURS}`;
}

export function Swatch({ colour }: { colour: string }): VNode {
  return <span class="swatch" style={{ background: `var(--${colour})` }} />;
}

/** A bar with its figure, for a table's cell. `share` is from 0 to 1. */
export function Bar({ share, text, colour }: { share: number; text: string; colour: string }): VNode {
  return (
    <span class="bar">
      <span class="bar-text">{text}</span>
      <span class="bar-track">
        <span style={{ width: `${100 * share}%`, background: `var(--${colour})` }} />
      </span>
    </span>
  );
}

const CAUSE_NAMES: Partial<Record<CycleCause, string>> = {
  dataDependence: 'data dependence',
  nameDependence: 'name dependence',
  unit: 'busy unit',
  window: 'full window',
};

export interface CauseRow {
  readonly name: string;
  readonly causes: Record<CycleCause, number>;
}

/** A bar for each row, as long as its total. With `shares` the values are fractions, and no totals are shown. */
export function CauseBars({ rows, shares }: { rows: readonly CauseRow[]; shares?: boolean }): VNode {
  const totals = rows.map(({ causes }) => CYCLE_CAUSES.reduce((sum, cause) => sum + causes[cause], 0));
  const longest = Math.max(...totals) || 1;
  const present = CYCLE_CAUSES.filter((cause) => rows.some(({ causes }) => causes[cause] > 0));
  const nameOf = (cause: CycleCause): string => CAUSE_NAMES[cause] ?? cause;
  const segment = (cause: CycleCause, value: number, total: number): VNode => {
    const text = `${nameOf(cause)}: ${percent(value, total)}${shares ? '' : `, ${count(value)} cycles`}`;
    const style = { width: `${(100 * value) / longest}%`, background: `var(--cause-${cause})` };
    return (
      <span role="img" aria-label={text} title={text} style={style}>
        {value / longest > 0.16 && `${nameOf(cause).split(' ')[cause === 'unit' || cause === 'window' ? 1 : 0]} `}
        {value / longest > 0.05 && `${Math.round((100 * value) / total)}%`}
      </span>
    );
  };
  return (
    <>
      <div class="stacks">
        {rows.map(({ name, causes }, index) => (
          <>
            <span class="stack-name">{name}</span>
            <span class="stack">
              {present.map((cause) => causes[cause] > 0 && segment(cause, causes[cause], totals[index]))}
            </span>
            <span class="number hint">{!shares && count(totals[index])}</span>
          </>
        ))}
      </div>
      <div class="legend">
        {present.map((cause) => (
          <span>
            <Swatch colour={`cause-${cause}`} />
            {nameOf(cause)}
          </span>
        ))}
      </div>
    </>
  );
}

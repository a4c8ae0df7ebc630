/** The page that `sweep` and `merge` write. */
import '../styles/sweep.css';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import {
  bestOf,
  describeStorage,
  type Sample,
  type SweepSummary,
  WHAT_COUNTS,
} from '../../lab/studies/sweep/summary.js';
import { describeValue } from '../../lab/studies/sweep/values.js';
import { seriesColour, Swatch } from '../components/bars.js';
import { DataTable } from '../components/data-table.js';
import { count, counted } from '../components/format.js';
import { Card, embeddedData, showPage, TopBar } from '../components/page.js';
import { CostChart } from '../sweep/cost-chart.js';
import { Trends } from '../sweep/trends.js';

const MAX_ROWS = 200;

function Best({ axes, samples }: { axes: SweepSummary['axes']; samples: readonly Sample[] }): VNode {
  const machines = [...new Set(samples.map(({ machine }) => machine))];
  const colourOf = (machine: string): string => seriesColour(machines.indexOf(machine));
  const cells = ({ values }: Sample): string[] =>
    values.map((value, axis) => (value === null ? '–' : describeValue(axes[axis].values[value])));
  const describe = (sample: Sample): string =>
    [
      sample.machine,
      ...cells(sample).map((cell, axis) => `${axes[axis].name} = ${cell}`),
      `${describeStorage(sample.storageBits)}, IPC ${sample.ipc.toFixed(3)}`,
    ].join('\n');
  const known = samples.filter(({ storageBits }) => storageBits !== undefined);
  const best = bestOf(samples);
  const rows = best.slice(0, MAX_ROWS).map((sample) => [
    <span class="machine-name">
      <Swatch colour={colourOf(sample.machine)} />
      {sample.machine}
    </span>,
    ...cells(sample),
    describeStorage(sample.storageBits),
    sample.ipc.toFixed(3),
  ]);
  return (
    <Card
      title="Best for their storage"
      hint="Filled points have no rival that is as small and faster. Point at one to name it."
    >
      {known.length > 0 && (
        <div class="best-points">
          <CostChart samples={known} colourOf={colourOf} describe={describe} />
          <DataTable
            label="Best points"
            columns={['machine', ...axes.map(({ name }) => name), 'storage', 'IPC']}
            kinds="lr"
            rows={rows}
          />
        </div>
      )}
      <p class="note hint">
        {WHAT_COUNTS}
        {best.length > MAX_ROWS && ` The table has the first ${MAX_ROWS} of ${count(best.length)}.`}
        {known.length < samples.length &&
          ` Not shown: ${counted(samples.length - known.length, 'point')} with a part that does not tell its size.`}
      </p>
    </Card>
  );
}

function SweepPage({ summary }: { summary: SweepSummary }): VNode {
  const { axes, series, points, finished, unranked, failed, problems, notes } = summary;
  const [chosen, choose] = useState(0);
  const missing = points - finished - failed;
  const { samples = [], caveats = [] } = series.at(chosen) ?? {};
  // The first view speaks for the whole sweep.
  const said = chosen === 0 ? [...new Set(series.flatMap((each) => each.caveats ?? []))] : caveats;
  return (
    <>
      <TopBar>
        <h1 class="grow">
          Sweep of {counted(points, 'point')}
          {series.length === 1 && ` on ${series[0].program}`}{' '}
          {failed > 0 && <span class="badge">{count(failed)} failed</span>}{' '}
          {unranked > 0 && <span class="badge">{count(unranked)} not ranked</span>}{' '}
          {missing > 0 && <span class="badge">{count(missing)} not run</span>}
        </h1>
        {series.length > 1 && (
          <select aria-label="Program" value={chosen} onChange={(event) => choose(Number(event.currentTarget.value))}>
            {series.map(({ program }, index) => (
              <option value={index}>{program}</option>
            ))}
          </select>
        )}
      </TopBar>
      <main class="document">
        {said.length > 0 && (
          <Card title="What the figures cover">
            {said.map((caveat) => (
              <p class="problem">{caveat}</p>
            ))}
          </Card>
        )}
        {samples.some((sample) => !sample.failed) && <Best axes={axes} samples={samples} />}
        {samples.length > 0 && axes.length > 0 && <Trends axes={axes} samples={samples} />}
        {problems.length + notes.length > 0 && (
          <Card title="Notes" hint={problems.length > 0 ? 'results.csv has the error of every point.' : undefined}>
            {[...problems, ...notes].map((text, index) => (
              <p class={index < problems.length ? 'problem' : 'note'}>{text}</p>
            ))}
          </Card>
        )}
      </main>
    </>
  );
}

showPage('Sweep', <SweepPage summary={embeddedData() as SweepSummary} />);

/** A plot for each axis: lines where its values are numbers, and otherwise bars. */
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Sample, SweepSummary } from '../../lab/studies/sweep/summary.js';
import { matching, type Trend, trendsOf } from '../../lab/studies/sweep/trends.js';
import { describeValue } from '../../lab/studies/sweep/values.js';
import { Bar, seriesColour } from '../components/bars.js';
import { DataTable } from '../components/data-table.js';
import { count } from '../components/format.js';
import { LineChart } from '../components/line-chart.js';
import { Card } from '../components/page.js';
import { Tabs } from '../components/tabs.js';

type Axis = SweepSummary['axes'][number];

const FIGURES = { IPC: 'ipc', mispredictions: 'mispredictions' } as const;
type Figure = keyof typeof FIGURES;

function Plot({ axis, trends, figure }: { axis: Axis; trends: readonly Trend[]; figure: Figure }): VNode {
  const { name, values } = axis;
  const figures = trends.map(({ samples }) => samples.map((sample) => sample?.[FIGURES[figure]]));
  if (values.length > 1 && values.every((value) => typeof value === 'number')) {
    const order = [...values.keys()].sort((a, b) => values[a] - values[b]);
    const lines = trends.map(({ machine }, index) => {
      const present = order.filter((value) => figures[index][value] !== undefined);
      return { name: machine, x: present.map((at) => values[at]), y: present.map((at) => Number(figures[index][at])) };
    });
    const doubles = values.length > 2 && values.every((value) => value > 0 && Number.isInteger(Math.log2(value)));
    return (
      <LineChart lines={lines} xLabel={name} yLabel={figure} logarithmicX={doubles} markPoints={values.length < 50} />
    );
  }
  const greatest = figures.flat().reduce((most: number, value) => Math.max(most, value ?? 0), 0) || 1;
  const rows = values.map((value, at) => [
    describeValue(value),
    ...figures.map(({ [at]: shown }, index) => (
      <Bar
        share={(shown ?? 0) / greatest}
        text={figure === 'IPC' && shown !== undefined ? shown.toFixed(3) : count(shown)}
        colour={seriesColour(index)}
      />
    )),
  ]);
  return (
    <DataTable label={`${figure} by ${name}`} columns={[name, ...trends.map(({ machine }) => machine)]} rows={rows} />
  );
}

export function Trends({ axes, samples }: { axes: readonly Axis[]; samples: readonly Sample[] }): VNode {
  const [held, hold] = useState<(number | undefined)[]>(axes.map(() => undefined));
  const [wanted, want] = useState<Figure>('IPC');
  const offered = (Object.keys(FIGURES) as Figure[]).filter((name) =>
    samples.some((sample) => sample[FIGURES[name]] !== undefined),
  );
  const figure = offered.includes(wanted) ? wanted : 'IPC';
  return (
    <Card
      title="Each setting"
      hint={
        axes.length > 1 ? 'A plot takes the other settings where they give the highest IPC, unless you hold them.' : ''
      }
      tools={offered.length > 1 && <Tabs label="Figure" names={offered} chosen={figure} onChoose={want} />}
    >
      <div class="held-settings" hidden={axes.length < 2}>
        {axes.map(({ name, values }, axis) => (
          <label>
            {name}{' '}
            <select
              onChange={({ currentTarget: { selectedIndex } }) =>
                hold(held.with(axis, selectedIndex === 0 ? undefined : selectedIndex - 1))
              }
            >
              {['fastest', ...values].map((value) => (
                <option>{describeValue(value)}</option>
              ))}
            </select>
          </label>
        ))}
      </div>
      <div class="trends">
        {axes.map((axis, index) => {
          const trends = trendsOf(matching(samples, held.with(index, undefined)), index, axis.values.length);
          return trends.length > 0 && <Plot axis={axis} trends={trends} figure={figure} />;
        })}
      </div>
    </Card>
  );
}

/** Several programs on the same machines. */
import type { VNode } from 'preact';
import { speedUpOf } from '../../lab/analysis/figures.js';
import { caveatOfGroup, countedIn, type Means, notesOnMeans } from '../../lab/analysis/means.js';
import type { Report } from '../../lab/analysis/report/run-report.js';
import { Bar, CauseBars, seriesColour } from '../components/bars.js';
import { DataTable } from '../components/data-table.js';
import { Card } from '../components/page.js';
import { Explanations, explanationsOf } from './profile.js';

interface OverviewProps {
  readonly groups: Report['groups'];
  readonly means: readonly Means[];
  readonly onChoose: (group: number) => void;
}

export function Overview({ groups, means, onChoose }: OverviewProps): VNode {
  const speedUps = groups.map((runs) => runs.map((run) => speedUpOf(run, runs[0])));
  const counted = countedIn(groups);
  const greatest = Math.max(...speedUps.flat().map((speedUp) => speedUp ?? 0));
  const bars = (values: readonly (number | undefined)[]): VNode[] =>
    values.map((value, index) => (
      <Bar
        share={(value ?? 0) / greatest}
        text={value === undefined ? '–' : `${value.toFixed(2)}×`}
        colour={seriesColour(index)}
      />
    ));
  const rows = [
    ...groups.map((runs, index) => [
      <>
        <button class="link" onClick={() => onChoose(index)}>
          {runs[0].program}
        </button>{' '}
        {caveatOfGroup(runs) && <span class="badge">{counted.includes(runs) ? 'see below' : 'left out'}</span>}
      </>,
      ...bars(speedUps[index]),
    ]),
    [<strong>geometric mean</strong>, ...bars(means.map(({ speedUp }) => speedUp))],
  ];
  return (
    <>
      <Card title={`Speed-up over ${means[0].machine}`} hint="Choose a program to see its runs.">
        <DataTable label="Speed-ups" columns={['program', ...means.map(({ machine }) => machine)]} rows={rows} />
        {notesOnMeans(groups).map((note) => (
          <p class="problem">{note}</p>
        ))}
      </Card>
      <Card title="Machines">
        <DataTable
          label="Machines"
          columns={['machine', 'IPC, geometric mean', 'width']}
          rows={means.map(({ machine, ipc }, index) => [machine, ipc.toFixed(2), groups[0][index].width ?? '–'])}
        />
      </Card>
      <Explanations explanations={explanationsOf(groups).filter(({ program }) => program === undefined)} />
      <Card title="Where the cycles went" hint="The mean share, each program weighing the same.">
        <CauseBars shares rows={means.map(({ machine, causeShares }) => ({ name: machine, causes: causeShares }))} />
      </Card>
    </>
  );
}

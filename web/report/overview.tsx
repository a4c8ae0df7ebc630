/** Several programs on the same machines. */
import type { VNode } from 'preact';
import type { Means } from '../../lab/analysis/means.js';
import type { Report } from '../../lab/analysis/report/run-report.js';
import { describeExit } from '../../lab/run/wording.js';
import { Bar, CauseBars, seriesColour } from '../components/bars.js';
import { DataTable } from '../components/data-table.js';
import { Card } from '../components/page.js';
import { speedUpsOf } from './summary.js';

interface OverviewProps {
  readonly groups: Report['groups'];
  readonly means: readonly Means[];
  readonly onChoose: (group: number) => void;
}

export function Overview({ groups, means, onChoose }: OverviewProps): VNode {
  const speedUps = groups.map(speedUpsOf);
  const greatest = Math.max(...speedUps.flat());
  const bars = (values: readonly number[]): VNode[] =>
    values.map((value, index) => (
      <Bar share={value / greatest} text={`${value.toFixed(2)}×`} colour={seriesColour(index)} />
    ));
  const rows = [
    ...groups.map(([{ program }], index) => [
      <button class="link" onClick={() => onChoose(index)}>
        {program}
      </button>,
      ...bars(speedUps[index]),
    ]),
    [<strong>geometric mean</strong>, ...bars(means.map(({ speedUp }) => speedUp))],
  ];
  return (
    <>
      <Card title={`Speed-up over ${means[0].machine}`} hint="Choose a program to see its runs.">
        <DataTable label="Speed-ups" columns={['program', ...means.map(({ machine }) => machine)]} rows={rows} />
        {groups.flat().map(
          ({ program, machine, exit }) =>
            exit.code !== 0 && (
              <p class="problem">
                {program} on {machine.name} {describeExit(exit)}.
              </p>
            ),
        )}
      </Card>
      <Card title="Where the cycles went" hint="The mean share, each program weighing the same.">
        <CauseBars shares rows={means.map(({ machine, causeShares }) => ({ name: machine, causes: causeShares }))} />
      </Card>
    </>
  );
}

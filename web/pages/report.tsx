/** The page that `run --html` and `compare --html` write. */
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Report } from '../../lab/analysis/report/run-report.js';
import { Card, embeddedData, showPage, TopBar } from '../components/page.js';
import { Overview } from '../report/overview.js';
import { Pipelines } from '../report/pipelines.js';
import { ProfileCard, Utilisation, Why } from '../report/profile.js';
import { Configurations, Costs, IpcOverTime, Results, type Runs } from '../report/summary.js';

const OVERVIEW = -1;

function titleOf({ groups }: Report): string {
  const machines = new Set(groups.flat().map(({ machine }) => machine.name));
  const programs = groups.length === 1 ? groups[0][0].program : `${groups.length} programs`;
  return `${programs} on ${machines.size === 1 ? [...machines][0] : `${machines.size} machines`}`;
}

function Outputs({ runs }: Runs): VNode {
  const distinct = [...new Set(runs.map(({ output }) => output))].filter(Boolean);
  const writers = (text: string): string[] =>
    runs.flatMap(({ machine, output }) => (output === text ? machine.name : []));
  return (
    <>
      {distinct.map((text) => (
        <Card title="Output" hint={writers(text).length < runs.length ? `On ${writers(text).join(', ')}` : undefined}>
          <pre class="console" tabIndex={0}>
            {text}
          </pre>
        </Card>
      ))}
    </>
  );
}

function ReportPage({ report }: { report: Report }): VNode {
  const { groups, means, notes } = report;
  const [chosen, choose] = useState(means === undefined ? 0 : OVERVIEW);
  const runs = groups[chosen];
  return (
    <>
      <TopBar>
        <h1 class="grow">{titleOf(report)}</h1>
        {groups.length > 1 && (
          <select aria-label="Program" value={chosen} onChange={(event) => choose(Number(event.currentTarget.value))}>
            {means && <option value={OVERVIEW}>All programs</option>}
            {groups.map(([{ program }], index) => (
              <option value={index}>{program}</option>
            ))}
          </select>
        )}
      </TopBar>
      <main class="document" key={chosen}>
        {runs === undefined ? (
          means && <Overview groups={groups} means={means} onChoose={choose} />
        ) : runs.every(({ cycles }) => cycles === 0) ? (
          <>
            <Results runs={runs} />
            <Outputs runs={runs} />
          </>
        ) : (
          <>
            <Results runs={runs} />
            <Why runs={runs} />
            <ProfileCard runs={runs} />
            <IpcOverTime runs={runs} />
            <Costs runs={runs} />
            <Utilisation runs={runs} />
            <Pipelines runs={runs} />
            <Configurations runs={runs} />
            <Outputs runs={runs} />
          </>
        )}
        {notes.length > 0 && (
          <Card title="Notes">
            {notes.map((note) => (
              <p class="note">{note}</p>
            ))}
          </Card>
        )}
      </main>
    </>
  );
}

const report = embeddedData() as Report;
showPage(titleOf(report), <ReportPage report={report} />);

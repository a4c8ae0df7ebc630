/** The runs of one program, compared. The report and the workbench both show this. */
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { describeOutcome, describePart, failureOf } from '../../lab/analysis/coverage.js';
import { speedUpOf } from '../../lab/analysis/figures.js';
import { mainCause } from '../../lab/analysis/profile/names.js';
import { differencesOf, settingsOf } from '../../lab/analysis/report/differences.js';
import type { RunReport } from '../../lab/analysis/report/run-report.js';
import { describeLimit, limitsOf } from '../../lab/run/limits.js';
import { formatAddress } from '../../plugins/contracts/instruction.js';
import { Bar, CauseBars, seriesColour, Swatch } from '../components/bars.js';
import { DataTable } from '../components/data-table.js';
import { count, percent } from '../components/format.js';
import { type Line, LineChart } from '../components/line-chart.js';
import { Card } from '../components/page.js';
import { Tabs } from '../components/tabs.js';

export interface Runs {
  /** The first is the baseline. */
  readonly runs: readonly RunReport[];
}

const FIRST_ROWS = 10;

export function MachineName({ name, index }: { name: string; index: number }): VNode {
  return (
    <span class="machine-name">
      <Swatch colour={seriesColour(index)} />
      {name}
    </span>
  );
}

export function MachineChoice(props: Runs & { label: string; chosen: number; onChoose(index: number): void }): VNode {
  return (
    <select
      aria-label={props.label}
      value={props.chosen}
      onChange={(event) => props.onChoose(Number(event.currentTarget.value))}
    >
      {props.runs.map(({ machine }, index) => (
        <option value={index}>{machine.name}</option>
      ))}
    </select>
  );
}

export function Results({ runs }: Runs): VNode {
  const speedUps = runs.map((run) => speedUpOf(run, runs[0]));
  const greatest = Math.max(...speedUps.map((speedUp) => speedUp ?? 0)) || 1;
  const compared = runs.length > 1;
  const caches = [...new Set(runs.flatMap(({ misses }) => Object.keys(misses)))];
  const outcomes = runs.map(describeOutcome);
  const parts = runs.map(describePart);
  const hasWidths = runs.some(({ width }) => width !== undefined);
  const rows = runs.map((run, index) => [
    <MachineName name={run.machine.name} index={index} />,
    ...(compared
      ? [
          <Bar
            share={(speedUps[index] ?? 0) / greatest}
            text={speedUps[index] === undefined ? '–' : `${speedUps[index].toFixed(2)}×`}
            colour={seriesColour(index)}
          />,
        ]
      : []),
    count(run.cycles),
    run.cycles === 0 ? '–' : run.ipc.toFixed(2),
    ...(hasWidths ? [String(run.width ?? '–')] : []),
    count(run.mispredictions),
    ...caches.map((cache) => count(run.misses[cache])),
  ]);
  const columns = [
    'cycles',
    'IPC',
    ...(hasWidths ? ['width'] : []),
    'mispredictions',
    ...caches.map((cache) => `${cache} misses`),
  ];
  return (
    <>
      <Card title="Results" hint={outcomes[0]}>
        <DataTable
          label="Results"
          columns={['machine', ...(compared ? ['speed-up'] : []), ...columns]}
          rows={rows}
          kinds={compared ? 'llr' : 'lr'}
        />
        {parts[0] && <p class="problem">{parts[0]}</p>}
        {runs[0].instructions > 0 && runs[0].exit.reason !== 'interrupted' && failureOf(runs[0]) && (
          <p class="problem">The program {failureOf(runs[0])}, so these may not be the figures of its real work.</p>
        )}
        {runs.map(
          ({ machine }, index) =>
            outcomes[index] !== outcomes[0] && (
              <p class="problem">
                On {machine.name}: {outcomes[index]}. {parts[index] !== parts[0] && parts[index]}
              </p>
            ),
        )}
        {[...new Set(runs.flatMap(({ exit }) => exit.message ?? []))].map((message) => (
          <p class="problem">{message}</p>
        ))}
      </Card>
      {runs.some(({ cycles }) => cycles > 0) && (
        <Card title="Where the cycles went" hint="Each cycle is charged to one cause.">
          <CauseBars rows={runs.map(({ machine, cycleCauses }) => ({ name: machine.name, causes: cycleCauses }))} />
          {runs.flatMap((run) =>
            limitsOf(run).map((limit) => (
              <p class="hint">
                {run.machine.name}: {describeLimit(limit)}
              </p>
            )),
          )}
        </Card>
      )}
    </>
  );
}

/** By instructions, the same part of the program lies at the same place for every machine. */
function ipcLine({ machine, activity, cycles }: RunReport, byInstructions: boolean, mostPoints: number): Line {
  const intervalsPerPoint = Math.max(1, Math.ceil(activity.retired.length / mostPoints));
  const points = new Map<number, number>();
  let [retired, retiredBefore, cyclesBefore] = [0, 0, 0];
  activity.retired.forEach((inInterval, index) => {
    const elapsed = Math.min((index + 1) * activity.intervalCycles, cycles);
    retired += inInterval;
    if ((index + 1) % intervalsPerPoint !== 0 && elapsed < cycles) return;
    if (byInstructions && retired === retiredBefore) return;
    points.set(byInstructions ? retired : elapsed, (retired - retiredBefore) / (elapsed - cyclesBefore));
    [retiredBefore, cyclesBefore] = [retired, elapsed];
  });
  return { name: machine.name, x: [...points.keys()], y: [...points.values()] };
}

export function IpcOverTime({ runs }: Runs): VNode {
  const [axis, setAxis] = useState<'cycles' | 'instructions'>('cycles');
  // Many jagged lines would hide one another.
  const mostPoints = runs.length > 2 ? 48 : Infinity;
  const lines = useMemo(() => runs.map((run) => ipcLine(run, axis === 'instructions', mostPoints)), [runs, axis]);
  const tools = <Tabs label="Time axis" names={['cycles', 'instructions']} chosen={axis} onChoose={setAxis} />;
  return (
    <Card title="IPC over time" hint="Drag to zoom in; double-click to zoom out." tools={tools}>
      <LineChart lines={lines} xLabel={axis} yLabel="IPC" />
    </Card>
  );
}

/** A table that shows its first rows until it is asked for the rest. */
export function ShortTable(props: Parameters<typeof DataTable>[0]): VNode {
  const [whole, setWhole] = useState(false);
  return (
    <>
      <DataTable {...props} rows={whole ? props.rows : props.rows.slice(0, FIRST_ROWS)} />
      {props.rows.length > FIRST_ROWS && (
        <button class="link more" onClick={() => setWhole(!whole)}>
          {whole ? 'Show fewer' : `Show all ${props.rows.length}`}
        </button>
      )}
    </>
  );
}

export function Costs({ runs }: Runs): VNode {
  const [wanted, choose] = useState(0);
  const chosen = Math.min(wanted, runs.length - 1);
  const { costs, cycles: total } = runs[chosen];
  const rows = costs.map(({ instruction, executions, cycles, mispredictions, misses, causes }) => [
    instruction.text,
    instruction.place ?? formatAddress(instruction.pc),
    <Bar share={cycles / costs[0].cycles} text={percent(cycles, total)} colour={seriesColour(chosen)} />,
    count(cycles),
    count(executions),
    count(mispredictions || undefined),
    count(misses || undefined),
    mainCause(causes),
    instruction.line && `${instruction.file}:${instruction.line}`,
  ]);
  const columns = ['instruction', 'place', 'share', 'cycles', 'executions', 'mispredicted', 'missed', 'mostly', 'line'];
  return (
    <Card
      title="Costliest instructions"
      hint="Each cycle is charged to one instruction: the one that was kept out of the core, or the branch or miss that kept it out."
      tools={
        runs.length > 1 && <MachineChoice label="Machine for the costs" runs={runs} chosen={chosen} onChoose={choose} />
      }
    >
      <ShortTable label="Costliest instructions" columns={columns} rows={rows} kinds="cclrrrrlc" />
    </Card>
  );
}

export function Configurations({ runs }: Runs): VNode {
  const configs = runs.map(({ machine }) => machine.config);
  const names = runs.map(({ machine }) => machine.name);
  const compared = runs.length > 1;
  const settings = compared
    ? differencesOf(configs).map(({ path, values }) => [
        path,
        ...values.map((value) => value ?? <span class="hint">–</span>),
      ])
    : [...settingsOf(configs[0])];
  const statistics = [...new Set(runs.flatMap(({ stats }) => Object.keys(stats)))].map((name) => [
    name,
    ...runs.map(({ stats }) => count(stats[name])),
  ]);
  const [filter, setFilter] = useState('');
  const search = (
    <input
      type="search"
      aria-label="Filter statistics"
      placeholder="Filter"
      value={filter}
      onInput={(event) => setFilter(event.currentTarget.value)}
    />
  );
  return (
    <>
      <Card
        title={compared ? 'How the machines differ' : 'The machine'}
        hint={settings.length === 0 ? 'They do not.' : 'Named as --set takes them.'}
      >
        {settings.length > 0 && (
          <ShortTable label="Settings" columns={['setting', ...names]} rows={settings} kinds="cl" />
        )}
      </Card>
      <Card title="Statistics" tools={search}>
        <ShortTable
          label="Statistics"
          columns={['statistic', ...names]}
          rows={statistics.filter(([name]) => name.toLowerCase().includes(filter.toLowerCase()))}
          kinds="cr"
        />
      </Card>
    </>
  );
}

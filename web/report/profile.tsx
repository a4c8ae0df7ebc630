/** Where in the program the cycles went, and how busy the machines were. */
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { type Explanation, explainComparison } from '../../lab/analysis/explanation.js';
import { cachesIn, describeBlocks, lineNamer, mainCause, resourcesIn } from '../../lab/analysis/profile/names.js';
import type { RunReport } from '../../lab/analysis/report/run-report.js';
import type { ProfileCounts, ResourceUse } from '../../lab/run/profile.js';
import { formatAddress } from '../../plugins/contracts/instruction.js';
import { Bar, seriesColour } from '../components/bars.js';
import { DataTable } from '../components/data-table.js';
import { count, percent } from '../components/format.js';
import { Card } from '../components/page.js';
import { Tabs } from '../components/tabs.js';
import { MachineChoice, type Runs, ShortTable } from './summary.js';

const VIEWS = ['functions', 'lines', 'blocks'] as const;

export function explanationsOf(groups: readonly (readonly RunReport[])[]): Explanation[] {
  return explainComparison(groups.map((runs) => runs.map((run) => ({ ...run, functions: run.profile.functions }))));
}

export function Explanations({ explanations }: { explanations: readonly Explanation[] }): VNode | null {
  if (explanations.length === 0) return null;
  return (
    <Card title="Why" hint={`Where each machine won and lost cycles against ${explanations[0].baseline}.`}>
      {explanations.map(({ text }) => (
        <p class="note">{text}</p>
      ))}
    </Card>
  );
}

export function Why({ runs }: Runs): VNode {
  return <Explanations explanations={useMemo(() => explanationsOf([runs]), [runs])} />;
}

export function ProfileCard({ runs }: Runs): VNode | null {
  const [wanted, choose] = useState(0);
  const [view, setView] = useState<(typeof VIEWS)[number]>('functions');
  const chosen = Math.min(wanted, runs.length - 1);
  const { functions, lines, blocks } = runs[chosen].profile;
  if (functions.length === 0) return null;
  const total = functions.reduce((sum, { cycles }) => sum + cycles, 0);
  const caches = cachesIn(functions);
  const nameOf = lineNamer([...lines, ...blocks.costliest]);
  const share = (cycles: number, [first]: readonly { cycles: number }[]): VNode => (
    <Bar share={cycles / (first.cycles || 1)} text={percent(cycles, total)} colour={seriesColour(chosen)} />
  );
  const figures = (row: ProfileCounts, all: readonly ProfileCounts[]): (VNode | string)[] => [
    share(row.cycles, all),
    count(row.cycles),
    count(row.instructions),
    count(row.mispredictions || undefined),
    ...caches.map((cache) => count(row.cacheMisses[cache])),
    mainCause(row.causes),
  ];
  const headings = [
    'share',
    'cycles',
    'instructions',
    'mispredicted',
    ...caches.map((cache) => `${cache} misses`),
    'mostly',
  ];
  const kinds = `lrrr${'r'.repeat(caches.length)}l`;
  const { hint, ...table } = {
    functions: {
      hint: "A function's cycles are its own, without those of the functions that it calls.",
      columns: ['function', ...headings],
      kinds: `c${kinds}`,
      rows: functions.map((row) => [row.name, ...figures(row, functions)]),
    },
    lines: {
      hint:
        lines.length === 0
          ? 'No source lines are known. A compiler gives them with -g.'
          : 'Code with no source line is left out.',
      columns: ['line', 'function', ...headings],
      kinds: `cc${kinds}`,
      rows: lines.map((row) => [<span title={row.file}>{nameOf(row)}</span>, row.function, ...figures(row, lines)]),
    },
    blocks: {
      hint: describeBlocks(blocks),
      columns: ['block', 'function', 'line', 'share', 'cycles', 'length', 'executions'],
      kinds: 'ccclr',
      rows: blocks.costliest.map((block) => [
        ...[formatAddress(block.pc), block.function, nameOf(block), share(block.cycles, blocks.costliest)],
        ...[block.cycles, block.length, block.executions].map(count),
      ]),
    },
  }[view];
  const tools = (
    <>
      <Tabs label="Profile by" names={VIEWS} chosen={view} onChoose={setView} />
      {runs.length > 1 && (
        <MachineChoice label="Machine for the profile" runs={runs} chosen={chosen} onChoose={choose} />
      )}
    </>
  );
  return (
    <Card title="Profile" hint={hint} tools={tools}>
      {table.rows.length > 0 && <ShortTable key={view} label={`Costliest ${view}`} {...table} />}
    </Card>
  );
}

export function Utilisation({ runs }: Runs): VNode | null {
  const uses = runs.map(({ profile }) => profile.utilisation ?? []);
  const resources = resourcesIn(uses);
  if (resources.length === 0) return null;
  const cell = (use: ResourceUse | undefined, index: number): VNode | undefined =>
    use && (
      <span title={`${use.inUse.toFixed(2)} in use on average`}>
        <Bar
          share={use.share ?? 0}
          text={use.share === undefined ? `${use.inUse.toFixed(2)} in use` : `${percent(use.share, 1)} of ${use.count}`}
          colour={seriesColour(index)}
        />
      </span>
    );
  const rows = resources.map(({ kind, name, each }) => [kind, name, ...each.map(cell)]);
  return (
    <Card
      title="Utilisation"
      hint="The share of the cycles in which each unit, station or bus was in use, wrong paths included."
    >
      <div class="utilisation">
        <DataTable
          label="Utilisation"
          columns={['kind', 'name', ...runs.map(({ machine }) => machine.name)]}
          rows={rows}
          kinds="lcl"
        />
      </div>
    </Card>
  );
}

/** The page that `tagbus ui` serves. */
import { computed } from '@preact/signals';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { MAX_WINDOW_INSTRUCTIONS } from '../../lab/analysis/report/pipeline-window.js';
import { count } from '../components/format.js';
import { showPage } from '../components/page.js';
import { Tabs } from '../components/tabs.js';
import { selectedRows } from '../diagram/diagram.js';
import { ProfileCard, Utilisation, Why } from '../report/profile.js';
import { Configurations, Costs, IpcOverTime, Results } from '../report/summary.js';
import { BenchView } from '../workbench/bench-view.js';
import { SidePanel } from '../workbench/side-panel.js';
import { Splitter } from '../workbench/splitter.js';
import { NumberBox, onShortcut, Toolbar } from '../workbench/toolbar.js';
import { benches, busy, firstRecorded, recordFrom, selection, startTransport } from '../workbench/transport.js';
import {
  complain,
  machines,
  MOST_MACHINES,
  notice,
  openFiles,
  setMachine,
  startWork,
  traces,
} from '../workbench/work.js';
import '../styles/workbench.css';

const reports = computed(() => benches.value.flatMap((bench) => (!bench.outdated && bench.report.value) || []));
const rows = computed(() =>
  selectedRows(
    benches.value.map(({ report }) => report.value?.pipeline),
    selection.value,
  ),
);

function Summary(): VNode {
  const runs = reports.value;
  if (runs.length === 0) return <p class="details hint">There are no results yet.</p>;
  const partial = traces.value.length === 0 && runs.some(({ exit }) => exit.reason === 'interrupted');
  return (
    <div class="scrolls">
      <div class="document">
        {partial && <p class="problem">These figures cover only the cycles simulated so far. Run gives the whole.</p>}
        <Results runs={runs} />
        <Why runs={runs} />
        <ProfileCard runs={runs} />
        <IpcOverTime runs={runs} />
        <Costs runs={runs} />
        <Utilisation runs={runs} />
        <Configurations runs={runs} />
      </div>
    </div>
  );
}

function Views(): VNode {
  const [view, setView] = useState<'Pipeline' | 'Summary'>('Pipeline');
  const long =
    firstRecorded.value > 1 || reports.value.some(({ instructions }) => instructions > MAX_WINDOW_INSTRUCTIONS);
  return (
    <main class="views" aria-busy={busy.value}>
      <div class="views-head">
        <Tabs label="View" names={['Pipeline', 'Summary']} chosen={view} onChoose={setView} />
        <span class="grow" />
        {long && view === 'Pipeline' && (
          <NumberBox
            label={`Show ${count(MAX_WINDOW_INSTRUCTIONS)} instructions from`}
            value={firstRecorded.value}
            onEnter={(first) => recordFrom(Math.max(1, first))}
          />
        )}
        {traces.value.length === 0 && machines.value.length < MOST_MACHINES && (
          <button class="link" onClick={() => setMachine(machines.value.length, 'extends: ooo\n')}>
            Add a second machine
          </button>
        )}
      </div>
      <div class="benches" hidden={view !== 'Pipeline'}>
        {benches.value.map((bench, index) => (
          <BenchView bench={bench} index={index} selected={rows.value[index]} />
        ))}
      </div>
      {view === 'Summary' && <Summary />}
    </main>
  );
}

function Workbench(): VNode {
  return (
    <div class="workbench">
      <Toolbar />
      {notice.value && (
        <p class={notice.value.bad ? 'notice problem' : 'notice'} role={notice.value.bad ? 'alert' : 'status'}>
          <span class="grow">{notice.value.text}</span>
          <button class="link" onClick={() => (notice.value = undefined)}>
            Dismiss
          </button>
        </p>
      )}
      <div class="columns">
        {traces.value.length === 0 && <SidePanel />}
        {traces.value.length === 0 && <Splitter label="Width of the editors" variable="side" edge="left" />}
        <Views />
      </div>
    </div>
  );
}

addEventListener('keydown', onShortcut);
addEventListener('dragover', (event) => event.dataTransfer?.types.includes('Files') && event.preventDefault());
// Captured, because an editor would otherwise paste the file into its text.
addEventListener(
  'drop',
  (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    event.stopPropagation();
    openFiles([...event.dataTransfer.files]).catch(complain);
  },
  { capture: true },
);
void startWork().then(() => {
  startTransport();
  showPage('Workbench', <Workbench />);
});

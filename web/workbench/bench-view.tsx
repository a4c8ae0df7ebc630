/** One machine's column: its name and figures, its diagram, and what is inside it. */
import type { VNode } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { rowCount } from '../../lab/analysis/report/pipeline-window.js';
import { describeExit } from '../../lab/run/wording.js';
import { seriesColour, Swatch } from '../components/bars.js';
import { count } from '../components/format.js';
import { Tabs } from '../components/tabs.js';
import type { DiagramController } from '../diagram/controller.js';
import { InstructionDetails } from '../diagram/details.js';
import { Diagram } from '../diagram/diagram.js';
import type { Bench } from './bench.js';
import { Console, MachineTables, Registers } from './inspector.js';
import { machineTab, sideTab } from './side-panel.js';
import { Splitter } from './splitter.js';
import { following, goTo, recordFrom, selection } from './transport.js';
import { catalogue, LETTERS, machines, offered, opening, setMachine, traces } from './work.js';

interface BenchProps {
  readonly bench: Bench;
  readonly index: number;
}

const diagrams = new Set<DiagramController>();

/** Going to the present in a long run keeps this many instructions before it. */
const CONTEXT_INSTRUCTIONS = 1000;

function MachineMenu({ bench, index }: BenchProps): VNode {
  const text = machines.value[index];
  const presets = catalogue.value.presets.map(({ name, summary }) => ({ name, summary, text: `extends: ${name}\n` }));
  const own = offered.value.filter((machine) => presets.every((preset) => preset.text !== machine.text));
  const known = [...own, ...presets].some((machine) => machine.text === text);
  return (
    <select
      aria-label={`Preset for machine ${LETTERS[index]}`}
      value={text}
      onChange={(event) => setMachine(index, event.currentTarget.value)}
    >
      {!known && <option value={text}>{bench.report.value?.machine.name ?? 'custom'}</option>}
      {own.length > 0 && (
        <optgroup label="This scenario's">
          {own.map((machine) => (
            <option value={machine.text}>{machine.name}</option>
          ))}
        </optgroup>
      )}
      <optgroup label="Presets">
        {presets.map((preset) => (
          <option value={preset.text} title={preset.summary}>
            {preset.name}
          </option>
        ))}
      </optgroup>
    </select>
  );
}

function Figures({ bench }: { bench: Bench }): VNode {
  const [state, report, progress] = [bench.state.value, bench.report.value, bench.progress.value];
  const now = progress ?? state ?? (report && { elapsed: report.cycles, instructions: report.instructions });
  if (now === undefined) return <span class="figures" />;
  const whole = state && !state.finished && !progress && report?.exit.reason !== 'interrupted' && report?.cycles;
  return (
    <dl class="figures">
      <div>
        <dt>cycles{whole && ` of ${count(whole)}`}</dt>
        <dd>{count(now.elapsed)}</dd>
      </div>
      <div>
        <dt>instructions</dt>
        <dd>{count(now.instructions)}</dd>
      </div>
      <div>
        <dt>IPC</dt>
        <dd>{(now.instructions / (now.elapsed || 1)).toFixed(2)}</dd>
      </div>
    </dl>
  );
}

function Heading({ bench, index }: BenchProps): VNode {
  const remove = (): void => void (machines.value = machines.value.toSpliced(index, 1));
  const trace = traces.value.at(index);
  return (
    <div class="bench-head">
      <Swatch colour={seriesColour(index)} />
      {trace ? (
        <b title={trace.name}>{bench.report.value?.machine.name ?? trace.name}</b>
      ) : (
        <>
          <MachineMenu bench={bench} index={index} />
          <button
            class="quiet small"
            aria-label={`Edit machine ${LETTERS[index]}`}
            onClick={() => (sideTab.value = machineTab(index))}
          >
            edit
          </button>
        </>
      )}
      <Figures bench={bench} />
      {!trace && machines.value.length > 1 && (
        <button
          class="quiet small"
          aria-label={`Remove machine ${LETTERS[index]}`}
          title="Remove this machine"
          onClick={remove}
        >
          ×
        </button>
      )}
    </div>
  );
}

export function BenchView({ bench, index, selected }: BenchProps & { selected: number | undefined }): VNode {
  const [state, report, problem] = [bench.state.value, bench.report.value, bench.problem.value];
  const [wanted, setTab] = useState('Tables');
  useLayoutEffect(() => void (selected !== undefined && setTab('Instruction')), [selected]);
  const wrote = state?.finished && state.output !== '' && !following.value;
  useLayoutEffect(() => void (wrote && setTab('Console')), [wrote]);
  const names = traces.value.length === 0 ? ['Tables', 'Registers', 'Console', 'Instruction'] : ['Instruction'];
  const tab = names.includes(wanted) ? wanted : 'Instruction';
  const onSelect = (row: number | undefined): void =>
    void (selection.value = row === undefined ? undefined : { diagram: index, row });
  const onCycle = state && ((cycle: number) => goTo(cycle, false));
  const window = report?.pipeline;
  const stepping = state !== undefined && state.elapsed > 0 && !state.finished;
  const outside =
    stepping && window && (state.instructions > window.range.last || state.instructions + 1 < window.range.first);
  const ending = state?.finished && report ? `The program ${describeExit(report.exit)}.` : undefined;
  const message = problem?.where === 'program' ? undefined : (problem?.message ?? report?.exit.message);
  return (
    <section class={bench.outdated ? 'bench outdated' : 'bench'} aria-label={machineTab(index)}>
      <Heading bench={bench} index={index} />
      {message !== undefined && (
        <p class="problem" role="alert">
          {message}
        </p>
      )}
      {report && window ? (
        <Diagram
          key={`${opening.value} ${window.range.first}`}
          name={report.machine.name}
          {...{ window, selected, onSelect, onCycle }}
          group={diagrams}
          cycle={state && state.elapsed > 0 ? state.cycle : undefined}
          follow={following.value}
        >
          {rowCount(window) === 0 && (
            <p class="empty">
              {report.exit.reason === 'interrupted' ? 'The run has yet to reach' : 'The run ended before'} instruction{' '}
              {count(window.range.first)}.
            </p>
          )}
          {outside && (
            <button class="outside" onClick={() => recordFrom(Math.max(1, state.instructions - CONTEXT_INSTRUCTIONS))}>
              Move the diagram to this cycle
            </button>
          )}
        </Diagram>
      ) : (
        <div class="diagram canvas-frame">
          <p class="empty">
            {problem === undefined ? 'Loading…' : 'There is nothing to show until the mistake is put right.'}
          </p>
        </div>
      )}
      <Splitter label="Height of the inspector" variable="inspector" edge="bottom" />
      <div class="inspector">
        <Tabs label="What to inspect" names={names} chosen={tab} onChoose={setTab} />
        <div class="scrolls" role="tabpanel" tabIndex={0} aria-label={tab} key={tab}>
          {state && tab === 'Tables' && <MachineTables state={state} earlier={bench.earlier} />}
          {state && tab === 'Registers' && <Registers state={state} earlier={bench.earlier} />}
          {state && tab === 'Console' && <Console state={state} ending={ending} />}
          {window && tab === 'Instruction' && <InstructionDetails {...{ window, selected, onSelect, onCycle }} />}
        </div>
      </div>
    </section>
  );
}

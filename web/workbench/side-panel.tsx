/** Everything that can be edited. */
import { signal } from '@preact/signals';
import type { VNode } from 'preact';
import { rowAt, rowCount } from '../../lab/analysis/report/pipeline-window.js';
import { counted } from '../components/format.js';
import { Tabs } from '../components/tabs.js';
import { type ProgramText, SETUP_FILE } from '../worker/protocol.js';
import { Editor } from './editor.js';
import { MachinePanel } from './machine-panel.js';
import { benches, selection } from './transport.js';
import { about, download, LETTERS, machines, opening, program } from './work.js';

export const sideTab = signal('Program');

export const machineTab = (index: number): string => `Machine ${LETTERS[index]}`;

const SETUP_HINT = `init: {x5: 10, f2: 1.5, mem: {1024: 7}}
arguments: [one, two]
xlen: 64`;

function selectedLine(): number | undefined {
  const chosen = selection.value;
  const window = chosen && benches.value[chosen.diagram]?.report.value?.pipeline;
  return window && chosen.row < rowCount(window) ? rowAt(window, chosen.row).instruction.line : undefined;
}

export function SidePanel(): VNode {
  const { name, source, executable, setup, input } = program.value;
  const change = (part: Partial<ProgramText>): void => void (program.value = { ...program.value, ...part });
  const problems = benches.value.map(({ problem }) => problem.value);
  const message = problems.find((problem) => problem?.where === 'program')?.message;
  const machineTabs = machines.value.map((_, index) => machineTab(index));
  const names = ['Program', 'Setup', ...machineTabs];
  const chosen = names.includes(sideTab.value) ? sideTab.value : 'Program';
  const flagged = [
    ...(message === undefined ? [] : [message.startsWith(name) ? 'Program' : 'Setup']),
    ...machineTabs.filter((_, index) => problems[index]?.where === 'machine'),
  ];
  return (
    <aside class="side">
      <Tabs
        label="What to edit"
        names={names}
        chosen={chosen}
        flagged={flagged}
        onChoose={(tab) => (sideTab.value = tab)}
      />
      <div class="panel" role="tabpanel" hidden={chosen !== 'Program'}>
        <div class="strip">
          <code class="grow">{name}</code>
          {!executable && (
            <button class="link" onClick={() => download(name, source)}>
              Save
            </button>
          )}
        </div>
        {about.value && <p class="about hint">{about.value}</p>}
        {executable ? (
          <p class="about grow">
            An ELF executable of {counted(executable.length, 'byte')}. Its arguments and input are under Setup.
          </p>
        ) : (
          <Editor
            key={opening.value}
            label="Assembly"
            language="assembly"
            text={source}
            file={name}
            problems={message}
            markedLine={selectedLine()}
            onChange={(text) => change({ source: text })}
          />
        )}
      </div>
      <div class="panel" role="tabpanel" hidden={chosen !== 'Setup'}>
        <p class="strip hint">First values, arguments and width, as in a scenario</p>
        <Editor
          key={opening.value}
          label="Setup"
          language="yaml"
          text={setup}
          file={SETUP_FILE}
          problems={message}
          hint={SETUP_HINT}
          onChange={(text) => change({ setup: text })}
        />
        <p class="strip hint">Standard input</p>
        <textarea
          class="code"
          aria-label="Standard input"
          rows={10}
          spellcheck={false}
          value={input}
          onInput={(event) => change({ input: event.currentTarget.value })}
        />
      </div>
      {machineTabs.map((tab, index) => (
        <div class="panel" role="tabpanel" hidden={chosen !== tab}>
          {chosen === tab && <MachinePanel index={index} />}
        </div>
      ))}
      {message !== undefined && (
        <p class="problem" role="alert">
          {message}
        </p>
      )}
    </aside>
  );
}

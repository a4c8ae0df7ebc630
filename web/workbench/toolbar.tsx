import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { TopBar } from '../components/page.js';
import { benches, goTo, nextRetirement, rewind, run, running, step, stop } from './transport.js';
import { catalogue, complain, copyLink, openExample, openFiles, opening, traces } from './work.js';

const ICONS = {
  rewind: 'M2 2h2v12H2zM14 2v12L5 8z',
  back: 'M10.500 2 12 3.500 7.500 8l4.500 4.500-1.500 1.500-6-6z',
  forward: 'M5.500 2 4 3.500 8.500 8 4 12.500 5.500 14l6-6z',
  next: 'M2.500 2 1 3.500 5.500 8 1 12.500 2.500 14l6-6zM9 2 7.500 3.500 12 8l-4.500 4.500L9 14l6-6z',
  run: 'M3 1.500 14 8 3 14.500z',
  stop: 'M3 3h10v10H3z',
};

const KEYS = [
  ['Ctrl+Enter', 'Run to the end'],
  ['Esc', 'Stop'],
  ['F8 or .', 'One cycle forward'],
  ['F7 or ,', 'One cycle back'],
  ['F9 or n', 'Forward until an instruction retires'],
  ['Shift+F7 or r', 'Back to the start'],
  ['↑ ↓ PgUp PgDn Home End', 'Diagram: select an instruction'],
  ['← →, Shift+wheel, drag', 'Diagram: move through time'],
  ['+ − 0 f, Ctrl+wheel', 'Diagram: zoom in, out, to the usual size, to fit'],
  ['Click on a cycle’s number', 'Diagram: go to that cycle'],
  ['Ctrl+F, Ctrl+/', 'Editor: find, comment out'],
  ['Esc, then Tab', 'Editor: leave it'],
];

/** The letters work wherever they would not be typed, and the other keys everywhere. */
export function onShortcut(event: KeyboardEvent): void {
  const { key, ctrlKey, metaKey, altKey, shiftKey } = event;
  if (key === 'Escape') return stop();
  const target = event.composedPath()[0] as HTMLElement;
  const typing = target.isContentEditable || target.matches('input, textarea, select');
  const [back, forward] = [(): void => step(-1), (): void => step(1)];
  const everywhere = { F7: shiftKey ? rewind : back, F8: forward, F9: nextRetirement }[key];
  const letter = typing ? undefined : { ',': back, '.': forward, n: nextRetirement, r: rewind }[key];
  const action = ctrlKey || metaKey ? key === 'Enter' && run : !altKey && (everywhere ?? letter);
  if (!action) return;
  event.preventDefault();
  action();
}

function Icon({ name }: { name: keyof typeof ICONS }): VNode {
  return (
    <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={ICONS[name]} />
    </svg>
  );
}

/** It keeps what is being typed while the page around it is redrawn. */
export function NumberBox({
  label,
  value,
  onEnter,
}: {
  label: string;
  value: number | undefined;
  onEnter(value: number): void;
}): VNode {
  const [typed, setTyped] = useState<string | undefined>(undefined);
  const enter = (): void => {
    const number = typed ? Number(typed.replace(/[,_]/g, '')) : NaN;
    if (Number.isSafeInteger(number)) onEnter(number);
    setTyped(undefined);
  };
  return (
    <label class="number-box hint">
      {label}
      <input
        class="number"
        inputMode="numeric"
        value={typed ?? value ?? ''}
        onInput={(event) => setTyped(event.currentTarget.value)}
        onChange={enter}
      />
    </label>
  );
}

function Transport(): VNode {
  const states = benches.value.flatMap(({ state }) => state.value ?? []);
  const latest = states.length === 0 ? undefined : Math.max(...states.map(({ cycle }) => cycle));
  return (
    <div class="transport grow" role="toolbar" aria-label="Run and step">
      <button aria-label="Back to the start" title="Back to the start (r)" onClick={rewind}>
        <Icon name="rewind" />
      </button>
      <button title="One cycle back (F7 or ,)" onClick={() => step(-1)}>
        <Icon name="back" />
        Back
      </button>
      <button title="One cycle forward (F8 or .)" onClick={() => step(1)}>
        Step
        <Icon name="forward" />
      </button>
      <button
        aria-label="Next instruction"
        title="Forward until an instruction retires (F9 or n)"
        onClick={nextRetirement}
      >
        <Icon name="next" />
      </button>
      <button class="primary" title="Run to the end (Ctrl+Enter)" onClick={run}>
        <Icon name="run" />
        Run
      </button>
      <button title="Stop (Esc)" disabled={!running.value} onClick={stop}>
        <Icon name="stop" />
        Stop
      </button>
      <NumberBox label="Cycle" value={latest} onEnter={goTo} />
    </div>
  );
}

function closeTraces(): void {
  traces.value = [];
  opening.value++;
}

export function Toolbar(): VNode {
  const picker = useRef<HTMLInputElement>(null);
  const keys = useRef<HTMLDialogElement>(null);
  const { examples } = catalogue.value;
  const [example, setExample] = useState({ name: '', opening: 0 });
  const choose = (name: string): void => {
    setExample({ name, opening: opening.value + 1 });
    openExample(name).catch(complain);
  };
  const onFiles = ({ currentTarget: input }: { currentTarget: HTMLInputElement }): void => {
    openFiles([...(input.files ?? [])]).catch(complain);
    input.value = '';
  };
  return (
    <TopBar>
      <select
        class="examples"
        aria-label="Example"
        value={opening.value > example.opening ? '' : example.name}
        onChange={(event) => choose(event.currentTarget.value)}
      >
        <option value="" disabled>
          Examples…
        </option>
        {[...new Set(examples.map(({ folder }) => folder))].reverse().map((folder) => (
          <optgroup label={folder}>
            {examples.map(
              ({ name, summary, folder: own }) => own === folder && <option title={summary}>{name}</option>,
            )}
          </optgroup>
        ))}
      </select>
      <button
        title="Assembly, an ELF file, a scenario, machine files or traces; or drop them on the page"
        onClick={() => picker.current?.click()}
      >
        Open…
      </button>
      <input ref={picker} type="file" multiple hidden onChange={onFiles} />
      {traces.value.length === 0 ? (
        <>
          <Transport />
          <button onClick={() => copyLink().catch(complain)}>Copy link</button>
        </>
      ) : (
        <div class="transport grow">
          <code>{traces.value.map(({ name }) => name).join(', ')}</code>
          <button disabled={!running.value} onClick={stop}>
            <Icon name="stop" />
            Stop
          </button>
          <button onClick={closeTraces}>Back to the program</button>
        </div>
      )}
      <button class="quiet" onClick={() => keys.current?.showModal()}>
        Keys
      </button>
      <dialog ref={keys} class="card" aria-label="Keys">
        <dl>
          {KEYS.map(([key, action]) => (
            <>
              <dt>
                <kbd>{key}</kbd>
              </dt>
              <dd>{action}</dd>
            </>
          ))}
        </dl>
        <button onClick={() => keys.current?.close()}>Close</button>
      </dialog>
    </TopBar>
  );
}

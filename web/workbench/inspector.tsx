/** A machine at the end of a cycle: its own tables, its registers and its console. What has just changed is marked. */
import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { describeCell } from '../../lab/run/wording.js';
import type { Table } from '../../plugins/contracts/tables.js';
import { FIRST_FLOAT_REGISTER } from '../../plugins/contracts/values.js';
import { count } from '../components/format.js';
import type { MachineState } from '../worker/protocol.js';

interface States {
  readonly state: MachineState;
  readonly earlier: MachineState | undefined;
}

/** A browser lays out no more than this at the speed of a held key. */
const MOST_ROWS = 256;

function MachineTable({ table, earlier }: { table: Table; earlier: Table | undefined }): VNode {
  const { title, columns, rows } = table;
  // Rows move up as a queue drains, so one is new if it was nowhere before.
  const before = earlier && new Set(earlier.rows.map((row) => JSON.stringify(row)));
  return (
    <details open>
      <summary>
        {title} <span class="hint">{rows.length === 0 && 'empty'}</span>
      </summary>
      <div class="table-frame" hidden={rows.length === 0}>
        <table aria-label={title}>
          <thead>
            <tr>
              {columns.map((name) => (
                <th scope="col">{name}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(0, MOST_ROWS).map((row) => (
              <tr class={before?.has(JSON.stringify(row)) === false ? 'changed' : undefined}>
                {row.map((cell) => (
                  <td>{describeCell(cell)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {rows.length > MOST_ROWS && <p class="hint">and {count(rows.length - MOST_ROWS)} more rows</p>}
    </details>
  );
}

export function MachineTables({ state, earlier }: States): VNode {
  if (state.elapsed === 0)
    return <p class="details hint">Step, or click a cycle's number in the diagram, to see inside the machine.</p>;
  if (state.tables.length === 0) return <p class="details hint">The machine holds nothing at the end of this cycle.</p>;
  // A machine's central table is its widest, and should be in sight without scrolling.
  const tables = state.tables.toSorted((a, b) => b.columns.length - a.columns.length);
  return (
    <div class="machine-tables">
      {tables.map((table) => (
        <MachineTable
          key={table.name}
          table={table}
          earlier={earlier && (earlier.tables.find(({ name }) => name === table.name) ?? { ...table, rows: [] })}
        />
      ))}
    </div>
  );
}

export function Registers({ state, earlier }: States): VNode {
  const [hexadecimal, setHexadecimal] = useState(false);
  const items = state.registers.map((register, index) => {
    const changed = earlier !== undefined && earlier.registers[index].hexadecimal !== register.hexadecimal;
    const text = hexadecimal ? register.hexadecimal : describeCell(register.value);
    return (
      <li class={changed ? 'changed' : undefined} aria-label={register.name} title={text}>
        <span class="hint">
          {register.name.padEnd(4)}
          {register.alias.padEnd(5)}
        </span>
        <span class={register.hexadecimal === '0x0' ? 'value hint' : 'value'}>{text}</span>
      </li>
    );
  });
  return (
    <div class="details">
      <label class="hint">
        <input type="checkbox" checked={hexadecimal} onChange={() => setHexadecimal(!hexadecimal)} /> hexadecimal
      </label>
      <ul class="registers">{items.slice(0, FIRST_FLOAT_REGISTER)}</ul>
      <ul class="registers">{items.slice(FIRST_FLOAT_REGISTER)}</ul>
    </div>
  );
}

export function Console({ state: { output, warnings }, ending }: { state: MachineState; ending?: string }): VNode {
  const frame = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => frame.current?.parentElement?.scrollTo({ top: frame.current.scrollHeight }), [output]);
  return (
    <div class="details" ref={frame}>
      <pre role="log" aria-label="Console">
        {output}
      </pre>
      {warnings.map((warning) => (
        <p class="problem">{warning}</p>
      ))}
      <p class="hint">{ending ?? (output === '' && 'The program has written nothing yet.')}</p>
    </div>
  );
}

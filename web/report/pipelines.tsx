import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { describeWindow } from '../../lab/analysis/coverage.js';
import { rowCount } from '../../lab/analysis/report/pipeline-window.js';
import { Card } from '../components/page.js';
import type { DiagramController } from '../diagram/controller.js';
import { InstructionDetails } from '../diagram/details.js';
import { Diagram, selectedRows, type Selection } from '../diagram/diagram.js';
import { MachineChoice, type Runs } from './summary.js';

const LONG_WINDOW = 200;

/** The diagrams of any two of the runs, side by side. At first they are the baseline and the fastest of the rest. */
export function Pipelines({ runs }: Runs): VNode {
  const ipcs = runs.map(({ ipc }) => ipc);
  const [shown, setShown] = useState(runs.length === 1 ? [0] : [0, ipcs.indexOf(Math.max(...ipcs.slice(1)), 1)]);
  const [selection, select] = useState<Selection | undefined>(undefined);
  const [group] = useState(() => new Set<DiagramController>());
  const rows = selectedRows(
    runs.map(({ pipeline }) => pipeline),
    selection,
  );
  const { range } = runs[0].pipeline;
  const held = Math.min(range.last, runs[0].instructions) - range.first + 1;
  // A long run starts with misses, which leave little else in sight.
  const opensAt = range.first === 1 && held >= LONG_WINDOW ? Math.floor(held / 2) : undefined;
  const mostRows = Math.max(...shown.map((index) => rowCount(runs[index].pipeline)));
  const hint =
    held > 0 ? `${describeWindow(runs[0], range)} Click a diagram, then scroll; Ctrl and the wheel zoom.` : undefined;
  return (
    <Card title="Pipeline" hint={hint}>
      <div class="side-by-side" style={{ '--rows': mostRows }}>
        {shown.map((index, side) => {
          const { machine, pipeline } = runs[index];
          const onSelect = (row: number | undefined): void =>
            select(row === undefined ? undefined : { diagram: index, row });
          return (
            <div>
              {runs.length > 1 && (
                <MachineChoice
                  label={`Machine for diagram ${side + 1}`}
                  runs={runs}
                  chosen={index}
                  onChoose={(other) => setShown(shown.with(side, other))}
                />
              )}
              <Diagram
                key={index}
                name={machine.name}
                window={pipeline}
                group={group}
                opensAt={opensAt}
                selected={rows[index]}
                onSelect={onSelect}
              >
                {rowCount(pipeline) === 0 && <p class="empty">{describeWindow(runs[index], range)}</p>}
              </Diagram>
              <InstructionDetails window={pipeline} selected={rows[index]} onSelect={onSelect} />
            </div>
          );
        })}
      </div>
    </Card>
  );
}

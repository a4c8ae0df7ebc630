/** One execution of an instruction: when it passed each stage, why it waited, and where its operands came from. */
import type { VNode } from 'preact';
import { Fate } from '../../lab/analysis/report/execution.js';
import { type PipelineWindow, rowAt, rowOfNumber } from '../../lab/analysis/report/pipeline-window.js';
import { type Producer, producersOf } from '../../lab/analysis/report/producers.js';
import { spansOf } from '../../lab/run/stage-spans.js';
import type { TimelineWait } from '../../lab/run/timeline.js';
import { gatherWaits, waitAround } from '../../lab/run/wording.js';
import { formatAddress } from '../../plugins/contracts/instruction.js';
import { count } from '../components/format.js';
import type { DiagramListener } from './controller.js';
import { stageColour } from './painter.js';

interface DetailsProps extends DiagramListener {
  readonly window: PipelineWindow;
  readonly selected: number | undefined;
}

export function InstructionDetails({ window, selected, onSelect, onCycle }: DetailsProps): VNode {
  if (selected === undefined)
    return <p class="details hint">Select an instruction in the diagram to see its producers and why it waited.</p>;
  const { labels } = window;
  const row = rowAt(window, selected);
  const { place, line, file } = row.instruction;
  const facts = [
    `${formatAddress(row.pc)}${place === undefined ? '' : ` (${place})`}`,
    line && `line ${line}${file === undefined ? '' : ` of ${file}`}`,
    row.unit && `unit ${row.unit}`,
    row.address !== undefined && `address ${formatAddress(row.address)}`,
    row.servedBy === 'forwarded' ? 'forwarded' : row.servedBy && `served by ${row.servedBy}`,
  ];
  const fate = {
    [Fate.Retired]: '',
    [Fate.Mispredicted]: 'mispredicted',
    [Fate.Trapped]: 'trapped',
    [Fate.Squashed]: `squashed in cycle ${row.lastCycle}`,
    [Fate.InFlight]: 'in flight',
  }[row.fate];
  const producers = producersOf(window, selected);
  const describeProducer = ({ through, row: index }: Producer): VNode => {
    const producer = index === undefined ? undefined : rowAt(window, index);
    const done = producer?.fate === Fate.InFlight ? producer.write : (producer?.write ?? producer?.end);
    return (
      <li>
        <code>{through}</code>{' '}
        {producer === undefined ? (
          <span class="hint">was set before the diagram begins</span>
        ) : (
          <>
            from{' '}
            <button class="link code" onClick={() => onSelect(index)}>
              #{count(producer.number)} {producer.text}
            </button>
            {done !== undefined && (
              <span class="hint">
                , {labels.write ?? labels.end} in {done}
              </span>
            )}
          </>
        )}
      </li>
    );
  };
  const describeCulprit = (number: number, place: number): VNode => {
    const index = rowOfNumber(window, number);
    return (
      <>
        {place > 0 && ', '}
        {index < 0 ? (
          `#${count(number)}`
        ) : (
          <button class="link code" onClick={() => onSelect(index)}>
            #{count(number)} {rowAt(window, index).text}
          </button>
        )}
      </>
    );
  };
  const describeWait = (wait: TimelineWait): VNode => {
    const [before, after] = waitAround(wait, row, labels, wait.cycles === 1 ? ' cycle' : ' cycles');
    return (
      <li>
        {before}
        {wait.on.map(describeCulprit)}
        {after}
      </li>
    );
  };
  const isRetired = row.fate !== Fate.Squashed && row.fate !== Fate.InFlight;
  return (
    <div class="details" role="group" aria-label="Selected instruction" aria-live="polite">
      <h3>
        {row.fate !== Fate.Squashed && <span class="hint">#{count(row.number)} </span>}
        <code>{row.text}</code> {fate && <span class="badge">{fate}</span>}
      </h3>
      <p class="hint">{facts.filter(Boolean).join(' · ')}</p>
      <dl>
        <dt>Stages</dt>
        <dd class="chips">
          {spansOf(row, labels).map(({ label, first, last }) => (
            <button
              class="stage"
              disabled={onCycle === undefined}
              title={onCycle && `Go to cycle ${first}`}
              style={{ background: `var(--${stageColour(label, labels)})` }}
              onClick={() => onCycle?.(first)}
            >
              {label} {first === last ? first : `${first}–${last}`}
            </button>
          ))}
        </dd>
        <dt>Waited</dt>
        <dd>
          {row.waits.length === 0 && isRetired && <span class="hint">never</span>}
          <ul>{gatherWaits(row.waits).map(describeWait)}</ul>
          {!isRetired && <span class="hint">Waits are known in full only for an instruction that has retired.</span>}
        </dd>
        <dt>Producers</dt>
        <dd>
          {producers.length === 0 && <span class="hint">none</span>}
          <ul>{producers.map(describeProducer)}</ul>
        </dd>
      </dl>
    </div>
  );
}

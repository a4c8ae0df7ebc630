import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Fate } from '../../lab/analysis/report/execution.js';
import {
  Field,
  fieldOf,
  type PipelineWindow,
  rowCount,
  rowOfNumber,
} from '../../lab/analysis/report/pipeline-window.js';
import { culpritsOf, producersOf } from '../../lab/analysis/report/producers.js';
import { codesOf } from '../../lab/run/stage-spans.js';
import { theme } from '../components/page.js';
import { DiagramController, type DiagramListener, ZOOM_STEP } from './controller.js';
import { stageColour } from './painter.js';
import type { Viewport } from './viewport.js';

/** A row of one of several diagrams of the same program. */
export interface Selection {
  readonly diagram: number;
  readonly row: number;
}

/** For each diagram, its row for the selected instruction. A wrong-path instruction is in its own diagram only. */
export function selectedRows(
  windows: readonly (PipelineWindow | undefined)[],
  selection?: Selection,
): (number | undefined)[] {
  const source = selection && windows[selection.diagram];
  return windows.map((window, diagram) => {
    if (!selection || !source || !window || selection.row >= rowCount(source)) return undefined;
    if (diagram === selection.diagram) return selection.row;
    if (fieldOf(source, selection.row, Field.Fate) === Fate.Squashed) return undefined;
    const row = rowOfNumber(window, fieldOf(source, selection.row, Field.Number));
    return row < 0 ? undefined : row;
  });
}

interface DiagramProps extends DiagramListener {
  readonly name: string;
  readonly window: PipelineWindow;
  readonly group: Set<DiagramController>;
  readonly selected: number | undefined;
  readonly cycle?: number;
  /** Whether the view should go to `cycle` when that changes. */
  readonly follow?: boolean;
  /** The number of the instruction that is at the top at first. */
  readonly opensAt?: number;
  /** Shown over the canvas. */
  readonly children?: ComponentChildren;
}

export function Diagram(props: DiagramProps): VNode {
  const { name, window, group, selected, cycle, follow } = props;
  const canvas = useRef<HTMLCanvasElement>(null);
  const held = useRef<DiagramController | undefined>(undefined);
  const controller = (): DiagramController => held.current as DiagramController;
  useLayoutEffect(() => {
    held.current = new DiagramController(canvas.current as HTMLCanvasElement, window, group, props);
    if (props.opensAt !== undefined) controller().view.jumpTo(rowOfNumber(window, props.opensAt));
    return () => controller().close();
  }, []);
  useLayoutEffect(() => void (controller().listener = props));
  useLayoutEffect(() => {
    controller().view.show(window);
    controller().marks = {
      selected,
      cycle,
      producers: selected === undefined ? [] : producersOf(window, selected),
      culprits: selected === undefined ? [] : culpritsOf(window, selected),
    };
    controller().repaint(true);
  }, [window, selected, cycle, theme.value]);
  useLayoutEffect(() => void (follow && cycle !== undefined && controller().view.revealCycle(cycle)), [cycle, follow]);
  useLayoutEffect(() => void (selected !== undefined && controller().view.revealRow(selected)), [selected]);

  const tool = (label: string, text: string, change: (view: Viewport) => void): VNode => (
    <button class="quiet small" aria-label={label} title={label} onClick={() => controller().move(change)}>
      {text}
    </button>
  );
  return (
    <div class="diagram">
      <div class="canvas-frame">
        <canvas
          ref={canvas}
          tabIndex={0}
          role="application"
          aria-label={`Pipeline diagram of ${name}. Up and down select an instruction; plus and minus zoom.`}
        />
        <div class="zoom">
          {tool('Zoom out', '−', (view) => view.zoomBy(1 / ZOOM_STEP))}
          {tool('Zoom in', '+', (view) => view.zoomBy(ZOOM_STEP))}
          {tool('Usual size', '1:1', (view) => view.zoomBy(1 / view.zoom))}
          {tool('Fit all', 'fit', (view) => view.fit())}
        </div>
        {props.children}
      </div>
      <div class="legend">
        {[...codesOf(window.labels)].map(([label, code]) => (
          <span>
            <span class="stage" style={{ background: `var(--${stageColour(label, window.labels)})` }}>
              {code}
            </span>
            {label !== code && label}
          </span>
        ))}
        <span>
          <span class="stage waiting" />
          waiting
        </span>
        <span>
          <span class="stage wrong-path">×</span>wrong path{window.wrongPathCut && ' (only the first part)'}
        </span>
      </div>
    </div>
  );
}

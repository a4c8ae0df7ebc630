/** Draws the part of a pipeline diagram that is in view. The work depends on the canvas's size, not on the window's. */
import { Fate } from '../../lab/analysis/report/execution.js';
import { Field, fieldOf, firstCycleOf, type PipelineRow, rowAt } from '../../lab/analysis/report/pipeline-window.js';
import type { Culprit, Producer } from '../../lab/analysis/report/producers.js';
import { codesOf, spansOf } from '../../lab/run/stage-spans.js';
import { type StageLabels, STAGES } from '../../plugins/contracts/stages.js';
import { NEVER } from '../../plugins/contracts/time.js';
import { clamp, count } from '../components/format.js';
import { themeValue } from '../components/page.js';
import { RULER_PIXELS, SCROLLBAR_PIXELS, type Viewport } from './viewport.js';

export interface Marks {
  readonly selected?: number;
  readonly producers: readonly Producer[];
  readonly culprits?: readonly Culprit[];
  /** The cycle that the machine stands at. Later ones are drawn faintly. */
  readonly cycle?: number;
}

/** The least heights of a row at which it has text, and at which it has separate cells. */
const TEXT_PIXELS = 10;
const CELL_PIXELS = 6;

/** The theme's variable for the colour of one of a machine's labels. */
export function stageColour(label: string, labels: StageLabels): string {
  return `stage-${labels.start === label ? 'start' : STAGES.find((stage) => labels[stage] === label)}`;
}

export class Painter {
  private readonly themeValues = new Map<string, string>();

  constructor(
    private readonly context: CanvasRenderingContext2D,
    private readonly view: Viewport,
  ) {}

  forgetTheme(): void {
    this.themeValues.clear();
  }

  paint(marks: Marks): void {
    const { context, view } = this;
    const { width, height, gutter, rowPixels } = view;
    const first = Math.floor(view.top);
    const end = Math.min(view.rows, Math.ceil(view.top + view.rowsInView));
    context.textBaseline = 'middle';
    this.fill('surface', 0, 0, width, height);
    const ticks = this.ticks();
    for (const cycle of ticks) this.fill('faint', Math.round(view.xOf(cycle)), 0, 1, height);
    this.highlight(marks, gutter, width);

    const rows =
      rowPixels < CELL_PIXELS ? [] : Array.from({ length: end - first }, (_, n) => rowAt(view.window, first + n));
    if (rowPixels < CELL_PIXELS) this.outlines(first, end);
    const codes = codesOf(view.window.labels);
    this.font(11 * view.zoom, 'center');
    rows.forEach((row, index) => this.cells(row, view.yOf(first + index), codes));
    if (marks.cycle !== undefined) this.present(marks.cycle);
    this.arrows(marks);

    this.fill('surface', 0, 0, gutter, height);
    this.highlight(marks, 0, gutter);
    context.save();
    context.beginPath();
    context.rect(0, RULER_PIXELS, gutter - 4, height);
    context.clip();
    if (rowPixels >= TEXT_PIXELS) this.listing(rows, first);
    else this.landmarks(end);
    context.restore();
    this.fill('line', gutter - 1, 0, 1, height);
    this.ruler(ticks, marks.cycle);
    this.scrollbar();
  }

  private themed(name: string): string {
    if (!this.themeValues.has(name)) this.themeValues.set(name, themeValue(name));
    return this.themeValues.get(name) as string;
  }

  private fill(colour: string, x: number, y: number, width: number, height: number): void {
    // A canvas loses precision on a rectangle that reaches far outside it.
    const [left, right] = [Math.max(x, 0), Math.min(x + width, this.view.width)];
    if (right <= left) return;
    this.context.fillStyle = this.themed(colour);
    this.context.fillRect(left, y, right - left, height);
  }

  private font(pixels: number, align: CanvasTextAlign): void {
    this.context.font = `${Math.round(pixels)}px ${this.themed('mono')}`;
    this.context.textAlign = align;
  }

  private text(colour: string, text: string, x: number, y: number, mostPixels?: number): void {
    this.context.fillStyle = this.themed(colour);
    this.context.fillText(text, x, y, mostPixels);
  }

  private highlight({ selected, producers, culprits = [] }: Marks, from: number, to: number): void {
    const band = (colour: string, row: number | undefined): void => {
      if (row !== undefined) this.fill(colour, from, this.view.yOf(row), to - from, Math.max(2, this.view.rowPixels));
    };
    for (const { row } of [...producers, ...culprits]) band('related', row);
    band('selected', selected);
  }

  private cells(row: PipelineRow, y: number, codes: ReadonlyMap<string, string>): void {
    const { view } = this;
    const { rowPixels, cyclePixels, window } = view;
    const squashed = row.fate === Fate.Squashed;
    const [from, to] = [view.xOf(row.firstCycle), view.xOf(row.lastCycle + 1)];
    if (to <= view.gutter || from >= view.width - SCROLLBAR_PIXELS) return this.pointer(row, y, to <= view.gutter);
    // A thin line runs through its life, and shows where a stage has no name. A wait is a bar, and so is all of a
    // life whose waits are not yet known.
    const colour = squashed ? 'wrong-path' : 'waiting';
    this.fill(colour, from, y + rowPixels / 2 - 0.5, to - from - 1, 1);
    const whole = { from: row.firstCycle, cycles: row.lastCycle + 1 - row.firstCycle };
    for (const { from: first, cycles = 0 } of squashed || row.fate === Fate.InFlight ? [whole] : row.waits) {
      if (first === undefined) continue;
      const left = Math.max(view.xOf(first), from);
      this.fill(colour, left, y + 0.35 * rowPixels, Math.min(view.xOf(first + cycles), to) - left, 0.3 * rowPixels);
    }
    // Where stages share a cycle, the longer one is drawn over the other.
    const spans = spansOf(row, window.labels).sort((a, b) => a.last - a.first - (b.last - b.first));
    for (const { label, first, last } of spans) {
      const [left, right] = [view.xOf(first), view.xOf(last + 1) - 1];
      if (right < view.gutter || left > view.width) continue;
      this.fill(squashed ? 'wrong-path' : stageColour(label, window.labels), left, y + 1, right - left, rowPixels - 2);
      if (rowPixels < TEXT_PIXELS) continue;
      const x = clamp(view.gutter, left, right - cyclePixels + 1) + cyclePixels / 2 - 0.5;
      this.text(squashed ? 'dim' : 'on-colour', codes.get(label) ?? '', x, y + rowPixels / 2 + 0.5, cyclePixels - 3);
    }
    if (squashed && rowPixels >= TEXT_PIXELS) this.text('dim', '×', to + cyclePixels / 4, y + rowPixels / 2);
  }

  /** For a row that is out of sight: which way it lies, and at what cycle. */
  private pointer({ firstCycle }: PipelineRow, y: number, earlier: boolean): void {
    const { context, view } = this;
    if (view.rowPixels < TEXT_PIXELS) return;
    context.textAlign = earlier ? 'left' : 'right';
    const x = earlier ? view.gutter + 4 : view.width - SCROLLBAR_PIXELS - 4;
    this.text('waiting', earlier ? `‹ ${firstCycle}` : `${firstCycle} ›`, x, y + view.rowPixels / 2);
    context.textAlign = 'center';
  }

  /** From afar: each stage lasts until the next, and one row stands for all that share its line of pixels. */
  private outlines(first: number, end: number): void {
    const { view } = this;
    const { window } = view;
    const stride = Math.max(1, Math.floor(1 / view.rowPixels));
    const height = Math.max(1, stride * view.rowPixels);
    const colours = STAGES.map((stage) => window.labels[stage] && stageColour(window.labels[stage], window.labels));
    for (let row = first - (first % stride); row < end; row += stride) {
      const y = view.yOf(row);
      const to = view.xOf(fieldOf(window, row, Field.LastCycle) + 1);
      const from = Math.min(view.xOf(firstCycleOf(window, row)), to - 3);
      const squashed = fieldOf(window, row, Field.Fate) === Fate.Squashed;
      if (squashed || to - from <= 3) {
        this.fill(squashed ? 'wrong-path' : 'accent', from, y, to - from, height);
        continue;
      }
      colours.forEach((colour, stage) => {
        const cycle = fieldOf(window, row, Field.Stages + stage);
        if (colour && cycle !== NEVER) this.fill(colour, view.xOf(cycle), y, to - view.xOf(cycle), height);
      });
    }
  }

  private present(cycle: number): void {
    const { context, view } = this;
    const x = view.xOf(cycle + 1);
    // With the line out of sight, all would be faint for no reason that shows.
    if (x < view.gutter) return;
    context.globalAlpha = 0.6;
    this.fill('surface', x, 0, view.width - x, view.height);
    context.globalAlpha = 1;
    this.fill('accent', x - 1, 0, 2, view.height);
  }

  /**
   * Faint ones run from the cycle in which each producer had its result to that in which the selected instruction started.
   * Strong ones run from each instruction that it waited for to the end of that wait.
   */
  private arrows({ selected, producers, culprits = [] }: Marks): void {
    if (selected === undefined) return;
    const { window } = this.view;
    const consumer = rowAt(window, selected);
    for (const { row } of producers) {
      if (row === undefined || culprits.some(({ wait, row: culprit }) => culprit === row && wait.reason === 'operand'))
        continue;
      this.arrow('dim', row, resultCycleOf(rowAt(window, row)), selected, consumer.start ?? consumer.lastCycle);
    }
    for (const { row, wait } of culprits) {
      if (row === undefined) continue;
      const culprit = rowAt(window, row);
      const end = wait.from === undefined ? consumer.firstCycle : wait.from + (wait.cycles ?? 0);
      const last =
        wait.reason === 'operand' ? resultCycleOf(culprit) : clamp(end - 1, culprit.firstCycle, culprit.lastCycle);
      this.arrow('warning', row, last, selected, end);
    }
  }

  /** From the end of one cycle of one row to the start of a cycle of another. */
  private arrow(colour: string, fromRow: number, lastCycle: number, toRow: number, cycle: number): void {
    const { context, view } = this;
    if (fromRow < view.top - view.rowsInView || fromRow > view.top + 2 * view.rowsInView) return;
    const [x, y] = [view.xOf(cycle), view.yOf(toRow + 0.5)];
    const [fromX, fromY] = [view.xOf(lastCycle + 1) - 3, view.yOf(fromRow + 0.5)];
    const bend = Math.min(fromX, x - 9);
    context.strokeStyle = context.fillStyle = this.themed(colour);
    context.lineWidth = colour === 'dim' ? 1 : 1.75;
    context.beginPath();
    context.moveTo(fromX, fromY);
    context.bezierCurveTo(bend, y, bend, y, x - 2, y);
    context.stroke();
    context.beginPath();
    context.arc(fromX, fromY, 2.5, 0, 2 * Math.PI);
    context.moveTo(x + 3, y);
    context.lineTo(x - 4, y - 4);
    context.lineTo(x - 4, y + 4);
    context.fill();
  }

  private listing(rows: readonly PipelineRow[], first: number): void {
    const { context, view } = this;
    this.font(Math.min(12, 12 * view.zoom + 1), 'left');
    const letter = context.measureText('0').width;
    const digits = String(rows.at(-1)?.number ?? 0).length;
    const textX = 6 + (digits + 2) * letter;
    rows.forEach(({ fate, number, text }, index) => {
      const y = view.yOf(first + index + 0.5) + 0.5;
      const squashed = fate === Fate.Squashed;
      if (!squashed) this.text('dim', String(number).padStart(digits), 6, y);
      if (fate === Fate.Mispredicted || fate === Fate.Trapped) this.text('warning', '!', textX - 1.4 * letter, y);
      this.text(squashed ? 'dim' : 'text', text, textX, y);
      if (squashed) this.fill('dim', textX, Math.round(y) - 1, text.length * letter, 0.6);
    });
  }

  /** Where rows are too thin for text: the number and symbol of one now and then. */
  private landmarks(end: number): void {
    const { view } = this;
    const stride = roundStep(30 / view.rowPixels);
    this.font(11, 'left');
    for (let row = Math.ceil(view.top / stride) * stride; row < end; row += stride) {
      const { number, instruction, fate } = rowAt(view.window, row);
      const name = fate === Fate.Squashed ? 'wrong path' : count(number);
      this.text('dim', `${name}  ${instruction.place ?? instruction.text}`, 6, view.yOf(row) + 7);
    }
  }

  /** The cycles that get a number, as many as there is room for. */
  private ticks(): number[] {
    const { left, cyclesInView, cyclePixels } = this.view;
    const step = roundStep((7 * String(Math.ceil(left + cyclesInView)).length + 6) / cyclePixels);
    const first = Math.floor(left / step) * step;
    return Array.from({ length: Math.ceil(cyclesInView / step) + 2 }, (_, index) => first + index * step);
  }

  private ruler(ticks: readonly number[], present: number | undefined): void {
    const { view } = this;
    this.fill('raised', 0, 0, view.width, RULER_PIXELS);
    this.font(11, 'center');
    if (present !== undefined) this.fill('selected', view.xOf(present), 0, view.cyclePixels, RULER_PIXELS);
    for (const cycle of view.rows === 0 ? [] : ticks) {
      const [x, half] = [view.xOf(cycle + 0.5), this.context.measureText(String(cycle)).width / 2];
      if (x - half >= view.gutter && x + half <= view.width)
        this.text(cycle === present ? 'text' : 'dim', String(cycle), x, RULER_PIXELS / 2);
    }
    this.fill('raised', 0, 0, view.gutter - 1, RULER_PIXELS);
    this.font(11, 'right');
    this.text('dim', 'cycle', view.gutter - 8, RULER_PIXELS / 2);
    this.fill('line', 0, RULER_PIXELS - 1, view.width, 1);
  }

  private scrollbar(): void {
    const { width, height, rows, rowsInView, top } = this.view;
    if (rows + 1 <= rowsInView + 0.01) return;
    const track = height - RULER_PIXELS;
    const thumb = Math.max(24, (track * rowsInView) / (rows + 1));
    const y = RULER_PIXELS + ((track - thumb) * top) / (rows + 1 - rowsInView);
    this.fill('raised', width - SCROLLBAR_PIXELS, RULER_PIXELS, SCROLLBAR_PIXELS, track);
    this.fill('waiting', width - SCROLLBAR_PIXELS + 3, y, SCROLLBAR_PIXELS - 6, thumb);
  }
}

/** A load has its value only after a memory stage that follows execution. */
function resultCycleOf({ instruction, end, memory, lastCycle }: PipelineRow): number {
  return Math.max(end ?? lastCycle, instruction.access?.reads ? (memory ?? -Infinity) : -Infinity);
}

/** The least of 1, 2, 5, 10, 20 and so on that is as great. */
function roundStep(least: number): number {
  const power = 10 ** Math.max(0, Math.floor(Math.log10(least)));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

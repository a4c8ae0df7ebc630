/** Which part of a pipeline diagram is in view. Rows and cycles are fractional, so that motion is smooth. */
import {
  Field,
  fieldOf,
  firstCycleOf,
  type PipelineWindow,
  rowCount,
} from '../../lab/analysis/report/pipeline-window.js';
import { clamp } from '../components/format.js';

const ROW_PIXELS = 19;
const CYCLE_PIXELS = 21;
const MOST_ZOOM = 2;
export const RULER_PIXELS = 22;
export const SCROLLBAR_PIXELS = 12;

export class Viewport {
  top = 0;
  left = 0;
  zoom = 1;
  width = 0;
  height = 0;
  rows = 0;
  private firstCycle = 0;
  private lastCycle = 0;

  constructor(public window: PipelineWindow) {
    this.show(window);
    this.left = this.firstCycle;
  }

  /** The width of the instructions' text, left of the cycles. */
  get gutter(): number {
    return clamp(Math.round(0.42 * this.width), 120, 290);
  }

  get rowPixels(): number {
    return ROW_PIXELS * this.zoom;
  }

  get cyclePixels(): number {
    return CYCLE_PIXELS * this.zoom;
  }

  get rowsInView(): number {
    return Math.max(1, this.height - RULER_PIXELS) / this.rowPixels;
  }

  get cyclesInView(): number {
    return Math.max(1, this.width - this.gutter - SCROLLBAR_PIXELS) / this.cyclePixels;
  }

  /** The view moves by whole pixels, which keeps text sharp. */
  xOf(cycle: number): number {
    return this.gutter + cycle * this.cyclePixels - Math.round(this.left * this.cyclePixels);
  }

  yOf(row: number): number {
    return RULER_PIXELS + row * this.rowPixels - Math.round(this.top * this.rowPixels);
  }

  cycleAt(x: number): number {
    return this.left + (x - this.gutter) / this.cyclePixels;
  }

  rowAt(y: number): number {
    return this.top + (y - RULER_PIXELS) / this.rowPixels;
  }

  show(window: PipelineWindow): void {
    this.window = window;
    this.rows = rowCount(window);
    this.firstCycle = this.lastCycle = this.rows === 0 ? 0 : firstCycleOf(window, 0);
    for (let row = 0; row < this.rows; row++) {
      this.firstCycle = Math.min(this.firstCycle, firstCycleOf(window, row));
      this.lastCycle = Math.max(this.lastCycle, fieldOf(window, row, Field.LastCycle));
    }
    this.pan(0, 0);
  }

  pan(cycles: number, rows: number): void {
    this.top = clamp(this.top + rows, 0, this.rows + 1 - this.rowsInView);
    this.left = clamp(this.left + cycles, this.firstCycle, this.lastCycle + 2 - this.cyclesInView / 2);
  }

  /** Moves down the diagonal, so that the instructions stay in view as time passes. */
  scrollTo(top: number): void {
    const before = this.cycleOfRow(this.top);
    this.pan(0, top - this.top);
    this.pan(this.cycleOfRow(this.top) - before, 0);
  }

  /** Puts a row at the top, and its first cycle at the left. */
  jumpTo(row: number): void {
    this.pan(0, row - this.top);
    this.pan(this.cycleOfRow(this.top) - this.left, 0);
  }

  /** Keeps what is under the point where it is. */
  zoomBy(factor: number, x = this.gutter, y = RULER_PIXELS): void {
    const [cycle, row] = [this.cycleAt(x), this.rowAt(y)];
    this.zoom = clamp(this.zoom * factor, Math.min(1, this.zoomToFit()), MOST_ZOOM);
    this.pan(cycle - this.cycleAt(x), row - this.rowAt(y));
  }

  fit(): void {
    this.zoom = Math.min(1, this.zoomToFit());
    this.jumpTo(0);
  }

  revealRow(row: number): void {
    const lowest = Math.min(row, row + 2 - this.rowsInView);
    if (row < this.top - this.rowsInView || row > this.top + 2 * this.rowsInView)
      this.jumpTo(row - this.rowsInView / 3);
    else this.scrollTo(clamp(this.top, lowest, row));
    const first = firstCycleOf(this.window, row);
    const last = fieldOf(this.window, row, Field.LastCycle);
    this.pan(Math.min(first, Math.max(this.left, last + 2 - this.cyclesInView)) - this.left, 0);
  }

  /** Shows a cycle, and the oldest instructions that were then in the machine. */
  revealCycle(cycle: number): void {
    if (cycle > this.lastCycle) return;
    let oldest = 0;
    while (oldest < this.rows - 1 && fieldOf(this.window, oldest, Field.LastCycle) < cycle) oldest++;
    let youngest = oldest;
    while (youngest < this.rows - 1 && firstCycleOf(this.window, youngest + 1) <= cycle) youngest++;
    const top = Math.min(oldest, Math.max(this.top, youngest + 2 - this.rowsInView));
    const left = clamp(this.left, cycle + 3 - this.cyclesInView, cycle - 0.4 * this.cyclesInView);
    this.pan(left - this.left, top - this.top);
  }

  private zoomToFit(): number {
    const cycles = this.lastCycle - this.firstCycle + 2;
    return this.zoom * Math.min(this.rowsInView / (this.rows + 1), this.cyclesInView / cycles);
  }

  private cycleOfRow(place: number): number {
    if (this.rows === 0) return 0;
    const row = Math.min(Math.floor(place), this.rows - 1);
    const here = firstCycleOf(this.window, row);
    return here + (place - row) * (firstCycleOf(this.window, Math.min(row + 1, this.rows - 1)) - here);
  }
}

/** Ties a diagram's canvas to the pointer, the wheel and the keyboard, and repaints it at most once a frame. */
import { Fate } from '../../lab/analysis/report/execution.js';
import { Field, fieldOf, type PipelineWindow, rowOfNumber } from '../../lab/analysis/report/pipeline-window.js';
import { clamp } from '../components/format.js';
import { type Marks, Painter } from './painter.js';
import { RULER_PIXELS, SCROLLBAR_PIXELS, Viewport } from './viewport.js';

export interface DiagramListener {
  onSelect(row: number | undefined): void;
  onCycle?(cycle: number): void;
}

export const ZOOM_STEP = 1.5;
const CLICK_PIXELS = 4;

export class DiagramController {
  readonly view: Viewport;
  marks: Marks = { producers: [] };
  private readonly painter: Painter;
  private readonly resizing = new ResizeObserver(() => this.resize());
  private frame = 0;

  /** The diagrams of a `group` show the same program, and move together. */
  constructor(
    private readonly canvas: HTMLCanvasElement,
    window: PipelineWindow,
    private readonly group: Set<DiagramController>,
    public listener: DiagramListener,
  ) {
    this.view = new Viewport(window);
    this.painter = new Painter(canvas.getContext('2d', { alpha: false }) as CanvasRenderingContext2D, this.view);
    canvas.addEventListener('wheel', (event) => this.onWheel(event), { passive: false });
    canvas.addEventListener('pointerdown', (event) => this.onPointerDown(event));
    canvas.addEventListener('keydown', (event) => this.onKey(event));
    group.add(this);
    this.resizing.observe(canvas);
    this.resize();
  }

  close(): void {
    this.group.delete(this);
    this.resizing.disconnect();
    cancelAnimationFrame(this.frame);
  }

  repaint(newTheme = false): void {
    if (newTheme) this.painter.forgetTheme();
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      this.painter.paint(this.marks);
    });
  }

  /** Changes the view, and brings the rest of the group to the same instruction and zoom. */
  move(change: (view: Viewport) => void): void {
    const { view } = this;
    const [topBefore, zoomBefore] = [view.top, view.zoom];
    change(view);
    this.repaint();
    if (view.rows === 0 || (view.top === topBefore && view.zoom === zoomBefore)) return;
    let row = Math.floor(view.top);
    while (row > 0 && fieldOf(view.window, row, Field.Fate) === Fate.Squashed) row--;
    for (const other of this.group) {
      const same = other === this ? -1 : rowOfNumber(other.view.window, fieldOf(view.window, row, Field.Number));
      if (same < 0) continue;
      other.view.zoom = view.zoom;
      other.view.jumpTo(same + Math.min(1, view.top - row));
      other.repaint();
    }
  }

  private resize(): void {
    const { canvas, view } = this;
    if (canvas.clientWidth === 0) return;
    [view.width, view.height] = [canvas.clientWidth, canvas.clientHeight];
    canvas.width = Math.round(view.width * devicePixelRatio);
    canvas.height = Math.round(view.height * devicePixelRatio);
    canvas.getContext('2d')?.scale(devicePixelRatio, devicePixelRatio);
    view.pan(0, 0);
    this.painter.paint(this.marks);
  }

  private onWheel(event: WheelEvent): void {
    const { canvas, view } = this;
    // In a page that scrolls, the wheel belongs to the page until the diagram is clicked.
    const pageScrolls = canvas.closest('.document') !== null && document.activeElement !== canvas;
    const zooms = event.ctrlKey || event.metaKey;
    if (pageScrolls && !zooms) return;
    event.preventDefault();
    const scale = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 20;
    const [x, y] = [scale * event.deltaX, scale * event.deltaY];
    this.move(() => {
      if (zooms) view.zoomBy(2 ** (-clamp(y, -50, 50) / 100), Math.max(view.gutter, event.offsetX), event.offsetY);
      else if (event.shiftKey || Math.abs(x) > Math.abs(y)) view.pan((x || y) / view.cyclePixels, 0);
      else view.scrollTo(view.top + y / view.rowPixels);
    });
  }

  private onPointerDown(down: PointerEvent): void {
    if (down.button !== 0) return;
    const { canvas, view } = this;
    const onScrollbar = down.offsetX > view.width - SCROLLBAR_PIXELS;
    let last = down;
    let dragged = onScrollbar;
    const drag = (event: PointerEvent): void => {
      dragged ||= Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) > CLICK_PIXELS;
      if (!dragged) return;
      const share = (event.offsetY - RULER_PIXELS) / (view.height - RULER_PIXELS);
      const [x, y] = [last.clientX - event.clientX, last.clientY - event.clientY];
      last = event;
      this.move(() =>
        onScrollbar
          ? view.jumpTo(share * view.rows - view.rowsInView / 2)
          : view.pan(x / view.cyclePixels, y / view.rowPixels),
      );
    };
    canvas.setPointerCapture(down.pointerId);
    canvas.onpointermove = drag;
    canvas.onpointerup = canvas.onpointercancel = ({ type, offsetX, offsetY }) => {
      canvas.onpointermove = canvas.onpointerup = canvas.onpointercancel = null;
      if (!dragged && type === 'pointerup') this.onClick(offsetX, offsetY);
    };
    drag(down);
  }

  private onClick(x: number, y: number): void {
    const { view, listener } = this;
    const row = Math.floor(view.rowAt(y));
    if (y >= RULER_PIXELS) listener.onSelect(row < view.rows ? row : undefined);
    else if (x > view.gutter) listener.onCycle?.(Math.floor(view.cycleAt(x)));
  }

  private onKey(event: KeyboardEvent): void {
    const { view, marks, listener } = this;
    const select = (row: number): void => listener.onSelect(view.rows === 0 ? undefined : clamp(row, 0, view.rows - 1));
    const selectBy = (rows: number): void =>
      select(marks.selected === undefined ? Math.ceil(view.top) : marks.selected + rows);
    const actions: Record<string, () => void> = {
      ArrowUp: () => selectBy(-1),
      ArrowDown: () => selectBy(1),
      PageUp: () => selectBy(-Math.floor(view.rowsInView)),
      PageDown: () => selectBy(Math.floor(view.rowsInView)),
      Home: () => select(0),
      End: () => select(view.rows),
      Escape: () => listener.onSelect(undefined),
      ArrowLeft: () => view.pan(-view.cyclesInView / 8, 0),
      ArrowRight: () => view.pan(view.cyclesInView / 8, 0),
      '+': () => view.zoomBy(ZOOM_STEP),
      '=': () => view.zoomBy(ZOOM_STEP),
      '-': () => view.zoomBy(1 / ZOOM_STEP),
      '0': () => view.zoomBy(1 / view.zoom),
      f: () => view.fit(),
    };
    if (event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    this.move(actions[event.key]);
  }
}

import 'uplot/dist/uPlot.min.css';
import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import uPlot from 'uplot';
import { SERIES_COLOURS, seriesColour } from './bars.js';
import { count } from './format.js';
import { theme, themeValue } from './page.js';

export interface Line {
  readonly name: string;
  /** Ascending. Lines need not share their points. */
  readonly x: readonly number[];
  readonly y: readonly number[];
}

interface LineChartProps {
  readonly lines: readonly Line[];
  readonly xLabel: string;
  readonly yLabel: string;
  readonly height?: number;
  /** For a quantity that doubles, such as a size. */
  readonly logarithmicX?: boolean;
  readonly markPoints?: boolean;
}

/** Dragging zooms in and a double click zooms out; a click on the legend hides a line. */
export function LineChart({ lines, xLabel, yLabel, height = 230, logarithmicX, markPoints }: LineChartProps): VNode {
  const frame = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const element = frame.current as HTMLDivElement;
    const grid = { stroke: themeValue('line'), width: 1 };
    const font = `12px ${themeValue('sans')}`;
    const axis = { stroke: themeValue('dim'), grid, ticks: grid, font, labelFont: font, labelSize: 18 };
    const series = lines.map(({ name }, index): uPlot.Series => ({
      label: name,
      stroke: themeValue(seriesColour(index)),
      width: 1.75,
      dash: index < SERIES_COLOURS ? [] : [6, 3],
      spanGaps: true,
      points: { show: markPoints ?? false },
      value: (_, value) => (typeof value === 'number' ? count(Number(value.toPrecision(3))) : '–'),
    }));
    const options: uPlot.Options = {
      width: element.clientWidth,
      height,
      padding: [8, 28, 0, 0],
      scales: {
        x: { time: false, ...(logarithmicX && { distr: 3, log: 2 }) },
        y: { range: (_, __, most) => [0, 1.05 * most || 1] },
      },
      axes: [
        { ...axis, label: xLabel, size: 30, space: 80 },
        { ...axis, label: yLabel, size: 44 },
      ],
      series: [{ label: xLabel }, ...series],
      // Pointing at a name in the legend fades the other lines, so colour is not all that tells them apart.
      cursor: { y: false, dataIdx: nearestPoint, focus: { prox: 12 } },
    };
    const chart = new uPlot(options, uPlot.join(lines.map(({ x, y }) => [[...x], [...y]])), element);
    const resizing = new ResizeObserver(() => chart.setSize({ width: element.clientWidth, height }));
    resizing.observe(element);
    return () => {
      resizing.disconnect();
      chart.destroy();
    };
  }, [lines, xLabel, yLabel, height, logarithmicX, markPoints, theme.value]);
  return <div class="line-chart" ref={frame} role="figure" aria-label={`${yLabel} by ${xLabel}`} />;
}

/** A line has no value where only another has a point, so the legend shows its next. */
function nearestPoint(chart: uPlot, line: number, index: number): number {
  const values = chart.data[line];
  while (index < values.length - 1 && typeof values[index] !== 'number') index++;
  return index;
}

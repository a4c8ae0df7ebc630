/** IPC against storage, with each machine's best points joined by the steps of its Pareto front. */
import type { VNode } from 'preact';
import { bestOf, groupBy, type Sample } from '../../lab/studies/sweep/summary.js';
import { Swatch } from '../components/bars.js';
import { count } from '../components/format.js';

interface CostChartProps {
  /** Each has a known storage. */
  readonly samples: readonly Sample[];
  readonly colourOf: (machine: string) => string;
  readonly describe: (sample: Sample) => string;
}

const [WIDTH, HEIGHT] = [640, 360];
const [LEFT, RIGHT, TOP, BOTTOM] = [54, WIDTH - 20, 10, HEIGHT - 42];
const BITS_PER_KIB = 8192;

interface Scale {
  readonly ticks: readonly number[];
  place(value: number): number;
}

/** Values that span more than a factor of eight get a scale that doubles, if `mayDouble`. */
function scaleOf(values: readonly number[], from: number, to: number, mayDouble: boolean): Scale {
  const [least, most] = [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
  const doubles = mayDouble && least > 0 && most > 8 * least;
  const warp = doubles ? Math.log2 : (value: number): number => value;
  const margin = 0.06 * (warp(most) - warp(least) || most || 1);
  const [low, high] = [warp(least) - margin, warp(most) + margin];
  const rough = (high - low) / 7;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = doubles ? Math.ceil(rough) : decade * ([1, 2, 5].find((digit) => digit * decade >= rough) ?? 10);
  const ticks: number[] = [];
  for (let tick = Math.ceil(low / step); tick * step <= high; tick++)
    ticks.push(doubles ? 2 ** (tick * step) : tick * step + 0);
  return { ticks, place: (value) => Math.round(from + ((warp(value) - low) / (high - low)) * (to - from)) };
}

export function CostChart({ samples, colourOf, describe }: CostChartProps): VNode {
  const kibibytes = ({ storageBits }: Sample): number => Number(storageBits) / BITS_PER_KIB;
  const x = scaleOf(samples.map(kibibytes), LEFT, RIGHT, true);
  const y = scaleOf(
    samples.map(({ ipc }) => ipc),
    BOTTOM,
    TOP,
    false,
  );
  const at = (sample: Sample): number[] => [x.place(kibibytes(sample)), y.place(sample.ipc)];
  const fronts = groupBy(bestOf(samples), ({ machine }) => machine);
  // Points that would hide each other are drawn once, and the best are drawn last.
  const spots = groupBy(samples, (sample) => `${sample.machine} ${sample.best} ${at(sample).map((n) => n >> 1)}`);
  const shown = [...spots.values()].map(([first]) => first).sort((a, b) => Number(a.best) - Number(b.best));
  const colour = (machine: string): { color: string } => ({ color: `var(--${colourOf(machine)})` });
  return (
    <div>
      <svg class="cost-chart" viewBox={`0 0 ${WIDTH} ${HEIGHT}`} role="figure" aria-label="IPC by storage">
        {x.ticks.map((tick) => (
          <g transform={`translate(${x.place(tick)})`}>
            <line y1={TOP} y2={BOTTOM} />
            <text y={BOTTOM + 16}>{count(tick)}</text>
          </g>
        ))}
        {y.ticks.map((tick) => (
          <g transform={`translate(0 ${y.place(tick)})`}>
            <line x1={LEFT} x2={RIGHT} />
            <text x={LEFT - 6} y={4} class="end">
              {count(tick)}
            </text>
          </g>
        ))}
        <text x={(LEFT + RIGHT) / 2} y={HEIGHT - 6}>
          storage (KiB)
        </text>
        <text transform={`translate(11 ${(TOP + BOTTOM) / 2}) rotate(-90)`}>IPC</text>
        {[...fronts].map(([machine, front]) => (
          <path
            style={colour(machine)}
            d={`M${at(front[0])}${front.map((sample) => `H${at(sample).join('V')}`).join('')}H${RIGHT}`}
          />
        ))}
        {shown.map((sample) => {
          const [cx, cy] = at(sample);
          return (
            <circle
              cx={cx}
              cy={cy}
              r={sample.best ? 4.5 : 3}
              class={sample.best ? 'best' : ''}
              style={colour(sample.machine)}
            >
              <title>{describe(sample)}</title>
            </circle>
          );
        })}
      </svg>
      <div class="legend">
        {[...fronts.keys()].map((machine) => (
          <span>
            <Swatch colour={colourOf(machine)} />
            {machine}
          </span>
        ))}
      </div>
    </div>
  );
}

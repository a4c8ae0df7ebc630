/** The two lower bounds on the interval between iterations: that of the units, and that of the recurrences. */
import type { Op } from '../../contracts/index.js';
import type { Resources } from '../regions/reservation-table.js';

/** `to`, in the iteration `distance` later, issues at least `latency` cycles after `from`. */
export interface Delay {
  readonly from: number;
  readonly to: number;
  readonly latency: number;
  readonly distance: number;
}

export interface ResourceBound {
  readonly cycles: number;
  /** The groups of units that set it, or none if the issue width does. */
  readonly groups: readonly string[];
}

/** For the units of each op: the work that can go nowhere else, divided among them. */
export function resourceBoundOf(ops: readonly Op[], resources: Resources): ResourceBound {
  let [cycles, groups] = [ops.length / resources.target.issueWidth, [] as string[]];
  for (const operationClass of new Set(ops.map((op) => op.operationClass))) {
    const choices = resources.choices[operationClass];
    const units = new Set(choices.map(({ unit }) => unit));
    const confined = ops.filter((op) => {
      const own = resources.choices[op.operationClass];
      return own.length > 0 && own.every(({ unit }) => units.has(unit));
    });
    const busy = confined.reduce((sum, op) => sum + resources.intervalOf(op), 0) / units.size;
    if (busy > cycles) [cycles, groups] = [busy, [...new Set(choices.map(({ group }) => group))]];
  }
  return { cycles: Math.ceil(cycles), groups };
}

/**
 * Delays ops until every dependence holds, by the method of Bellman and Ford. If that can never be, returns a
 * recurrence that is longer than the interval allows.
 */
export function satisfy<T extends Delay>(cycles: number[], delays: readonly T[], interval: number): T[] | undefined {
  const causes = new Array<T | undefined>(cycles.length).fill(undefined);
  for (;;) {
    let moved = false;
    for (const delay of delays) {
      const earliest = cycles[delay.from] + delay.latency - delay.distance * interval;
      if (cycles[delay.to] >= earliest) continue;
      cycles[delay.to] = earliest;
      causes[delay.to] = delay;
      moved = true;
    }
    const recurrence = moved ? circleIn(causes) : undefined;
    if (!moved || recurrence !== undefined) return recurrence;
  }
}

/** Ops that have delayed one another in a circle will do so for ever. */
function circleIn<T extends Delay>(causes: readonly (T | undefined)[]): T[] | undefined {
  const walks = new Int32Array(causes.length).fill(-1);
  for (let start = 0; start < causes.length; start++) {
    let node: number | undefined = start;
    for (; node !== undefined && walks[node] < 0; node = causes[node]?.from) walks[node] = start;
    if (node === undefined || walks[node] !== start) continue;
    const circle = [causes[node] as T];
    while (circle[0].from !== node) circle.unshift(causes[circle[0].from] as T);
    return circle;
  }
  return undefined;
}

/** The least interval that the recurrences allow, and the one that sets it if that is above 1. */
export function recurrenceBoundOf<T extends Delay>(
  opCount: number,
  delays: readonly T[],
): { cycles: number; recurrence: readonly T[] } {
  let [cycles, recurrence] = [1, [] as T[]];
  for (;;) {
    const longer = satisfy(new Array<number>(opCount).fill(0), delays, cycles);
    if (longer === undefined) return { cycles, recurrence };
    const total = (part: 'latency' | 'distance'): number => longer.reduce((sum, delay) => sum + delay[part], 0);
    [cycles, recurrence] = [Math.ceil(total('latency') / total('distance')), longer];
  }
}

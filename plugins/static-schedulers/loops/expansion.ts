/**
 * Modulo variable expansion. A result that is still wanted when the next
 * iteration's arrives needs several registers, used in turn, and so the kernel is written out several times. Time in that
 * kernel is a circle, each result is an arc of it, and arcs that do not meet may share a register.
 */
import { BOOLEAN_COUNT, FIRST_BOOLEAN, FIRST_SCRATCH } from '../../contracts/index.js';
import { modulo } from './modulo-schedule.js';

/** When a result occupies its register, in cycles from the start of its iteration. */
export interface Lifetime {
  readonly first: number;
  readonly last: number;
  readonly isBoolean: boolean;
  /** Whether the first iteration reads it from the one before, so that it must be set up at the loop's entry. */
  readonly isCarried: boolean;
}

export interface Expansion {
  readonly copies: number;
  /** By lifetime, and then by iteration modulo the copies. */
  readonly registers: readonly (readonly number[])[];
}

/** The fewest copies of the kernel in which no result outlives its own register's next turn. */
export function copiesNeeded(lifetimes: readonly Lifetime[], interval: number): number {
  const longest = Math.max(...lifetimes.map((each) => each.last + 1 - firstOf(each, interval, true)));
  return Math.ceil(longest / interval);
}

/** The iteration before the first has the last copy's registers, and they are filled before cycle 0. */
function firstOf({ first, isCarried }: Lifetime, interval: number, isLastCopy: boolean): number {
  return isCarried && isLastCopy ? Math.min(first, interval) : first;
}

/** Says which kind of register ran out, if one did. */
export function expand(
  lifetimes: readonly Lifetime[],
  interval: number,
  copies: number,
  scratchRegisters: number,
): Expansion | 'booleans' | 'scratch' {
  const period = copies * interval;
  const arcs = lifetimes.flatMap((lifetime, owner) =>
    Array.from({ length: copies }, (_, copy) => {
      const first = firstOf(lifetime, interval, copy === copies - 1);
      return { owner, copy, start: modulo(first + copy * interval, period), length: lifetime.last + 1 - first };
    }),
  );
  const registers = lifetimes.map((): number[] => []);
  for (const isBoolean of [true, false]) {
    const own = arcs.filter(({ owner }) => lifetimes[owner].isBoolean === isBoolean);
    const chosen = pack(own, period, isBoolean ? BOOLEAN_COUNT : scratchRegisters);
    if (chosen === undefined) return isBoolean ? 'booleans' : 'scratch';
    for (const [{ owner, copy }, number] of chosen)
      registers[owner][copy] = (isBoolean ? FIRST_BOOLEAN : FIRST_SCRATCH) + number;
  }
  return { copies, registers };
}

/** Fills one register at a time: with the longest arc that is left, and then always the one that follows most closely. */
function pack<Arc extends { start: number; length: number }>(
  arcs: readonly Arc[],
  period: number,
  registers: number,
): Map<Arc, number> | undefined {
  const chosen = new Map<Arc, number>();
  let left = arcs.toSorted((a, b) => b.length - a.length);
  for (let register = 0; left.length > 0; register++) {
    if (register === registers) return undefined;
    const origin = left[0].start;
    const startOf = (arc: Arc): number => modulo(arc.start - origin, period);
    let end = 0;
    for (const arc of left.toSorted((a, b) => startOf(a) - startOf(b))) {
      if (startOf(arc) < end || startOf(arc) + arc.length > period) continue;
      chosen.set(arc, register);
      end = startOf(arc) + arc.length;
    }
    left = left.filter((arc) => !chosen.has(arc));
  }
  return chosen;
}

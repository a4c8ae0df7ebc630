/** The part of a profile that a comparison needs, gathered cheaply enough to be had from every run. */
import { byCause, type Wait, WAIT_COUNT, WAITS } from '../../../plugins/contracts/index.js';
import { FunctionCycles } from '../../../plugins/observers/function-cycles.js';
import type { FunctionCauses } from '../../run/profile.js';
import type { RunResult, Simulation } from '../../run/simulation.js';
import { watchCharges } from '../charges.js';
import { addCauses, WAIT_OF_CAUSE } from '../costs.js';
import { UNNAMED } from './names.js';

const ADDRESSES = 2 ** 32;

/**
 * Call it before the first cycle, and what it returns once, with the result. An untimed core is left alone, since a
 * listener would slow it tenfold. At the edges of a measured part, the figures may be a few cycles from a profile's.
 */
export function watchFunctions(simulation: Simulation): (result: RunResult) => FunctionCauses[] | undefined {
  const { core, places, sampler } = simulation;
  if (core.watchCharges === undefined && core.stages.allocate === undefined) return () => undefined;
  const spans = places.functionSpans().filter(({ start }) => start < ADDRESSES);
  const bounds = Uint32Array.from([...spans.map(({ start }) => start), ADDRESSES], (address) => Math.ceil(address / 2));
  const counter = new FunctionCycles(bounds, sampler?.meter ?? { running: true });
  watchCharges(simulation, counter);
  const causesOf = (index: number): [string, number][] => {
    const cycles = counter.cycles.subarray(index * WAIT_COUNT, (index + 1) * WAIT_COUNT);
    return cycles.some(Boolean) ? Object.entries(byCause(cycles)).filter(([, count]) => count > 0) : [];
  };

  return ({ cycleCauses }) => {
    counter.endRun();
    const left = new Map(Object.entries(cycleCauses));
    counter.cycles.forEach(
      (cycles, at) => cycles > 0 && addCauses(left, [[WAITS[(at % WAIT_COUNT) as Wait].cause, cycles]], -1),
    );
    for (const [cause, cycles] of left)
      if (cycles > 0) counter.blame.drain(counter, WAIT_OF_CAUSE.get(cause) as Wait, cycles);
    const functions = new Map<string, Map<string, number>>();
    spans.forEach(({ name }, index) => {
      const causes = causesOf(index);
      if (causes.length === 0) return;
      const sums = functions.get(name || UNNAMED) ?? new Map();
      functions.set(name || UNNAMED, sums);
      addCauses(sums, causes);
    });
    return Array.from(functions, ([name, causes]) => ({ name, causes: Object.fromEntries(causes) }));
  };
}

/**
 * How full the window is and how much of it is speculative, as Hsing counts them (Efeito da Predição de Desvios e da
 * Interrupção Precisa no Desempenho de Processadores Super Escalares, 1993). It looks at every instruction in every
 * cycle, so it slows a run.
 */
import { definePlugin } from '../../kernel/index.js';
import { BranchKind, CLOCK, MAX_IN_FLIGHT, NEVER, OBSERVER, type Observer, Phase, WINDOW } from '../contracts/index.js';

export const occupancy = definePlugin({
  kind: OBSERVER,
  name: 'occupancy',
  summary: 'The mean number of instructions in the core, and of those behind an unfinished conditional branch',
  needs: { window: WINDOW, clock: CLOCK },
  create(_, { window, clock }, { statistics }): Observer {
    const sums = { instructions: 0, branches: 0, speculativelyDispatched: 0, speculativelyExecuted: 0 };
    const cyclesByBranches = new Float64Array(MAX_IN_FLIGHT + 1);
    const cycles = { value: 0 };
    for (const name of Object.keys(sums) as (keyof typeof sums)[])
      statistics.ratio(name, () => [sums[name], cycles.value]);
    statistics.group('cyclesWithBranches', () => [...cyclesByBranches.entries()].filter(([, count]) => count > 0));

    const sample = (cycle: number): number => {
      let branches = 0;
      let speculative = false;
      for (let sequence = window.head; sequence < window.allocated; sequence++) {
        const { instruction, startCycle, writeCycle } = window.at(sequence);
        if (speculative) sums.speculativelyDispatched++;
        if (speculative && startCycle !== NEVER) sums.speculativelyExecuted++;
        if (instruction.branchKind !== BranchKind.Conditional) continue;
        branches++;
        speculative ||= writeCycle === NEVER;
      }
      sums.instructions += window.allocated - window.head;
      sums.branches += branches;
      cyclesByBranches[branches]++;
      cycles.value++;
      return cycle + 1;
    };
    clock.process(Phase.Observe, sample).wakeAt(1);
    return {};
  },
});

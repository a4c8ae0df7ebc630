import { stringify } from 'csv-stringify/sync';
import { caveatOf } from '../../lab/analysis/coverage.js';
import { figuresOf } from '../../lab/analysis/figures.js';
import { costliestFunctions, cyclesIn } from '../../lab/analysis/profile/names.js';
import type { RunResult } from '../../lab/run/simulation.js';
import { plain } from '../terminal.js';

/** A row for each run. `groups` are the runs of each program, baseline first. No name can become a spreadsheet formula. */
export function formatCsv(groups: readonly (readonly RunResult[])[], stats: readonly string[] = []): string {
  const functions = costliestFunctions(groups.flat().map(({ profile }) => profile));
  const records = groups.flatMap((runs) =>
    runs.map((run) => {
      const { speedUp, mispredictions, misses } = figuresOf(run, runs[0]);
      const [ipcLow, ipcHigh] = run.measured?.samples?.ipcInterval ?? [];
      return {
        program: plain(run.program),
        machine: plain(run.machine.name),
        exitReason: run.exit.reason,
        exitCode: run.exit.code,
        cycles: run.cycles,
        instructions: run.instructions,
        ...(run.measured && { programInstructions: run.measured.programInstructions }),
        ipc: run.cycles === 0 ? undefined : run.ipc,
        ...(run.measured?.samples && { ipcLow, ipcHigh }),
        speedUp,
        mispredictions,
        ...Object.fromEntries(Object.entries(run.cycleCauses).map(([cause, cycles]) => [`cycles.${cause}`, cycles])),
        ...Object.fromEntries(Object.entries(misses).map(([cache, count]) => [`${cache}.misses`, count])),
        ...Object.fromEntries(stats.map((stat) => [plain(stat), run.stats[stat]])),
        width: run.width,
        ...Object.fromEntries(functions.map((name) => [`cyclesIn.${plain(name)}`, cyclesIn(run.profile, name)])),
        caveat: caveatOf(run),
      };
    }),
  );
  const keys = [...new Set(records.flatMap((record) => Object.keys(record)))].filter((key) => key !== 'caveat');
  const columns = [...keys, ...(records.some(({ caveat }) => caveat) ? ['caveat'] : [])].map((key) => ({ key }));
  return stringify(records, { header: true, columns, escape_formulas: true });
}

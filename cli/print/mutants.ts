import type { MutantReport } from '../../lab/studies/predictor-coverage/mutation.js';
import { formatTable } from './table.js';

/** Which sequence kills which mutant, and then how many of each table's mutants each one kills. */
export function formatMutants(mutants: readonly MutantReport[], sequences: readonly string[]): string[] {
  const byMutant = formatTable(
    ['Mutant', '', 'killed by'],
    mutants.map(({ table, mutant, killedBy }) => [
      table,
      mutant,
      killedBy.length === 0
        ? 'NONE'
        : sequences.map((name, index) => (killedBy.includes(name) ? index + 1 : '-')).join(' '),
    ]),
    'lll',
  );
  const tables = [...new Set(mutants.map(({ table }) => table))];
  const columns = [...tables.map((name) => mutants.filter(({ table }) => table === name)), mutants];
  const kills = (kill: (report: MutantReport) => boolean): string[] =>
    columns.map((some) => `${some.filter(kill).length} of ${some.length}`);
  const bySequence = formatTable(
    ['Mutants killed', ...tables, 'all'],
    [
      ...sequences.map((name, index) => [`${index + 1} ${name}`, ...kills(({ killedBy }) => killedBy.includes(name))]),
      ['Together', ...kills(({ killedBy }) => killedBy.length > 0)],
    ],
    'lr',
  );
  return [byMutant, bySequence];
}

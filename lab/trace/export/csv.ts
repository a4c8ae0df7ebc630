/** CSV (RFC 4180): a row for each instruction in the order of fetch, with a column for each of the machine's stages. */
import { type Options, stringify } from 'csv-stringify/sync';
import type { RetiredInstruction, TraceWait } from '../items.js';
import { type ExporterFactory, hex, inFetchOrder, oneLine } from './exporter.js';

type Field = string | number | boolean | undefined;

const OPTIONS: Options = {
  record_delimiter: '\r\n',
  cast: {
    boolean: (flag) => (flag ? '1' : '0'),
    // No name can become a spreadsheet formula.
    string: (text) => oneLine(text).replace(/^[=+\-@]/, "'$&"),
  },
};

/** Each call of `stringify` checks its options afresh, so it is given many rows. */
const BATCH_ROWS = 64;

const OUTCOME: Record<string, (retired: RetiredInstruction) => Field> = {
  address: ({ address }) => (address === undefined ? undefined : hex(address)),
  taken: ({ instruction, taken }) => (instruction.branchKind === 0 ? undefined : taken),
  mispredicted: ({ instruction, mispredicted }) => (instruction.branchKind === 0 ? undefined : mispredicted),
  producers: ({ producers }) => producers.join(' '),
  memoryProducer: ({ memoryProducer }) => memoryProducer || undefined,
  chargedCycles: ({ useful, lost }) => lost.reduce((sum, { cycles }) => sum + cycles, Number(useful)),
  waits: ({ waits }) => waits.map(({ before, reason, cycles }) => `${before}:${reason}:${cycles}`).join(' '),
  value: ({ value }) => (value === undefined ? undefined : hex(value)),
  servedBy: ({ servedBy }) => servedBy,
  waitSubjects: ({ waits }) => eachWait(waits, ({ subject = '' }) => subject),
  waitedOn: ({ waits }) =>
    eachWait(waits, ({ on, onWrongPath }) => [...on, ...(onWrongPath ? ['wrongPath'] : [])].join(' ')),
};

/** A part for each of `waits`, in the same order. */
function eachWait(waits: readonly TraceWait[], read: (wait: TraceWait) => string): string | undefined {
  const parts = waits.map(read);
  return parts.some(Boolean) ? parts.join(';') : undefined;
}

export const csv: ExporterFactory = (header, write) => {
  const rows: Field[][] = [];
  const flush = (): void => write(stringify(rows.splice(0), OPTIONS));
  const row = (fields: Field[]): void => {
    if (rows.push(fields) === BATCH_ROWS) flush();
  };
  const stages = header.stages.map(({ name }) => name);
  const outcome = Object.values(OUTCOME);
  row([
    'number',
    'fetchId',
    'fate',
    'pc',
    'text',
    'symbol',
    'line',
    ...stages,
    'left',
    'unit',
    ...Object.keys(OUTCOME),
    'function',
    'file',
  ]);
  return inFetchOrder(
    header,
    (item) => {
      const { pc, text, symbol, line } = item.instruction;
      const retired = item.kind === 'retired' ? item : undefined;
      row([
        ...[retired?.number, item.fetchId, retired?.trapped ? 'trapped' : item.kind],
        ...[hex(pc), text, symbol, line || undefined],
        ...stages.map((stage) => item.cycles[stage]),
        ...[item.cycle, item.unit?.name],
        ...outcome.map((read) => retired && read(retired)),
        ...[item.instruction.function, item.instruction.file],
      ]);
    },
    flush,
  );
};

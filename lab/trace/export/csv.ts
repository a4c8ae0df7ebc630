/** CSV (RFC 4180): a row for each instruction in the order of fetch, with a column for each of the machine's stages. */
import type { RetiredInstruction } from '../items.js';
import { type ExporterFactory, hex, inFetchOrder, oneLine } from './exporter.js';

type Field = string | number | boolean | undefined;

const OUTCOME: Record<string, (retired: RetiredInstruction) => Field> = {
  address: ({ address }) => (address === undefined ? undefined : hex(address)),
  taken: ({ instruction, taken }) => (instruction.branchKind === 0 ? undefined : taken),
  mispredicted: ({ instruction, mispredicted }) => (instruction.branchKind === 0 ? undefined : mispredicted),
  producers: ({ producers }) => producers.join(' '),
  memoryProducer: ({ memoryProducer }) => memoryProducer || undefined,
  chargedCycles: ({ useful, lost }) => lost.reduce((sum, { cycles }) => sum + cycles, Number(useful)),
  waits: ({ waits }) => waits.map(({ before, reason, cycles }) => `${before}:${reason}:${cycles}`).join(' '),
  value: ({ value }) => (value === undefined ? undefined : hex(value)),
};

export const csv: ExporterFactory = (header, write) => {
  const row = (fields: Field[]): void => write(`${fields.map(formatField).join(',')}\r\n`);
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
  ]);
  return inFetchOrder((item) => {
    const { pc, text, symbol, line } = item.instruction;
    const retired = item.kind === 'retired' ? item : undefined;
    row([
      ...[retired?.number, item.fetchId, retired?.trapped ? 'trapped' : item.kind],
      ...[hex(pc), text, symbol, line || undefined],
      ...stages.map((stage) => item.cycles[stage]),
      ...[item.cycle, item.unit?.name],
      ...outcome.map((read) => retired && read(retired)),
    ]);
  });
};

/** No name can become a spreadsheet formula. */
function formatField(field: Field): string {
  if (typeof field !== 'string') return field === undefined ? '' : String(Number(field));
  const text = oneLine(field).replace(/^[=+\-@]/, "'$&");
  return /[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

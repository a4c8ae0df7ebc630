/**
 * Kanata version 4, the log that the Konata viewer reads. It runs by cycle and a trace runs by instruction, so commands
 * are gathered under their cycles and written once no instruction to come can add to them.
 */
import type { StageLabels } from '../../../plugins/contracts/index.js';
import { codesOf, type Span } from '../../run/stage-spans.js';
import type { RetiredInstruction, TraceHeader } from '../items.js';
import {
  DEPENDENCE_REACH,
  waitsInWords,
  type ExporterFactory,
  type Fetched,
  hex,
  inFetchOrder,
  labelsOf,
  type Life,
  lifeOf,
  oneLine,
  producersOf,
  type Write,
} from './exporter.js';

/** The instructions between one writing and the next. */
const BATCH = 1024;

export const kanata: ExporterFactory = (header, write) => {
  const log = new KanataLog(header, write);
  return inFetchOrder(
    header,
    (instruction) => log.add(instruction),
    () => log.writeBefore(Infinity),
  );
};

class KanataLog {
  private readonly labels: StageLabels;
  private readonly names: Map<string, string>;
  private readonly commands = new Map<number, string>();
  /** The latest retired instructions, by number modulo the length. */
  private readonly recent = new Array<{ number: number; id: number; life: Life } | undefined>(DEPENDENCE_REACH);
  /** The cycle that the log has reached. */
  private now: number | undefined;
  private nextId = 0;
  private retired = 0;
  private earliestOfBatch = Infinity;

  constructor(
    header: TraceHeader,
    private readonly write: Write,
  ) {
    this.labels = labelsOf(header);
    // Konata draws dependences between the stages that have an X in their names.
    const codes = [...codesOf(this.labels)].map(([label, code]) => [label, code.replaceAll('X', 'x')] as const);
    this.names = new Map([...codes, [this.labels.start ?? '', 'X']]);
    write('Kanata\t0004\n');
  }

  add(item: Fetched): void {
    const id = this.nextId++;
    const life = lifeOf(item, this.labels);
    const { pc, text } = item.instruction;
    this.at(life.first, `I\t${id}\t${item.fetchId}\t0`);
    this.at(life.first, `L\t${id}\t0\t${hex(pc)} ${oneLine(text)}`);
    this.at(life.first, `L\t${id}\t1\t${oneLine(tooltip(item, life, this.labels))}`);
    lanesOf(life).forEach((spans, lane) => {
      for (const { label, first, last } of spans) {
        this.at(first, `S\t${id}\t${lane}\t${this.names.get(label) ?? label}`);
        this.at(last + 1, `E\t${id}\t${lane}\t${this.names.get(label) ?? label}`);
      }
    });
    if (item.kind === 'retired') this.addDependences(item, id, life);
    const ending = item.kind === 'retired' ? `${this.retired++}\t0` : `${this.retired}\t1`;
    this.at(life.last + 1, `R\t${id}\t${ending}`);

    this.earliestOfBatch = Math.min(this.earliestOfBatch, life.first);
    if (this.nextId % BATCH !== 0) return;
    this.writeBefore(this.earliestOfBatch);
    this.earliestOfBatch = Infinity;
  }

  writeBefore(end: number): void {
    const cycles = [...this.commands.keys()].filter((cycle) => cycle < end).sort((a, b) => a - b);
    for (const cycle of cycles) {
      const advance = this.now === undefined ? `C=\t${cycle}\n` : cycle > this.now ? `C\t${cycle - this.now}\n` : '';
      this.write(advance + this.commands.get(cycle));
      this.commands.delete(cycle);
      this.now = cycle;
    }
  }

  /** Only a producer that was still in the machine could hold it up. */
  private addDependences(item: RetiredInstruction, id: number, life: Life): void {
    for (const number of producersOf(item)) {
      const producer = this.recent[number % DEPENDENCE_REACH];
      if (producer?.number !== number || !producer.life.execution || !life.execution) continue;
      if (producer.life.last >= life.first) this.at(life.last, `W\t${id}\t${producer.id}\t0`);
    }
    this.recent[item.number % DEPENDENCE_REACH] = { number: item.number, id, life };
  }

  /** Time cannot go back, so a command for a cycle that has been written goes into the present one. */
  private at(cycle: number, command: string): void {
    const key = Math.max(cycle, this.now ?? 0);
    this.commands.set(key, `${this.commands.get(key) ?? ''}${command}\n`);
  }
}

/** A lane holds one stage at a time. The first has execution and all that fits around it; stages that overlap go below. */
function lanesOf({ spans, execution, first, last }: Life): Span[][] {
  const lanes: Span[][] = [execution ? [execution] : []];
  for (const span of spans) {
    if (span === execution) continue;
    const lane = lanes.find((placed) => placed.every((other) => other.last < span.first || span.last < other.first));
    if (lane === undefined) lanes.push([span]);
    else lane.push(span);
  }
  let free = first;
  for (const span of [...spans, { first: last + 1, last }]) {
    if (span.first > free) lanes[0].push({ label: 'wait', first: free, last: span.first - 1 });
    free = Math.max(free, span.last + 1);
  }
  return lanes.map((lane) => lane.sort((a, b) => a.first - b.first));
}

/** Konata counts cycles from the start of the log, so the true ones are here. It shows \n as a line break. */
function tooltip(item: Fetched, { first, last }: Life, labels: StageLabels): string {
  const lines = [`cycles ${first} to ${last}`, item.unit?.name];
  if (item.kind === 'retired') {
    const { number, address, value } = item;
    lines.push(`instruction ${number}`, waitsInWords(item, labels));
    if (address !== undefined) lines.push(`address ${hex(address)}`);
    if (value !== undefined) lines.push(`value ${hex(value)}`);
    if (item.mispredicted) lines.push('mispredicted');
    if (item.trapped) lines.push('trapped');
  }
  return lines.filter(Boolean).join('\\n');
}

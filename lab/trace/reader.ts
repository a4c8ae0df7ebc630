/** Streams a trace back, with its deltas summed and its codes turned into names. */
import { TagbusError } from '../../kernel/index.js';
import type { tagbus } from '../../schemas/generated/trace.js';
import { WaitExplainer } from '../run/waits/explainer.js';
import { Expander, PLAIN } from './expander.js';
import { type ByteSource, messages } from './format.js';
import type { RetiredInstruction, TraceFooter, TraceHeader, TraceItem } from './items.js';
import { damaged, readRecords } from './records.js';

export type * from './items.js';

/** Only a trace with a record of every cycle's tables, or a damaged one, has so many between two instructions in flight. */
const MAX_HELD_ITEMS = 1 << 18;

export interface ReadOptions {
  /** False is faster: an instruction then has only the waits that the trace stores, and no culprits. */
  readonly explainWaits?: boolean;
}

export class TraceReader {
  /** Set once `items` or `batches` has ended, unless the trace was cut short. */
  footer: TraceFooter | undefined;
  /** Set instead of `footer` if it was cut short: a sentence for the user. */
  truncation: string | undefined;

  private readonly expander: Expander;
  private held: TraceItem[] = [];

  /** Reads as far as the header. `name` is for messages. */
  static async open(source: ByteSource, name: string): Promise<TraceReader> {
    const records = readRecords(source, name);
    const first = await records.next();
    if (first.done) throw new TagbusError(`${name} is cut short inside its header. Record the trace again.`);
    const [{ header }, ...rest] = first.value;
    if (!header) throw damaged(name, 'its first record is not a header');
    const plain = messages.Header.toObject(header as tagbus.trace.v1.Header, PLAIN) as TraceHeader;
    return new TraceReader(name, plain, rest, records);
  }

  private constructor(
    readonly name: string,
    readonly header: TraceHeader,
    private readonly firstRecords: tagbus.trace.v1.Record[],
    private readonly records: AsyncGenerator<tagbus.trace.v1.Record[]>,
  ) {
    this.expander = new Expander(name, header);
  }

  /** All between header and footer, many at a time because an `await` costs more than one of them. Call it once. */
  async *items({ explainWaits = true }: ReadOptions = {}): AsyncGenerator<TraceItem[]> {
    if (explainWaits) this.expander.explainer = new WaitExplainer(this.expander.machine, true);
    try {
      yield this.settled(this.interpret(this.firstRecords.splice(0)));
      for await (const records of this.records) yield this.settled(this.interpret(records));
      if (this.held.length > 0) yield this.held.splice(0);
    } finally {
      await this.close();
    }
    if (this.footer !== undefined) return;
    this.truncation = `${this.name} is cut short: it ends after ${this.expander.retiredCount} instructions, with no totals.`;
  }

  /** The retired instructions alone, in program order. Call it once, instead of `items`. */
  async *batches(options?: ReadOptions): AsyncGenerator<RetiredInstruction[]> {
    for await (const items of this.items(options)) yield items.filter((item) => item.kind === 'retired');
  }

  /** Throws unless the trace was recorded with its instructions. `purpose` completes "which ... needs". */
  requireInstructions(purpose: string): void {
    if (this.header.kinds.includes('instructions')) return;
    throw new TagbusError(`${this.name} has no instructions, which ${purpose} needs. Record it with them.`);
  }

  /** Lets go of the source. Only a caller that has not read to the end needs it. */
  async close(): Promise<void> {
    await this.records.return(undefined);
  }

  /** An instruction that waited for a younger one is held back, with all after it, until that one's number is known. */
  private settled(latest: TraceItem[]): TraceItem[] {
    const items = this.held.length === 0 ? latest : this.held.concat(latest);
    const oldest = this.expander.explainer?.oldestUnsettled ?? Infinity;
    const first =
      oldest === Infinity ? -1 : items.findIndex((item) => item.kind === 'retired' && item.number >= oldest);
    this.held = first < 0 || items.length - first > MAX_HELD_ITEMS ? [] : items.splice(first);
    return items;
  }

  private interpret(records: readonly tagbus.trace.v1.Record[]): TraceItem[] {
    const items: TraceItem[] = [];
    for (const record of records) {
      if (this.footer !== undefined) throw damaged(this.name, 'it goes on after its footer');
      if (record.header) throw damaged(this.name, 'it has a second header');
      if (record.footer) this.footer = footerOf(record.footer as tagbus.trace.v1.Footer);
      const item = this.expander.expand(record);
      if (item !== undefined) items.push(item);
    }
    return items;
  }
}

function footerOf(message: tagbus.trace.v1.Footer): TraceFooter {
  const { measured, ...totals } = messages.Footer.toObject(message, PLAIN) as TraceFooter;
  if (!measured) return totals;
  const { programInstructions, firstInstruction } = measured;
  return { ...totals, measured: { programInstructions, ...(firstInstruction !== 0 && { firstInstruction }) } };
}

/** Streams a trace back, with its deltas summed and its codes turned into names. */
import type protobuf from 'protobufjs/minimal.js';
import { TagbusError } from '../../kernel/index.js';
import type { tagbus } from '../../schemas/generated/trace.js';
import { type ByteSource, messages } from './format.js';
import { damaged, readRecords } from './records.js';

/** A message's fields with none absent, and with numbers for its 64-bit integers. */
type Plain<T> = T extends protobuf.Long
  ? number
  : T extends Uint8Array | string | number | boolean
    ? T
    : T extends (infer Item)[]
      ? readonly Plain<Item>[]
      : { readonly [Key in keyof T as Exclude<Key, '$unknowns'>]-?: Plain<NonNullable<T[Key]>> };

const PLAIN = { longs: Number, defaults: true };

export type TraceHeader = Plain<tagbus.trace.v1.IHeader>;
export type TraceFooter = Plain<tagbus.trace.v1.IFooter>;
export type TraceInstruction = Plain<tagbus.trace.v1.IInstruction>;

export interface TraceWait {
  readonly before: string;
  readonly reason: string;
  /** 0 for fetch. */
  readonly cycles: number;
}

/** One execution of an instruction. */
export interface RetiredInstruction {
  /** The same object for all of its executions. */
  readonly instruction: TraceInstruction;
  /** By the name of each stage that it passed. */
  readonly cycles: Readonly<Record<string, number>>;
  readonly unit: TraceHeader['units'][number] | undefined;
  readonly waits: readonly TraceWait[];
  /** Unsigned; only for a load, store or atomic. */
  readonly address: number | undefined;
  readonly taken: boolean;
  readonly mispredicted: boolean;
  readonly trapped: boolean;
}

export class TraceReader {
  /** Set once `batches` has ended, unless the trace was cut short. */
  footer: TraceFooter | undefined;
  /** Set instead of `footer` if it was cut short: a sentence for the user. */
  truncation: string | undefined;

  private readonly instructions = new Map<number, { instruction: TraceInstruction; lastAddress: number }>();
  private baseCycle = 0;
  private retiredCount = 0;

  /** Reads as far as the header. `name` is for messages. */
  static async open(source: ByteSource, name: string): Promise<TraceReader> {
    const records = readRecords(source, name);
    const first = await records.next();
    if (first.done) throw new TagbusError(`${name} is cut short inside its header. Record the trace again.`);
    const [{ header }, ...rest] = first.value;
    const plain = messages.Header.toObject(header as tagbus.trace.v1.Header, PLAIN) as TraceHeader;
    return new TraceReader(name, plain, rest, records);
  }

  private constructor(
    readonly name: string,
    readonly header: TraceHeader,
    private readonly firstRecords: tagbus.trace.v1.Record[],
    private readonly records: AsyncGenerator<tagbus.trace.v1.Record[]>,
  ) {}

  /** The retired instructions in program order, many at a time because an `await` costs more than one of them. Call it once. */
  async *batches(): AsyncGenerator<RetiredInstruction[]> {
    try {
      yield this.interpret(this.firstRecords.splice(0));
      for await (const records of this.records) yield this.interpret(records);
    } finally {
      await this.close();
    }
    if (this.footer !== undefined) return;
    this.truncation = `${this.name} is cut short: it ends after ${this.retiredCount} instructions, with no totals.`;
  }

  /** Lets go of the source. Only a caller that does not use `batches` needs it. */
  async close(): Promise<void> {
    await this.records.return(undefined);
  }

  /** A record of a kind that a later release added matches no branch, and is skipped. */
  private interpret(records: readonly tagbus.trace.v1.Record[]): RetiredInstruction[] {
    const batch: RetiredInstruction[] = [];
    for (const { header, retired, instruction, footer } of records) {
      if (this.footer !== undefined) throw damaged(this.name, 'it goes on after its footer');
      if (retired) {
        batch.push(this.expand(retired as tagbus.trace.v1.Retired));
      } else if (instruction) {
        const plain = messages.Instruction.toObject(instruction as tagbus.trace.v1.Instruction, PLAIN);
        this.instructions.set(plain.id, { instruction: plain as TraceInstruction, lastAddress: 0 });
      } else if (footer) {
        this.footer = messages.Footer.toObject(footer as tagbus.trace.v1.Footer, PLAIN) as TraceFooter;
      } else if (header) {
        throw damaged(this.name, 'it has a second header');
      }
    }
    return batch;
  }

  private expand(retired: tagbus.trace.v1.Retired): RetiredInstruction {
    this.retiredCount++;
    const entry = this.instructions.get(retired.instruction) ?? this.refuse('refers to an undefined instruction');
    const { instruction } = entry;
    const { unit, taken, mispredicted, trapped } = retired;
    return {
      instruction,
      cycles: this.stageCycles(retired),
      unit: unit === 0 ? undefined : (this.header.units[unit - 1] ?? this.refuse('has an undefined unit')),
      waits: this.waits(retired),
      address: instruction.accessBytes > 0 ? (entry.lastAddress += toNumber(retired.addressDelta)) : undefined,
      taken,
      mispredicted,
      trapped,
    };
  }

  private stageCycles({ cycles: deltas, skippedStages }: tagbus.trace.v1.Retired): Record<string, number> {
    const { stages } = this.header;
    const cycles: Record<string, number> = {};
    let cycle = this.baseCycle;
    let passed = 0;
    for (let index = 0; index < stages.length; index++) {
      if (skippedStages & (1 << index)) continue;
      cycle += toNumber(deltas[passed] ?? this.refuse('has too few cycles'));
      if (passed++ === 0) this.baseCycle = cycle;
      cycles[stages[index].name] = cycle;
    }
    return passed === deltas.length ? cycles : this.refuse('has too many cycles');
  }

  private waits({ waits: numbers }: tagbus.trace.v1.Retired): TraceWait[] {
    if (numbers.length % 3 !== 0) this.refuse('has a part of a wait');
    const waits: TraceWait[] = [];
    for (let at = 0; at < numbers.length; at += 3) {
      const before = this.header.waitStages[toNumber(numbers[at])];
      const reason = this.header.waitReasons[toNumber(numbers[at + 1])];
      if (before === undefined || reason === undefined) this.refuse('has an undefined wait');
      waits.push({ before, reason: reason.name, cycles: toNumber(numbers[at + 2]) });
    }
    return waits;
  }

  private refuse(fault: string): never {
    throw damaged(this.name, `retired instruction ${this.retiredCount} ${fault}`);
  }
}

/** Cycles and addresses are far below 2^53, so this is exact. */
function toNumber(value: number | protobuf.Long): number {
  return typeof value === 'number' ? value : value.high * 2 ** 32 + (value.low >>> 0);
}

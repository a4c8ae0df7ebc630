/** Turns the body records of one trace into items, in order. It keeps what their deltas and codes refer to. */
import type protobuf from 'protobufjs/minimal.js';
import type { Cell } from '../../plugins/contracts/index.js';
import type { tagbus } from '../../schemas/generated/trace.js';
import type { WaitExplainer } from '../run/waits/explainer.js';
import type { OpenWait, Passage, WaitingMachine } from '../run/waits/passage.js';
import { placeWaits } from '../run/waits/placing.js';
import { messages } from './format.js';
import type {
  LostCycles,
  Reference,
  RetiredInstruction,
  SquashedInstruction,
  TraceCacheAccess,
  TraceHeader,
  TraceInstruction,
  TraceInterval,
  TraceItem,
  TraceTables,
  TraceWait,
} from './items.js';
import { damaged } from './records.js';
import { decodeValue, toBigInt, toNumber } from './values.js';
import { decodeWaits, waitingMachineOf } from './wait-decoder.js';

/** For `toObject`: no field is absent, and 64-bit integers are numbers. */
export const PLAIN = { longs: Number, defaults: true };

const NONE: readonly never[] = [];

/** A static instruction, and what the deltas of its next execution refer to. */
interface Entry {
  readonly instruction: TraceInstruction;
  lastAddress: number;
  lastLevel: number;
}

export class Expander {
  retiredCount = 0;
  /** Without one, an instruction has only the waits that are stored, and no culprits. */
  explainer: WaitExplainer | undefined;
  readonly machine: WaitingMachine;

  private readonly instructions = new Map<number, Entry>();
  private readonly latestAt = new Map<number, TraceInstruction>();
  private readonly caches: string[] = [];
  private readonly lastAccess = { cycle: 0, address: 0, pc: 0, fetchId: 0 };
  private readonly hasValues: boolean;
  private baseCycle = 0;
  private retireCycle = 0;
  private number = 0;
  private fetchId = -1;
  private stats: Record<string, number> = {};

  constructor(
    private readonly name: string,
    private readonly header: TraceHeader,
  ) {
    this.hasValues = header.kinds.includes('values');
    this.machine = waitingMachineOf(header);
  }

  /** Undefined for an `Instruction`, and for a kind of record that a later release added. */
  expand(record: tagbus.trace.v1.Record): TraceItem | undefined {
    if (record.retired) return this.retired(record.retired as tagbus.trace.v1.Retired);
    if (record.cacheAccess) return this.cacheAccess(record.cacheAccess as tagbus.trace.v1.CacheAccess);
    if (record.squashed) return this.squashed(record.squashed as tagbus.trace.v1.Squashed);
    if (record.tables) return this.tables(record.tables as tagbus.trace.v1.Tables);
    if (record.interval) return this.interval(record.interval as tagbus.trace.v1.Interval);
    if (record.memoryOrder) {
      const { cycle, action, access, other } = record.memoryOrder as tagbus.trace.v1.MemoryOrder;
      const held = this.reference(access) ?? this.refuse('names no access');
      return { kind: 'memoryOrder', cycle: this.count(cycle), action, access: held, other: this.reference(other) };
    }
    if (record.event) {
      const { cycle, name, fields: list, subject } = record.event as tagbus.trace.v1.Event;
      const fields = Object.fromEntries(list.map((field) => [field.name, decodeValue(field.value)]));
      return { kind: 'event', cycle: this.count(cycle), name, fields, subject: this.reference(subject) };
    }
    if (record.instruction) {
      const plain = messages.Instruction.toObject(record.instruction as tagbus.trace.v1.Instruction, PLAIN);
      // Release 1 named no function, and had lines only for assembly.
      const file = plain.file || (plain.line > 0 ? this.header.programName : '');
      const instruction = { ...plain, function: plain.function ?? plain.symbol, file } as TraceInstruction;
      this.latestAt.set(instruction.pc, instruction);
      this.instructions.set(plain.id, { instruction, lastAddress: 0, lastLevel: 0 });
    }
    return undefined;
  }

  private retired(retired: tagbus.trace.v1.Retired): RetiredInstruction {
    const entry = this.entry(retired.instruction);
    const { instruction } = entry;
    const { taken, mispredicted, trapped, useful } = retired;
    const number = (this.number += 1 + this.count(retired.omitted));
    const producer = (back: number | protobuf.Long): number => {
      const distance = toNumber(back);
      return distance === 0 ? 0 : this.count(number - distance);
    };
    let cycle = this.baseCycle;
    const cycles = this.stageCycles(retired.cycles, retired.skippedStages, (delta, index) => {
      cycle += delta;
      if (index === 0) this.baseCycle = cycle;
      // It retires after its own last stage, and after those of all before it.
      if (cycle > this.retireCycle) this.retireCycle = cycle;
      return cycle;
    });
    const hasValue = this.hasValues && !trapped && (instruction.destinations.length > 0 || instruction.writesMemory);
    const item = {
      kind: 'retired' as const,
      number,
      fetchId: (this.fetchId = this.count(this.fetchId + 1 + toNumber(retired.fetchGap))),
      instruction,
      cycle: this.retireCycle,
      cycles,
      unit: this.unit(retired.unit),
      waits: NONE as readonly TraceWait[],
      address:
        instruction.accessBytes > 0
          ? (entry.lastAddress = this.count(entry.lastAddress + toNumber(retired.addressDelta)))
          : undefined,
      taken,
      mispredicted,
      trapped,
      producers: retired.producers.map(producer),
      memoryProducer: producer(retired.memoryProducer),
      useful,
      lost: this.lost(retired.lost),
      value: hasValue ? BigInt.asUintN(64, toBigInt(retired.value)) : undefined,
      servedBy: instruction.readsMemory ? this.header.loadLevels[(entry.lastLevel += retired.levelDelta)] : undefined,
    };
    item.waits = this.waits(retired, item);
    this.retiredCount++;
    return item;
  }

  private squashed(squashed: tagbus.trace.v1.Squashed): SquashedInstruction {
    const cycle = this.count(squashed.cycle);
    return {
      kind: 'squashed',
      fetchId: this.count(squashed.fetchId),
      instruction: this.entry(squashed.instruction).instruction,
      cycle,
      cycles: this.stageCycles(squashed.ages, squashed.skippedStages, (age) => cycle - this.count(age)),
      unit: this.unit(squashed.unit),
    };
  }

  private cacheAccess(record: tagbus.trace.v1.CacheAccess): TraceCacheAccess {
    if (record.cache === this.caches.length) this.caches.push(record.name);
    const last = this.lastAccess;
    last.pc = this.count(last.pc + toNumber(record.pcDelta));
    const wrongPath = record.wrongPath ?? undefined;
    const instruction =
      wrongPath === undefined
        ? undefined
        : (this.latestAt.get(last.pc) ?? this.refuse('refers to an undefined instruction'));
    if (instruction !== undefined) last.fetchId = this.count(last.fetchId + toNumber(record.fetchIdDelta));
    return {
      kind: 'cacheAccess',
      cycle: (last.cycle = this.count(last.cycle + toNumber(record.cycleDelta))),
      cache: this.caches[record.cache] ?? this.refuse('has an undefined cache'),
      access: this.header.accessKinds[record.access] ?? this.refuse('has an undefined kind of access'),
      address: (last.address = this.count(last.address + toNumber(record.addressDelta))),
      pc: last.pc,
      hit: record.hit,
      merged: record.merged,
      subject: instruction && { fetchId: last.fetchId, instruction },
      wrongPath,
    };
  }

  private tables(record: tagbus.trace.v1.Tables): TraceTables {
    const cellOf = (cell: tagbus.trace.v1.IValue): Cell => {
      const value = decodeValue(cell);
      return typeof value === 'bigint' ? String(value) : value;
    };
    const tables = (record.tables as tagbus.trace.v1.Table[]).map(({ name, title, columns, rows }) => ({
      name,
      title,
      columns,
      rows: (rows as tagbus.trace.v1.Row[]).map(({ cells }) => cells.map(cellOf)),
    }));
    return { kind: 'tables', cycle: this.count(record.cycle), tables };
  }

  private interval(record: tagbus.trace.v1.Interval): TraceInterval {
    const plain = messages.Interval.toObject(record, PLAIN) as TraceInterval;
    this.stats = { ...this.stats, ...plain.stats };
    return {
      ...plain,
      kind: 'interval',
      cycle: this.count(this.header.firstCycle + plain.cycles - 1),
      stats: this.stats,
    };
  }

  /** `cycleOf` turns each number of the list into a cycle. */
  private stageCycles(
    numbers: readonly (number | protobuf.Long)[],
    skippedStages: number,
    cycleOf: (number: number, index: number) => number,
  ): Record<string, number> {
    const { stages } = this.header;
    const cycles: Record<string, number> = {};
    let passed = 0;
    for (let index = 0; index < stages.length; index++) {
      if (skippedStages & (1 << index)) continue;
      const number = toNumber(numbers[passed] ?? this.refuse('has too few cycles'));
      cycles[stages[index].name] = this.count(cycleOf(number, passed++));
    }
    return passed === numbers.length ? cycles : this.refuse('has too many cycles');
  }

  private waits(retired: tagbus.trace.v1.Retired, item: Omit<RetiredInstruction, 'waits'>): readonly TraceWait[] {
    const { number, fetchId, cycles, instruction, producers, memoryProducer, trapped } = item;
    const passage: Passage = {
      index: number,
      number,
      fetchId,
      cycles,
      sources: instruction.sources,
      producers,
      memoryProducer,
      destination: trapped ? 0 : (instruction.destinations[0] ?? 0),
      isBranch: instruction.branchKind !== 0,
      recorded: decodeWaits(retired, this.header, this.baseCycle, fetchId, (fault) => this.refuse(fault)),
    };
    const waits: OpenWait[] = this.explainer?.explain(passage) ?? placeWaits(passage, this.machine);
    for (const wait of waits) wait.cycles ??= 0;
    return waits as TraceWait[];
  }

  private lost(numbers: readonly (number | protobuf.Long)[]): readonly LostCycles[] {
    if (numbers.length === 0) return NONE;
    if (numbers.length % 2 !== 0) this.refuse('has a part of a wait');
    const lost: LostCycles[] = [];
    for (let at = 0; at < numbers.length; at += 2) {
      const { name, cause } = this.reason(numbers[at]);
      lost.push({ reason: name, cause, cycles: this.count(numbers[at + 1]) });
    }
    return lost;
  }

  private reason(index: number | protobuf.Long): TraceHeader['waitReasons'][number] {
    return this.header.waitReasons[toNumber(index)] ?? this.refuse('has an undefined wait');
  }

  private unit(unit: number): RetiredInstruction['unit'] {
    return unit === 0 ? undefined : (this.header.units[unit - 1] ?? this.refuse('has an undefined unit'));
  }

  private reference(message: tagbus.trace.v1.IReference | null | undefined): Reference | undefined {
    if (!message) return undefined;
    const { fetchId, instruction } = message as tagbus.trace.v1.Reference;
    return { fetchId: this.count(fetchId), instruction: this.entry(instruction).instruction };
  }

  private entry(id: number): Entry {
    return this.instructions.get(id) ?? this.refuse('refers to an undefined instruction');
  }

  /** A cycle, address or count, which those who read items may take to be exact and not negative. */
  private count(value: number | protobuf.Long): number {
    const number = toNumber(value);
    return number >= 0 && number <= Number.MAX_SAFE_INTEGER ? number : this.refuse('has a number out of range');
  }

  private refuse(fault: string): never {
    throw damaged(this.name, `after ${this.retiredCount} instructions, a record ${fault}`);
  }
}

/**
 * Renaming through the reorder buffer (Smith and Pleszkun, Implementing Precise Interrupts in Pipelined Processors, 1988).
 * An entry's number is its tag, and the entry holds the result until it commits. So the register file is always precise,
 * and a squash only drops entries. With bypasses a reader takes the youngest entry for its register. Without them it waits
 * until that has committed.
 */
import { definePlugin, flag } from '../../kernel/index.js';
import {
  type Hart,
  type InFlight,
  type InstructionWindow,
  NEVER,
  REGISTER_COUNT,
  REGISTER_STATE,
  type RegisterState,
  registerTable,
  type Slot,
  type Table,
  type TagNames,
  type ValueFile,
  Wait,
  WriterMap,
} from '../contracts/index.js';
import { needs, type SchemeServices } from './precise-scheme.js';

export const reorderBuffer = definePlugin({
  kind: REGISTER_STATE,
  name: 'reorderBuffer',
  summary: 'Reorder-buffer entries are the tags, and hold results until commit, with or without bypasses',
  parameters: {
    bypass: flag(true, 'Whether a result can be read from the buffer, before it commits.'),
    ownFile: flag(
      true,
      "Whether commit writes a register file of its own. Without one it saves a copy by reading the hart's registers, and the timing is the same.",
    ),
  },
  needs,
  create: (options, services) => new ReorderBufferRenaming(options, services),
});

export const rob = definePlugin({
  kind: REGISTER_STATE,
  name: 'rob',
  summary: 'Short for reorderBuffer with bypasses and without ownFile',
  needs,
  create: (_, services) => new ReorderBufferRenaming({ bypass: true, ownFile: false }, services),
});

/** @onePerMachine */
export class ReorderBufferRenaming implements RegisterState {
  readonly needsReorderBuffer = true;
  readonly tagsAreStations = false;
  readonly restores = true;
  readonly broadcastsAtCommit: boolean;
  private readonly ownFile: boolean;
  /** The slot of register 0 in the register file. */
  private readonly file: Slot;
  private readonly hart: Hart;
  private readonly values: ValueFile;
  protected readonly window: InstructionWindow;
  /** Stands for the search of the buffer. */
  private readonly writers: WriterMap;
  private names!: TagNames;

  constructor({ bypass, ownFile }: { bypass: boolean; ownFile: boolean }, { hart, window }: SchemeServices) {
    this.broadcastsAtCommit = !bypass;
    this.ownFile = ownFile;
    this.file = ownFile ? hart.values.allocate(REGISTER_COUNT) : 0;
    this.hart = hart;
    this.values = hart.values;
    this.window = window;
    this.writers = new WriterMap(window);
  }

  attach(names: TagNames): void {
    this.names = names;
    this.writers.attach();
    this.reload();
  }

  obstacle(_instruction: InFlight, _cycle: number): Wait {
    return Wait.None;
  }

  read(register: number, to: Slot): InFlight | undefined {
    const producer = this.writers.writerOf(register);
    if (producer === undefined || (this.ownFile && producer.commitCycle !== NEVER)) {
      this.values.copy(this.file + register, to);
      return undefined;
    }
    if ((this.broadcastsAtCommit ? producer.commitCycle : producer.writeCycle) === NEVER) return producer;
    this.values.copy(producer.result, to);
    return undefined;
  }

  allocate(instruction: InFlight): void {
    this.writers.add(instruction);
  }

  write(): void {
    // The result is in the instruction's own entry already.
  }

  commit({ instruction, result }: InFlight, cycle: number): number {
    if (this.ownFile && instruction.destination !== 0) this.values.copy(result, this.file + instruction.destination);
    return cycle;
  }

  squash(instruction: InFlight): void {
    this.writers.remove(instruction);
  }

  reload(): void {
    if (this.ownFile) this.values.copyRegisters(0, this.file);
  }

  save(to: Slot): void {
    this.values.copyRegisters(this.file, to);
  }

  tagOf(producer: InFlight): string | number {
    return this.names.entry(producer);
  }

  tables(): Table[] {
    // An instruction may have committed and not yet retired; its result then belongs to the register file.
    const committed = new Map<number, Slot>();
    for (let sequence = this.window.head; sequence < this.window.allocated; sequence++) {
      const { instruction, result, commitCycle } = this.window.at(sequence);
      if (commitCycle !== NEVER) committed.set(instruction.destination, result);
    }
    const pending = (register: number): InFlight | undefined => {
      const producer = this.writers.writerOf(register);
      return producer?.commitCycle === NEVER ? producer : undefined;
    };
    const slotOf = (register: number): Slot => committed.get(register) ?? this.file + register;
    return [registerTable(this.hart, pending, (producer) => this.tagOf(producer), slotOf)];
  }
}

/**
 * Renaming through the reorder buffer (Smith and Pleszkun, Implementing Precise Interrupts in Pipelined Processors,
 * 1988). An entry's number is its tag, and the entry holds the result until it commits; the register file holds only
 * committed values.
 */
import { definePlugin, type ServicesOf } from '../../kernel/index.js';
import type { InFlight } from '../contracts/in-flight.js';
import { HART, type Hart } from '../contracts/isa.js';
import { REGISTER_STATE, type RegisterState, type TagNames } from '../contracts/register-state.js';
import { registerTable } from '../contracts/register-table.js';
import type { Table } from '../contracts/tables.js';
import { NEVER } from '../contracts/time.js';
import type { Slot, ValueFile } from '../contracts/values.js';
import { Wait } from '../contracts/waits.js';
import { type InstructionWindow, WINDOW } from '../contracts/window.js';
import { WriterMap } from '../contracts/writer-map.js';

export const needs = { hart: HART, window: WINDOW };

export const rob = definePlugin({
  kind: REGISTER_STATE,
  name: 'rob',
  summary: 'Reorder-buffer entries are the tags, and hold results until commit',
  needs,
  create: (_, services) => new ReorderBufferRenaming(services),
});

/** @onePerMachine */
export class ReorderBufferRenaming implements RegisterState {
  readonly needsReorderBuffer = true;
  readonly tagsAreStations = false;
  readonly restores = true;
  protected readonly hart: Hart;
  protected readonly window: InstructionWindow;
  private readonly values: ValueFile;
  private readonly writers: WriterMap;
  private names!: TagNames;

  constructor({ hart, window }: ServicesOf<typeof needs>) {
    this.hart = hart;
    this.values = hart.values;
    this.window = window;
    this.writers = new WriterMap(window);
  }

  attach(names: TagNames): void {
    this.names = names;
    this.writers.attach();
  }

  obstacle(_instruction: InFlight, _cycle: number): Wait {
    return Wait.None;
  }

  read(register: number, to: Slot): InFlight | undefined {
    const producer = this.writers.writerOf(register);
    if (producer !== undefined && producer.writeCycle === NEVER) return producer;
    this.values.copy(producer === undefined ? register : producer.result, to);
    return undefined;
  }

  allocate(instruction: InFlight): void {
    this.writers.add(instruction);
  }

  write(): void {
    // The result is in the instruction's own entry already.
  }

  commit(_instruction: InFlight, cycle: number): number {
    return cycle;
  }

  squash(instruction: InFlight): void {
    this.writers.remove(instruction);
  }

  reload(): void {
    // It reads the hart's registers directly.
  }

  save(to: Slot): void {
    this.values.copyRegisters(0, to);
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
    return [
      registerTable(
        this.hart,
        pending,
        (producer) => this.tagOf(producer),
        (register) => committed.get(register) ?? register,
      ),
    ];
  }
}

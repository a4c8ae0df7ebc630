/**
 * What the schemes for precise state share: a register file of their own, which is what a handler reads. They take
 * nothing from the hart's registers, except after an instruction that the hart has run alone.
 *
 * Each uses the core's reorder buffer as its queue of instructions in program order, which also holds stores back.
 */
import type { ServicesOf } from '../../kernel/index.js';
import {
  HART,
  registerTable,
  Wait,
  WINDOW,
  type Hart,
  type InFlight,
  type InstructionWindow,
  type RegisterState,
  type Slot,
  type Table,
  type TagNames,
  type ValueFile,
} from '../contracts/index.js';
import { TaggedFile } from './tagged-file.js';

export const needs = { hart: HART, window: WINDOW };

export type SchemeServices = ServicesOf<typeof needs>;

export abstract class PreciseScheme implements RegisterState {
  readonly needsReorderBuffer = true;
  readonly tagsAreStations = false;
  readonly restores = true;
  protected readonly hart: Hart;
  protected readonly values: ValueFile;
  protected readonly window: InstructionWindow;
  protected readonly file: TaggedFile;
  private names!: TagNames;

  constructor({ hart, window }: SchemeServices) {
    this.hart = hart;
    this.values = hart.values;
    this.window = window;
    this.file = new TaggedFile(hart.values);
  }

  abstract read(register: number, to: Slot): InFlight | undefined;
  abstract allocate(instruction: InFlight): void;
  abstract write(instruction: InFlight): void;
  abstract squash(instruction: InFlight): void;

  attach(names: TagNames): void {
    this.names = names;
    this.reload();
  }

  obstacle(_instruction: InFlight): Wait {
    return Wait.None;
  }

  commit(_instruction: InFlight, cycle: number): number {
    return cycle;
  }

  reload(): void {
    this.values.copyRegisters(0, this.file.first);
  }

  save(to: Slot): void {
    this.values.copyRegisters(this.file.first, to);
  }

  tagOf(producer: InFlight): number {
    return this.names.entry(producer);
  }

  tables(): Table[] {
    return [
      registerTable(
        this.hart,
        (register) => this.awaitedBy(register),
        (producer) => this.tagOf(producer),
        (register) => this.file.first + register,
      ),
    ];
  }

  /** The instruction whose tag the table shows beside a register. */
  protected awaitedBy(register: number): InFlight | undefined {
    return this.file.tags[register];
  }
}

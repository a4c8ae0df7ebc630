/**
 * Renaming through a physical register file, as in the MIPS R10000 (Yeager, 1996). A map names the physical register of
 * each architectural one. A destination takes a new register from a first-in, first-out free list, and its commit frees
 * the one that it replaced. A squash walks back, restoring the map and the list.
 */
import { definePlugin, type ServicesOf, type ValuesOf } from '../../kernel/index.js';
import {
  type Cell,
  type Hart,
  type InFlight,
  type InstructionWindow,
  MAX_IN_FLIGHT,
  NEVER,
  REGISTER_COUNT,
  REGISTER_STATE,
  type RegisterState,
  runsAlone,
  type Slot,
  type Table,
  valueCell,
  type ValueFile,
  Wait,
} from '../contracts/index.js';
import { Banks, spareRegisters } from './banks.js';
import { needs } from './precise-scheme.js';

export const physicalFile = definePlugin({
  kind: REGISTER_STATE,
  name: 'physicalFile',
  summary: 'Physical registers are the tags, with a map and a free list',
  parameters: spareRegisters,
  needs,
  create: (options, services) => new PhysicalFile(options, services),
});

class PhysicalFile implements RegisterState {
  readonly needsReorderBuffer = true;
  readonly tagsAreStations = false;
  readonly restores = true;
  private readonly hart: Hart;
  private readonly values: ValueFile;
  private readonly window: InstructionWindow;
  private readonly banks: Banks;
  /** By architectural register: its physical one. x0 keeps slot 0. */
  private readonly map: Int32Array;
  /** By physical register, from `banks.first`: the instruction that has yet to write it. */
  private readonly pending: (InFlight | undefined)[];
  /** By window slot: the register that an instruction took, and the one that it replaced. */
  private readonly taken = new Int32Array(MAX_IN_FLIGHT);
  private readonly replaced = new Int32Array(MAX_IN_FLIGHT);

  constructor(options: ValuesOf<typeof spareRegisters>, { hart, window }: ServicesOf<typeof needs>) {
    this.hart = hart;
    this.values = hart.values;
    this.window = window;
    this.banks = new Banks(hart.values, options);
    this.map = this.banks.firstMap();
    this.pending = new Array<InFlight | undefined>(this.banks.count).fill(undefined);
    this.reload();
  }

  attach(): void {
    // Its tags are its own.
  }

  obstacle({ instruction }: InFlight): Wait {
    return instruction.destination !== 0 && this.banks.of(instruction.destination).freeCount === 0
      ? Wait.RenameRegister
      : Wait.None;
  }

  read(register: number, to: Slot): InFlight | undefined {
    const producer = this.producerOf(register);
    if (producer === undefined) this.values.copy(this.map[register], to);
    return producer;
  }

  allocate(record: InFlight): void {
    const { destination } = record.instruction;
    if (destination === 0) return;
    this.replaced[record.slot] = this.map[destination];
    this.map[destination] = this.taken[record.slot] = this.banks.of(destination).take();
    this.pending[this.map[destination] - this.banks.first] = record;
  }

  write(record: InFlight): void {
    this.values.copy(record.result, this.taken[record.slot]);
    this.pending[this.taken[record.slot] - this.banks.first] = undefined;
  }

  commit({ instruction, slot }: InFlight, cycle: number): number {
    if (instruction.destination !== 0) this.banks.of(instruction.destination).free(this.replaced[slot]);
    return cycle;
  }

  squash({ instruction, slot }: InFlight): void {
    if (instruction.destination === 0) return;
    this.map[instruction.destination] = this.replaced[slot];
    this.banks.of(instruction.destination).putBack(this.taken[slot]);
  }

  reload(): void {
    for (let register = 1; register < REGISTER_COUNT; register++) this.values.copy(register, this.map[register]);
  }

  save(to: Slot): void {
    for (let register = 0; register < REGISTER_COUNT; register++) this.values.copy(this.map[register], to + register);
  }

  tagOf({ instruction, slot }: InFlight): string {
    return this.banks.of(instruction.destination).nameOf(this.taken[slot]);
  }

  tables(): Table[] {
    const { hart, window } = this;
    const mapRows: Cell[][] = [];
    for (let register = 1; register < REGISTER_COUNT; register++) {
      const pending = this.producerOf(register) !== undefined;
      if (!pending && hart.values.signed[this.map[register]] === 0n) continue;
      const value = pending ? null : valueCell(hart.values, this.map[register], register);
      mapRows.push([hart.registerName(register), this.banks.of(register).nameOf(this.map[register]), pending, value]);
    }
    const renamed: Cell[][] = [];
    for (let sequence = window.head; sequence < window.allocated; sequence++) {
      const record = window.at(sequence);
      const { destination } = record.instruction;
      if (destination === 0 || record.commitCycle !== NEVER || runsAlone(record.route)) continue;
      renamed.push([
        hart.disassemble(record.instruction),
        this.tagOf(record),
        this.banks.of(destination).nameOf(this.replaced[record.slot]),
      ]);
    }
    return [
      { name: 'renameMap', title: 'Rename map', columns: ['register', 'physical', 'pending', 'value'], rows: mapRows },
      {
        name: 'renamed',
        title: 'Destinations in flight',
        columns: ['instruction', 'physical', 'previous'],
        rows: renamed,
      },
      this.banks.table(),
    ];
  }

  private producerOf(register: number): InFlight | undefined {
    return register === 0 ? undefined : this.pending[this.map[register] - this.banks.first];
  }
}

/**
 * A physical register file whose registers are taken when results arrive, not at dispatch (Silva, Otimização do Despacho
 * de Múltiplas Instruções em Arquiteturas Super Escalares, 2000, appendix C, after González, González and Valero's
 * virtual-physical registers). A register then holds a value for all of its life, so fewer do the same work.
 *
 * The oldest instruction may find none free. Any such result is parked in its reorder-buffer entry, where it cannot be
 * read: stations that were waiting get it from the bus, but later ones wait until it commits. Then it overwrites the
 * register that it supersedes, and is broadcast again. Tags are entries, because a parked result outlives its station.
 */
import { type Counter, definePlugin, type ServicesOf, type Statistics, type ValuesOf } from '../../kernel/index.js';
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
  type TagNames,
  valueCell,
  type ValueFile,
  Wait,
  WriterMap,
} from '../contracts/index.js';
import { Banks, spareRegisters } from './banks.js';
import { needs } from './precise-scheme.js';

export const lateAllocation = definePlugin({
  kind: REGISTER_STATE,
  name: 'lateAllocation',
  summary: 'Physical registers that are taken as results arrive; a result that finds none waits in the reorder buffer',
  parameters: spareRegisters,
  needs,
  create: (options, services, { statistics }) => new LateAllocation(options, services, statistics),
});

/** Where a result is, if not in a physical register. No register has such a slot. */
const UNWRITTEN = -1;
const PARKED = -2;

class LateAllocation implements RegisterState {
  readonly needsReorderBuffer = true;
  readonly tagsAreStations = false;
  readonly restores = true;
  readonly parksResults = true;
  private readonly hart: Hart;
  private readonly values: ValueFile;
  private readonly window: InstructionWindow;
  private readonly banks: Banks;
  /** The speculative map, as far as it differs from the retirement map. */
  private readonly writers: WriterMap;
  private readonly retirementMap: Int32Array;
  /** By window slot. */
  private readonly homes = new Int32Array(MAX_IN_FLIGHT);
  /** By window slot: whether something has asked for a result while it was parked. */
  private readonly missed = new Uint8Array(MAX_IN_FLIGHT);
  private readonly counts: Record<'parked' | 'awaitedWhileParked', Counter>;
  private names!: TagNames;
  private parked = 0;
  private mostParked = 0;
  private taken = 0;
  private mostTaken = 0;

  constructor(
    options: ValuesOf<typeof spareRegisters>,
    { hart, window }: ServicesOf<typeof needs>,
    statistics: Statistics,
  ) {
    this.hart = hart;
    this.values = hart.values;
    this.window = window;
    this.writers = new WriterMap(window);
    this.banks = new Banks(hart.values, options);
    this.retirementMap = this.banks.firstMap();
    this.counts = {
      parked: statistics.counter('parked'),
      awaitedWhileParked: statistics.counter('awaitedWhileParked'),
    };
    statistics.level('mostParked', () => this.mostParked);
    statistics.level('mostSpareInUse', () => this.mostTaken);
  }

  attach(names: TagNames): void {
    this.names = names;
    this.writers.attach();
    this.reload();
  }

  obstacle(): Wait {
    return Wait.None;
  }

  read(register: number, to: Slot): InFlight | undefined {
    const writer = this.uncommittedWriter(register);
    const home = writer === undefined ? this.retirementMap[register] : this.homes[writer.slot];
    if (writer !== undefined && home === PARKED) this.missed[writer.slot] = 1;
    if (home < 0) return writer;
    this.values.copy(home, to);
    return undefined;
  }

  allocate(record: InFlight): void {
    this.writers.add(record);
    this.homes[record.slot] = UNWRITTEN;
    this.missed[record.slot] = 0;
  }

  write({ instruction, slot, result }: InFlight): void {
    const bank = this.banks.of(instruction.destination);
    if (bank.freeCount > 0) {
      this.values.copy(result, (this.homes[slot] = bank.take()));
      this.mostTaken = Math.max(this.mostTaken, ++this.taken);
    } else {
      this.homes[slot] = PARKED;
      this.counts.parked.value++;
      this.mostParked = Math.max(this.mostParked, ++this.parked);
    }
  }

  commit({ instruction: { destination }, slot, result }: InFlight, cycle: number): number {
    if (destination === 0) return cycle;
    if (this.homes[slot] === PARKED) {
      this.values.copy(result, this.retirementMap[destination]);
      this.counts.awaitedWhileParked.value += this.missed[slot];
      this.parked--;
    } else {
      this.free(destination, this.retirementMap[destination]);
      this.retirementMap[destination] = this.homes[slot];
    }
    return cycle;
  }

  squash(record: InFlight): void {
    const { destination } = record.instruction;
    if (destination === 0) return;
    this.writers.remove(record);
    const home = this.homes[record.slot];
    if (home === PARKED) this.parked--;
    else if (home !== UNWRITTEN) this.free(destination, home);
  }

  reload(): void {
    for (let register = 1; register < REGISTER_COUNT; register++)
      this.values.copy(register, this.retirementMap[register]);
  }

  save(to: Slot): void {
    for (let register = 0; register < REGISTER_COUNT; register++)
      this.values.copy(this.retirementMap[register], to + register);
  }

  tagOf(producer: InFlight): number {
    return this.names.entry(producer);
  }

  tables(): Table[] {
    const { hart, window, banks } = this;
    const mapRows: Cell[][] = [];
    for (let register = 1; register < REGISTER_COUNT; register++) {
      const writer = this.uncommittedWriter(register);
      const retired = this.retirementMap[register];
      if (writer === undefined && hart.values.signed[retired] === 0n) continue;
      const home = writer === undefined ? retired : this.homes[writer.slot];
      const newest =
        writer !== undefined && home < 0
          ? [this.tagOf(writer), null, null]
          : [null, banks.of(register).nameOf(home), valueCell(hart.values, home, register)];
      mapRows.push([hart.registerName(register), ...newest, banks.of(register).nameOf(retired)]);
    }
    const parkedRows: Cell[][] = [];
    for (let sequence = window.head; sequence < window.allocated; sequence++) {
      const record = window.at(sequence);
      const { instruction, slot, route, commitCycle, result } = record;
      if (instruction.destination === 0 || runsAlone(route) || commitCycle !== NEVER) continue;
      if (this.homes[slot] === PARKED)
        parkedRows.push([
          this.tagOf(record),
          hart.disassemble(instruction),
          valueCell(hart.values, result, instruction.destination),
        ]);
    }
    return [
      {
        name: 'renameMap',
        title: 'Rename maps',
        columns: ['register', 'tag', 'physical', 'value', 'retired'],
        rows: mapRows,
      },
      { name: 'parked', title: 'Parked results', columns: ['entry', 'instruction', 'value'], rows: parkedRows },
      banks.table(),
    ];
  }

  private uncommittedWriter(register: number): InFlight | undefined {
    const writer = this.writers.writerOf(register);
    return writer?.commitCycle === NEVER ? writer : undefined;
  }

  private free(register: number, physical: Slot): void {
    this.banks.of(register).free(physical);
    this.taken--;
  }
}

/**
 * Tomasulo's register file: each register holds a value or the tag of the station that will produce it, and takes a
 * broadcast only if the tag is still its own. There is no committed state in the hardware.
 *
 * The real machine never runs ahead of a branch, so it has no way back. When this one is squashed, each register is
 * rebuilt from the instructions that survive, in no time.
 */
import { definePlugin, type ServicesOf } from '../../kernel/index.js';
import type { InFlight } from '../contracts/in-flight.js';
import type { Hart } from '../contracts/isa.js';
import { REGISTER_STATE, type RegisterState, type TagNames } from '../contracts/register-state.js';
import { registerTable } from '../contracts/register-table.js';
import type { Table } from '../contracts/tables.js';
import { NEVER } from '../contracts/time.js';
import { REGISTER_COUNT, type Slot, type ValueFile } from '../contracts/values.js';
import { Wait } from '../contracts/waits.js';
import { WriterMap } from '../contracts/writer-map.js';
import { needs } from './rob.js';

export const station = definePlugin({
  kind: REGISTER_STATE,
  name: 'station',
  summary: 'Stations are the tags, and results go straight to the registers',
  needs,
  create: (_, services) => new TaggedRegisters(services, true),
});

export const none = definePlugin({
  kind: REGISTER_STATE,
  name: 'none',
  summary: 'No renaming: register numbers are the tags, so a second writer waits for the first',
  needs,
  create: (_, services) => new TaggedRegisters(services, false),
});

/** @onePerMachine */
export class TaggedRegisters implements RegisterState {
  readonly needsReorderBuffer = false;
  private readonly hart: Hart;
  private readonly values: ValueFile;
  /** The first slot of the register file. */
  protected readonly file: Slot;
  protected readonly tags = new Array<InFlight | undefined>(REGISTER_COUNT).fill(undefined);
  private readonly writers: WriterMap;
  private names!: TagNames;

  constructor(
    { hart, window }: ServicesOf<typeof needs>,
    readonly tagsAreStations: boolean,
  ) {
    this.hart = hart;
    this.values = hart.values;
    this.file = hart.values.allocate(REGISTER_COUNT);
    this.writers = new WriterMap(window);
    this.reload();
  }

  attach(names: TagNames): void {
    this.names = names;
    this.writers.attach();
  }

  obstacle({ instruction }: InFlight): Wait {
    return this.tagsAreStations || this.tags[instruction.destination] === undefined ? Wait.None : Wait.WriteAfterWrite;
  }

  read(register: number, to: Slot): InFlight | undefined {
    const tag = this.tags[register];
    if (tag === undefined) this.values.copy(this.file + register, to);
    return tag;
  }

  allocate(writer: InFlight): void {
    const { destination } = writer.instruction;
    if (destination !== 0) this.tags[destination] = writer;
    this.writers.add(writer);
  }

  write(writer: InFlight): void {
    const { destination } = writer.instruction;
    if (this.tags[destination] !== writer) return;
    this.values.copy(writer.result, this.file + destination);
    this.tags[destination] = undefined;
  }

  commit(_instruction: InFlight, cycle: number): number {
    return cycle;
  }

  squash(squashed: InFlight): void {
    const { destination } = squashed.instruction;
    this.writers.remove(squashed);
    const survivor = this.writers.writerOf(destination);
    const pending = survivor?.writeCycle === NEVER;
    this.tags[destination] = pending ? survivor : undefined;
    if (!pending) this.values.copy(survivor?.result ?? destination, this.file + destination);
  }

  reload(): void {
    for (let register = 0; register < REGISTER_COUNT; register++) this.values.copy(register, this.file + register);
  }

  tagOf(producer: InFlight): string {
    return this.tagsAreStations
      ? this.names.station(producer)
      : this.hart.registerName(producer.instruction.destination);
  }

  tables(): Table[] {
    return [
      registerTable(
        this.hart,
        (register) => this.tags[register],
        (producer) => this.tagOf(producer),
        (register) => this.file + register,
      ),
    ];
  }
}

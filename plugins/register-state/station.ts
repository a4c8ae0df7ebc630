/**
 * Tomasulo's register file: each register holds a value or the tag of the station that will produce it, and takes a
 * broadcast only if the tag is still its own. There is no committed state in the hardware.
 *
 * The real machine never runs ahead of a branch, so it has no way back. When this one is squashed, each register is
 * rebuilt from the instructions that survive, in no time. A trap shows the registers as they were before that.
 */
import { definePlugin, type ServicesOf } from '../../kernel/index.js';
import {
  type Hart,
  type InFlight,
  NEVER,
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
import { needs } from './precise-scheme.js';
import { TaggedFile } from './tagged-file.js';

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
  readonly restores = false;
  private readonly hart: Hart;
  private readonly values: ValueFile;
  protected readonly file: TaggedFile;
  private readonly writers: WriterMap;
  private names!: TagNames;

  constructor(
    { hart, window }: ServicesOf<typeof needs>,
    readonly tagsAreStations: boolean,
  ) {
    this.hart = hart;
    this.values = hart.values;
    this.file = new TaggedFile(hart.values);
    this.writers = new WriterMap(window);
    this.reload();
  }

  attach(names: TagNames): void {
    this.names = names;
    this.writers.attach();
  }

  obstacle({ instruction }: InFlight): Wait {
    return this.tagsAreStations || this.file.tags[instruction.destination] === undefined
      ? Wait.None
      : Wait.WriteAfterWrite;
  }

  read(register: number, to: Slot): InFlight | undefined {
    return this.file.read(register, to);
  }

  allocate(writer: InFlight): void {
    this.file.claim(writer);
    this.writers.add(writer);
  }

  write(writer: InFlight): void {
    this.file.capture(writer);
  }

  commit(_instruction: InFlight, cycle: number): number {
    return cycle;
  }

  squash(squashed: InFlight): void {
    const { destination } = squashed.instruction;
    this.writers.remove(squashed);
    const survivor = this.writers.writerOf(destination);
    if (survivor?.writeCycle === NEVER) this.file.claim(survivor);
    else this.file.set(destination, survivor?.result ?? destination);
  }

  reload(): void {
    this.values.copyRegisters(0, this.file.first);
  }

  save(to: Slot): void {
    this.values.copyRegisters(this.file.first, to);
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
        (register) => this.file.tags[register],
        (producer) => this.tagOf(producer),
        (register) => this.file.first + register,
      ),
    ];
  }
}

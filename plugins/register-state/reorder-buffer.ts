/**
 * The reorder buffer of Smith and Pleszkun (Implementing Precise Interrupts in Pipelined Processors, 1988). Results wait
 * in it and reach the register file in program order, so the file is always precise and a squash only drops entries.
 * With bypasses a reader takes the youngest entry for its register. Without them it waits until that has committed.
 *
 * With bypasses it has the timing of `rob`, which saves a copy by using the hart's registers as its file.
 */
import { definePlugin, flag } from '../../kernel/index.js';
import type { InFlight } from '../contracts/in-flight.js';
import { REGISTER_STATE, type TagNames } from '../contracts/register-state.js';
import { NEVER } from '../contracts/time.js';
import type { Slot } from '../contracts/values.js';
import { WriterMap } from '../contracts/writer-map.js';
import { PreciseScheme, type SchemeServices } from './precise-scheme.js';
import { needs } from './rob.js';

export const reorderBuffer = definePlugin({
  kind: REGISTER_STATE,
  name: 'reorderBuffer',
  summary: 'A reorder buffer in front of a register file of its own, with or without bypasses',
  parameters: { bypass: flag(true, 'Whether a result can be read from the buffer, before it commits.') },
  needs,
  create: ({ bypass }, services) => new ReorderBuffer(!bypass, services),
});

class ReorderBuffer extends PreciseScheme {
  /** Stands for the search of the buffer. */
  private readonly writers: WriterMap;

  constructor(
    readonly broadcastsAtCommit: boolean,
    services: SchemeServices,
  ) {
    super(services);
    this.writers = new WriterMap(services.window);
  }

  override attach(names: TagNames): void {
    super.attach(names);
    this.writers.attach();
  }

  read(register: number, to: Slot): InFlight | undefined {
    const producer = this.awaitedBy(register);
    if (producer === undefined) return this.file.read(register, to);
    if (this.broadcastsAtCommit || producer.writeCycle === NEVER) return producer;
    this.values.copy(producer.result, to);
    return undefined;
  }

  allocate(record: InFlight): void {
    this.writers.add(record);
  }

  write(): void {
    // The result is in the instruction's own entry already.
  }

  override commit({ instruction, result }: InFlight, cycle: number): number {
    if (instruction.destination !== 0) this.file.set(instruction.destination, result);
    return cycle;
  }

  squash(record: InFlight): void {
    this.writers.remove(record);
  }

  protected override awaitedBy(register: number): InFlight | undefined {
    const producer = this.writers.writerOf(register);
    return producer?.commitCycle === NEVER ? producer : undefined;
  }
}

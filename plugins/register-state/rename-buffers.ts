/**
 * The PowerPC 604's rename buffers: a small pool for each register file, apart from the reorder buffer. A result waits in
 * one until its instruction has committed and a write-back port is free; only then can the buffer be used again.
 */
import { definePlugin, integer, type ServicesOf, type ValuesOf } from '../../kernel/index.js';
import {
  counts,
  FIRST_FLOAT_REGISTER,
  type InFlight,
  REGISTER_STATE,
  Route,
  type TagNames,
  Wait,
} from '../contracts/index.js';
import { needs } from './precise-scheme.js';
import { ReorderBufferRenaming } from './reorder-buffer.js';

const buffers = { min: 1, max: 1024, unit: 'buffers' };

const parameters = {
  integerBuffers: integer({ ...buffers, default: 12, description: 'Rename buffers for integer results.' }),
  floatBuffers: integer({ ...buffers, default: 8, description: 'Rename buffers for floating-point results.' }),
  writeBackPorts: integer({
    default: 2,
    min: 1,
    max: 256,
    unit: 'results a cycle',
    description: 'How many results each register file takes together.',
  }),
};

export const renameBuffers = definePlugin({
  kind: REGISTER_STATE,
  name: 'renameBuffers',
  summary: 'Rename buffers are the tags, and hold results until a write-back after commit',
  parameters,
  needs,
  create: (options, services) => new RenameBuffers(options, services),
});

/** Buffers are taken and written back in program order, so they form a ring. */
class BufferRing {
  /** How many have ever been taken, committed and freed. */
  taken = 0;
  private committed = 0;
  private freed = 0;
  private readonly writeBackCycles: number[];
  private portCycle = -1;
  private portsUsed = 0;

  constructor(
    readonly prefix: string,
    readonly size: number,
    private readonly ports: number,
  ) {
    this.writeBackCycles = counts(size, 0);
  }

  isFull(cycle: number): boolean {
    if (this.taken - this.freed < this.size) return false;
    while (this.freed < this.committed && this.writeBackCycles[this.freed % this.size] < cycle) this.freed++;
    return this.taken - this.freed === this.size;
  }

  /** Returns the first cycle from this one in which a port is free. */
  writeBack(cycle: number): number {
    if (this.portCycle < cycle || this.portsUsed === this.ports) {
      this.portCycle = Math.max(cycle, this.portCycle + 1);
      this.portsUsed = 0;
    }
    this.portsUsed++;
    return (this.writeBackCycles[this.committed++ % this.size] = this.portCycle);
  }
}

class RenameBuffers extends ReorderBufferRenaming {
  private readonly integers: BufferRing;
  private readonly floats: BufferRing;
  /** By slot: how many buffers of its file had been taken before its own. */
  private turns: number[] = [];

  constructor(options: ValuesOf<typeof parameters>, services: ServicesOf<typeof needs>) {
    super({ bypass: true, ownFile: false }, services);
    this.integers = new BufferRing('r', options.integerBuffers, options.writeBackPorts);
    this.floats = new BufferRing('fr', options.floatBuffers, options.writeBackPorts);
  }

  override attach(names: TagNames): void {
    super.attach(names);
    this.turns = counts(this.window.capacity, 0);
  }

  override obstacle(record: InFlight, cycle: number): Wait {
    return this.ringOf(record)?.isFull(cycle) ? Wait.RenameRegister : Wait.None;
  }

  override allocate(record: InFlight): void {
    super.allocate(record);
    const ring = this.ringOf(record);
    if (ring !== undefined) this.turns[record.slot] = ring.taken++;
  }

  /** On this machine an instruction's write is its write-back, which follows its commit. */
  override commit(record: InFlight, cycle: number): number {
    const ring = this.ringOf(record);
    if (ring === undefined && (record.route === Route.Control || record.route === Route.Store)) return cycle;
    return (record.writeCycle = ring?.writeBack(cycle) ?? cycle);
  }

  override squash(record: InFlight): void {
    super.squash(record);
    const ring = this.ringOf(record);
    if (ring !== undefined) ring.taken--;
  }

  override tagOf(producer: InFlight): string {
    const ring = this.ringOf(producer) ?? this.integers;
    return `${ring.prefix}${this.turns[producer.slot] % ring.size}`;
  }

  private ringOf({ instruction }: InFlight): BufferRing | undefined {
    if (instruction.destination === 0) return undefined;
    return instruction.destination < FIRST_FLOAT_REGISTER ? this.integers : this.floats;
  }
}

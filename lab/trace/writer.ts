/** Streams a run to a sink as it goes. It holds one buffer and one entry for each address executed, and no more. */
import { PROBES } from '../../plugins/contracts/core.js';
import type { InFlight } from '../../plugins/contracts/in-flight.js';
import type { Address, Instruction } from '../../plugins/contracts/instruction.js';
import type { tagbus } from '../../schemas/generated/trace.js';
import type { RunResult, Simulation } from '../simulation.js';
import {
  describeResult,
  describeRun,
  type InstructionDescriber,
  instructionDescriber,
  stagesOf,
} from './descriptions.js';
import { type ByteSink, messages } from './format.js';
import { MAX_RETIRED_BYTES, RetiredEncoder } from './retired-encoder.js';

const BUFFER_BYTES = 256 << 10;
const RECENT_ENTRIES = 1 << 14;

/** The instruction that the trace last gave for an address. */
interface Described {
  instruction: Instruction;
  readonly id: number;
  lastAddress: Address;
}

export class TraceWriter {
  private readonly buffer = new Uint8Array(BUFFER_BYTES);
  private length = 0;
  private readonly described = new Map<Address, Described>();
  /** A direct-mapped cache of `described`, which spares most instructions a hash lookup. */
  private readonly recent = new Array<Described | undefined>(RECENT_ENTRIES).fill(undefined);
  private nextId = 0;
  private readonly encoder: RetiredEncoder;
  private readonly describe: InstructionDescriber;

  /** Writes the header and starts to listen. Await it before the simulation's first cycle. */
  static async attach(simulation: Simulation, sink: ByteSink): Promise<TraceWriter> {
    const writer = new TraceWriter(simulation, sink);
    writer.write({ header: await describeRun(simulation) });
    writer.flush();
    simulation.composer.get(PROBES).on('retire', (record) => writer.retired(record));
    return writer;
  }

  private constructor(
    { core, hart }: Simulation,
    private readonly sink: ByteSink,
  ) {
    this.encoder = new RetiredEncoder(stagesOf(core));
    this.describe = instructionDescriber(hart);
  }

  /** Writes the footer and closes the sink. */
  finish(result: RunResult): void {
    this.write({ footer: describeResult(result) });
    this.flush();
    this.sink.close();
  }

  private retired(record: InFlight): void {
    const { instruction } = record;
    const index = (instruction.pc >> 1) & (RECENT_ENTRIES - 1);
    let entry = this.recent[index];
    if (entry === undefined || entry.instruction !== instruction)
      entry = this.recent[index] = this.entryOf(instruction);
    let addressDelta = 0;
    if (instruction.accessBytes > 0) {
      addressDelta = (record.address >>> 0) - (entry.lastAddress >>> 0);
      entry.lastAddress = record.address;
    }
    if (this.length > BUFFER_BYTES - MAX_RETIRED_BYTES) this.flush();
    this.length = this.encoder.encode(this.buffer, this.length, record, entry.id, addressDelta);
  }

  /** Writes the instruction's description first, unless the trace has it. */
  private entryOf(instruction: Instruction): Described {
    const { pc, bits, operationClass } = instruction;
    const earlier = this.described.get(pc);
    // Decoding the same bits again may make a new object, and with the floating-point unit off it gives another class.
    if (earlier?.instruction.bits === bits && earlier.instruction.operationClass === operationClass) {
      earlier.instruction = instruction;
      return earlier;
    }
    const entry = { instruction, id: this.nextId++, lastAddress: 0 };
    this.described.set(pc, entry);
    this.write({ instruction: this.describe(instruction, entry.id) });
    return entry;
  }

  private write(record: tagbus.trace.v1.IRecord): void {
    const bytes = messages.Record.encodeDelimited(record).finish();
    if (this.length + bytes.length > BUFFER_BYTES) this.flush();
    if (bytes.length > BUFFER_BYTES) return this.sink.write(bytes);
    this.buffer.set(bytes, this.length);
    this.length += bytes.length;
  }

  private flush(): void {
    if (this.length > 0) this.sink.write(this.buffer.subarray(0, this.length));
    this.length = 0;
  }
}

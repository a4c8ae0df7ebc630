/** What a report needs to know of one execution of an instruction, whether it comes from a probe or from a trace. */
import { STAGES } from '../../../plugins/contracts/stages.js';
import type { InFlight } from '../../../plugins/contracts/in-flight.js';
import { NEVER } from '../../../plugins/contracts/time.js';
import { copyStageCycles } from '../../run/stage-cycles.js';
import type { TimelineWait } from '../../run/timeline.js';
import type { TraceInstruction } from '../../trace/items.js';

/** An instruction as a listing shows it. All of its executions share it. */
export interface Listed {
  /** Unsigned. */
  readonly pc: number;
  readonly text: string;
  /** Such as `main+0x14`. */
  readonly place?: string;
  readonly line?: number;
  /** The last part of its path. */
  readonly file?: string;
  readonly sources: readonly string[];
  readonly destination?: string;
  readonly access?: { readonly bytes: number; readonly reads: boolean; readonly writes: boolean };
}

export enum Fate {
  Retired,
  /** Retired, and showed that fetch had gone the wrong way after it. */
  Mispredicted,
  Trapped,
  Squashed,
  InFlight,
}

/** The address of an access that has not been worked out. */
export const NO_ADDRESS = -1;

const [START, END] = [STAGES.indexOf('start'), STAGES.indexOf('end')];

/** One object is filled again for every instruction, so whoever keeps a part of it takes a copy. */
export class Execution {
  instruction!: Listed;
  /** Its place in fetch order. */
  id = 0;
  /** Its place in program order, from 1. On a wrong path, the number that it would have had. */
  number = 0;
  fate = Fate.Retired;
  unit = -1;
  /** Signed, as in the machine. It means something only if `hasAddress`. */
  address = 0;
  hasAddress = false;
  /** For a load: an index into the names of the levels that may serve one, or -1. */
  level = -1;
  /** In the order of `STAGES`. */
  readonly cycles = STAGES.map(() => NEVER);
  /** The cycle in which it retired or was squashed; while it is in flight, the present one. */
  lastCycle = 0;
  /** These two are not filled again, so they may be kept. Culprits may yet be added to the waits. */
  waits: readonly TimelineWait[] = [];
  /** For each source, the number of the last retired instruction to write it, or 0. */
  producers: readonly number[] = [];

  copyTiming(record: InFlight): void {
    const { cycles } = this;
    this.id = record.id;
    this.unit = record.unit;
    this.address = record.address;
    this.hasAddress = record.instruction.accessBytes > 0;
    copyStageCycles(record, cycles);
  }

  /** For one that did not retire: forgets what the core had only planned for later. */
  cutShort(): void {
    const { cycles, lastCycle: now } = this;
    const started = cycles[START] !== NEVER && cycles[START] <= now;
    const executing = started && (cycles[END] === NEVER || cycles[END] > now);
    for (let stage = 0; stage < cycles.length; stage++) if (cycles[stage] > now) cycles[stage] = NEVER;
    if (executing) cycles[END] = now;
    // Until then the record may hold the address of its last use.
    this.hasAddress &&= started && !executing;
  }
}

export function listedOf(instruction: TraceInstruction, registers: readonly string[]): Listed {
  const { pc, text, line, sources, destinations, accessBytes: bytes, readsMemory, writesMemory } = instruction;
  return {
    pc,
    text,
    place: placeName(instruction.symbol, instruction.symbolOffset),
    line: line || undefined,
    file: instruction.file.split(/[/\\]/).at(-1) || undefined,
    sources: sources.flatMap((register) => registers[register] ?? []),
    destination: registers[destinations[0]],
    access: bytes === 0 ? undefined : { bytes, reads: readsMemory, writes: writesMemory },
  };
}

function placeName(symbol: string | undefined, offset = 0): string | undefined {
  return symbol ? `${symbol}${offset === 0 ? '' : `+0x${offset.toString(16)}`}` : undefined;
}

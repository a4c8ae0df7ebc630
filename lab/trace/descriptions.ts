/** The contents of the records that are written seldom: the header and the footer. */
import { concatenateBytes } from '../../kernel/index.js';
import {
  nameOfClass,
  OPERATION_CLASS_COUNT,
  REGISTER_COUNT,
  STAGES,
  WAITS,
  type Core,
  type Program,
  type Stage,
  type WaitRecord,
} from '../../plugins/contracts/index.js';
import type { RunResult, Simulation } from '../run/simulation.js';
import { WAIT_STAGES } from '../run/waits/wait-list.js';
import type { tagbus } from '../../schemas/generated/trace.js';
import { ACCESS_KINDS } from './cache-encoder.js';
import { FORMAT_NAME, FORMAT_VERSION } from './format.js';
import { BRANCH_KINDS } from './instructions.js';
import { kindsOf, type TraceFilter } from './selection.js';

export function stagesOf(core: Core): Stage[] {
  return STAGES.filter((stage) => core.stages[stage] !== undefined);
}

export function headerOf(
  { description, machine, hart, core, window }: Simulation,
  filter: TraceFilter,
  sha256: (bytes: Uint8Array) => Uint8Array,
  waits: WaitRecord | undefined,
): tagbus.trace.v1.IHeader {
  const stages = stagesOf(core);
  return {
    format: FORMAT_NAME,
    formatVersion: FORMAT_VERSION,
    machineName: machine.name,
    machineJson: JSON.stringify(machine.config),
    programName: description.name,
    programSha256: sha256(imageOf(hart.program)),
    xlen: hart.program.xlen,
    firstCycle: core.firstCycle,
    stages: stages.map((name) => ({ name, label: core.stages[name] })),
    units: [...core.unitNames],
    waitStages: [...WAIT_STAGES],
    waitReasons: Object.values(WAITS).map(({ name, cause }) => ({ name, cause })),
    operationClasses: Array.from({ length: OPERATION_CLASS_COUNT }, (_, index) => nameOfClass(index)),
    branchKinds: BRANCH_KINDS,
    registers: Array.from({ length: REGISTER_COUNT }, (_, register) => hart.registerName(register)),
    accessKinds: ACCESS_KINDS,
    kinds: kindsOf(filter),
    cycles: filter.cycles,
    instructions: filter.instructions,
    waitRecord: waits && {
      subjects: [...waits.subjects],
      frontEndCycles: waits.frontEndCycles,
      commitCycles: waits.commitCycles,
    },
    issuesOps: window.holdsOps,
  };
}

function imageOf({ entry, segments }: Program): Uint8Array {
  const numbers = (...values: number[]): Uint8Array => {
    const view = new DataView(new ArrayBuffer(8 * values.length));
    values.forEach((value, index) => view.setBigUint64(8 * index, BigInt(value), true));
    return new Uint8Array(view.buffer);
  };
  const parts = segments
    .toSorted((a, b) => (a.address >>> 0) - (b.address >>> 0))
    .flatMap(({ address, sizeBytes, bytes }) => [numbers(address >>> 0, sizeBytes, bytes.length), bytes]);
  return concatenateBytes([numbers(entry >>> 0), ...parts]);
}

export function footerOf({
  cycles,
  instructions,
  exit,
  cycleCauses,
  stats,
  measured,
}: RunResult): tagbus.trace.v1.IFooter {
  return { cycles, instructions, exit, cycleCauses, stats, measured };
}

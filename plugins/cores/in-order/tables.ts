/** The pipeline as a student draws it: the instruction in each stage, from fetch to write. */
import {
  type Cell,
  formatAddress,
  type Hart,
  type InFlight,
  type InstructionWindow,
  NEVER,
  Route,
  type Stage,
  type StageLabels,
  type Table,
} from '../../contracts/index.js';
import type { Unit } from '../../parts/index.js';

export interface PipelineView {
  readonly hart: Hart;
  readonly window: InstructionWindow;
  readonly units: readonly Unit[];
  readonly labels: StageLabels;
  /** The first instruction not to have reached the issue stage. */
  readonly delivered: number;
}

export function pipelineTable({ hart, window, units, labels, delivered }: PipelineView, cycle: number): Table {
  const rows: Cell[][] = [];
  // Those that retired in this cycle spent it in the last stage, and their records are not yet reused.
  for (let sequence = window.tail - 1; sequence >= Math.max(window.tail - window.capacity, 0); sequence--) {
    const record = window.at(sequence);
    if (record.sequence !== sequence) break;
    const started = sequence < window.allocated;
    const stage = started ? stageAfterIssue(record, cycle) : stageBeforeStart(record, delivered);
    if (record.route === Route.End || (stage === undefined && sequence < window.head)) continue;
    rows.push([
      (stage && labels[stage]) ?? null,
      formatAddress(record.instruction.pc),
      hart.disassemble(record.instruction),
      units[record.unit]?.name ?? null,
      record.writeCycle === NEVER ? null : record.writeCycle,
    ]);
  }
  return { name: 'pipeline', title: 'Pipeline', columns: ['stage', 'pc', 'instruction', 'unit', 'writes'], rows };
}

function stageBeforeStart(record: InFlight, delivered: number): Stage {
  if (record.sequence < delivered) return 'allocate';
  return record.decodeCycle === NEVER ? 'fetch' : 'decode';
}

/** Undefined for one that has left the pipeline, though it may still await an older, slower one. */
function stageAfterIssue(record: InFlight, cycle: number): Stage | undefined {
  if (record.writeCycle === NEVER || cycle < record.writeCycle)
    return cycle === record.memoryCycle ? 'memory' : 'start';
  if (cycle === record.writeCycle) return 'write';
  return cycle === record.commitCycle ? 'commit' : undefined;
}

/**
 * Issue: takes instructions from the front end in program order. Each needs a station, and a reorder-buffer entry if there
 * is one. It copies the operands that exist, takes tags for the rest, and then renames its destination.
 */
import {
  type InFlight,
  isAccess,
  type MemoryOrder,
  type RegisterState,
  Route,
  runsAlone,
  someday,
  Wait,
} from '../../contracts/index.js';
import type { CycleLoop, Intake, SerialInstructions } from '../../parts/index.js';
import type { Addressing } from './addressing.js';
import { type Entry, type EntryTable, State, Step } from './entry.js';
import type { StationExplainer } from './explainer.js';
import type { IssueFilter, IssueListener, IssueRule, StationChooser } from './issue-policies.js';
import type { OperandNetwork } from './operand-network.js';
import type { ReadyList } from './ready-list.js';
import type { ReorderBuffer } from './reorder-buffer.js';
import type { ResultWriter } from './result-writer.js';
import type { Speculation } from './speculation.js';
import type { StationPool, StationPools } from './station-pools.js';

const ALL_OPERANDS = 0b111;
const BASE_OPERAND = 0b001;

export interface IssueNeeds {
  readonly loop: Pick<CycleLoop, 'runIn'>;
  readonly intake: Pick<Intake, 'next' | 'admit' | 'refuse'>;
  readonly serial: Pick<SerialInstructions, 'start'>;
  readonly memory: Pick<MemoryOrder, 'canAllocate' | 'allocate'>;
  readonly entries: EntryTable;
  readonly stations: Pick<StationPools, 'byClass'>;
  readonly reorderBuffer: Pick<ReorderBuffer, 'hasRoom'>;
  readonly registers: Pick<RegisterState, 'obstacle' | 'allocate'>;
  readonly operands: Pick<OperandNetwork, 'capture'>;
  readonly ready: Pick<ReadyList, 'add'>;
  readonly speculation: Pick<Speculation, 'isRecovering' | 'add'>;
  readonly addressing: Pick<Addressing, 'firstStep'>;
  readonly writer: Pick<ResultWriter, 'write'>;
  readonly chooser: StationChooser;
  readonly policies?: IssueFilter & IssueRule & IssueListener;
  readonly explainer?: Pick<StationExplainer, 'log' | 'recovering' | 'entering'>;
  readonly width: number;
  /** The least distance from entering a station to starting. */
  readonly issueToExecute: number;
  /** Whether an instruction is the last of its group. */
  endsGroup(record: InFlight): boolean;
  /** Whether it is complete as it enters, and takes no station or unit. */
  isSkipped(record: InFlight): boolean;
}

/** @onePerMachine */
export class IssueStage {
  constructor(private readonly needs: IssueNeeds) {}

  /** Returns what stopped the group. */
  run(cycle: number): Wait {
    const { needs } = this;
    const { loop, intake, serial, entries, speculation, policies, width } = needs;
    if (speculation.isRecovering(cycle)) {
      if (needs.explainer?.log.active) needs.explainer.recovering(intake.next, cycle);
      return Wait.Misprediction;
    }
    for (let position = 0; position < width; position++) {
      const record = intake.next;
      if (record === undefined) return Wait.Fetch;
      if (policies?.fits(record, position) === false) break;
      if (runsAlone(record.route)) return serial.start(record, cycle, cycle + needs.issueToExecute);
      const wait = policies?.obstacle(record, position, cycle) || this.tryIssue(record, cycle);
      if (wait !== Wait.None) return intake.refuse(record, wait, cycle);
      policies?.entered(entries.of(record), position, cycle);
      loop.runIn(cycle + 1);
      if (needs.endsGroup(record) && position + 1 < width) return Wait.Branch;
    }
    return Wait.None;
  }

  /** The obstacles are looked for in the order of Diep, Nelson and Shen's study of the PowerPC 620 (1995). */
  private tryIssue(record: InFlight, cycle: number): Wait {
    const { memory, stations, reorderBuffer, registers, writer, chooser } = this.needs;
    const isSkipped = this.needs.isSkipped(record);
    const pools = stations.byClass[record.instruction.operationClass];
    const needsStation = pools.length > 0 && !isSkipped;
    const pool = needsStation ? chooser.poolFor(record, pools, cycle) : undefined;
    const lacksStation = needsStation && pool === undefined;
    if (lacksStation && !anySpentIn(pools, cycle)) return Wait.Station;

    const obstacle = registers.obstacle(record, cycle);
    if (obstacle !== Wait.None) return obstacle;
    if (!reorderBuffer.hasRoom) return Wait.ReorderBuffer;
    if (isAccess(record.route) && !memory.canAllocate(record)) return Wait.MemoryQueue;
    if (lacksStation) return Wait.SameUnit;

    const entry = this.open(record, pool, cycle);
    if (isSkipped) {
      record.startCycle = record.endCycle = cycle;
      writer.write(entry, cycle + 1, false);
    } else {
      this.enter(entry);
    }
    return Wait.None;
  }

  private open(record: InFlight, pool: StationPool | undefined, cycle: number): Entry {
    const { intake, entries, issueToExecute, explainer } = this.needs;
    const entry = entries.of(record);
    intake.admit(record, cycle);
    if (explainer?.log.active) explainer.entering(record, pool);
    entry.pool = pool;
    pool?.take(entry, cycle);
    entry.state = State.Waiting;
    entry.step = Step.Execute;
    entry.gate = ALL_OPERANDS;
    entry.unhinderedCycle = entry.readyCycle = cycle + issueToExecute;
    entry.settleCycle = 0;
    entry.commitFrom = someday(cycle);
    return entry;
  }

  private enter(entry: Entry): void {
    const { memory, registers, operands, ready, speculation, addressing } = this.needs;
    const { record } = entry;
    operands.capture(entry);
    registers.allocate(record);
    if (record.route === Route.Control) {
      speculation.add(entry);
    } else if (isAccess(record.route)) {
      entry.step = addressing.firstStep(record);
      entry.gate = BASE_OPERAND;
      entry.addressKnown = entry.dataGiven = false;
      entry.dataCycle = 0;
      memory.allocate(record);
    }
    if ((entry.missing & entry.gate) === 0) ready.add(entry);
  }
}

function anySpentIn(pools: readonly StationPool[], cycle: number): boolean {
  for (let index = 0; index < pools.length; index++) if (pools[index].isSpent(cycle)) return true;
  return false;
}

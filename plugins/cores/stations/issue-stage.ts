/**
 * Takes instructions from the front end in program order. Each needs a station, and a reorder-buffer entry if there is
 * one; it copies the operands that exist, takes tags for the rest, and then renames its destination.
 */
import { countOf, UNLIMITED } from '../../../kernel/index.js';
import type { InFlight } from '../../contracts/in-flight.js';
import { BranchKind, OperationClass, Route } from '../../contracts/instruction.js';
import { someday } from '../../contracts/time.js';
import { FIRST_FLOAT_REGISTER } from '../../contracts/values.js';
import { Wait } from '../../contracts/waits.js';
import { type Entry, State, Step } from './entry.js';
import { hasIssuePolicies, IssuePolicies } from './issue-policies.js';
import type { StationCore } from './station-core.js';
import { choosePool, type StationPool } from './station-pools.js';

const ALL_OPERANDS = 0b111;
const BASE_OPERAND = 0b001;

/** @onePerMachine */
export class IssueStage {
  private readonly firstMemoryStep: Step;
  private readonly limitsPorts: boolean;
  private readonly hasStations: boolean;
  private readonly policies: IssuePolicies | undefined;
  private integerReads = 0;
  private floatReads = 0;

  constructor(private readonly core: StationCore) {
    const { addressStage, integerReadPorts, floatReadPorts } = core.options;
    this.firstMemoryStep = addressStage === 'separate' ? Step.Address : Step.Access;
    this.policies = hasIssuePolicies(core.options) ? new IssuePolicies(core) : undefined;
    this.hasStations = core.stations.pools.length > 0;
    this.limitsPorts = Math.min(countOf(integerReadPorts), countOf(floatReadPorts)) < UNLIMITED;
  }

  /** Returns what stopped the group. */
  run(cycle: number): Wait {
    const { core, policies } = this;
    const { window, frontEnd, options } = core;
    if (core.speculation.isRecovering(cycle)) return Wait.Misprediction;
    this.integerReads = this.floatReads = 0;
    for (let count = 0; count < options.issueWidth; count++) {
      if (window.allocated >= frontEnd.delivered) return Wait.Fetch;
      const record = window.at(window.allocated);
      if (policies?.offer(record, count) === false) break;
      if (record.route >= Route.Serial) {
        return core.startAlone(record, cycle, cycle + options.issueToExecute);
      }
      const wait = policies?.obstacle(record, cycle) || this.tryIssue(record, cycle);
      if (wait !== Wait.None) return core.refuse(record, wait, cycle);
      policies?.entered(record, cycle);
      if (count === 0) core.runIn(cycle + 1);
      if (record.route === Route.Control && options.branchEndsGroup && count + 1 < options.issueWidth)
        return Wait.Branch;
    }
    return Wait.None;
  }

  /** The obstacles are looked for in the order of Diep, Nelson and Shen's study of the PowerPC 620 (1995). */
  private tryIssue(record: InFlight, cycle: number): Wait {
    const { core } = this;
    const { options } = core;
    const { instruction, route } = record;
    if (route === Route.Control && core.speculation.refuses(record)) return Wait.Branch;
    if (this.limitsPorts && !this.takeReadPorts(record)) return Wait.RegisterPort;

    const isNop =
      options.skipNops && instruction.destination === 0 && instruction.operationClass <= OperationClass.Divide;
    const pools = core.stations.byClass[instruction.operationClass];
    const needsStation = this.hasStations && pools.length > 0 && !isNop;
    const pool = needsStation ? this.poolFor(record, pools, cycle) : undefined;
    const lacksStation = needsStation && pool === undefined;
    if (lacksStation && !anySpentIn(pools, cycle)) return Wait.Station;

    const obstacle = core.registers.obstacle(record, cycle);
    if (obstacle !== Wait.None) return obstacle;
    if (!core.commitStage.hasRoom) return Wait.ReorderBuffer;
    if (route >= Route.Load && !core.memory.canAllocate(record)) return Wait.MemoryQueue;
    if (lacksStation) return Wait.SameUnit;

    const entry = this.open(record, pool, cycle);
    if (isNop) {
      record.startCycle = record.endCycle = cycle;
      core.writeStage.write(entry, cycle + 1, false);
    } else {
      this.enter(entry, cycle);
    }
    return Wait.None;
  }

  private poolFor(record: InFlight, pools: readonly StationPool[], cycle: number): StationPool | undefined {
    return this.policies === undefined ? choosePool(pools, cycle, 1) : this.policies.poolFor(record, pools, cycle);
  }

  private open(record: InFlight, pool: StationPool | undefined, cycle: number): Entry {
    const { core } = this;
    const entry = core.entries[record.slot];
    core.admit(record, cycle);
    entry.pool = pool;
    pool?.take(entry, cycle);
    entry.state = State.Waiting;
    entry.step = Step.Execute;
    entry.gate = ALL_OPERANDS;
    entry.unhinderedCycle = entry.readyCycle = cycle + core.options.issueToExecute;
    entry.settleCycle = 0;
    entry.commitFrom = someday(cycle);
    return entry;
  }

  private enter(entry: Entry, cycle: number): void {
    const { core } = this;
    const { record } = entry;
    core.operands.capture(entry);
    core.registers.allocate(record);
    if (record.route === Route.Control) {
      core.speculation.add(entry);
      if (core.options.jumpsAtIssue && entry.missing === 0) this.jumpEarly(record, cycle);
    } else if (record.route >= Route.Load) {
      entry.step = this.firstMemoryStep;
      entry.gate = BASE_OPERAND;
      entry.addressKnown = entry.dataGiven = false;
      entry.dataCycle = 0;
      core.memory.allocate(record);
    }
    if ((entry.missing & entry.gate) === 0) core.executeStage.makeReady(entry);
  }

  private jumpEarly(jump: InFlight, cycle: number): void {
    if (!(jump.instruction.branchKind & (BranchKind.Return | BranchKind.Indirect))) return;
    const target = this.core.hart.address(jump.instruction, jump.operands);
    if (target !== jump.predictedPc) this.core.frontEnd.override(jump, target, cycle + 1);
  }

  private takeReadPorts({ instruction }: InFlight): boolean {
    const { integerReadPorts, floatReadPorts } = this.core.options;
    this.countRead(instruction.source1);
    this.countRead(instruction.source2);
    this.countRead(instruction.source3);
    return this.integerReads <= countOf(integerReadPorts) && this.floatReads <= countOf(floatReadPorts);
  }

  private countRead(register: number): void {
    if (register >= FIRST_FLOAT_REGISTER) this.floatReads++;
    else if (register !== 0) this.integerReads++;
  }
}

function anySpentIn(pools: readonly StationPool[], cycle: number): boolean {
  for (let index = 0; index < pools.length; index++) if (pools[index].isSpent(cycle)) return true;
  return false;
}

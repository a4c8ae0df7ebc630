/** Limits that chips put on issue, and what some of them do as an instruction issues. */
import {
  BranchKind,
  FIRST_FLOAT_REGISTER,
  type FrontEnd,
  type Hart,
  type InFlight,
  REGISTER_JUMP,
  Route,
  Wait,
} from '../../contracts/index.js';
import type { Addressing } from './addressing.js';
import { type Entry, State } from './entry.js';
import type { IssueListener, IssueRule, StationChooser } from './issue-policies.js';
import type { Speculation } from './speculation.js';
import type { SplitStores } from './split-stores.js';
import { choosePool, type StationPool } from './station-pools.js';
import type { UnitPorts } from './unit-ports.js';

/** Only so many conditional branches and indirect jumps may await execution. */
export class BranchLimit implements IssueRule {
  constructor(
    private readonly most: number,
    private readonly speculation: Pick<Speculation, 'unresolved'>,
  ) {}

  obstacle({ route, instruction }: InFlight): Wait {
    const counts = route === Route.Control && instruction.branchKind !== BranchKind.Direct;
    return counts && this.speculation.unresolved >= this.most ? Wait.Branch : Wait.None;
  }
}

/** One issue group may read only so many registers of each file. */
export class ReadPorts implements IssueRule {
  private integerReads = 0;
  private floatReads = 0;

  constructor(
    private readonly integerPorts: number,
    private readonly floatPorts: number,
  ) {}

  obstacle({ instruction }: InFlight, position: number): Wait {
    if (position === 0) this.integerReads = this.floatReads = 0;
    this.count(instruction.source1);
    this.count(instruction.source2);
    this.count(instruction.source3);
    return this.integerReads > this.integerPorts || this.floatReads > this.floatPorts ? Wait.RegisterPort : Wait.None;
  }

  private count(register: number): void {
    if (register >= FIRST_FLOAT_REGISTER) this.floatReads++;
    else if (register !== 0) this.integerReads++;
  }
}

/** An indirect jump whose register is ready redirects fetch as it issues. */
export class JumpAtIssue implements IssueListener {
  constructor(
    private readonly hart: Pick<Hart, 'address'>,
    private readonly frontEnd: Pick<FrontEnd, 'override'>,
  ) {}

  entered({ record, missing }: Entry, _position: number, cycle: number): void {
    if (missing !== 0 || (record.instruction.branchKind & REGISTER_JUMP) === 0) return;
    const target = this.hart.address(record.instruction, record.operands);
    if (target !== record.predictedPc) this.frontEnd.override(record, target, cycle + 1);
  }
}

/** Tells the issue ports of each instruction that will need a unit. */
export class EnterPorts implements IssueListener {
  constructor(
    private readonly ports: Pick<UnitPorts, 'enter'>,
    private readonly addressing: Pick<Addressing, 'needsUnit'>,
  ) {}

  entered(entry: Entry): void {
    if (entry.state !== State.Written && this.addressing.needsUnit(entry)) this.ports.enter(entry);
  }
}

/** The emptiest pool with a station for each of the instruction's operations. */
export class EmptiestPool implements StationChooser {
  constructor(private readonly splitStores?: Pick<SplitStores, 'operationsIn'>) {}

  poolFor(record: InFlight, pools: readonly StationPool[], cycle: number): StationPool | undefined {
    return choosePool(pools, cycle, this.splitStores?.operationsIn(record) ?? 1);
  }
}

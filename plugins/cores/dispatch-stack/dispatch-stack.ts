/**
 * The dispatch stack (Acosta, Kjelstrup and Torng, An Instruction Issuing Approach to Enhancing Performance in Multiple
 * Functional Unit Processors, 1986): a window from which any instructions with no dependence on older ones issue
 * together. Operands stay in the register file, nothing is renamed, and nothing enters behind an unresolved branch.
 *
 * A cycle runs fetch, issue and update, so an instruction may enter, issue and complete in one.
 */
import { type Counter, countOf, type Statistics } from '../../../kernel/index.js';
import {
  type Cell,
  defineCore,
  type InFlight,
  isAccess,
  NEVER,
  registerTable,
  type Resource,
  Route,
  runsAlone,
  someday,
  type StageLabels,
  type Table,
  Wait,
} from '../../contracts/index.js';
import {
  CORE_NEEDS,
  type CoreCapabilities,
  type CoreLogic,
  CoreParts,
  firstFreeCycle,
  freePlacement,
  labelStages,
  LOOKAHEAD,
  occupy,
  type Placement,
  RegisterFile,
  Reservations,
} from '../../parts/index.js';
import { StackExplainer } from './explainer.js';
import { type DispatchStackOptions, LARGEST_STACK, parameters } from './parameters.js';
import { PrecedenceCounts, StackEntry } from './precedence-counts.js';

export const dispatchStack = defineCore({
  name: 'dispatchStack',
  summary: 'A window that counts dependences, and issues any instructions that have none',
  parameters,
  width: { parameter: 'issueWidth', proportional: ['fetchCount', 'buses'] },
  needs: CORE_NEEDS,
  create(options, services, { statistics }) {
    const shape = {
      firstCycle: options.firstCycle,
      depth: options.frontEnd,
      width: widthOf(options),
      serialTailCycles: 0,
      windowName: 'dispatch stack',
    };
    const parts = new CoreParts(services, shape, statistics);
    return parts.assemble(new DispatchStack(options, parts, statistics));
  },
});

function widthOf({ fetchCount }: DispatchStackOptions): number {
  return Math.min(countOf(fetchCount), LARGEST_STACK);
}

/** @onePerMachine */
class DispatchStack implements CoreLogic {
  readonly stages: StageLabels;
  readonly capabilities: CoreCapabilities;

  private readonly file: RegisterFile;
  private readonly buses: Reservations | undefined;
  private readonly counts = new PrecedenceCounts();
  private readonly entries: readonly StackEntry[];
  /** Oldest first, in the first `length` places. */
  private readonly stack: StackEntry[];
  private length = 0;
  private executing = 0;
  private readonly size: number;
  private readonly fetchCount: number;
  private readonly issueWidth: number;
  private readonly busCycles: Counter;
  private readonly holds: StackExplainer;
  /** Whether a branch in the core has yet to resolve. Nothing enters behind it. */
  private awaitsBranch = false;

  constructor(
    private readonly options: DispatchStackOptions,
    private readonly parts: CoreParts,
    statistics: Statistics,
  ) {
    const { frontEnd: depth } = options;
    this.file = new RegisterFile(parts.hart.values, parts.traps);
    this.capabilities = { pauses: true, writesEarly: options.storeWrite === 'execute', trapRegisters: this.file };
    this.size = Math.min(countOf(options.size), LARGEST_STACK);
    this.fetchCount = widthOf(options);
    this.issueWidth = countOf(options.issueWidth);
    this.buses = options.buses === 'unlimited' ? undefined : new Reservations(options.buses);
    this.busCycles = statistics.counter('busCycles');
    this.entries = parts.window.records.map((record) => new StackEntry(record));
    this.stack = this.entries.slice(0, this.size);
    this.holds = new StackExplainer(options, parts, this.stack);
    this.stages = labelStages(
      {
        fetch: depth > 0 && 'fetch',
        decode: depth > 1 && 'decode',
        allocate: 'stack',
        start: 'execute',
        end: 'execute',
        write: 'write',
      },
      options.labels,
    );
  }

  step(cycle: number): void {
    const { intake } = this.parts;
    intake.advance(cycle);
    intake.stalls.charge(this.fill(cycle), cycle);
    intake.refill(cycle);
    this.issue(cycle);
    this.update(cycle);
    this.parts.retirement.retireWritten(cycle);
  }

  private fill(cycle: number): Wait {
    const { window } = this.parts;
    for (let count = 0; count < this.fetchCount; count++) {
      const record = this.parts.intake.next;
      if (record === undefined) return this.awaitsBranch ? Wait.Branch : Wait.Fetch;
      if (this.awaitsBranch) return this.parts.intake.refuse(record, Wait.Branch, cycle, this.causeOfBranchWait(cycle));
      if (runsAlone(record.route)) return this.parts.serial.start(record, cycle, cycle + 1);
      if (this.length === this.size || window.allocated - window.head >= LOOKAHEAD)
        return this.parts.intake.refuse(record, Wait.ReorderBuffer, cycle);
      if (isAccess(record.route)) {
        if (!this.parts.memory.canAllocate(record)) return this.parts.intake.refuse(record, Wait.MemoryQueue, cycle);
        this.parts.memory.allocate(record);
      }
      const entry = (this.stack[this.length++] = this.entries[record.slot]);
      this.parts.intake.admit(record, cycle);
      entry.issued = entry.presented = false;
      entry.operandCycle = cycle;
      this.counts.enter(entry);
      this.awaitsBranch = record.route === Route.Control;
      this.parts.loop.runIn(cycle + 1);
    }
    return Wait.None;
  }

  /** A branch is only a symptom if name dependences caused most of its own wait. It is the youngest entry. */
  private causeOfBranchWait(cycle: number): Wait {
    const { record, nameCycles, nameWait } = this.stack[this.length - 1];
    return 2 * nameCycles > cycle - record.allocateCycle ? nameWait : Wait.Branch;
  }

  private issue(cycle: number): void {
    const { inOrder, serial } = this.options;
    let slots = this.issueWidth;
    for (let index = 0; index < this.length; index++) {
      const entry = this.stack[index];
      if (entry.issued || entry.awaitsOperand) {
        if (!entry.issued && (inOrder || serial)) slots = 0;
        continue;
      }
      let wait = Wait.Issue;
      if (entry.issueIndex > 0) wait = entry.betaDestination > 0 ? Wait.WriteAfterRead : Wait.WriteAfterWrite;
      else if (slots > 0 && !(serial && this.executing > 0)) wait = this.tryIssue(entry, cycle);
      if (wait === Wait.None) {
        slots--;
        this.parts.loop.runIn(cycle + 1);
      } else {
        entry.record.startWait = wait;
        if (this.parts.waits.active) this.holds.refused(index, this.length, wait, cycle);
        if (inOrder || serial) slots = 0;
      }
    }
  }

  /** A branch goes to no unit: the instruction unit decides it in one cycle. */
  private tryIssue(entry: StackEntry, cycle: number): Wait {
    const { record } = entry;
    const { instruction, route } = record;
    const file = this.file.first;
    if (route === Route.Control) {
      this.parts.execution.branch(record, file + instruction.source1, file + instruction.source2);
      this.begin(entry, cycle, 1);
      return Wait.None;
    }
    if (isAccess(route) && !this.present(entry)) return Wait.MemoryOrder;
    const placements = this.parts.units.placements[instruction.operationClass];
    const placement = freePlacement(placements, cycle);
    if (placement === undefined) {
      this.parts.loop.runIn(firstFreeCycle(placements));
      return Wait.Unit;
    }
    if (isAccess(route) && !this.parts.memory.mayAccess(record)) return Wait.MemoryOrder;
    const latency = placement.latency + 2 * this.options.busDelay;
    if (!this.takeBuses(record, cycle, cycle + latency - 1)) {
      this.parts.loop.runIn(cycle + 1);
      return Wait.Bus;
    }
    occupy(placement, cycle);
    if (this.parts.waits.active) this.parts.waits.uses(record, placement.unit);
    record.unit = placement.unit.index;
    this.begin(entry, cycle, latency);
    if (route === Route.Compute) {
      const { source1, source2, source3 } = instruction;
      this.parts.execution.compute(record, file + source1, file + source2, file + source3);
    } else {
      this.beginAccess(entry, placement, latency);
    }
    return Wait.None;
  }

  /** Gives the memory unit an address and data, once. Returns false if memory refuses the address. */
  private present(entry: StackEntry): boolean {
    const { record } = entry;
    if (entry.presented) return !record.faulted;
    entry.presented = true;
    if (
      this.parts.execution.formAddress(record, this.file.first + record.instruction.source1) &&
      record.route === Route.Store
    ) {
      this.parts.execution.giveData(record, this.file.first + record.instruction.source2);
    }
    return !record.faulted;
  }

  private takeBuses({ instruction }: InFlight, cycle: number, lastCycle: number): boolean {
    const { buses } = this;
    const reads = Math.sign(instruction.source1) + Math.sign(instruction.source2) + Math.sign(instruction.source3);
    const writes = Math.sign(instruction.destination);
    if (buses !== undefined) {
      if (buses.freeIn(cycle) < reads + (lastCycle === cycle ? writes : 0) || buses.freeIn(lastCycle) < writes)
        return false;
      buses.book(cycle, reads);
      buses.book(lastCycle, writes);
    }
    this.busCycles.value += reads + writes;
    return true;
  }

  private begin(entry: StackEntry, cycle: number, latency: number): void {
    const { record } = entry;
    entry.issued = true;
    this.executing++;
    if (this.parts.waits.active) this.holds.issued(entry, cycle);
    record.operandDelay = entry.operandCycle - record.allocateCycle;
    record.startDelay = cycle - entry.operandCycle;
    record.startCycle = cycle;
    record.endCycle = cycle + latency - 1;
  }

  private beginAccess(entry: StackEntry, { blocking, unit }: Placement, latency: number): void {
    entry.record.endCycle = NEVER;
    entry.heldUnit = blocking ? unit : undefined;
    if (blocking) unit.freeCycle = someday(this.parts.loop.now);
    this.parts.execution.startAccess(entry.record, latency);
  }

  accessEnds(access: InFlight, lastCycle: number): void {
    const { heldUnit } = this.entries[access.slot];
    if (heldUnit !== undefined) heldUnit.freeCycle = lastCycle + 1 - 2 * this.options.busDelay;
    access.endCycle = lastCycle;
  }

  /** Completed instructions write their registers, lower the counts of the others, and leave. */
  private update(cycle: number): void {
    const { stack } = this;
    let branch: InFlight | undefined;
    let kept = 0;
    for (let index = 0; index < this.length; index++) {
      const entry = stack[index];
      const { record } = entry;
      if (!entry.issued || record.endCycle === NEVER || record.endCycle > cycle) {
        if (record.endCycle > cycle) this.parts.loop.runIn(record.endCycle);
        stack[kept++] = entry;
        continue;
      }
      this.file.write(record);
      record.writeCycle = cycle;
      this.executing--;
      this.counts.complete(entry, stack, index + 1, this.length, cycle + 1);
      if (record.route === Route.Control) branch = record;
      this.parts.loop.runIn(cycle + 1);
    }
    this.length = kept;
    if (branch === undefined) return;
    this.awaitsBranch = false;
    this.parts.recovery.resolve(branch, cycle + 1);
  }

  /** Only a trap ever has anything to undo, and then all that is in flight goes with it. */
  discarded(sequence: number): void {
    if (sequence === this.parts.window.allocated) return;
    this.awaitsBranch = false;
    this.file.reload();
    for (const unit of this.parts.units.units) unit.freeCycle = 0;
    this.length = this.executing = 0;
    this.counts.clear();
  }

  reloadRegisters(): void {
    this.file.reload();
  }

  ranAlone(record: InFlight, cycle: number): void {
    record.writeCycle = cycle;
  }

  waitOf(record: InFlight): Wait {
    const entry = this.entries[record.slot];
    return entry.issued ? Wait.Unit : entry.awaitsOperand ? Wait.Operand : record.startWait;
  }

  resources(): Resource[] {
    const { size, buses } = this.options;
    const usedBy = ({ allocateCycle, writeCycle, route }: InFlight): number => {
      if (allocateCycle === NEVER || runsAlone(route)) return 0;
      return (writeCycle === NEVER ? this.parts.loop.now : writeCycle) - allocateCycle + 1;
    };
    return [
      { kind: 'stations', name: 'stack', count: countOf(size), usedBy },
      { kind: 'buses', name: 'data', count: countOf(buses), total: () => this.busCycles.value },
    ];
  }

  tables(): Table[] {
    const { hart } = this.parts;
    const entries = this.stack.slice(0, this.length);
    const third = entries.some(({ record }) => record.instruction.source3 !== 0);
    const rows = entries.map((entry): Cell[] => [
      entry.record.sequence,
      hart.disassemble(entry.record.instruction),
      entry.alphaSource1,
      entry.alphaSource2,
      ...(third ? [entry.alphaSource3] : []),
      entry.alphaDestination,
      entry.betaDestination,
      entry.issueIndex,
      entry.issued,
    ]);
    const columns = [
      'tag',
      'instruction',
      'α(S1)',
      'α(S2)',
      ...(third ? ['α(S3)'] : []),
      'α(D)',
      'β(D)',
      'I²',
      'issued',
    ];
    const writerOf = (register: number): InFlight | undefined =>
      entries.findLast(({ record }) => record.instruction.destination === register)?.record;
    return [
      ...this.parts.frontEnd.tables(),
      { name: 'dispatchStack', title: 'Dispatch stack', columns, rows },
      registerTable(
        hart,
        writerOf,
        (writer) => writer.sequence,
        (register) => this.file.first + register,
      ),
    ];
  }
}

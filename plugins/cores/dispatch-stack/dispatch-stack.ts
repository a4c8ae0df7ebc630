/**
 * The dispatch stack (Acosta, Kjelstrup and Torng, An Instruction Issuing Approach to Enhancing Performance in Multiple
 * Functional Unit Processors, 1986): a window from which any instructions with no dependence on older ones issue
 * together. Operands stay in the register file, nothing is renamed, and nothing enters behind an unresolved branch.
 *
 * A cycle runs fetch, issue and update, so an instruction may enter, issue and complete in one.
 */
import { type Counter, countOf, definePlugin, type Statistics } from '../../../kernel/index.js';
import { CORE, type StageLabels } from '../../contracts/core.js';
import type { InFlight } from '../../contracts/in-flight.js';
import { Route } from '../../contracts/instruction.js';
import { PENDING } from '../../contracts/memory-level.js';
import { registerTable } from '../../contracts/register-table.js';
import type { Cell, Table } from '../../contracts/tables.js';
import { NEVER, someday } from '../../contracts/time.js';
import { Wait } from '../../contracts/waits.js';
import { CautiousEngine } from '../shared/cautious-engine.js';
import { engineNeeds, type EngineServices, LOOKAHEAD } from '../shared/engine.js';
import { labelStages } from '../shared/parameters.js';
import { Reservations } from '../shared/reservations.js';
import { firstFreeCycle, freePlacement, occupy, type Placement } from '../shared/unit-pool.js';
import { WaitLedger } from '../shared/wait-ledger.js';
import { type DispatchStackOptions, LARGEST_STACK, parameters } from './parameters.js';
import { PrecedenceCounts, StackEntry } from './precedence-counts.js';

export const dispatchStack = definePlugin({
  kind: CORE,
  name: 'dispatchStack',
  summary: 'A window that counts dependences, and issues any instructions that have none',
  parameters,
  needs: engineNeeds,
  create: (options, services, { statistics }) => new DispatchStack(options, services, statistics),
});

/** @onePerMachine */
class DispatchStack extends CautiousEngine {
  readonly stages: StageLabels;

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
  private readonly issues: WaitLedger;

  constructor(
    private readonly options: DispatchStackOptions,
    services: EngineServices,
    statistics: Statistics,
  ) {
    const width = Math.min(countOf(options.fetchCount), LARGEST_STACK);
    const { firstCycle, frontEnd: depth } = options;
    super(services, { firstCycle, depth, width, entries: LOOKAHEAD, serialTailCycles: 0 }, statistics);
    this.size = Math.min(countOf(options.size), LARGEST_STACK);
    this.fetchCount = width;
    this.issueWidth = countOf(options.issueWidth);
    this.buses = options.buses === 'unlimited' ? undefined : new Reservations(options.buses);
    this.issues = new WaitLedger(firstCycle);
    this.busCycles = statistics.counter('busCycles');
    this.entries = this.window.records.map((record) => new StackEntry(record));
    this.stack = this.entries.slice(0, this.size);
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

  protected step(cycle: number): void {
    const { frontEnd } = this;
    const moved = frontEnd.advance(cycle);
    const stall = this.fill(cycle);
    this.stalls.charge(stall, cycle);
    if (frontEnd.refill(cycle) || moved) this.runIn(cycle + 1);
    this.issues.charge(this.issue(cycle) ? Wait.None : this.reasonForIdling(stall), cycle);
    this.update(cycle);
    this.retireWritten(cycle);
  }

  private fill(cycle: number): Wait {
    const { window, frontEnd } = this;
    for (let count = 0; count < this.fetchCount; count++) {
      if (window.allocated >= frontEnd.delivered) return this.awaitsBranch ? Wait.Branch : Wait.Fetch;
      const record = window.at(window.allocated);
      if (this.awaitsBranch) return this.refuse(record, Wait.Branch, cycle);
      if (record.route >= Route.Serial) return this.startAlone(record, cycle, cycle + 1);
      if (this.length === this.size || window.allocated - window.head >= LOOKAHEAD)
        return this.refuse(record, Wait.ReorderBuffer, cycle);
      if (record.route >= Route.Load) {
        if (!this.memory.canAllocate(record)) return this.refuse(record, Wait.MemoryQueue, cycle);
        this.memory.allocate(record);
      }
      const entry = (this.stack[this.length++] = this.entries[record.slot]);
      this.admit(record, cycle);
      entry.issued = entry.presented = false;
      entry.operandCycle = cycle;
      this.counts.enter(entry);
      this.awaitsBranch = record.route === Route.Control;
      this.runIn(cycle + 1);
    }
    return Wait.None;
  }

  /** Returns whether anything issued. */
  private issue(cycle: number): boolean {
    const before = this.executing;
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
        this.runIn(cycle + 1);
      } else {
        entry.record.startWait = wait;
        if (inOrder || serial) slots = 0;
      }
    }
    return this.executing > before;
  }

  private reasonForIdling(stall: Wait): Wait {
    if (this.length === 0) return stall === Wait.Fetch ? this.frontEnd.lateness || stall : stall;
    if (this.stack[0].record.missDelay === PENDING) return Wait.DataMiss;
    for (let index = 0; index < this.length; index++) {
      if (!this.stack[index].issued) return this.waitOf(this.stack[index].record);
    }
    return Wait.Unit;
  }

  /** Entering the stack commits the machine to nothing, and it has no wrong path. So here a useful cycle is one that issues. */
  protected override cyclesByWait(throughCycle: number): Float64Array {
    return this.issues.totals(throughCycle);
  }

  /** A branch goes to no unit: the instruction unit decides it in one cycle. */
  private tryIssue(entry: StackEntry, cycle: number): Wait {
    const { record } = entry;
    const { instruction, route } = record;
    const { file } = this;
    if (route === Route.Control) {
      this.executeBranch(record, file + instruction.source1, file + instruction.source2);
      this.begin(entry, cycle, 1);
      return Wait.None;
    }
    if (route >= Route.Load && !this.present(entry)) return Wait.MemoryOrder;
    const placements = this.units.placements[instruction.operationClass];
    const placement = freePlacement(placements, cycle);
    if (placement === undefined) {
      this.runIn(firstFreeCycle(placements));
      return Wait.Unit;
    }
    if (route >= Route.Load && !this.memory.mayAccess(record)) return Wait.MemoryOrder;
    const latency = placement.latency + 2 * this.options.busDelay;
    if (!this.takeBuses(record, cycle, cycle + latency - 1)) {
      this.runIn(cycle + 1);
      return Wait.Bus;
    }
    occupy(placement, cycle);
    record.unit = placement.unit.index;
    this.begin(entry, cycle, latency);
    if (route === Route.Compute) {
      const { source1, source2, source3 } = instruction;
      record.floatFlags = this.hart.compute(instruction, file + source1, file + source2, file + source3, record.result);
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
    if (this.formAddress(record, this.file + record.instruction.source1) && record.route === Route.Store) {
      this.values.copy(this.file + record.instruction.source2, record.operands + 1);
      this.memory.storeData(record);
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
    record.operandDelay = entry.operandCycle - record.allocateCycle;
    record.startDelay = cycle - entry.operandCycle;
    record.startCycle = cycle;
    record.endCycle = cycle + latency - 1;
  }

  private beginAccess(entry: StackEntry, { blocking, unit }: Placement, latency: number): void {
    entry.record.endCycle = NEVER;
    entry.heldUnit = blocking ? unit : undefined;
    if (blocking) unit.freeCycle = someday(this.scheduler.now);
    this.startAccess(entry.record, latency);
  }

  done(access: InFlight, lastCycle: number): void {
    const { heldUnit } = this.entries[access.slot];
    if (heldUnit !== undefined) heldUnit.freeCycle = lastCycle + 1 - 2 * this.options.busDelay;
    if (access.route === Route.Load) this.hart.finishLoad(access.instruction, access.result);
    access.endCycle = lastCycle;
    this.resume();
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
        if (record.endCycle > cycle) this.runIn(record.endCycle);
        stack[kept++] = entry;
        continue;
      }
      this.writeRegister(record);
      record.writeCycle = cycle;
      this.executing--;
      this.counts.complete(record, stack, index + 1, this.length, cycle + 1);
      if (record.route === Route.Control) branch = record;
      this.runIn(cycle + 1);
    }
    this.length = kept;
    if (branch !== undefined) this.resolve(branch, cycle + 1);
  }

  protected clear(): void {
    for (const unit of this.units.units) unit.freeCycle = 0;
    this.length = this.executing = 0;
    this.counts.clear();
  }

  protected override afterSerial(record: InFlight, cycle: number): void {
    super.afterSerial(record, cycle);
    record.writeCycle = cycle;
  }

  protected waitOf(record: InFlight): Wait {
    const entry = this.entries[record.slot];
    return entry.issued ? Wait.Unit : entry.awaitsOperand ? Wait.Operand : record.startWait;
  }

  protected ownTables(): Table[] {
    const { hart } = this;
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
      { name: 'dispatchStack', title: 'Dispatch stack', columns, rows },
      registerTable(
        hart,
        writerOf,
        (writer) => writer.sequence,
        (register) => this.file + register,
      ),
    ];
  }
}

// An unpipelined machine: an instruction is fetched, decoded, executed and written back before the next is fetched.
import { Access, BranchKind, byCause, CLOCK, CORE, counts, DATA_PORT, describeAddress, HART } from 'tagbus/contracts';
import { INSTRUCTION_PORT, PENDING, Phase, PROBES, Route, Wait, WAIT_COUNT, WINDOW } from 'tagbus/contracts';
import { definePlugin, integer, SLEEP } from 'tagbus/kernel';

class MultiCycleCore {
  firstCycle = 1;
  lastCycle = 0;
  finished = false;
  stages = { fetch: 'IF', decode: 'ID', start: 'EX', memory: 'MEM', write: 'WB' };
  unitNames = [];

  // The step under way began in `cycle`, and its cycles are charged to `reason`.
  cycle = 1;
  reason = Wait.None;
  charged = counts(WAIT_COUNT, 0);

  constructor({ executeCycles }, services) {
    Object.assign(this, services, { executeCycles });
    this.window.reserve(1);
    this.retireProbe = this.probes.probe('retire');
    this.process = this.clock.process(Phase.Core, (cycle) => {
      this.charged[this.reason] += cycle - this.cycle;
      this.cycle = cycle;
      return this.steps.next().value;
    });
  }

  start(instructionLimit) {
    this.steps = this.run(instructionLimit);
    this.process.wakeAt(this.firstCycle);
  }

  // Each `yield` gives the cycle in which the next step begins, or SLEEP until a cache answers.
  *run(instructionLimit) {
    const { hart, window } = this;
    while (this.hasWork(instructionLimit)) {
      const instruction = hart.decode(hart.pc);
      const record = window.push(instruction);
      record.fetchCycle = this.cycle;
      yield this.access(this.instructionPort, hart.pc, instruction.lengthBytes, Access.Fetch, Wait.Fetch);
      record.decodeCycle = this.cycle;
      yield this.spend(1, Wait.Fetch);
      record.startCycle = this.cycle;
      this.execute(record);
      yield this.spend(this.executeCycles, Wait.Unit);
      if (record.route === Route.Load || record.route === Route.Store) {
        record.memoryCycle = this.cycle;
        const kind = record.route === Route.Load ? Access.Read : Access.Write;
        yield this.access(this.dataPort, record.address, instruction.accessBytes, kind, Wait.DataMiss);
      }
      this.lastCycle = record.writeCycle = this.cycle;
      this.charge(record);
      this.reason = Wait.None;
      this.writeBack(record);
      window.head = window.allocated = window.tail;
      if (this.retireProbe.active) this.retireProbe.emit(record);
      if (this.hasWork(instructionLimit)) yield this.spend(1, Wait.None);
    }
    this.finished = true;
    this.clock.scheduler.stop();
    return SLEEP;
  }

  hasWork(instructionLimit) {
    const { hart } = this;
    if (hart.exit !== undefined || hart.retired >= instructionLimit) return false;
    // Stepping off the end of assembly text ends the guest.
    if (hart.decode(hart.pc).route === Route.End) hart.step();
    return hart.exit === undefined;
  }

  spend(cycles, reason) {
    this.reason = reason;
    return this.cycle + cycles;
  }

  access(port, address, bytes, kind, reason) {
    const extra = port?.access(address, bytes, kind, this.hart.pc, this, 0) ?? 0;
    const next = this.spend(1 + extra, reason);
    return extra === PENDING ? SLEEP : next;
  }

  filled() {
    this.process.wakeAt(this.clock.cycle + 1);
  }

  // Nothing else is in flight, so the operands are the registers themselves: a register's number is its slot.
  execute(record) {
    const { hart } = this;
    const { instruction, route } = record;
    const { source1, source2, source3, accessBytes, branchKind } = instruction;
    if (route === Route.Compute || (route === Route.Control && instruction.destination !== 0))
      record.floatFlags = hart.compute(instruction, source1, source2, source3, record.result);
    if (route === Route.Control) {
      const isDirect = branchKind === BranchKind.Conditional || branchKind === BranchKind.Direct;
      record.taken = branchKind !== BranchKind.Conditional || hart.isTaken(instruction, source1, source2);
      if (record.taken) record.nextPc = isDirect ? instruction.target : hart.address(instruction, source1);
    }
    if (accessBytes > 0) record.address = hart.address(instruction, source1);
    if (route === Route.Store) hart.values.copy(source2, record.operands + 1);
    if (route === Route.Load && !hart.memory.canLoad(record.address, accessBytes)) record.route = Route.Serial;
    if (route === Route.Store && !hart.memory.canStore(record.address, accessBytes)) record.route = Route.Serial;
  }

  writeBack(record) {
    const { hart } = this;
    const { instruction, route, address } = record;
    if (route === Route.Serial) {
      // System calls, CSRs, atomics, devices and faults are the hart's to carry out.
      const before = hart.retired;
      hart.step();
      hart.values.copy(instruction.destination, record.result);
      record.trapped = hart.retired === before;
      record.nextPc = hart.pc;
      return;
    }
    if (route === Route.Store) hart.memory.store(address, instruction.accessBytes, record.operands + 1);
    if (route === Route.Load) {
      hart.memory.load(address, instruction.accessBytes, record.result);
      hart.finishLoad(instruction, record.result);
    }
    if (instruction.destination !== 0) hart.values.copy(record.result, instruction.destination);
    hart.floatFlags |= record.floatFlags;
    hart.pc = record.nextPc;
    hart.retired++;
  }

  // Tells a trace what `cycleCauses` tells of the whole run. The cycles that this does not account for go to fetch.
  charge(record) {
    record.commitCycle = this.cycle;
    record.missCyclesBefore = this.charged[Wait.DataMiss];
    record.allocateDelay = this.executeCycles;
    record.allocateCause = Wait.Unit;
  }

  cycleCauses(throughCycle) {
    return byCause(this.charged.with(this.reason, this.charged[this.reason] + throughCycle + 1 - this.cycle));
  }

  tables() {
    return [];
  }

  describeOldest() {
    return `It is at ${describeAddress(this.hart.program, this.hart.pc)}`;
  }
}

export default definePlugin({
  kind: CORE,
  name: 'multiCycle',
  summary: 'Unpipelined: one instruction at a time, in four steps or five',
  parameters: {
    executeCycles: integer({ default: 1, min: 1, max: 100, unit: 'cycles', description: 'The time of any operation' }),
  },
  needs: {
    hart: HART,
    window: WINDOW,
    clock: CLOCK,
    probes: PROBES,
    instructionPort: INSTRUCTION_PORT,
    dataPort: DATA_PORT,
  },
  create: (parameters, services) => new MultiCycleCore(parameters, services),
});

// A scalar pipeline with full forwarding: fetch, decode, execute, write. Instructions start in program order, and the
// first that cannot start holds up all behind it. Long operations and misses may finish out of order.
import { CORE, isAccess, NEVER, Route, runsAlone, someday, Wait } from 'tagbus/contracts';
import { definePlugin } from 'tagbus/kernel';
import { BypassNetwork, CORE_NEEDS, CoreParts, firstFreeCycle, freePlacement, LOOKAHEAD, occupy } from 'tagbus/parts';

class SimplePipeline {
  stages = { fetch: 'IF', allocate: 'ID', start: 'EX', end: 'EX', write: 'WB' };
  // It can drain and start again, which is all that --skip and --sample need.
  capabilities = { pauses: true };
  // The load or store in ID that the memory unit has been told of.
  presented = -1;

  constructor(parts) {
    this.parts = parts;
    this.bypass = new BypassNetwork(parts.window);
  }

  // One cycle: the instruction in ID tries to start, those that have finished retire, and the front end moves up.
  step(cycle) {
    const { intake, loop } = this.parts;
    intake.stalls.charge(this.issue(intake.next, cycle), cycle);
    this.retire(cycle);
    if (loop.finished) return;
    intake.advance(cycle);
    intake.refill(cycle);
  }

  issue(record, cycle) {
    const { intake, serial } = this.parts;
    if (record === undefined) return Wait.Fetch;
    if (runsAlone(record.route)) return serial.start(record, cycle - 1, cycle);
    const wait = this.tryStart(record, cycle);
    return wait === Wait.None ? wait : intake.refuse(record, wait, cycle);
  }

  // Returns the hazard that stops it, if any. `loop.until` also asks to be woken when that hazard ends.
  tryStart(record, cycle) {
    const { bypass } = this;
    const { execution, loop, units, window } = this.parts;
    const { source1, source2, source3, operationClass } = record.instruction;
    if (window.allocated - window.head >= LOOKAHEAD) return Wait.ReorderBuffer;
    const ready = Math.max(bypass.readyCycle(source1), bypass.readyCycle(source2), bypass.readyCycle(source3));
    if (ready > cycle) return loop.until(ready, Wait.Operand);
    const placement = freePlacement(units.placements[operationClass], cycle);
    if (placement === undefined) return loop.until(firstFreeCycle(units.placements[operationClass]), Wait.Unit);

    const first = bypass.sourceOf(source1, cycle);
    const second = bypass.sourceOf(source2, cycle);
    if (record.route === Route.Compute) execution.compute(record, first, second, bypass.sourceOf(source3, cycle));
    else if (record.route === Route.Control) execution.branch(record, first, second);
    else if (!this.present(record, first, second)) return Wait.MemoryOrder;
    this.start(record, placement, cycle);
    return Wait.None;
  }

  // Hands a load or store to the memory unit, once, and asks whether it may go.
  present(record, base, data) {
    const { execution, memory } = this.parts;
    if (this.presented !== record.id) {
      if (!memory.canAllocate(record)) return false;
      this.presented = record.id;
      memory.allocate(record);
      if (execution.formAddress(record, base) && record.route === Route.Store) execution.giveData(record, data);
    }
    return record.faulted || memory.mayAccess(record);
  }

  start(record, placement, cycle) {
    const { execution, intake, loop, recovery } = this.parts;
    intake.admit(record, cycle, cycle - 1);
    occupy(placement, cycle);
    record.unit = placement.unit.index;
    record.startCycle = cycle;
    this.bypass.writers.add(record);
    this.bypass.setReady(record, someday(cycle));
    loop.runIn(cycle + 1);
    // An access that memory has refused has no result. It takes its fault when it is the oldest.
    if (record.faulted) record.writeCycle = cycle + 1;
    else if (isAccess(record.route)) execution.startAccess(record, placement.latency);
    else this.finish(record, cycle + placement.latency - 1);
    // A branch is settled as it starts, so nothing on a wrong path ever executes.
    if (record.route === Route.Control) recovery.resolve(record, cycle + 1);
  }

  // The memory unit calls this, at once for a hit and later for a miss.
  accessEnds(record, lastCycle) {
    this.finish(record, lastCycle);
  }

  finish(record, lastCycle) {
    record.endCycle = lastCycle;
    record.writeCycle = lastCycle + 1;
    this.bypass.setReady(record, lastCycle + 1);
  }

  retire(cycle) {
    const { loop, retirement } = this.parts;
    for (let record = retirement.oldest; record !== undefined; record = retirement.oldest) {
      if (record.writeCycle === NEVER || !loop.reached(record.writeCycle, cycle)) return;
      if (!record.faulted) this.bypass.retire(record);
      if (!retirement.retire(record, cycle)) return;
    }
  }

  // A fault squashes what started after it.
  discard(record) {
    this.bypass.remove(record);
  }

  waitOf(record) {
    return record.missDelay > 0 ? Wait.DataMiss : Wait.Unit;
  }

  tables() {
    return this.parts.frontEnd.tables();
  }
}

export default definePlugin({
  kind: CORE,
  name: 'simplePipeline',
  summary: 'A scalar pipeline with full forwarding',
  needs: CORE_NEEDS,
  create(_, services, { statistics }) {
    const parts = new CoreParts(services, { depth: 1, width: 1 }, statistics);
    return parts.assemble(new SimplePipeline(parts));
  },
});

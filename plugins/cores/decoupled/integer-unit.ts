/** The integer side of a machine whose fixed-point and floating-point units are fed by queues, and run at their own pace. */
import { type InFlight, isAccess, NEVER, Route, Wait } from '../../contracts/index.js';
import type { CoreParts } from '../../parts/index.js';
import { IntegerOperands } from './integer-operands.js';

export class IntegerUnit extends IntegerOperands {
  constructor(private readonly parts: Pick<CoreParts, 'window' | 'memory' | 'loop' | 'intake' | 'execution'>) {
    super(parts.window);
  }

  /** Takes an instruction whose producers have been looked up. */
  dispatch(record: InFlight, cycle: number): void {
    const { intake, memory, loop } = this.parts;
    intake.admit(record, cycle);
    this.add(record, cycle);
    if (isAccess(record.route)) memory.allocate(record);
    loop.runIn(cycle + 1);
  }

  /** Executes an instruction whose sources are integers. Its result can be used in the cycle after its last. */
  execute(record: InFlight, cycle: number, latency: number): void {
    const { execution, loop } = this.parts;
    const source1 = this.sourceOf(record, 0);
    const source2 = this.sourceOf(record, 1);
    if (record.route === Route.Control) execution.branch(record, source1, source2);
    else execution.compute(record, source1, source2, 0);
    record.startCycle = cycle;
    record.endCycle = cycle + latency - 1;
    record.writeCycle = cycle + latency;
    this.setReady(record, cycle + latency);
    loop.runIn(cycle + 1);
  }
}

/** What an unfinished instruction in such a machine is waiting for. */
export function waitOf(record: InFlight): Wait {
  return (record.startCycle === NEVER ? record.startWait : record.writeWait) || Wait.Unit;
}

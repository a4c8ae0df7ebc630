/** The common part of machines whose fixed-point and floating-point units are fed by queues, and run at their own pace. */
import type { Statistics } from '../../../kernel/index.js';
import type { InFlight } from '../../contracts/in-flight.js';
import { Route } from '../../contracts/instruction.js';
import { NEVER } from '../../contracts/time.js';
import { Wait } from '../../contracts/waits.js';
import { Engine, type EngineServices, type EngineShape } from '../shared/engine.js';
import { IntegerOperands } from './integer-operands.js';

export abstract class DecoupledEngine extends Engine {
  readonly canReplay = false;
  readonly integers: IntegerOperands;

  constructor(services: EngineServices, shape: EngineShape, statistics: Statistics) {
    super(services, shape, statistics);
    this.integers = new IntegerOperands(this.window);
  }

  /** Whether the instruction has done all that it has to by the end of `cycle`. */
  protected abstract isOver(record: InFlight, cycle: number): boolean;

  override start(instructionLimit: number): void {
    this.memory.attach(this);
    // Work behind an undecided branch waits before it can change anything.
    this.memory.branchSafe(Infinity);
    super.start(instructionLimit);
  }

  wake(): void {
    this.resume();
  }

  /** Whether `due` has come. If not, the core asks to run then. */
  reached(due: number, cycle: number): boolean {
    if (due > cycle) this.runIn(due);
    return due <= cycle;
  }

  /** Takes an instruction whose producers have been looked up. */
  protected dispatch(record: InFlight, cycle: number): void {
    this.admit(record, cycle);
    this.integers.add(record, cycle);
    if (record.route >= Route.Load) this.memory.allocate(record);
    this.runIn(cycle + 1);
  }

  /** Executes an instruction whose sources are integers. Its result can be used in the cycle after its last. */
  executeInteger(record: InFlight, cycle: number, latency: number): void {
    const source1 = this.integers.sourceOf(record, 0);
    const source2 = this.integers.sourceOf(record, 1);
    if (record.route === Route.Control) this.executeBranch(record, source1, source2);
    else record.floatFlags = this.hart.compute(record.instruction, source1, source2, 0, record.result);
    record.startCycle = cycle;
    record.endCycle = cycle + latency - 1;
    record.writeCycle = cycle + latency;
    this.integers.setReady(record, cycle + latency);
    this.runIn(cycle + 1);
  }

  protected retireFinished(cycle: number): void {
    const { window } = this;
    while (window.head < window.allocated && !this.runningAlone) {
      const record = window.at(window.head);
      if (!record.faulted && !this.isOver(record, cycle)) return;
      this.faults(record);
      this.runIn(cycle + 1);
      if (!this.retire(record, cycle)) return;
    }
  }

  protected waitOf(record: InFlight): Wait {
    return (record.startCycle === NEVER ? record.startWait : record.writeWait) || Wait.Unit;
  }
}

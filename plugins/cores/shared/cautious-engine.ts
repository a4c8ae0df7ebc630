/**
 * The common part of machines that neither rename nor speculate: one register file, written out of order, and no issue
 * behind an unresolved branch. Only a trap ever has to undo anything, and then all in flight goes with it. The
 * hardware has no way back, so its traps are imprecise.
 */
import type { Statistics } from '../../../kernel/index.js';
import type { InFlight } from '../../contracts/in-flight.js';
import { NEVER } from '../../contracts/time.js';
import type { TrapRegisters } from '../../contracts/traps.js';
import { REGISTER_COUNT, type Slot } from '../../contracts/values.js';
import { Engine, type EngineServices, type EngineShape } from './engine.js';

/** @onePerMachine */
export abstract class CautiousEngine extends Engine {
  readonly canReplay = false;
  readonly writesEarly = true;
  /** The first slot of the register file that the hardware reads and writes. */
  readonly file: Slot;
  /** Whether a branch in the core has yet to resolve. */
  protected awaitsBranch = false;

  constructor(services: EngineServices, shape: EngineShape, statistics: Statistics) {
    super(services, shape, statistics);
    this.file = this.values.allocate(REGISTER_COUNT);
    this.reloadRegisters();
  }

  /** Empties the engine's own structures. */
  protected abstract clear(): void;

  override start(instructionLimit: number): void {
    this.memory.attach(this);
    this.memory.branchSafe(Infinity);
    super.start(instructionLimit);
  }

  wake(): void {
    this.resume();
  }

  /** The right path is fetched from `fetchCycle`, unless fetch is on it already. */
  protected resolve(branch: InFlight, fetchCycle: number): void {
    this.awaitsBranch = false;
    if (branch.mispredicted) this.recover(branch, fetchCycle);
    this.frontEnd.resolved(branch);
  }

  /** Every instruction ends here, whether it has a result or not. */
  protected writeRegister(record: InFlight): void {
    const { destination } = record.instruction;
    if (!this.faults(record) && destination !== 0) this.values.copy(record.result, this.file + destination);
  }

  protected retireWritten(cycle: number): void {
    const { window } = this;
    while (window.head < window.allocated && !this.runningAlone) {
      const record = window.at(window.head);
      if (record.writeCycle === NEVER && !record.faulted) return;
      this.runIn(cycle + 1);
      if (!this.retire(record, cycle)) return;
    }
  }

  protected override discarded(sequence: number): void {
    if (sequence === this.window.allocated) return;
    this.awaitsBranch = false;
    this.clear();
    this.reloadRegisters();
  }

  protected override afterSerial(_record: InFlight, _cycle: number): void {
    this.reloadRegisters();
  }

  override reloadRegisters(): void {
    this.values.copyRegisters(0, this.file);
  }

  override trapRegisters(): TrapRegisters {
    return { restores: false, save: (to) => this.values.copyRegisters(this.file, to) };
  }
}

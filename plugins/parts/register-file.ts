/**
 * The one register file of a machine that neither renames nor speculates. It is written out of order, and the hardware has
 * no way back, so its traps are imprecise.
 */
import { type InFlight, REGISTER_COUNT, type Slot, type TrapRegisters, type ValueFile } from '../contracts/index.js';
import type { TrapUnit } from './trap-unit.js';

/** @onePerMachine */
export class RegisterFile implements TrapRegisters {
  readonly restores = false;
  /** The slot of register 0. */
  readonly first: Slot;

  constructor(
    private readonly values: ValueFile,
    private readonly traps: Pick<TrapUnit, 'faults'>,
  ) {
    this.first = values.allocate(REGISTER_COUNT);
    this.reload();
  }

  /** Every instruction ends here, whether it has a result or not. */
  write(record: InFlight): void {
    const { destination } = record.instruction;
    if (!this.traps.faults(record) && destination !== 0) this.values.copy(record.result, this.first + destination);
  }

  /** With nothing in flight, takes the hart's registers. */
  reload(): void {
    this.values.copyRegisters(0, this.first);
  }

  save(to: Slot): void {
    this.values.copyRegisters(this.first, to);
  }
}

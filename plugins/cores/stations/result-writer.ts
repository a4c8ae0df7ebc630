/** Writes a result: to the register state, and to the operands that carry its tag. Its station and unit are then free. */
import { type RegisterState, Route, type StorePath } from '../../contracts/index.js';
import type { TrapUnit } from '../../parts/index.js';
import { type Entry, State } from './entry.js';
import type { LoadReplay } from './load-replay.js';
import type { OperandNetwork } from './operand-network.js';
import type { StationPools } from './station-pools.js';

export interface WriterNeeds {
  readonly registers: Pick<RegisterState, 'write' | 'broadcastsAtCommit'>;
  readonly operands: Pick<OperandNetwork, 'broadcast'>;
  readonly stations: Pick<StationPools, 'release'>;
  readonly storePath: Pick<StorePath, 'drains'>;
  readonly traps: Pick<TrapUnit, 'faults'>;
  readonly loadReplay?: Pick<LoadReplay, 'lateness'>;
  /** Cycles from a write until a consumer may start, and until the instruction may commit. */
  readonly wakeupDelay: number;
  readonly writeToCommit: number;
}

/** @onePerMachine */
export class ResultWriter {
  constructor(private readonly needs: WriterNeeds) {}

  write(entry: Entry, cycle: number, usedBus: boolean): void {
    const { registers, operands, stations, storePath, traps, loadReplay, wakeupDelay, writeToCommit } = this.needs;
    const { record } = entry;
    entry.state = State.Written;
    entry.commitFrom = usedBus ? cycle + writeToCommit : cycle;
    if (!traps.faults(record)) {
      record.writeCycle = usedBus ? cycle : record.endCycle + 1;
      if (record.instruction.destination !== 0) {
        registers.write(record);
        if (!registers.broadcastsAtCommit)
          operands.broadcast(entry, cycle + wakeupDelay + (loadReplay?.lateness(record) ?? 0));
      }
    }
    if (entry.holdsStation && !(record.route === Route.Store && storePath.drains(record)))
      stations.release(entry, cycle);
    if (entry.heldUnit !== undefined) entry.releaseUnit(cycle + 1);
  }
}

import type { InFlight } from '../../plugins/contracts/index.js';

/** Lists a record's cycles in the order of `STAGES`, so that a loop can go through them without a lookup by name. */
export function copyStageCycles(record: InFlight, cycles: number[]): void {
  cycles[0] = record.fetchCycle;
  cycles[1] = record.decodeCycle;
  cycles[2] = record.allocateCycle;
  cycles[3] = record.readCycle;
  cycles[4] = record.startCycle;
  cycles[5] = record.endCycle;
  cycles[6] = record.memoryCycle;
  cycles[7] = record.writeCycle;
  cycles[8] = record.commitCycle;
}

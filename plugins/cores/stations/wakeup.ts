/** Wake-up: an instruction joins the ready list when the last operand that its next step needs is broadcast. */
import type { WaitLog } from '../../parts/index.js';
import { type Entry, State } from './entry.js';
import type { OperandListener } from './operand-network.js';
import type { ReadyList } from './ready-list.js';

/** Hears of a store's data, which the store does not need in order to form its address. */
export interface StoreDataListener {
  dataArrived(store: Entry, usableCycle: number): void;
}

/** @onePerMachine */
export class Wakeup implements OperandListener {
  constructor(
    private readonly ready: Pick<ReadyList, 'add'>,
    private readonly storeData?: StoreDataListener,
    private readonly waits?: Pick<WaitLog, 'active' | 'arrived'>,
  ) {}

  operandArrived(consumer: Entry, operand: number, usableCycle: number): void {
    if (this.waits?.active && usableCycle > consumer.unhinderedCycle)
      this.waits.arrived(consumer.record, operand, usableCycle);
    if (consumer.gate & (1 << operand)) {
      if (usableCycle > consumer.readyCycle) consumer.readyCycle = usableCycle;
    } else {
      consumer.dataCycle = usableCycle;
      this.storeData?.dataArrived(consumer, usableCycle);
    }
    if (consumer.state === State.Waiting && (consumer.missing & consumer.gate) === 0) this.ready.add(consumer);
  }
}

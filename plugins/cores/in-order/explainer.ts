/** Says what held an instruction in the issue stage, for timelines and traces. Nothing here changes the timing. */
import { type Hold, type InFlight, Wait } from '../../contracts/index.js';
import { type CoreParts, CycleUsers, freePlacement, type RefusalExplainer } from '../../parts/index.js';

/** The pipeline's own rules, for an instruction that would take `latency` cycles. */
export interface Hazards {
  /** The first cycle in which it may start, as far as one operand goes. */
  readyCycleOf(record: InFlight, operand: number, latency: number): number;
  writeCycleOf(startCycle: number, endCycle: number): number;
}

const BOOKED_CYCLES = 256;

export class InOrderExplainer implements RefusalExplainer {
  /** Those that have booked a write port, by the cycle booked. */
  readonly writers = new CycleUsers(BOOKED_CYCLES);
  private readonly writePorts: number;

  constructor(
    private readonly parts: Pick<CoreParts, 'window' | 'units' | 'waits'>,
    private readonly hazards: Hazards,
    sharesMemoryStage: boolean,
  ) {
    this.writePorts = parts.waits.subject(sharesMemoryStage ? 'memory stage' : 'write ports');
  }

  explainRefusal(record: InFlight, hold: Hold, cycle: number): void {
    const { units, waits } = this.parts;
    const placements = units.placements[record.instruction.operationClass];
    const { latency } = placements[0];
    if (hold.wait === Wait.Operand) {
      for (let operand = 0; operand < 3; operand++) {
        if (this.hazards.readyCycleOf(record, operand, latency) > cycle) hold.addOperand(record, operand);
      }
    } else if (hold.wait === Wait.Unit) {
      waits.nameUnits(hold, placements, cycle);
    } else if (hold.wait === Wait.Bus) {
      hold.subject = this.writePorts;
      const own = freePlacement(placements, cycle)?.latency ?? latency;
      this.writers.nameIn(hold, this.hazards.writeCycleOf(cycle, cycle + own - 1));
    } else if (hold.wait === Wait.DataMiss && hold.from === cycle && hold.holderCount === 0) {
      hold.name(this.latestMiss());
    }
  }

  private latestMiss(): InFlight | undefined {
    const { window } = this.parts;
    for (let sequence = window.allocated - 1; sequence >= window.head; sequence--)
      if (window.at(sequence).missDelay !== 0) return window.at(sequence);
    return undefined;
  }
}

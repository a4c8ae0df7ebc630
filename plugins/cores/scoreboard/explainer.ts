/** Says what held an instruction up and who had it, for timelines and traces. Nothing here changes the timing. */
import { Before, type Hold, type InFlight, OperationClass, sourceOf, Wait } from '../../contracts/index.js';
import { type CoreParts, CycleUsers, freePlacement, type RefusalExplainer } from '../../parts/index.js';
import { Step, type UnitStatus } from './status.js';

export class ScoreboardExplainer implements RefusalExplainer {
  private readonly readers = new CycleUsers();
  private readonly writers = new CycleUsers();
  private readonly readPorts: number;
  private readonly writePorts: number;

  /** `active` has the busy units' rows first, oldest first. */
  constructor(
    private readonly parts: Pick<CoreParts, 'units' | 'waits'>,
    private readonly active: readonly UnitStatus[],
  ) {
    this.readPorts = parts.waits.subject('read ports');
    this.writePorts = parts.waits.subject('write ports');
  }

  explainRefusal({ instruction }: InFlight, hold: Hold, cycle: number): void {
    if (hold.wait !== Wait.Unit) return;
    const { placements } = this.parts.units;
    const own = placements[instruction.operationClass];
    const lacksOwn = freePlacement(own, cycle) === undefined;
    this.parts.waits.nameUnits(hold, lacksOwn ? own : placements[OperationClass.AddressGeneration], cycle);
  }

  lackedPorts({ record, step }: UnitStatus, cycle: number): void {
    const before = step === Step.Read ? Before.Start : Before.Memory;
    this.readers.nameIn(this.parts.waits.hold(record, before, Wait.RegisterPort, cycle, this.readPorts), cycle);
  }

  /** It reads these operands, a bit for each, through so many ports. */
  read({ record, step, unhinderedCycle, dueCycle }: UnitStatus, operands: number, ports: number, cycle: number): void {
    const { waits } = this.parts;
    if (ports > 0) this.readers.add(record, cycle);
    waits.release(record, cycle);
    if (step === Step.Read) waits.awaitedOperands(record, Before.Start, operands, unhinderedCycle, dueCycle);
  }

  wrote(record: InFlight, cycle: number): void {
    if (record.instruction.destination !== 0) this.writers.add(record, cycle);
    this.parts.waits.release(record, cycle);
  }

  /** The first `olderRows` of `active` are older than the instruction. */
  refusedToWrite(record: InFlight, wait: Wait, olderRows: number, cycle: number): void {
    const hold = this.parts.waits.hold(record, Before.Write, wait, cycle);
    if (wait === Wait.Bus) {
      hold.subject = this.writePorts;
      this.writers.nameIn(hold, cycle);
    } else if (wait === Wait.WriteAfterRead) {
      for (let index = 0; index < olderRows; index++)
        if (hasYetToRead(this.active[index], record.instruction.destination)) hold.name(this.active[index].record);
    }
  }
}

function hasYetToRead({ record, readFlags }: UnitStatus, register: number): boolean {
  for (let operand = 0; operand < 3; operand++)
    if ((readFlags & (1 << operand)) !== 0 && sourceOf(record, operand) === register) return true;
  return false;
}

/** Says what kept an entry from issuing and who had it, for timelines and traces. Nothing here changes the timing. */
import { Before, type Hold, type InFlight, Wait } from '../../contracts/index.js';
import { type CoreParts, CycleUsers } from '../../parts/index.js';
import type { DispatchStackOptions } from './parameters.js';
import type { StackEntry } from './precedence-counts.js';

export class StackExplainer {
  private readonly issuers = new CycleUsers();
  private readonly buses: number;

  constructor(
    private readonly options: Pick<DispatchStackOptions, 'inOrder' | 'serial' | 'busDelay'>,
    private readonly parts: Pick<CoreParts, 'units' | 'waits'>,
    private readonly stack: readonly StackEntry[],
  ) {
    this.buses = parts.waits.subject('buses');
  }

  /** The entry at `index`, of the `length` in the stack, has its operands and cannot issue. */
  refused(index: number, length: number, wait: Wait, cycle: number): void {
    const { units, waits } = this.parts;
    const { record } = this.stack[index];
    const placements = units.placements[record.instruction.operationClass];
    const hold = waits.hold(record, Before.Start, wait, cycle);
    if (wait === Wait.Unit) waits.nameUnits(hold, placements, cycle);
    else if (wait === Wait.Issue) this.nameThoseAhead(hold, index, cycle);
    else if (wait === Wait.WriteAfterRead && hold.from === cycle) this.nameReaders(hold, index);
    else if (wait === Wait.Bus)
      this.nameBusUsers(hold, length, cycle, cycle + placements[0].latency + 2 * this.options.busDelay - 1);
  }

  issued({ record, operandCycle }: StackEntry, cycle: number): void {
    const { waits } = this.parts;
    this.issuers.add(record, cycle);
    if (cycle === record.allocateCycle) return;
    waits.release(record, cycle);
    // Every result is usable in the cycle after its write, so which sources were late can be worked out afterwards.
    waits.awaitedOperands(record, Before.Start, 0, record.allocateCycle, operandCycle);
  }

  private nameThoseAhead(hold: Hold, index: number, cycle: number): void {
    const { inOrder, serial } = this.options;
    for (let older = 0; older < index && (inOrder || serial); older++)
      if (serial || !this.stack[older].issued) return hold.name(this.stack[older].record);
    if (!inOrder) hold.subject = this.parts.waits.issueWidth;
    this.issuers.nameIn(hold, cycle);
  }

  /** A reader counts until it completes. */
  private nameReaders(hold: Hold, index: number): void {
    const { destination } = this.stack[index].record.instruction;
    for (let older = 0; older < index; older++) {
      const { record } = this.stack[older];
      const { source1, source2, source3 } = record.instruction;
      if (source1 === destination || source2 === destination || source3 === destination) hold.name(record);
    }
  }

  private nameBusUsers(hold: Hold, length: number, cycle: number, lastCycle: number): void {
    hold.subject = this.buses;
    for (let index = 0; index < length; index++) {
      const { record, issued } = this.stack[index];
      if (issued && (takesBus(record, cycle) || takesBus(record, lastCycle))) hold.name(record);
    }
  }
}

function takesBus({ instruction, unit, startCycle, endCycle, missDelay }: InFlight, cycle: number): boolean {
  const { source1, source2, source3, destination } = instruction;
  if (unit < 0) return false;
  return (
    (startCycle === cycle && (source1 | source2 | source3) !== 0) ||
    (endCycle - missDelay === cycle && destination !== 0)
  );
}

/** The oracle behind the limit-study plugins: a copy of the hart that runs ahead of the machine on the right path. */
import { inject, injectable } from 'inversify';
import type { Probes } from '../../kernel/index.js';
import {
  BranchKind,
  type Future,
  HART,
  type Hart,
  type InstructionWindow,
  type MachineEvents,
  type Oracle,
  PROBES,
  type ShadowHart,
  WINDOW,
} from '../contracts/index.js';

/**
 * What the right path does at one place in program order.
 * @open
 */
class Step implements Future {
  pc = 0;
  taken = false;
  nextPc = 0;
  address = 0;
  /** The `id` of the last instruction in this slot that was found to be on the right path. */
  confirmedId = -1;
}

@injectable()
export class RunAhead implements Oracle {
  private readonly reference: ShadowHart;
  /** By window slot, turned on by `rotation`. */
  private steps: readonly Step[] = [];
  private rotation = 0;
  /** The sequence number of the reference's next instruction. */
  private ahead = 0;

  constructor(
    @inject(HART) hart: Hart,
    @inject(WINDOW) private readonly window: InstructionWindow,
    @inject(PROBES) probes: Probes<MachineEvents>,
  ) {
    this.reference = hart.shadow();
    probes.on('fastForward', (count) => this.passOver(count));
  }

  /** An instruction is on the right path if it, and everything older in flight, is where the reference went. */
  foresee(slot: number): Future | undefined {
    const { window } = this;
    if (window.head === window.tail) return undefined;
    if (window.holdsOps) return window.records[slot];
    if (this.steps.length === 0) this.makeSteps();
    const { sequence } = window.records[slot];
    let first = sequence;
    while (first >= window.head && this.stepOf(window.at(first).slot).confirmedId !== window.at(first).id) first--;
    for (let next = first + 1; next <= sequence; next++) {
      const record = window.at(next);
      const step = this.stepOf(record.slot);
      if (!this.runThrough(next) || step.pc !== record.instruction.pc) return undefined;
      step.confirmedId = record.id;
    }
    return this.stepOf(slot);
  }

  private stepOf(slot: number): Step {
    return this.steps[(slot + this.rotation) & (this.window.capacity - 1)];
  }

  /**
   * The window has no size yet when this is constructed.
   * @cold
   */
  private makeSteps(): void {
    this.steps = this.window.records.map(() => new Step());
  }

  /** Instructions that never enter the window take no sequence numbers, so all that was foreseen moves up. */
  private passOver(count: number): void {
    const { window } = this;
    if (window.holdsOps) return;
    this.rotation = (this.rotation + count) & (window.capacity - 1);
    this.ahead -= count;
    if (this.ahead >= window.head) return;
    this.reference.run(window.head - this.ahead);
    this.ahead = window.head;
  }

  /** Returns false if the reference cannot get that far: it has ended, or awaits the result of a system call. */
  private runThrough(sequence: number): boolean {
    const { reference } = this;
    for (; this.ahead <= sequence; this.ahead++) {
      const instruction = reference.decode(reference.pc);
      const { pc, source1, source2, branchKind, accessBytes } = instruction;
      const address = accessBytes > 0 ? reference.address(instruction, source1) : 0;
      const taken =
        branchKind === BranchKind.Conditional
          ? reference.isTaken(instruction, source1, source2)
          : branchKind !== BranchKind.NotBranch;
      if (!reference.tryStep()) return false;
      const step = this.stepOf(this.window.at(this.ahead).slot);
      step.pc = pc;
      step.address = address;
      step.taken = taken;
      step.nextPc = reference.pc;
    }
    return true;
  }
}

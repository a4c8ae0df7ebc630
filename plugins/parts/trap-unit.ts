/**
 * Takes injected interrupts and faults for a core. Both name a target: an instruction that may not write its result.
 * When all before the target have retired, the rest are squashed and the registers are shown as the hardware left them.
 */
import { type Channel, TagbusError } from '../../kernel/index.js';
import {
  canPause,
  type FrontEnd,
  type Hart,
  type InFlight,
  type InstructionWindow,
  NEVER,
  Phase,
  REGISTER_COUNT,
  Route,
  type TrapRegisters,
  type TrapRequests,
  type Traps,
  type TrapState,
  Wait,
} from '../contracts/index.js';
import type { CycleLoop } from './cycle-loop.js';
import type { Recovery } from './recovery.js';
import type { SerialTimer } from './serial-timer.js';

export interface TrapNeeds {
  readonly hart: Hart;
  readonly window: InstructionWindow;
  readonly frontEnd: FrontEnd;
  readonly loop: CycleLoop;
  readonly timer: Pick<SerialTimer, 'busy'>;
  readonly recovery: Recovery;
}

const NO_TARGET = -1;

export class TrapUnit {
  /** The sequence number of the next instruction to trap. */
  private target = NO_TARGET;
  private registers!: TrapRegisters;
  private writesEarly = false;
  private taken!: (state: TrapState) => void;
  private watch!: Channel;
  private saved = 0;
  private drains = false;
  /** The requests still to be met, the next one last. */
  private interruptCycles: number[] = [];
  private faultNumbers: number[] = [];
  private interruptPending = false;
  private interruptTarget = NO_TARGET;

  constructor(private readonly needs: TrapNeeds) {}

  /** Makes the core one that takes injected traps. `writesEarly` is as in its capabilities. */
  over(registers: TrapRegisters, writesEarly: boolean): Traps {
    this.registers = registers;
    this.writesEarly = writesEarly;
    return { inject: (requests, taken) => this.inject(requests, taken) };
  }

  /** Whether an injected trap keeps an instruction from writing its result. If so it is marked as `faulted`. */
  faults(record: InFlight): boolean {
    if (record.sequence !== this.target) return false;
    return (record.faulted = true);
  }

  /** The oldest instruction has `faulted`. Unless that was injected, it is run again alone, to raise its trap. */
  takeFault(record: InFlight, cycle: number): void {
    if (record.sequence !== this.target) this.needs.recovery.refetch(record, cycle + 1, Wait.Serialising);
    else this.trap(this.target === this.interruptTarget ? 'interrupt' : 'fault', cycle);
  }

  /**
   * Finds the target. A real trap takes a sequence number without completing, so it calls for this again.
   * @cold
   */
  aim(): void {
    const { hart, window } = this.needs;
    const fault = this.faultNumbers.at(-1);
    const faultTarget = fault === undefined ? NO_TARGET : window.head + fault - 1 - hart.retired;
    const interruptIsFirst =
      this.interruptTarget !== NO_TARGET && (faultTarget === NO_TARGET || this.interruptTarget <= faultTarget);
    this.target = interruptIsFirst ? this.interruptTarget : faultTarget;
  }

  private inject({ interruptCycles, drains, faults }: TrapRequests, taken: (state: TrapState) => void): void {
    const { hart, frontEnd, loop } = this.needs;
    const { scheduler } = loop;
    if (drains && !canPause(frontEnd))
      throw new TagbusError('its front end cannot be held, so an interrupt cannot drain it. Leave out --drain.');
    this.taken = taken;
    this.drains = drains;
    this.interruptCycles = interruptCycles.toReversed();
    this.faultNumbers = faults.toReversed();
    this.saved = hart.values.allocate(REGISTER_COUNT);
    // Interrupts are looked for after the core's step, by an event of their own, so a run without any pays nothing.
    this.watch = scheduler.channel(Phase.Observe, () => this.watchInterrupt(scheduler.now));
    if (interruptCycles.length > 0) this.watch.at(interruptCycles[0]);
    this.aim();
  }

  /** @cold */
  private watchInterrupt(cycle: number): void {
    const { window, loop } = this.needs;
    const arrival = this.interruptCycles.at(-1);
    if (arrival === undefined || loop.finished) return;
    if (arrival <= cycle) {
      if (!this.interruptPending) this.acknowledge(cycle);
      if (window.head === (this.drains ? window.tail : this.interruptTarget)) this.trap('interrupt', cycle);
    }
    this.watch.at(Math.max(cycle + 1, this.interruptCycles.at(-1) ?? 0));
  }

  private acknowledge(cycle: number): void {
    const { window, frontEnd, hart, timer } = this.needs;
    this.interruptPending = true;
    if (this.drains) {
      frontEnd.hold?.(true);
      frontEnd.restart(window.allocated, hart.pc, cycle + 1, Wait.Serialising);
      return this.needs.loop.resume();
    }
    // An instruction that runs alone cannot be stopped.
    let sequence = timer.busy || this.registers.finishesAllocated ? window.allocated : window.head;
    while (sequence < window.allocated && hasWritten(window.at(sequence))) sequence++;
    this.interruptTarget = sequence;
    this.aim();
  }

  /** @cold */
  private trap(cause: TrapState['cause'], cycle: number): void {
    const { registers, saved } = this;
    const { hart, window, frontEnd, loop, recovery } = this.needs;
    const sequence = window.head;
    const pc = sequence < window.tail ? window.at(sequence).instruction.pc : hart.pc;
    const earlyStores = this.writesEarly ? this.writtenStores() : 0;
    const request = (cause === 'fault' ? this.faultNumbers : this.interruptCycles).pop() ?? 0;
    if (cause === 'interrupt') {
      this.interruptPending = false;
      this.interruptTarget = NO_TARGET;
      if (this.drains) frontEnd.hold?.(false);
    }
    if (!registers.restores) registers.save(saved);
    recovery.flush(pc, cycle + 1);
    loop.resume();
    if (registers.restores) registers.save(saved);
    this.aim();
    const readyCycle = Math.max(cycle + 1, registers.repairedCycle ?? 0);
    this.taken({ cause, request, sequence, cycle, readyCycle, pc, registers: saved, earlyStores });
  }

  private writtenStores(): number {
    const { window } = this.needs;
    let count = 0;
    for (let sequence = window.head; sequence < window.allocated; sequence++) {
      const record = window.at(sequence);
      if (record.route === Route.Store && hasWritten(record)) count++;
    }
    return count;
  }
}

function hasWritten({ writeCycle, faulted }: InFlight): boolean {
  return writeCycle !== NEVER && !faulted;
}

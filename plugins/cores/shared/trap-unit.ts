/**
 * Takes injected interrupts and faults for an engine. Both name a target: an instruction that may not write its result.
 * When all before the target have retired, the rest are squashed and the registers are shown as the hardware left them.
 *
 * An engine that wants traps gives `trapRegisters`, and asks `faults` before each instruction writes.
 */
import { type Channel, type Scheduler, TagbusError } from '../../../kernel/index.js';
import type { FrontEnd } from '../../contracts/front-end.js';
import { type Address, Route } from '../../contracts/instruction.js';
import type { InFlight } from '../../contracts/in-flight.js';
import type { Hart } from '../../contracts/isa.js';
import { NEVER, Phase } from '../../contracts/time.js';
import type { TrapRegisters, TrapRequests, Traps, TrapState } from '../../contracts/traps.js';
import { REGISTER_COUNT } from '../../contracts/values.js';
import { Wait } from '../../contracts/waits.js';
import type { InstructionWindow } from '../../contracts/window.js';

interface Interruptible {
  readonly hart: Hart;
  readonly window: InstructionWindow;
  readonly frontEnd: FrontEnd;
  readonly scheduler: Scheduler;
  readonly writesEarly: boolean;
  readonly runningAlone: boolean;
  readonly finished: boolean;
  trapRegisters?(): TrapRegisters;
  /** Squashes all in flight, and fetches from `pc` in `fetchCycle`. */
  abandon(pc: Address, fetchCycle: number): void;
}

const NO_TARGET = -1;

export class TrapUnit implements Traps {
  /** The sequence number of the next instruction to trap. */
  target = NO_TARGET;

  private registers!: TrapRegisters;
  private taken!: (state: TrapState) => void;
  private watch!: Channel;
  private saved = 0;
  private drains = false;
  /** The requests still to be met, the next one last. */
  private interruptCycles: number[] = [];
  private faults: number[] = [];
  private interruptPending = false;
  private interruptTarget = NO_TARGET;

  constructor(private readonly engine: Interruptible) {}

  inject({ interruptCycles, drains, faults }: TrapRequests, taken: (state: TrapState) => void): void {
    const { hart, scheduler, frontEnd } = this.engine;
    const registers = this.engine.trapRegisters?.();
    if (registers === undefined) throw new Error('An engine that takes traps must give trapRegisters.');
    if (drains && frontEnd.hold === undefined)
      throw new TagbusError('its front end cannot be held, so an interrupt cannot drain it. Leave out --drain.');
    this.registers = registers;
    this.taken = taken;
    this.drains = drains;
    this.interruptCycles = interruptCycles.toReversed();
    this.faults = faults.toReversed();
    this.saved = hart.values.allocate(REGISTER_COUNT);
    // Interrupts are looked for after the core's step, by an event of their own, so a run without any pays nothing.
    this.watch = scheduler.channel(Phase.Observe, () => this.watchInterrupt(scheduler.now));
    if (interruptCycles.length > 0) this.watch.at(interruptCycles[0]);
    this.aim();
  }

  /** Finds the target. A real trap takes a sequence number without completing, so it calls for this again. */
  aim(): void {
    const { hart, window } = this.engine;
    const fault = this.faults.at(-1);
    const faultTarget = fault === undefined ? NO_TARGET : window.head + fault - 1 - hart.retired;
    const interruptIsFirst =
      this.interruptTarget !== NO_TARGET && (faultTarget === NO_TARGET || this.interruptTarget <= faultTarget);
    this.target = interruptIsFirst ? this.interruptTarget : faultTarget;
  }

  /** The target is the oldest instruction. */
  take(cycle: number): void {
    this.trap(this.target === this.interruptTarget ? 'interrupt' : 'fault', cycle);
  }

  private watchInterrupt(cycle: number): void {
    const { window, finished } = this.engine;
    const arrival = this.interruptCycles.at(-1);
    if (arrival === undefined || finished) return;
    if (arrival <= cycle) {
      if (!this.interruptPending) this.acknowledge(cycle);
      if (window.head === (this.drains ? window.tail : this.interruptTarget)) this.trap('interrupt', cycle);
    }
    this.watch.at(Math.max(cycle + 1, this.interruptCycles.at(-1) ?? 0));
  }

  private acknowledge(cycle: number): void {
    const { window, frontEnd, hart, runningAlone } = this.engine;
    this.interruptPending = true;
    if (this.drains) {
      frontEnd.hold?.(true);
      frontEnd.restart(window.allocated, hart.pc, cycle + 1, Wait.Serialising);
      return;
    }
    // An instruction that runs alone cannot be stopped.
    let sequence = runningAlone ? window.allocated : window.head;
    while (sequence < window.allocated && hasWritten(window.at(sequence))) sequence++;
    this.interruptTarget = sequence;
    this.aim();
  }

  private trap(cause: TrapState['cause'], cycle: number): void {
    const { engine, registers, saved } = this;
    const { window } = engine;
    const sequence = window.head;
    const pc = sequence < window.tail ? window.at(sequence).instruction.pc : engine.hart.pc;
    const earlyStores = engine.writesEarly ? this.writtenStores() : 0;
    const request = (cause === 'fault' ? this.faults : this.interruptCycles).pop() ?? 0;
    if (cause === 'interrupt') {
      this.interruptPending = false;
      this.interruptTarget = NO_TARGET;
      if (this.drains) engine.frontEnd.hold?.(false);
    }
    if (!registers.restores) registers.save(saved);
    engine.abandon(pc, cycle + 1);
    if (registers.restores) registers.save(saved);
    this.aim();
    const readyCycle = Math.max(cycle + 1, registers.repairedCycle ?? 0);
    this.taken({ cause, request, sequence, cycle, readyCycle, pc, registers: saved, earlyStores });
  }

  private writtenStores(): number {
    const { window } = this.engine;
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

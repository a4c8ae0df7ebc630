/**
 * The things that a hart cannot work out for itself: system calls, semihosting, devices and the cycle count. An
 * original hart asks its environment and records what came of it; a shadow replays the record, so that nothing outside
 * happens twice.
 */
import { TagbusError } from '../../../../kernel/index.js';
import { type Address, formatAddress } from '../../../contracts/index.js';
import type { Environment, Guest } from './environment.js';

export interface Outside {
  /** Whether a request can be answered now. */
  readonly isReady: boolean;
  systemCall(hasHandler: boolean, inMachineMode: boolean): boolean;
  breakpoint(): boolean;
  deviceWritten(address: Address, bytes: number): void;
  cycles(): number;
}

type Change = (guest: Guest) => void;

/** All that came of one request. */
interface Effect {
  readonly pc: Address;
  readonly changes: readonly Change[];
  readonly answer: unknown;
}

export class LiveOutside implements Outside {
  readonly isReady = true;
  private readonly replays: ReplayedOutside[] = [];
  private changes: Change[] = [];
  /** The guest that the environment is given. It is the same object every time, so the environment may keep it. */
  private readonly recordingGuest: Guest;

  constructor(
    private readonly guest: Guest,
    private readonly environment: Environment,
    private readonly countCycles = (): number => guest.retired,
  ) {
    this.recordingGuest = this.intercept();
  }

  prepare(): void {
    this.environment.prepare(this.recordingGuest);
  }

  /** The outside of a shadow, which will see every effect from now on. */
  replayFor(shadow: Guest): Outside {
    const replay = new ReplayedOutside(shadow);
    this.replays.push(replay);
    return replay;
  }

  systemCall(hasHandler: boolean, inMachineMode: boolean): boolean {
    return this.publish(this.environment.systemCall(this.recordingGuest, hasHandler, inMachineMode));
  }

  breakpoint(): boolean {
    return this.publish(this.environment.breakpoint(this.recordingGuest));
  }

  deviceWritten(address: Address, bytes: number): void {
    this.environment.deviceWritten(this.recordingGuest, address, bytes);
    this.publish(undefined);
  }

  cycles(): number {
    return this.publish(this.countCycles());
  }

  private publish<Answer>(answer: Answer): Answer {
    if (this.replays.length > 0) {
      const effect = { pc: this.guest.pc, changes: this.changes, answer };
      for (const replay of this.replays) replay.effects.push(effect);
      this.changes = [];
    }
    return answer;
  }

  private intercept(): Guest {
    const { guest } = this;
    const { memory } = guest;
    const apply = (change: Change): void => {
      change(guest);
      if (this.replays.length > 0) this.changes.push(change);
    };
    return {
      xlen: guest.xlen,
      get pc() {
        return guest.pc;
      },
      get retired() {
        return guest.retired;
      },
      register: (register) => guest.register(register),
      setRegister: (register, value) => apply((target) => target.setRegister(register, value)),
      forgetInstructions: () => apply((target) => target.forgetInstructions()),
      end: (exit) => apply((target) => target.end(exit)),
      memory: {
        canLoad: (address, bytes) => memory.canLoad(address, bytes),
        canStore: (address, bytes) => memory.canStore(address, bytes),
        readBytes: (address, length) => memory.readBytes(address, length),
        writeBytes: (address, bytes) => {
          if (!memory.writeBytes(address, bytes)) return false;
          if (this.replays.length > 0) {
            // The environment may reuse its buffer before a shadow catches up.
            const copy = new Uint8Array(bytes);
            this.changes.push((target) => target.memory.writeBytes(address, copy));
          }
          return true;
        },
        map: (address, length, permission) => apply((target) => target.memory.map(address, length, permission)),
        unmap: (address, length) => apply((target) => target.memory.unmap(address, length)),
        guardLowest: (bytes) => apply((target) => target.memory.guardLowest(bytes)),
        markDevice: (address, length) => apply((target) => target.memory.markDevice(address, length)),
      },
    };
  }
}

class ReplayedOutside implements Outside {
  readonly effects: Effect[] = [];

  constructor(private readonly guest: Guest) {}

  get isReady(): boolean {
    return this.effects.length > 0;
  }

  systemCall(): boolean {
    return this.replay() === true;
  }

  breakpoint(): boolean {
    return this.replay() === true;
  }

  deviceWritten(): void {
    this.replay();
  }

  cycles(): number {
    return Number(this.replay());
  }

  private replay(): unknown {
    const effect = this.effects.shift();
    if (effect?.pc !== this.guest.pc) throw divergence(this.guest.pc);
    for (const change of effect.changes) change(this.guest);
    return effect.answer;
  }
}

export function divergence(pc: Address): TagbusError {
  return new TagbusError(
    `The reference reached a system call, device or cycle counter at ${formatAddress(pc)} that the machine did not. ` +
      'Run with --check to find the first instruction on which they differ.',
  );
}

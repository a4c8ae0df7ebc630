/** Signals that a program sends to itself. They can be blocked or ignored, but a handler is never run. */

// prettier-ignore
export enum Signal {
  SIGHUP = 1, SIGINT, SIGQUIT, SIGILL, SIGTRAP, SIGABRT, SIGBUS, SIGFPE, SIGKILL, SIGUSR1, SIGSEGV, SIGUSR2, SIGPIPE,
  SIGALRM, SIGTERM, SIGSTKFLT, SIGCHLD, SIGCONT, SIGSTOP, SIGTSTP, SIGTTIN, SIGTTOU, SIGURG, SIGXCPU, SIGXFSZ,
  SIGVTALRM, SIGPROF, SIGWINCH, SIGIO, SIGPWR, SIGSYS,
}

export const LAST_SIGNAL = 64;

const DEFAULT_HANDLER = 0n;
const IGNORING_HANDLER = 1n;

function setOf(...signals: Signal[]): bigint {
  return signals.reduce((set, signal) => set | (1n << BigInt(signal - 1)), 0n);
}

const UNSTOPPABLE = setOf(Signal.SIGKILL, Signal.SIGSTOP);
/** Those that do nothing by default, and those that would only pause the program. */
const HARMLESS =
  setOf(Signal.SIGCHLD, Signal.SIGCONT, Signal.SIGURG, Signal.SIGWINCH) |
  setOf(Signal.SIGSTOP, Signal.SIGTSTP, Signal.SIGTTIN, Signal.SIGTTOU);

export class Signals {
  /** Each `struct sigaction` as the program gave it, in words. The first is the handler. */
  readonly actions = new Map<Signal, readonly bigint[]>();
  blocked = 0n;
  private readonly pending = new Set<Signal>();

  send(signal: Signal): void {
    this.pending.add(signal);
  }

  canCatch(signal: Signal): boolean {
    return (setOf(signal) & UNSTOPPABLE) === 0n;
  }

  hasHandler(signal: Signal): boolean {
    return this.handler(signal) > IGNORING_HANDLER;
  }

  /** Delivers the pending signals that are not blocked, and returns the first that ends the program. */
  deliver(): Signal | undefined {
    this.blocked &= ~UNSTOPPABLE;
    for (const signal of this.pending) {
      if (this.blocked & setOf(signal)) continue;
      this.pending.delete(signal);
      if (this.handler(signal) !== IGNORING_HANDLER && (setOf(signal) & HARMLESS) === 0n) return signal;
    }
    return undefined;
  }

  private handler(signal: Signal): bigint {
    return this.actions.get(signal)?.[0] ?? DEFAULT_HANDLER;
  }
}

import { EventEmitter } from 'eventemitter3';

/**
 * The sending end of one event. Test `active` before building or emitting a payload, so that an event that nobody
 * hears costs one load. A payload may be a reused record: listeners copy what they keep, and change nothing.
 */
export interface Probe<Payload> {
  readonly active: boolean;
  emit(payload: Payload): void;
}

/** The events of one model, by name; `Events` gives each name's payload. */
export class Probes<Events> {
  private readonly emitter = new EventEmitter();
  private readonly probes = new Map<string, EmitterProbe>();

  probe<Name extends keyof Events & string>(name: Name): Probe<Events[Name]> {
    return this.named(name);
  }

  /** Listens until the returned function is called. */
  on<Name extends keyof Events & string>(name: Name, listener: (payload: Events[Name]) => void): () => void {
    const probe = this.named(name);
    // The context tells two subscriptions of one function apart.
    const subscription = {};
    this.emitter.on(name, listener, subscription);
    probe.update();
    return () => {
      this.emitter.off(name, listener, subscription);
      probe.update();
    };
  }

  private named(name: string): EmitterProbe {
    const probe = this.probes.get(name) ?? new EmitterProbe(this.emitter, name);
    this.probes.set(name, probe);
    return probe;
  }
}

class EmitterProbe implements Probe<unknown> {
  active = false;
  /** A lone listener is called directly, which spares the emitter's search by name for every instruction. */
  private lone: ((payload: unknown) => void) | undefined;

  constructor(
    private readonly emitter: EventEmitter,
    private readonly name: string,
  ) {}

  emit(payload: unknown): void {
    const { lone } = this;
    if (lone === undefined) this.emitter.emit(this.name, payload);
    else lone(payload);
  }

  update(): void {
    const listeners = this.emitter.listeners(this.name);
    this.active = listeners.length > 0;
    this.lone = listeners.length === 1 ? listeners[0] : undefined;
  }
}

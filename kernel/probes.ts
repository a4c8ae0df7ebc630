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
  private readonly probes = new Map<keyof Events, EmitterProbe<never>>();

  probe<Name extends keyof Events & string>(name: Name): Probe<Events[Name]> {
    return this.named(name);
  }

  /** Listens until the returned function is called. */
  on<Name extends keyof Events & string>(name: Name, listener: (payload: Events[Name]) => void): () => void {
    return this.named(name).listen(listener);
  }

  /** @internal Those of every event. */
  listeners(): object[] {
    return [...this.probes.values()].flatMap(({ listeners }) => listeners);
  }

  private named<Name extends keyof Events>(name: Name): EmitterProbe<Events[Name]> {
    if (!this.probes.has(name)) this.probes.set(name, new EmitterProbe());
    return this.probes.get(name) as unknown as EmitterProbe<Events[Name]>;
  }
}

/** Each probe has an emitter of its own with one event, which spares a search by name for every instruction. */
class EmitterProbe<Payload> implements Probe<Payload> {
  /** @steady */
  active = false;
  /** @steady */
  listeners: readonly ((payload: Payload) => void)[] = [];
  private readonly emitter = new EventEmitter<{ event: (payload: Payload) => void }>();

  /** @compiledAs emitToEach */
  emit(payload: Payload): void {
    this.emitter.emit('event', payload);
  }

  /** What the emitter does, in terms that the compiler knows. */
  emitToEach(payload: Payload): void {
    for (const listener of this.listeners) listener(payload);
  }

  listen(listener: (payload: Payload) => void): () => void {
    // The context tells two subscriptions of one function apart.
    const subscription = {};
    this.emitter.on('event', listener, subscription);
    this.update();
    return () => {
      this.emitter.off('event', listener, subscription);
      this.update();
    };
  }

  private update(): void {
    this.listeners = this.emitter.listeners('event');
    this.active = this.listeners.length > 0;
  }
}

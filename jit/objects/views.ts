/**
 * Moves typed arrays into linear memory. Whatever held one is given a view of the copy. Where a holder cannot be changed,
 * as with a variable of an unmarked closure, the original stays, and is copied to and fro whenever JavaScript runs.
 */

import { Divergence } from '../refusal.js';
import { LinearMemory } from './linear-memory.js';
import { ObjectGraph } from './object-graph.js';

export type View = ArrayBufferView & { readonly length?: number };
type ViewClass = new (buffer: ArrayBufferLike, byteOffset: number, length: number) => View;

/** The region of every typed array that compiled code may reach without knowing which it is. */
const ANY_VIEW = {};

export class Views {
  /** By buffer: where its copy begins. */
  private readonly starts = new WeakMap<ArrayBufferLike, number>();
  private readonly replacements = new WeakMap<object, View>();
  private readonly reachedBuffers = new Set<ArrayBufferLike>();
  private readonly mirrors: { readonly original: Uint8Array; readonly copy: Uint8Array }[] = [];

  constructor(
    private readonly graph: ObjectGraph,
    private readonly memory: LinearMemory,
  ) {
    for (const { isReachedByReference, members } of graph.shapes.values())
      if (isReachedByReference) for (const view of members) this.reachedBuffers.add((view as View).buffer);
  }

  regionOf(view: View | undefined): object {
    return view === undefined || this.reachedBuffers.has(view.buffer) ? ANY_VIEW : view.buffer;
  }

  /** Where its elements begin in linear memory. It moves there now, if it has not. */
  addressOf(view: View): number {
    const { memory, graph } = this;
    const { buffer } = view;
    if (memory.holds(view)) throw new Divergence('a new view of a typed array has been made');
    let start = this.starts.get(buffer);
    if (start === undefined) {
      this.starts.set(buffer, (start = memory.allocate(buffer.byteLength)));
      const mirror = {
        original: new Uint8Array(buffer),
        copy: new Uint8Array(memory.buffer, start, buffer.byteLength),
      };
      mirror.copy.set(mirror.original);
      if (graph.pinnedBuffers.has(buffer)) this.mirrors.push(mirror);
      else for (const holder of graph.holders.get(buffer) ?? []) holder((held) => this.current(held));
    }
    return start + view.byteOffset;
  }

  /** The view that stands for a typed array whose buffer has moved. Anything else stands for itself. */
  current(value: unknown): unknown {
    if (!ArrayBuffer.isView(value)) return value;
    const start = this.starts.get(value.buffer);
    if (start === undefined || this.graph.pinnedBuffers.has(value.buffer)) return value;
    let view = this.replacements.get(value);
    if (view === undefined) {
      view = new (value.constructor as ViewClass)(this.memory.buffer, start + value.byteOffset, lengthOf(value));
      this.replacements.set(value, view);
      this.graph.noteMove(value, view);
    }
    return view;
  }

  /** The first walk did not see who holds a typed array that is made later, so only one object may. */
  replaceIn(holder: object): void {
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(holder)))
      if (ArrayBuffer.isView(value)) Object.defineProperty(holder, name, { value: this.current(value) });
  }

  copyIn(): void {
    for (const { original, copy } of this.mirrors) copy.set(original);
  }

  copyOut(): void {
    for (const { original, copy } of this.mirrors) original.set(copy);
  }
}

export function lengthOf(view: View): number {
  return view.length ?? view.byteLength;
}

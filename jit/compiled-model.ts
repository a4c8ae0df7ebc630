/** A graph of live objects, with some of its methods compiled. */

import { CallGraph } from './call-graph.js';
import {
  getLocal,
  I64_TRUNCATE_SATURATING,
  NOTHING,
  Opcode,
  RETURN,
  WasmType,
  type Local,
  type WasmFunction,
} from './code.js';
import { encodeModule, type Encoding } from './encoder.js';
import { LinearHeap } from './linear-heap.js';
import { ObjectGraph } from './object-graph.js';
import { crossingTypeOf, PartialEvaluator, type CallOut } from './partial-evaluator.js';
import { Divergence, Refusal } from './refusal.js';
import { Sources } from './sources.js';
import type { Facts } from './syntax.js';
import { LONG, wasmTypeOf, type Type } from './types.js';
import { hold, refuseMixed } from './values.js';

/** Stands for an argument of an entry point that is given at each call, as a whole number. */
export const WHOLE_NUMBER = Symbol('whole number');

/** A call to be compiled. Any argument but `WHOLE_NUMBER` is the same at every call. */
export interface EntryPoint {
  readonly receiver: object;
  readonly method: string;
  readonly arguments: readonly unknown[];
}

interface Entry extends WasmFunction {
  readonly resultType: Type;
}

type Exported = (...numbers: number[]) => number;

export class CompiledModel {
  private exported: Exported[] = [];
  private isRunning = false;
  private released = false;
  private readonly heap: LinearHeap;
  private readonly calls: CallGraph;
  private readonly links: Record<number, unknown>;
  private readonly counters: Uint32Array;

  /**
   * Throws a `Refusal`, with nothing changed, if an entry point can reach code outside the subset. `roots` must lead to
   * every object that holds one of the model's typed arrays.
   */
  static compile(facts: Facts, roots: readonly object[], entryPoints: readonly EntryPoint[]): CompiledModel {
    const sources = new Sources(facts);
    const graph = new ObjectGraph(sources, [...entryPoints.map(({ receiver }) => receiver), ...roots]);
    const evaluator = new PartialEvaluator(graph, sources);
    const entries = evaluator.settle(() => entryPoints.map((entryPoint) => entryOf(entryPoint, evaluator)));
    return new CompiledModel(graph, entries);
  }

  private constructor(
    graph: ObjectGraph,
    private readonly entries: readonly Entry[],
  ) {
    try {
      this.heap = new LinearHeap(graph, (name) => this.giveUp(name));
    } catch (error) {
      throw error instanceof RangeError ? new Refusal('a need for more address space than the host allows') : error;
    }
    const { heap } = this;
    this.calls = new CallGraph(entries);
    this.links = [...this.calls.imports.keys()].map(({ link }) =>
      typeof link === 'function' ? link : this.linkTo(link as CallOut),
    );
    const { size } = this.calls.sites;
    const countersAddress = heap.allocate(4 * size);
    this.counters = heap.wordsAt(countersAddress, size);
    this.instantiate({ layout: heap, inlined: new Set(), countersAddress });
    heap.guardConstants();
  }

  /** False once something that was compiled in has changed. The objects are then plain again, and `call` must not be used. */
  get isValid(): boolean {
    return !this.released;
  }

  /** Calls an entry point, by its place in the list, with its whole numbers. */
  call(entry: number, ...numbers: number[]): unknown {
    const { heap } = this;
    for (const number of numbers) heap.toNumber(LONG, number, this.entries[entry].name);
    heap.commit();
    this.isRunning = true;
    try {
      return heap.toValue(this.entries[entry].resultType, this.exported[entry](...numbers));
    } catch (error) {
      if (!(error instanceof WebAssembly.RuntimeError)) throw error;
      const where = /at (\S+) \(wasm/.exec(error.stack ?? '')?.[1] ?? this.entries[entry].name;
      throw new Divergence(`${where} met an index out of bounds, a missing value or a number too large to be exact`, {
        cause: error,
      });
    } finally {
      this.isRunning = false;
    }
  }

  /** The first code counts its calls. This replaces it, on the same memory, with code in which the frequent ones are inlined. */
  optimise(): void {
    this.instantiate({ layout: this.heap, inlined: this.calls.chooseInlined(this.counters) });
  }

  private instantiate(encoding: Encoding): void {
    const module = new WebAssembly.Module(encodeModule(this.calls, encoding));
    const { exports } = new WebAssembly.Instance(module, { heap: { memory: this.heap.memory }, calls: this.links });
    this.exported = this.entries.map((_, number) => exports[number] as Exported);
  }

  /** A frame of compiled code cannot be carried on in JavaScript, so there is a way back only between calls. */
  private giveUp(name: string): void {
    if (this.isRunning) throw new Divergence(`${name} was taken to be steady, and has changed`);
    this.released = true;
    this.heap.release();
  }

  private linkTo({ name, target, types, result }: CallOut): Exported {
    const { heap } = this;
    return (...numbers) => {
      let next = 0;
      const values = types.map((type) => heap.toValue(type, type.kind === 'constant' ? 0 : numbers[next++]));
      const answer: unknown = Reflect.apply(target, values.shift(), values);
      const number = wasmTypeOf(result) === WasmType.Void ? 0 : heap.toNumber(result, answer, `The result of ${name}`);
      heap.commit();
      return number;
    };
  }
}

function entryOf({ receiver, method, arguments: given }: EntryPoint, evaluator: PartialEvaluator): Entry {
  const { access } = evaluator;
  const parameters: Local[] = [];
  const held = given.map((argument) => {
    if (argument !== WHOLE_NUMBER) return hold(access.known(argument));
    parameters.push({ type: WasmType.F64 });
    return hold({ type: LONG, code: [getLocal(parameters[parameters.length - 1]), I64_TRUNCATE_SATURATING] });
  });
  const { type, code } = evaluator.call(
    Reflect.get(receiver, method),
    access.known(receiver),
    held.map(([, value]) => value),
  );
  if (type.kind === 'mixed') refuseMixed();
  const body = [held.map(([first]) => first), code, type.kind === 'long' ? Opcode.F64ConvertI64S : NOTHING, RETURN];
  return { name: method, parameters, result: crossingTypeOf(type), resultType: type, body };
}

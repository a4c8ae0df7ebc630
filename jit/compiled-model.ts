/** A graph of live objects, with some of its methods compiled. */

import { crossingTypeOf, PartialEvaluator, type CallOut } from './evaluation/partial-evaluator.js';
import { codeAsWord, hold, NO_VALUE, refuseMixed } from './evaluation/values.js';
import { Sources, type Source } from './facts/sources.js';
import { LinearHeap } from './objects/linear-heap.js';
import { LinearMemory } from './objects/linear-memory.js';
import { ObjectGraph } from './objects/object-graph.js';
import { INT, LONG, wasmTypeOf, type Type } from './objects/types.js';
import { Divergence, Refusal, refuse } from './refusal.js';
import { NO_ROUTINE, running, type RoutineTable } from './routines.js';
import { CallGraph } from './wasm/call-graph.js';
import { getLocal, Local, NOTHING, RETURN, type WasmFunction } from './wasm/code.js';
import type { Plan } from './wasm/flow-builder.js';
import { encodeModule } from './wasm/module-encoder.js';
import { Opcode, WasmType } from './wasm/opcodes.js';

/** A call to be compiled. Its first argument is a whole number, given at each call, and any others are the same at every call. */
export interface EntryPoint {
  readonly receiver: object;
  readonly method: string;
  readonly constants?: readonly unknown[];
}

export interface Tools {
  readonly sources: Sources;
  /** Is given each piece of the compiler's work to run. */
  readonly around: <Result>(work: () => Result) => Result;
}

interface Entry extends WasmFunction {
  readonly resultType: Type;
}

type Exported = (...numbers: number[]) => number;

/** These are copied at every call out of compiled code. */
const MOST_PINNED_BYTES = 2 << 20;

export class CompiledModel implements RoutineTable {
  private readonly exported: Exported[];
  private isRunning = false;
  private isCallingOut = false;
  private released = false;
  private readonly memory: LinearMemory;
  private readonly heap: LinearHeap;
  private readonly calls: CallGraph;
  private readonly counts: Uint32Array;
  private readonly routines = new WebAssembly.Table({ element: 'anyfunc', initial: NO_ROUTINE + 1 });
  private readonly freeRoutines: number[] = [];

  /**
   * Throws a `Refusal`, with nothing changed, if an entry point can reach code outside the subset. `roots` must lead to
   * every object that holds one of the model's typed arrays.
   */
  static compile(tools: Tools, roots: readonly object[], entryPoints: readonly EntryPoint[]): CompiledModel {
    return tools.around(() => {
      const { sources } = tools;
      for (;;) {
        const { scriptCount } = sources;
        const graph = new ObjectGraph(sources, [...entryPoints.map(({ receiver }) => receiver), ...roots]);
        // What a script writes must be known before anything is taken to be constant.
        if (sources.scriptCount > scriptCount) continue;
        const evaluator = new PartialEvaluator(graph, sources);
        const entries = evaluator.settle(() => entryPoints.map((entryPoint) => entryOf(entryPoint, evaluator)));
        if (sources.scriptCount > scriptCount) continue;
        const pinnedBytes = [...graph.pinnedBuffers].reduce((sum, { byteLength }) => sum + byteLength, 0);
        if (pinnedBytes > MOST_PINNED_BYTES)
          refuse(
            `more than ${MOST_PINNED_BYTES >> 20} MiB of typed arrays in the variables of outside code, and not in fields`,
          );
        sources.close();
        return new CompiledModel(tools, graph, entries);
      }
    });
  }

  private constructor(
    private readonly tools: Tools,
    private readonly graph: ObjectGraph,
    private readonly entries: readonly Entry[],
  ) {
    try {
      this.memory = new LinearMemory();
    } catch (error) {
      throw error instanceof RangeError ? new Refusal('a need for more address space than the host allows') : error;
    }
    this.heap = new LinearHeap(graph, this.memory, (name) => this.giveUp(name));
    const calls = (this.calls = new CallGraph(entries));
    const countersAddress = this.memory.allocate(4 * calls.counters);
    this.counts = new Uint32Array(this.memory.buffer, countersAddress, calls.counters);
    this.exported = this.instantiate(entries, { calls, inlined: new Set(), countersAddress });
  }

  /** Ask before each `call`. It is false once something that was compiled in has changed, and the objects are plain again. */
  isValid(): boolean {
    if (!this.released && !this.heap.isUnchanged()) this.release();
    return !this.released;
  }

  /** Calls an entry point, by its place in the list. */
  call(entry: number, argument: number): unknown {
    const { heap } = this;
    const { name, resultType } = this.entries[entry];
    const outer = running.routines;
    heap.toNumber(LONG, argument, name);
    heap.enter();
    this.isRunning = true;
    running.routines = this;
    try {
      return heap.toValue(resultType, this.exported[entry](argument));
    } catch (error) {
      if (!(error instanceof WebAssembly.RuntimeError)) throw error;
      const where = /at (.+) \(wasm/.exec(error.stack ?? '')?.[1] ?? name;
      throw new Divergence(`${where} met an index out of bounds, a missing value or a number too large to be exact`, {
        cause: error,
      });
    } finally {
      if (!this.isCallingOut) heap.leave();
      this.isRunning = this.isCallingOut = false;
      running.routines = outer;
    }
  }

  /** The first code counts its calls and tests. This replaces an entry point's with code that is shaped by the counts. */
  optimise(entry: number): void {
    const { calls, counts } = this;
    [this.exported[entry]] = this.tools.around(() =>
      this.instantiate([this.entries[entry]], { calls, inlined: calls.hotCalls(counts), counts }),
    );
  }

  /** Between calls: makes the objects plain again. */
  release(): void {
    this.released = true;
    this.heap.release();
  }

  add(source: Source): number {
    const exported = this.tools.around(() => this.compileRoutine(source));
    if (exported === undefined) return NO_ROUTINE;
    const routine = this.freeRoutines.pop() ?? this.routines.grow(1);
    this.routines.set(routine, exported);
    return routine;
  }

  remove(routine: number): void {
    this.routines.set(routine, null);
    this.freeRoutines.push(routine);
  }

  private compileRoutine(source: Source): Exported | undefined {
    const evaluator = new PartialEvaluator(this.graph, this.tools.sources, true);
    const parameters = [new Local(WasmType.I32), new Local(WasmType.I32)];
    const given = parameters.map((local) => ({ type: INT, code: getLocal(local), isHeld: true }));
    let body;
    try {
      body = [evaluator.settle(() => codeAsWord(evaluator.callSource(source, NO_VALUE, given))), RETURN];
    } catch (error) {
      if (error instanceof Refusal) return undefined;
      throw error;
    }
    const calls = new CallGraph([{ name: source.syntax.name, parameters, result: WasmType.I32, body }]);
    return this.instantiate(calls.entries, { calls, inlined: calls.allCalls(), returnsSeldom: true })[0];
  }

  private instantiate(entries: readonly WasmFunction[], plan: Omit<Plan, 'layout'>): Exported[] {
    const { heap, routines } = this;
    const module = new WebAssembly.Module(encodeModule(entries, { ...plan, layout: heap }, this.memory));
    const calls = [...plan.calls.imports.keys()].map(({ link }) =>
      typeof link === 'function' ? link : this.linkTo(link as CallOut),
    );
    const imports = { model: { memory: this.memory.memory, routines }, calls: Object.fromEntries(calls.entries()) };
    const { exports } = new WebAssembly.Instance(module, imports);
    heap.guardConstants();
    return entries.map((_, number) => exports[number] as Exported);
  }

  /** A frame of compiled code cannot be carried on in JavaScript, so there is a way back only between calls. */
  private giveUp(name: string): void {
    if (this.isRunning) throw new Divergence(`${name} was taken to be steady, and has changed`);
    this.release();
  }

  private linkTo({ name, target, types, result }: CallOut): Exported {
    const { heap } = this;
    const place = `The result of ${name}`;
    return (...numbers) => {
      heap.leave();
      this.isCallingOut = true;
      let next = 0;
      const values = types.map((type) => heap.toValue(type, type.kind === 'constant' ? 0 : numbers[next++]));
      const answer: unknown = Reflect.apply(target, values.shift(), values);
      const number = wasmTypeOf(result) === WasmType.Void ? 0 : heap.toNumber(result, answer, place);
      heap.enter();
      this.isCallingOut = false;
      return number;
    };
  }
}

function entryOf({ receiver, method, constants = [] }: EntryPoint, evaluator: PartialEvaluator): Entry {
  const { access } = evaluator;
  const parameter = new Local(WasmType.F64);
  const [first, number] = hold({ type: LONG, code: [getLocal(parameter), Opcode.I64TruncateSaturating] });
  const given = [number, ...constants.map((constant) => access.known(constant))];
  const { type, code } = evaluator.call(Reflect.get(receiver, method), access.known(receiver), given);
  if (type.kind === 'mixed') refuseMixed();
  const body = [first, code, type.kind === 'long' ? Opcode.F64ConvertI64S : NOTHING, RETURN];
  return { name: method, parameters: [parameter], result: crossingTypeOf(type), resultType: type, body };
}

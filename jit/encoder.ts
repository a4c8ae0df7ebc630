/** Writes a call graph as a WebAssembly module, in the binary format. */

import { CallGraph, type CallSite } from './call-graph.js';
import {
  atOffset,
  i32,
  Opcode,
  setLocal,
  unsignedLeb,
  WasmType,
  type Code,
  type Label,
  type Layout,
  type Local,
  type WasmFunction,
} from './code.js';
import { MEMORY_PAGES } from './linear-heap.js';

export interface Encoding {
  readonly layout: Layout;
  readonly inlined: ReadonlySet<CallSite>;
  /** With this, each call adds one to its word of a table that begins there. */
  readonly countersAddress?: number;
}

const HEADER = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const FUNCTION_TYPE = 0x60;

enum SectionId {
  Custom = 0,
  Type = 1,
  Import = 2,
  Function = 3,
  Export = 7,
  Code = 10,
}

enum External {
  Function = 0,
  Memory = 2,
}

/** The subsection of the names that lists those of functions. */
const FUNCTION_NAMES = 1;

const vector = (items: readonly number[][]): number[] => unsignedLeb(items.length).concat(...items);
const sized = (bytes: number[]): number[] => unsignedLeb(bytes.length).concat(bytes);
const section = (id: number, bytes: number[]): number[] => [id].concat(sized(bytes));
const text = (name: string): number[] => sized([...new TextEncoder().encode(name)]);

/** The module imports `heap.memory` and `calls.0` onward, and exports each entry under its number. */
export function encodeModule(graph: CallGraph, encoding: Encoding): Uint8Array<ArrayBuffer> {
  const indices = new Map<WasmFunction, number>();
  const indexOf = (callee: WasmFunction): number => {
    if (!indices.has(callee)) indices.set(callee, graph.imports.size + indices.size);
    return indices.get(callee) as number;
  };
  const exported = graph.entries.map((entry, number) => [
    ...text(String(number)),
    External.Function,
    ...unsignedLeb(indexOf(entry)),
  ]);
  const bodies = [];
  // A function that is called is added to the map while it is being walked.
  for (const callee of indices.keys()) bodies.push(sized(new BodyEncoder(graph, encoding, indexOf).encode(callee)));

  const signatures = new Map<string, number>();
  const signatureOf = (parameters: readonly WasmType[], result: WasmType): number[] => {
    const key = [
      FUNCTION_TYPE,
      parameters.length,
      ...parameters,
      ...(result === WasmType.Void ? [0] : [1, result]),
    ].join();
    if (!signatures.has(key)) signatures.set(key, signatures.size);
    return unsignedLeb(signatures.get(key) as number);
  };
  const imported = [...graph.imports].map(([{ parameters, result }, number]) => [
    ...[...text('calls'), ...text(String(number))],
    ...[External.Function, ...signatureOf(parameters, result)],
  ]);
  const memory = [...text('heap'), ...text('memory'), External.Memory, 0, ...unsignedLeb(MEMORY_PAGES)];
  const declared = [...indices.keys()].map(({ parameters, result }) =>
    signatureOf(
      parameters.map(({ type }) => type),
      result,
    ),
  );
  const names = [...indices].map(([{ name }, index]) => [...unsignedLeb(index), ...text(name)]);
  return Uint8Array.from(
    HEADER.concat(
      section(SectionId.Type, vector([...signatures.keys()].map((key) => key.split(',').map(Number)))),
      section(SectionId.Import, vector([memory, ...imported])),
      section(SectionId.Function, vector(declared)),
      section(SectionId.Export, vector(exported)),
      section(SectionId.Code, vector(bodies)),
      section(SectionId.Custom, text('name').concat(section(FUNCTION_NAMES, vector(names)))),
    ),
  );
}

/** A function, or one copy of a function within another. */
interface Frame {
  readonly locals: Map<Local, number>;
  /** Where a `return` of an inlined function goes. */
  readonly exit: Label | undefined;
}

class BodyEncoder {
  private readonly bytes: number[] = [];
  private readonly localTypes: WasmType[] = [];
  /** By type: the locals of inlined functions that have ended. */
  private readonly spare = new Map<WasmType, number[]>();
  private readonly labels: (Label | undefined)[] = [];
  private frame: Frame = { locals: new Map(), exit: undefined };

  constructor(
    private readonly graph: CallGraph,
    private readonly encoding: Encoding,
    private readonly indexOf: (callee: WasmFunction) => number,
  ) {}

  encode({ parameters, body }: WasmFunction): number[] {
    for (const parameter of parameters) this.numberOf(parameter);
    this.emit([body, Opcode.Unreachable, Opcode.End]);
    return vector(this.localTypes.slice(parameters.length).map((type) => [1, type])).concat(this.bytes);
  }

  private emit(code: Code): void {
    const { bytes } = this;
    if (typeof code === 'number') return void bytes.push(code);
    if (!('node' in code)) {
      for (let index = 0; index < code.length; index++) this.emit(code[index]);
      return;
    }
    switch (code.node) {
      case 'local':
        return this.instruction(code.opcode, this.numberOf(code.local));
      case 'block':
        return this.nest(code.opcode, code.type, code.label, code.body);
      case 'if':
        return this.nest(
          Opcode.If,
          code.type,
          undefined,
          code.no === undefined ? code.yes : [code.yes, Opcode.Else, code.no],
        );
      case 'branch':
        return this.instruction(code.opcode, this.depthOf(code.label));
      case 'table':
        this.instruction(Opcode.BranchTable, code.labels.length - 1);
        return this.emit(code.labels.map((label) => unsignedLeb(this.depthOf(label))));
      case 'return':
        return this.frame.exit
          ? this.instruction(Opcode.Branch, this.depthOf(this.frame.exit))
          : this.emit(Opcode.Return);
      case 'import':
        return this.instruction(Opcode.Call, this.graph.imports.get(code.target) as number);
      case 'late':
        return this.emit((code.made ??= code.make(this.encoding.layout)));
      case 'call':
        return this.encoding.inlined.has(code) ? this.inline(code.callee) : this.call(code);
    }
  }

  private instruction(opcode: Opcode, immediate: number): void {
    if (immediate < 128) this.bytes.push(opcode, immediate);
    else this.bytes.push(opcode, ...unsignedLeb(immediate));
  }

  private nest(opcode: Opcode, type: WasmType, label: Label | undefined, body: Code): void {
    this.bytes.push(opcode, type);
    this.labels.push(label);
    this.emit(body);
    this.labels.pop();
    this.bytes.push(Opcode.End);
  }

  private depthOf(label: Label): number {
    return this.labels.length - 1 - this.labels.lastIndexOf(label);
  }

  private numberOf(local: Local): number {
    let number = this.frame.locals.get(local);
    if (number === undefined) {
      number = this.spare.get(local.type)?.pop() ?? this.localTypes.push(local.type) - 1;
      this.frame.locals.set(local, number);
    }
    return number;
  }

  private call(site: CallSite): void {
    const { countersAddress } = this.encoding;
    if (countersAddress !== undefined) {
      const counter = atOffset(countersAddress + 4 * (this.graph.sites.get(site) as number));
      this.emit([i32(0), i32(0), Opcode.I32Load, counter, i32(1), Opcode.I32Add, Opcode.I32Store, counter]);
    }
    this.instruction(Opcode.Call, this.indexOf(site.callee));
  }

  /** Its arguments are on the stack. */
  private inline({ parameters, result, body }: WasmFunction): void {
    const outer = this.frame;
    const frame = (this.frame = { locals: new Map<Local, number>(), exit: {} });
    this.emit(parameters.toReversed().map(setLocal));
    this.nest(Opcode.Block, result, frame.exit, [body, Opcode.Unreachable]);
    for (const [{ type }, number] of frame.locals)
      if (this.spare.get(type)?.push(number) === undefined) this.spare.set(type, [number]);
    this.frame = outer;
  }
}

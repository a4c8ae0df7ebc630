/** Writes a call graph as a WebAssembly module, in the binary format. */

import { encodeBody, type Body } from './body-encoder.js';
import { Bytes } from './bytes.js';
import type { Import, WasmFunction } from './code.js';
import { buildFlowGraph, type Plan } from './flow-builder.js';
import { WasmType } from './opcodes.js';

const HEADER = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const FUNCTION_TYPE = 0x60;
const FUNCTION_REFERENCE = 0x70;
/** The flags of a memory that is shared, and so has a greatest size. */
const SHARED = 3;

enum SectionId {
  Custom = 0,
  Type = 1,
  Import = 2,
  Function = 3,
  Export = 7,
  Code = 10,
}

enum External {
  Function,
  Table,
  Memory,
}

/** V8 makes better code for a constant address that it knows to lie within the memory. */
export interface MemorySize {
  readonly pages: number;
  readonly mostPages: number;
}

/** The subsection of the names that lists those of functions. */
const FUNCTION_NAMES = 1;

/**
 * The module imports `model.memory`, `model.routines` and `calls.0` onward, and exports each entry under its number.
 */
export function encodeModule(
  entries: readonly WasmFunction[],
  plan: Plan,
  memory: MemorySize,
): Uint8Array<ArrayBuffer> {
  const { imports } = plan.calls;
  const signatures = new Map<string, number>();
  const signatureOf = ({ parameters, result }: WasmFunction | Import, count = parameters.length): number => {
    const types = parameters.slice(0, count).map((each) => (typeof each === 'number' ? each : each.type));
    const key = [FUNCTION_TYPE, count, ...types, ...(result === WasmType.Void ? [0] : [1, result])].join();
    if (!signatures.has(key)) signatures.set(key, signatures.size);
    return signatures.get(key) as number;
  };
  const defined = new Map<WasmFunction, number>();
  const numberOf = (callee: WasmFunction | Import): number => {
    if ('link' in callee) return imports.get(callee) ?? signatureOf(callee, callee.parameters.length - 1);
    if (!defined.has(callee)) defined.set(callee, imports.size + defined.size);
    return defined.get(callee) as number;
  };
  entries.forEach(numberOf);
  const bodies: Body[] = [];
  // A function that is called is added to the map while it is being walked.
  for (const callee of defined.keys()) bodies.push(encodeBody(buildFlowGraph(callee, plan), numberOf));

  const imported = new Bytes().unsigned(2 + imports.size);
  imported
    .text('model')
    .text('memory')
    .bytes([External.Memory, SHARED])
    .unsigned(memory.pages)
    .unsigned(memory.mostPages);
  imported.text('model').text('routines').bytes([External.Table, FUNCTION_REFERENCE, 0, 0]);
  for (const [target, number] of imports)
    imported.text('calls').text(String(number)).byte(External.Function).unsigned(signatureOf(target));
  const functions = [...defined.keys()];
  const declared = listOf(functions, (out, callee) => out.unsigned(signatureOf(callee)));
  const types = listOf([...signatures.keys()], (out, key) => out.bytes(key.split(',').map(Number)));
  const exported = listOf(entries, (out, entry, number) =>
    out.text(String(number)).byte(External.Function).unsigned(numberOf(entry)),
  );
  const hints = listOf(bodies, (out, body, index) =>
    out.unsigned(imports.size + index).list(body.hints, ([offset, jumps]) => out.unsigned(offset).byte(1).byte(jumps)),
  );
  const names = listOf(functions, (out, callee) => out.unsigned(numberOf(callee)).text(callee.name));

  const sections: [SectionId, Bytes][] = [
    [SectionId.Type, types],
    [SectionId.Import, imported],
    [SectionId.Function, declared],
    [SectionId.Export, exported],
    [SectionId.Custom, new Bytes().text('metadata.code.branch_hint').bytes(hints.written)],
    [SectionId.Code, listOf(bodies, (out, { bytes }) => out.sized(bytes))],
    [SectionId.Custom, new Bytes().text('name').byte(FUNCTION_NAMES).sized(names.written)],
  ];
  return sections.reduce((out, [id, { written }]) => out.byte(id).sized(written), new Bytes().bytes(HEADER)).written;
}

function listOf<Item>(items: readonly Item[], write: (out: Bytes, item: Item, index: number) => void): Bytes {
  const out = new Bytes();
  return out.list(items, (item, index) => write(out, item, index));
}

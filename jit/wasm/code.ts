/** What the partial evaluator makes: WebAssembly as a tree, with locals, labels, calls and addresses still symbolic. */

import { Opcode, WasmType } from './opcodes.js';

export type Interval = readonly [least: number, most: number];

export class Local {
  /** Its place among the locals of its function, once the call graph has seen it. */
  index = -1;

  /** Unless it `isVariable`, it is set in one place, which comes before every use. */
  constructor(
    readonly type: WasmType,
    readonly isVariable = false,
  ) {}
}

export class Label {
  /** Whether any code jumps to it. */
  isTarget = false;
}

export interface WasmFunction {
  readonly name: string;
  parameters: Local[];
  result: WasmType;
  body: Code;
}

/** Where objects lie in linear memory. That is settled only when all the code has been made. */
export interface Layout {
  addressOf(value: object | string): number;
  /** Where the elements of an array begin. */
  dataOf(array: object): number;
  /** A store through one typed array can change what another holds only if they have the same region. */
  regionOf(view: object | undefined): object;
  /** For a field, or for the elements of one array. */
  formulaOf(field: object, array?: object): Formula | undefined;
}

/** What a load gives without being made: its address, less its offset, times `scale`, plus `shift`. */
export interface Formula {
  readonly scale: number;
  readonly shift: number;
}

export type Late<Known> = Known | ((layout: Layout) => Known);

/** A call out of the module. Without a link it goes through the table of routines, by the last of its arguments. */
export interface Import {
  readonly parameters: readonly WasmType[];
  readonly result: WasmType;
  readonly link: object | undefined;
}

/** A load or store. Only a store to the same region can change what a load gives. */
export interface Access {
  readonly node: 'load' | 'store';
  readonly opcode: Opcode;
  readonly region: Late<object>;
  readonly offset: Late<number>;
  readonly range?: Interval;
  /** Whether its address is that of an object, so that a constant which was added to it cannot have wrapped round. */
  readonly isOfObject?: boolean;
  readonly formula?: Late<Formula | undefined>;
}

export interface Block {
  readonly node: 'block' | 'loop';
  readonly label: Label;
  readonly type: WasmType;
  readonly body: Code;
}

/** The calls and tests are counted as the first code runs. `counter` is the place of a node's first count. */
export type Counted = { counter: number } & (
  | { readonly node: 'call'; readonly callee: WasmFunction }
  | { readonly node: 'jumpIf'; readonly label: Label }
  | { readonly node: 'if'; readonly yes: Code; readonly no: Code }
);

export type Node =
  | Access
  | Block
  | Counted
  | { readonly node: 'constant'; readonly type: WasmType; readonly value: Late<number> }
  | { readonly node: 'get' | 'set'; readonly local: Local }
  | { readonly node: 'jump'; readonly label: Label }
  | { readonly node: 'table'; readonly labels: readonly Label[] }
  | { readonly node: 'import'; readonly target: Import };

/** In postfix order, as in WebAssembly. An opcode stands by itself if it has no immediate. */
export type Code = Opcode | Node | readonly Code[];

export const NOTHING = [] as Code;
export const TRAP: Code = Opcode.Unreachable;
/** Stops if the top of the stack is true. */
export const TRAP_IF: Code = Opcode.If;
export const RETURN: Code = Opcode.Return;

export const i32 = (value: Late<number>): Code => ({ node: 'constant', type: WasmType.I32, value });
export const i64 = (value: number): Code => ({ node: 'constant', type: WasmType.I64, value });
export const f64 = (value: number): Code => ({ node: 'constant', type: WasmType.F64, value });
export const getLocal = (local: Local): Code => ({ node: 'get', local });
export const setLocal = (local: Local): Code => ({ node: 'set', local });
export const ifElse = (yes: Code, no: Code = NOTHING): Code => ({ node: 'if', yes, no, counter: -1 });
export const call = (callee: WasmFunction): Code => ({ node: 'call', callee, counter: -1 });

type Details = Pick<Access, 'range' | 'isOfObject' | 'formula'>;

export function load(opcode: Opcode, region: Late<object>, offset: Late<number>, details: Details = {}): Code {
  const { range, isOfObject, formula } = details;
  return { node: 'load', opcode, region, offset, range, isOfObject, formula };
}

export function store(opcode: Opcode, region: Late<object>, offset: Late<number>, isOfObject = false): Code {
  return { node: 'store', opcode, region, offset, range: undefined, isOfObject, formula: undefined };
}

/** A jump to its label goes to its end. */
export function block(label: Label, body: Code, type = WasmType.Void): Code {
  return label.isTarget ? { node: 'block', label, type, body } : body;
}

/** A jump to its label goes to its start. */
export function loop(label: Label, body: Code): Code {
  return label.isTarget ? { node: 'loop', label, type: WasmType.Void, body } : body;
}

export function jump(label: Label): Code {
  label.isTarget = true;
  return { node: 'jump', label };
}

export function jumpIf(label: Label): Code {
  label.isTarget = true;
  return { node: 'jumpIf', label, counter: -1 };
}

/** The last label is for any index beyond the others. */
export function jumpTable(labels: readonly Label[]): Code {
  for (const label of labels) label.isTarget = true;
  return { node: 'table', labels };
}

/** Shows `visit` every node, those within a node after it. Returns the number of instructions. */
export function walk(code: Code, visit: (node: Node) => void): number {
  if (typeof code === 'number') return 1;
  let size = 0;
  if (Array.isArray(code)) {
    for (let index = 0; index < code.length; index++) size += walk(code[index], visit);
    return size;
  }
  const node = code as Node;
  visit(node);
  if (node.node === 'block' || node.node === 'loop') return walk(node.body, visit);
  if (node.node === 'if') return 1 + walk(node.yes, visit) + walk(node.no, visit);
  return node.node === 'get' || node.node === 'set' ? 0 : 1;
}

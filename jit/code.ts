/** WebAssembly as a tree: bytes, with locals, labels, calls and addresses still symbolic. */

export enum WasmType {
  I32 = 0x7f,
  I64 = 0x7e,
  F64 = 0x7c,
  Void = 0x40,
}

// prettier-ignore
export enum Opcode {
  Unreachable = 0x00, Block = 0x02, Loop, If, Else, End = 0x0b, Branch, BranchIf, BranchTable, Return, Call,
  Drop = 0x1a, Select, LocalGet = 0x20, LocalSet, LocalTee,
  I32Load = 0x28, I64Load, F32Load, F64Load, I32Load8S, I32Load8U, I32Load16S, I32Load16U, I64Load32U = 0x35,
  I32Store, I64Store, F32Store, F64Store, I32Store8, I32Store16,
  I32Const = 0x41, I64Const, F64Const = 0x44,
  I32Eqz, I32Eq, I32Ne, I32LtS, I32LtU, I32GtS, I32GtU, I32LeS, I32LeU, I32GeS, I32GeU,
  I64Eqz, I64Eq, I64Ne, I64LtS, I64LtU, I64GtS, I64GtU, I64LeS, I64LeU, I64GeS, I64GeU,
  F64Eq = 0x61, F64Ne, F64Lt, F64Gt, F64Le, F64Ge,
  I32Clz, I32Add = 0x6a, I32Sub, I32Mul, I32DivS, I32DivU, I32RemS, I32RemU, I32And, I32Or, I32Xor, I32Shl, I32ShrS, I32ShrU,
  I64Add = 0x7c, I64Sub, I64Mul, I64DivS, I64DivU, I64RemS, I64RemU, I64And, I64Or, I64Xor, I64Shl, I64ShrS,
  F64Abs = 0x99, F64Neg, F64Ceil, F64Floor, F64Trunc, F64Sqrt = 0x9f, F64Add, F64Sub, F64Mul, F64Div, F64Min, F64Max,
  I32WrapI64 = 0xa7, I64ExtendI32S = 0xac, I64ExtendI32U, F32DemoteF64 = 0xb6, F64ConvertI32S, F64ConvertI64S = 0xb9,
  F64PromoteF32 = 0xbb,
}

export const I64_TRUNCATE_SATURATING: Code = [0xfc, 6];
export const MEMORY_COPY: Code = [0xfc, 10, 0, 0];

export interface Local {
  type: WasmType;
}

export interface Label {
  /** Whether any code jumps to it. */
  isTarget?: boolean;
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
}

export interface Import<Link> {
  readonly parameters: readonly WasmType[];
  readonly result: WasmType;
  readonly link: Link;
}

export type Node =
  | { readonly node: 'local'; readonly opcode: Opcode; readonly local: Local }
  | { readonly node: 'block'; readonly opcode: Opcode; readonly label: Label; readonly type: WasmType; body: Code }
  | { readonly node: 'if'; readonly type: WasmType; readonly yes: Code; readonly no: Code | undefined }
  | { readonly node: 'branch'; readonly opcode: Opcode; readonly label: Label }
  | { readonly node: 'table'; readonly labels: readonly Label[] }
  | { readonly node: 'call'; readonly callee: WasmFunction }
  | { readonly node: 'import'; readonly target: Import<unknown> }
  | { readonly node: 'return' }
  | { readonly node: 'late'; readonly make: (layout: Layout) => Code; made: Code | undefined };

export type Code = number | Node | readonly Code[];

export const NOTHING: Code = [];
export const TRAP: Code = Opcode.Unreachable;
export const RETURN: Code = { node: 'return' };

export const getLocal = (local: Local): Code => ({ node: 'local', opcode: Opcode.LocalGet, local });
export const setLocal = (local: Local): Code => ({ node: 'local', opcode: Opcode.LocalSet, local });
export const teeLocal = (local: Local): Code => ({ node: 'local', opcode: Opcode.LocalTee, local });
export const ifElse = (type: WasmType, yes: Code, no?: Code): Code => ({ node: 'if', type, yes, no });
export const late = (make: (layout: Layout) => Code): Code => ({ node: 'late', make, made: undefined });

/** Stops if the top of the stack is true. */
export const TRAP_IF = ifElse(WasmType.Void, TRAP);

/** A jump to its label goes to its end. */
export function block(label: Label, body: Code, type = WasmType.Void): Code {
  return label.isTarget ? { node: 'block', opcode: Opcode.Block, label, type, body } : body;
}

/** A jump to its label goes to its start. */
export function loop(label: Label, body: Code): Code {
  return { node: 'block', opcode: Opcode.Loop, label, type: WasmType.Void, body };
}

export function jump(label: Label, opcode = Opcode.Branch): Code {
  label.isTarget = true;
  return { node: 'branch', opcode, label };
}

export const jumpIf = (label: Label): Code => jump(label, Opcode.BranchIf);

/** The last label is for any index beyond the others. */
export function jumpTable(labels: readonly Label[]): Code {
  for (const label of labels) label.isTarget = true;
  return { node: 'table', labels };
}

export function unsignedLeb(value: number): number[] {
  const bytes = [];
  for (; value > 127; value = Math.floor(value / 128)) bytes.push((value % 128) | 128);
  bytes.push(value);
  return bytes;
}

function signedLeb(value: number): number[] {
  const bytes = [];
  for (;;) {
    const rest = Math.floor(value / 128);
    const low = value - 128 * rest;
    if (rest === (low & 64 ? -1 : 0)) return [...bytes, low];
    bytes.push(low | 128);
    value = rest;
  }
}

export const i32 = (value: number): Code => [Opcode.I32Const, signedLeb(value | 0)];
export const i64 = (value: number): Code => [Opcode.I64Const, signedLeb(value)];
export const f64 = (value: number): Code => [Opcode.F64Const, ...new Uint8Array(Float64Array.of(value).buffer)];

/** What follows a load or store: no promise of alignment, and an offset. */
export const atOffset = (offset: number): Code => [0, unsignedLeb(offset)];

/** Rows of the instruction table with values for their fields, and the choice of a compressed equivalent. */
import { encode } from '../encoding/disassembler.js';
import type { Role } from '../encoding/fields.js';
import { type Encoding, instructionTable, type Xlen } from '../encoding/instruction-table.js';

/** As much of a row as encoding needs; `.insn` makes up its own. */
export type Format = Pick<
  Encoding,
  'mnemonic' | 'syntax' | 'fields' | 'match' | 'lengthBytes' | 'expandsTo' | 'implied'
>;

export interface MachineInstruction {
  readonly row: Format;
  readonly values: readonly number[];
}

type Roles = Partial<Record<Role, number>>;

const rowsByXlen = new Map<Xlen, ReadonlyMap<string, Encoding>>();

export function rowsByMnemonic(xlen: Xlen): ReadonlyMap<string, Encoding> {
  let rows = rowsByXlen.get(xlen);
  if (rows === undefined)
    rowsByXlen.set(xlen, (rows = new Map(instructionTable(xlen).map((row) => [row.mnemonic, row]))));
  return rows;
}

/** A row that the assembler itself names, and so knows to exist. */
export function rowNamed(mnemonic: string, xlen: Xlen): Encoding {
  const row = rowsByMnemonic(xlen).get(mnemonic);
  if (row === undefined) throw new Error(`RV${xlen} has no ${mnemonic}`);
  return row;
}

export function bytesOf({ row, values }: MachineInstruction): number[] {
  const bits = encode(row, values);
  const low = [bits & 0xff, (bits >>> 8) & 0xff];
  return row.lengthBytes === 2 ? low : [low[0], low[1], (bits >>> 16) & 0xff, bits >>> 24];
}

export function rolesOf({ row, values }: MachineInstruction): Roles {
  const roles: Roles = { ...row.implied };
  row.fields.forEach((field, index) => field.roles.forEach((role) => (roles[role] = values[index])));
  return roles;
}

export function withRoles(row: Format, roles: Roles): MachineInstruction {
  return { row, values: row.fields.map((field) => roles[field.roles[0]] ?? 0) };
}

const COMMUTATIVE = new Set(['add', 'addw', 'and', 'or', 'xor']);
/** Set aside as hints: the first when their destination is x0, and the second when their immediate is zero. */
const HINTS_WITH_X0 = new Set(['c.addi', 'c.li', 'c.lui', 'c.mv', 'c.add', 'c.slli']);
const HINTS_WITH_ZERO = new Set(['c.addi', 'c.slli', 'c.srli', 'c.srai']);

/** Says which compressed instructions may stand in for a full one. */
export type Allowance = (compressed: string, isZeroHint: boolean) => boolean;

const compressedRows = new Map<Format, readonly Encoding[]>();

/** The two-byte instruction that does the same, if there is one among those that `isAllowed`. */
export function compress(
  instruction: MachineInstruction,
  xlen: Xlen,
  isAllowed: Allowance,
): MachineInstruction | undefined {
  const { row } = instruction;
  const roles = rolesOf(instruction);
  const equivalents: [Format, Roles][] = [[row, roles]];
  if (COMMUTATIVE.has(row.mnemonic) && roles.rd === roles.rs2) {
    equivalents.push([row, { rd: roles.rd, rs1: roles.rs2, rs2: roles.rs1 }]);
  }
  if (row.mnemonic === 'addi' && roles.immediate === 0) {
    equivalents.push([rowNamed('add', xlen), { rd: roles.rd, rs2: roles.rs1 }]);
  }
  for (const [full, wanted] of equivalents) {
    if (!compressedRows.has(full))
      compressedRows.set(
        full,
        instructionTable(xlen).filter((other) => other.expandsTo === full),
      );
    for (const short of compressedRows.get(full) ?? []) {
      const { mnemonic } = short;
      if (wanted.rd === 0 && HINTS_WITH_X0.has(mnemonic)) continue;
      if (!isAllowed(mnemonic, wanted.immediate === 0 && HINTS_WITH_ZERO.has(mnemonic))) continue;
      const candidate = withRoles(short, wanted);
      if (expresses(candidate, wanted)) return candidate;
    }
  }
  return undefined;
}

function expresses(candidate: MachineInstruction, wanted: Roles): boolean {
  if (!candidate.row.fields.every((field, index) => field.accepts(candidate.values[index]))) return false;
  const actual = rolesOf(candidate);
  return (['rd', 'rs1', 'rs2', 'immediate'] as const).every((role) => (actual[role] ?? 0) === (wanted[role] ?? 0));
}

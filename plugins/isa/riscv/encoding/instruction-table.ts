/**
 * RV32GC and RV64GC, a row for each encoding. The decoder, the assembler and the disassembler all work from this table.
 * A row gives the mnemonic, its operands by field name, and the encoding with every field zero.
 */
import { OperationClass as Class } from '../../../contracts/index.js';
import { type Field, FIELDS, type Role } from './fields.js';
import { Operation as Op } from './operation.js';

export type Xlen = 32 | 64;

export interface Encoding {
  readonly mnemonic: string;
  /** Its operands as written, by field name: "rd, immediate(rs1)". */
  readonly syntax: string;
  /** The fields of `syntax`, in order. */
  readonly fields: readonly Field[];
  /** Bits are this instruction when `(bits & mask) === match` and every field accepts its value. */
  readonly match: number;
  readonly mask: number;
  readonly lengthBytes: 2 | 4;
  readonly operation: Op;
  readonly operationClass: Class;
  readonly accessBytes: number;
  /** For floating-point computation: whether its format is double. For a conversion between the two, its result's. */
  readonly isDouble: boolean;
  /** For a compressed instruction: the one that it stands for, and the registers that it implies. */
  readonly expandsTo?: Encoding;
  readonly implied?: Readonly<Partial<Record<Role, number>>>;
}

/** A mnemonic that lacks an operation for one width does not exist at that width. */
type PerXlen<T> = T | { readonly 32?: T; readonly 64?: T };

const tables = new Map<Xlen, readonly Encoding[]>();

/** Where two rows accept the same bits, the earlier one is meant. */
export function instructionTable(xlen: Xlen): readonly Encoding[] {
  let table = tables.get(xlen);
  if (table === undefined) {
    const builder = new TableBuilder(xlen);
    for (const add of [base, multiplyAndDivide, atomics, floatingPoint, system, compressed]) add(builder);
    tables.set(xlen, (table = builder.rows));
  }
  return table;
}

class TableBuilder {
  readonly rows: Encoding[] = [];

  constructor(readonly xlen: Xlen) {}

  /** `ignored` are bits that the decoder disregards and the assembler leaves zero. */
  add(
    mnemonic: string,
    syntax: string,
    match: number,
    operations: PerXlen<Op>,
    operationClass: Class,
    { accessBytes = 0, isDouble = false, ignored = 0 } = {},
  ): void {
    const operation = typeof operations === 'object' ? operations[this.xlen] : operations;
    if (operation === undefined) return;
    this.rows.push({
      ...shape(mnemonic, syntax, match, ~ignored),
      lengthBytes: 4,
      operation,
      operationClass,
      accessBytes,
      isDouble,
    });
  }

  addCompressed(
    mnemonic: string,
    syntax: string,
    match: number,
    base: string,
    implied: Encoding['implied'] = {},
  ): void {
    const expandsTo = this.rows.find((row) => row.mnemonic === base);
    if (expandsTo === undefined) return;
    this.rows.push({ ...expandsTo, ...shape(mnemonic, syntax, match, 0xffff), lengthBytes: 2, expandsTo, implied });
  }
}

function shape(
  mnemonic: string,
  syntax: string,
  match: number,
  significant: number,
): Pick<Encoding, 'mnemonic' | 'syntax' | 'fields' | 'match' | 'mask'> {
  const fields = (syntax.match(/\w+/g) ?? []).map((name) => FIELDS[name]);
  const mask = fields.reduce((bits, field) => bits & ~field.mask, significant);
  return { mnemonic, syntax, fields, match: match | 0, mask };
}

const REGISTERS = 'rd, rs1, rs2';
const IMMEDIATE = 'rd, rs1, immediate';
const LOAD = 'rd, immediate(rs1)';
const STORE = 'rs2, storeOffset(rs1)';
const BRANCH = 'rs1, rs2, branchTarget';

// prettier-ignore
function base(table: TableBuilder): void {
  const shift = table.xlen === 64 ? 'rd, rs1, shift6' : 'rd, rs1, shift5';
  table.add('lui',   'rd, upper',      0x00000037, Op.Constant, Class.Increment);
  table.add('auipc', 'rd, upper',      0x00000017, Op.Constant, Class.Increment);
  table.add('jal',   'rd, jumpTarget', 0x0000006f, Op.Jump, Class.Jump);
  table.add('jalr',  LOAD,             0x00000067, Op.JumpRegister, Class.Jump);
  table.add('beq',   BRANCH,    0x00000063, Op.BranchEqual, Class.Conditional);
  table.add('bne',   BRANCH,    0x00001063, Op.BranchNotEqual, Class.Conditional);
  table.add('blt',   BRANCH,    0x00004063, Op.BranchLess, Class.Conditional);
  table.add('bge',   BRANCH,    0x00005063, Op.BranchNotLess, Class.Conditional);
  table.add('bltu',  BRANCH,    0x00006063, Op.BranchLessUnsigned, Class.Conditional);
  table.add('bgeu',  BRANCH,    0x00007063, Op.BranchNotLessUnsigned, Class.Conditional);
  table.add('lb',    LOAD,      0x00000003, Op.LoadByte, Class.IntegerLoad, { accessBytes: 1 });
  table.add('lh',    LOAD,      0x00001003, Op.LoadHalf, Class.IntegerLoad, { accessBytes: 2 });
  table.add('lw',    LOAD,      0x00002003, Op.LoadWord, Class.IntegerLoad, { accessBytes: 4 });
  table.add('ld',    LOAD,      0x00003003, { 64: Op.LoadDouble }, Class.IntegerLoad, { accessBytes: 8 });
  table.add('lbu',   LOAD,      0x00004003, Op.LoadByteUnsigned, Class.IntegerLoad, { accessBytes: 1 });
  table.add('lhu',   LOAD,      0x00005003, Op.LoadHalfUnsigned, Class.IntegerLoad, { accessBytes: 2 });
  table.add('lwu',   LOAD,      0x00006003, { 64: Op.LoadWordUnsigned }, Class.IntegerLoad, { accessBytes: 4 });
  table.add('sb',    STORE,     0x00000023, Op.StoreByte, Class.IntegerStore, { accessBytes: 1 });
  table.add('sh',    STORE,     0x00001023, Op.StoreHalf, Class.IntegerStore, { accessBytes: 2 });
  table.add('sw',    STORE,     0x00002023, Op.StoreWord, Class.IntegerStore, { accessBytes: 4 });
  table.add('sd',    STORE,     0x00003023, { 64: Op.StoreDouble }, Class.IntegerStore, { accessBytes: 8 });
  table.add('addi',  IMMEDIATE, 0x00000013, { 32: Op.AddImmediateWord, 64: Op.AddImmediate }, Class.Increment);
  table.add('slti',  IMMEDIATE, 0x00002013, Op.LessImmediate, Class.Compare);
  table.add('sltiu', IMMEDIATE, 0x00003013, Op.LessImmediateUnsigned, Class.Compare);
  table.add('xori',  IMMEDIATE, 0x00004013, Op.XorImmediate, Class.Logic);
  table.add('ori',   IMMEDIATE, 0x00006013, Op.OrImmediate, Class.Logic);
  table.add('andi',  IMMEDIATE, 0x00007013, Op.AndImmediate, Class.Logic);
  table.add('slli',  shift,     0x00001013, { 32: Op.ShiftLeftImmediateWord, 64: Op.ShiftLeftImmediate }, Class.Shift);
  table.add('srli',  shift,     0x00005013, { 32: Op.ShiftRightImmediateWord, 64: Op.ShiftRightImmediate }, Class.Shift);
  table.add('srai',  shift,     0x40005013, { 32: Op.ShiftRightArithmeticImmediateWord, 64: Op.ShiftRightArithmeticImmediate }, Class.Shift);
  table.add('add',   REGISTERS, 0x00000033, { 32: Op.AddWord, 64: Op.Add }, Class.IntegerAdd);
  table.add('sub',   REGISTERS, 0x40000033, { 32: Op.SubtractWord, 64: Op.Subtract }, Class.IntegerAdd);
  table.add('sll',   REGISTERS, 0x00001033, { 32: Op.ShiftLeftWord, 64: Op.ShiftLeft }, Class.Shift);
  table.add('slt',   REGISTERS, 0x00002033, Op.Less, Class.Compare);
  table.add('sltu',  REGISTERS, 0x00003033, Op.LessUnsigned, Class.Compare);
  table.add('xor',   REGISTERS, 0x00004033, Op.Xor, Class.Logic);
  table.add('srl',   REGISTERS, 0x00005033, { 32: Op.ShiftRightWord, 64: Op.ShiftRight }, Class.Shift);
  table.add('sra',   REGISTERS, 0x40005033, { 32: Op.ShiftRightArithmeticWord, 64: Op.ShiftRightArithmetic }, Class.Shift);
  table.add('or',    REGISTERS, 0x00006033, Op.Or, Class.Logic);
  table.add('and',   REGISTERS, 0x00007033, Op.And, Class.Logic);
  table.add('addiw', IMMEDIATE, 0x0000001b, { 64: Op.AddImmediateWord }, Class.Increment);
  table.add('slliw', 'rd, rs1, shift5', 0x0000101b, { 64: Op.ShiftLeftImmediateWord }, Class.Shift);
  table.add('srliw', 'rd, rs1, shift5', 0x0000501b, { 64: Op.ShiftRightImmediateWord }, Class.Shift);
  table.add('sraiw', 'rd, rs1, shift5', 0x4000501b, { 64: Op.ShiftRightArithmeticImmediateWord }, Class.Shift);
  table.add('addw',  REGISTERS, 0x0000003b, { 64: Op.AddWord }, Class.IntegerAdd);
  table.add('subw',  REGISTERS, 0x4000003b, { 64: Op.SubtractWord }, Class.IntegerAdd);
  table.add('sllw',  REGISTERS, 0x0000103b, { 64: Op.ShiftLeftWord }, Class.Shift);
  table.add('srlw',  REGISTERS, 0x0000503b, { 64: Op.ShiftRightWord }, Class.Shift);
  table.add('sraw',  REGISTERS, 0x4000503b, { 64: Op.ShiftRightArithmeticWord }, Class.Shift);
}

// prettier-ignore
function multiplyAndDivide(table: TableBuilder): void {
  const fullWidth = table.xlen === 64 ? Class.MultiplyLong : Class.MultiplyWord;
  table.add('mul',    REGISTERS, 0x02000033, { 32: Op.MultiplyWord, 64: Op.Multiply }, fullWidth);
  table.add('mulh',   REGISTERS, 0x02001033, { 32: Op.MultiplyHighWord, 64: Op.MultiplyHigh }, Class.MultiplyLong);
  table.add('mulhsu', REGISTERS, 0x02002033, { 32: Op.MultiplyHighMixedWord, 64: Op.MultiplyHighMixed }, Class.MultiplyLong);
  table.add('mulhu',  REGISTERS, 0x02003033, { 32: Op.MultiplyHighUnsignedWord, 64: Op.MultiplyHighUnsigned }, Class.MultiplyLong);
  table.add('div',    REGISTERS, 0x02004033, { 32: Op.DivideWord, 64: Op.Divide }, Class.Divide);
  table.add('divu',   REGISTERS, 0x02005033, { 32: Op.DivideUnsignedWord, 64: Op.DivideUnsigned }, Class.Divide);
  table.add('rem',    REGISTERS, 0x02006033, { 32: Op.RemainderWord, 64: Op.Remainder }, Class.Divide);
  table.add('remu',   REGISTERS, 0x02007033, { 32: Op.RemainderUnsignedWord, 64: Op.RemainderUnsigned }, Class.Divide);
  table.add('mulw',   REGISTERS, 0x0200003b, { 64: Op.MultiplyWord }, Class.MultiplyWord);
  table.add('divw',   REGISTERS, 0x0200403b, { 64: Op.DivideWord }, Class.Divide);
  table.add('divuw',  REGISTERS, 0x0200503b, { 64: Op.DivideUnsignedWord }, Class.Divide);
  table.add('remw',   REGISTERS, 0x0200603b, { 64: Op.RemainderWord }, Class.Divide);
  table.add('remuw',  REGISTERS, 0x0200703b, { 64: Op.RemainderUnsignedWord }, Class.Divide);
}

// prettier-ignore
function atomics(table: TableBuilder): void {
  const operations: [name: string, funct5: number, operation: Op][] = [
    ['lr', 0x02, Op.LoadReserved], ['sc', 0x03, Op.StoreConditional], ['amoswap', 0x01, Op.AtomicSwap],
    ['amoadd', 0x00, Op.AtomicAdd], ['amoxor', 0x04, Op.AtomicXor], ['amoand', 0x0c, Op.AtomicAnd],
    ['amoor', 0x08, Op.AtomicOr], ['amomin', 0x10, Op.AtomicMinimum], ['amomax', 0x14, Op.AtomicMaximum],
    ['amominu', 0x18, Op.AtomicMinimumUnsigned], ['amomaxu', 0x1c, Op.AtomicMaximumUnsigned],
  ];
  for (const [name, funct5, operation] of operations) {
    const syntax = operation === Op.LoadReserved ? 'rd, (rs1)' : 'rd, rs2, (rs1)';
    ['', '.rl', '.aq', '.aqrl'].forEach((ordering, orderingBits) => {
      const match = (funct5 << 27) | (orderingBits << 25) | 0x2f;
      table.add(`${name}.w${ordering}`, syntax, match | 0x2000, operation, Class.System, { accessBytes: 4 });
      table.add(`${name}.d${ordering}`, syntax, match | 0x3000, { 64: operation }, Class.System, { accessBytes: 8 });
    });
  }
}

// prettier-ignore
function floatingPoint(table: TableBuilder): void {
  table.add('flw', 'fd, immediate(rs1)',    0x00002007, Op.LoadSingle, Class.FloatLoad, { accessBytes: 4 });
  table.add('fld', 'fd, immediate(rs1)',    0x00003007, Op.LoadDouble, Class.FloatLoad, { accessBytes: 8 });
  table.add('fsw', 'fs2, storeOffset(rs1)', 0x00002027, Op.StoreWord, Class.FloatStore, { accessBytes: 4 });
  table.add('fsd', 'fs2, storeOffset(rs1)', 0x00003027, Op.StoreDouble, Class.FloatStore, { accessBytes: 8 });
  for (const isDouble of [false, true]) {
    // In a mnemonic, "?" stands for the format's letter.
    const add = (mnemonic: string, syntax: string, match: number, operation: PerXlen<Op>, operationClass: Class): void =>
      table.add(mnemonic.replace('?', isDouble ? 'd' : 's'), syntax, match | (isDouble ? 1 << 25 : 0), operation, operationClass, { isDouble });
    const [fused, rounded, exact] = ['fd, fs1, fs2, fs3, rounding', 'fd, fs1, fs2, rounding', 'fd, fs1, fs2'];
    add('fmadd.?',   fused,   0x00000043, Op.FloatMultiplyAdd, Class.FloatMultiplyAdd);
    add('fmsub.?',   fused,   0x00000047, Op.FloatMultiplySubtract, Class.FloatMultiplyAdd);
    add('fnmsub.?',  fused,   0x0000004b, Op.FloatNegatedMultiplySubtract, Class.FloatMultiplyAdd);
    add('fnmadd.?',  fused,   0x0000004f, Op.FloatNegatedMultiplyAdd, Class.FloatMultiplyAdd);
    add('fadd.?',    rounded, 0x00000053, Op.FloatAdd, Class.FloatAdd);
    add('fsub.?',    rounded, 0x08000053, Op.FloatSubtract, Class.FloatAdd);
    add('fmul.?',    rounded, 0x10000053, Op.FloatMultiply, isDouble ? Class.FloatMultiplyDouble : Class.FloatMultiplySingle);
    add('fdiv.?',    rounded, 0x18000053, Op.FloatDivide, isDouble ? Class.FloatDivideDouble : Class.FloatDivideSingle);
    add('fsqrt.?',   'fd, fs1, rounding', 0x58000053, Op.FloatSquareRoot, Class.FloatSquareRoot);
    add('fsgnj.?',   exact,   0x20000053, Op.FloatCopySign, Class.FloatMove);
    add('fsgnjn.?',  exact,   0x20001053, Op.FloatCopyNegatedSign, Class.FloatMove);
    add('fsgnjx.?',  exact,   0x20002053, Op.FloatXorSign, Class.FloatMove);
    add('fmin.?',    exact,   0x28000053, Op.FloatMinimum, Class.FloatCompare);
    add('fmax.?',    exact,   0x28001053, Op.FloatMaximum, Class.FloatCompare);
    add('fle.?',     'rd, fs1, fs2', 0xa0000053, Op.FloatLessOrEqual, Class.FloatCompare);
    add('flt.?',     'rd, fs1, fs2', 0xa0001053, Op.FloatLess, Class.FloatCompare);
    add('feq.?',     'rd, fs1, fs2', 0xa0002053, Op.FloatEqual, Class.FloatCompare);
    add('fclass.?',  'rd, fs1',      0xe0001053, Op.FloatClassify, Class.FloatCompare);
    add('fcvt.w.?',  'rd, fs1, rounding', 0xc0000053, Op.FloatToWord, Class.FloatConvert);
    add('fcvt.wu.?', 'rd, fs1, rounding', 0xc0100053, Op.FloatToWordUnsigned, Class.FloatConvert);
    add('fcvt.l.?',  'rd, fs1, rounding', 0xc0200053, { 64: Op.FloatToLong }, Class.FloatConvert);
    add('fcvt.lu.?', 'rd, fs1, rounding', 0xc0300053, { 64: Op.FloatToLongUnsigned }, Class.FloatConvert);
    add('fcvt.?.w',  'fd, rs1, rounding', 0xd0000053, Op.FloatFromWord, Class.FloatConvert);
    add('fcvt.?.wu', 'fd, rs1, rounding', 0xd0100053, Op.FloatFromWordUnsigned, Class.FloatConvert);
    add('fcvt.?.l',  'fd, rs1, rounding', 0xd0200053, { 64: Op.FloatFromLong }, Class.FloatConvert);
    add('fcvt.?.lu', 'fd, rs1, rounding', 0xd0300053, { 64: Op.FloatFromLongUnsigned }, Class.FloatConvert);
    if (isDouble) {
      add('fcvt.d.s', 'fd, fs1, rounding', 0x40000053, Op.FloatFromOtherFormat, Class.FloatConvert);
      add('fmv.x.d',  'rd, fs1', 0xe0000053, { 64: Op.FloatMoveToInteger }, Class.FloatMove);
      add('fmv.d.x',  'fd, rs1', 0xf0000053, { 64: Op.FloatMoveFromInteger }, Class.FloatMove);
    } else {
      add('fcvt.s.d', 'fd, fs1, rounding', 0x40100053, Op.FloatFromOtherFormat, Class.FloatConvert);
      add('fmv.x.w',  'rd, fs1', 0xe0000053, Op.FloatMoveToInteger, Class.FloatMove);
      add('fmv.w.x',  'fd, rs1', 0xf0000053, Op.FloatMoveFromInteger, Class.FloatMove);
    }
  }
}

// prettier-ignore
function system(table: TableBuilder): void {
  // The specification has a hart treat the reserved forms of a fence as the ordinary one.
  table.add('fence.tso', '',                     0x8330000f, Op.Fence, Class.System);
  table.add('fence',   'predecessors, successors', 0x0000000f, Op.Fence, Class.System, { ignored: 0xf00f8f80 });
  table.add('fence.i', '',                       0x0000100f, Op.FenceInstructions, Class.System, { ignored: 0xffff8f80 });
  table.add('ecall',   '',                       0x00000073, Op.EnvironmentCall, Class.System);
  table.add('ebreak',  '',                       0x00100073, Op.Breakpoint, Class.System);
  table.add('mret',    '',                       0x30200073, Op.TrapReturn, Class.System);
  table.add('wfi',     '',                       0x10500073, Op.WaitForInterrupt, Class.System);
  table.add('csrrw',   'rd, csr, rs1',           0x00001073, Op.CsrWrite, Class.System);
  table.add('csrrs',   'rd, csr, rs1',           0x00002073, Op.CsrSet, Class.System);
  table.add('csrrc',   'rd, csr, rs1',           0x00003073, Op.CsrClear, Class.System);
  table.add('csrrwi',  'rd, csr, csrImmediate',  0x00005073, Op.CsrWriteImmediate, Class.System);
  table.add('csrrsi',  'rd, csr, csrImmediate',  0x00006073, Op.CsrSetImmediate, Class.System);
  table.add('csrrci',  'rd, csr, csrImmediate',  0x00007073, Op.CsrClearImmediate, Class.System);
}

/** A register or immediate that a row neither encodes nor implies is 0. */
// prettier-ignore
function compressed(table: TableBuilder): void {
  const shift = table.xlen === 64 ? 'cShift6' : 'cShift5';
  table.addCompressed('c.addi4spn', 'cShortRd, cSp, cStackAddress',       0x0000, 'addi');
  table.addCompressed('c.fld',      'cShortFd, cDoubleOffset(cShortRs1)', 0x2000, 'fld');
  table.addCompressed('c.lw',       'cShortRd, cWordOffset(cShortRs1)',   0x4000, 'lw');
  table.addCompressed('c.ld',       'cShortRd, cDoubleOffset(cShortRs1)', 0x6000, 'ld');
  table.addCompressed('c.fsd',      'cShortFs2, cDoubleOffset(cShortRs1)', 0xa000, 'fsd');
  table.addCompressed('c.sw',       'cShortRs2, cWordOffset(cShortRs1)',  0xc000, 'sw');
  table.addCompressed('c.sd',       'cShortRs2, cDoubleOffset(cShortRs1)', 0xe000, 'sd');
  table.addCompressed('c.nop',      '',                         0x0001, 'addi');
  table.addCompressed('c.addi',     'cBoth, cImmediate',        0x0001, 'addi');
  table.addCompressed('c.addiw',    'cBothNonZero, cImmediate', 0x2001, 'addiw');
  table.addCompressed('c.li',       'cRd, cImmediate',          0x4001, 'addi');
  table.addCompressed('c.addi16sp', 'cSpBoth, cStackAdjust',    0x6101, 'addi');
  table.addCompressed('c.lui',      'cRdNotSp, cUpper',         0x6001, 'lui');
  table.addCompressed('c.srli',     `cShortBoth, ${shift}`,     0x8001, 'srli');
  table.addCompressed('c.srai',     `cShortBoth, ${shift}`,     0x8401, 'srai');
  table.addCompressed('c.andi',     'cShortBoth, cImmediate',   0x8801, 'andi');
  table.addCompressed('c.sub',      'cShortBoth, cShortRs2',    0x8c01, 'sub');
  table.addCompressed('c.xor',      'cShortBoth, cShortRs2',    0x8c21, 'xor');
  table.addCompressed('c.or',       'cShortBoth, cShortRs2',    0x8c41, 'or');
  table.addCompressed('c.and',      'cShortBoth, cShortRs2',    0x8c61, 'and');
  table.addCompressed('c.subw',     'cShortBoth, cShortRs2',    0x9c01, 'subw');
  table.addCompressed('c.addw',     'cShortBoth, cShortRs2',    0x9c21, 'addw');
  table.addCompressed('c.j',        'cJumpTarget',              0xa001, 'jal');
  table.addCompressed('c.beqz',     'cShortRs1, cBranchTarget', 0xc001, 'beq');
  table.addCompressed('c.bnez',     'cShortRs1, cBranchTarget', 0xe001, 'bne');
  table.addCompressed('c.slli',     `cBoth, ${shift}`,          0x0002, 'slli');
  table.addCompressed('c.fldsp',    'fd, cStackDoubleLoad(cSp)',         0x2002, 'fld');
  table.addCompressed('c.lwsp',     'cRdNonZero, cStackWordLoad(cSp)',   0x4002, 'lw');
  table.addCompressed('c.ldsp',     'cRdNonZero, cStackDoubleLoad(cSp)', 0x6002, 'ld');
  table.addCompressed('c.jr',       'cRs1NonZero',              0x8002, 'jalr');
  table.addCompressed('c.mv',       'cRd, cRs2NonZero',         0x8002, 'add');
  table.addCompressed('c.ebreak',   '',                         0x9002, 'ebreak');
  table.addCompressed('c.jalr',     'cRs1NonZero',              0x9002, 'jalr', { rd: 1 });
  table.addCompressed('c.add',      'cBoth, cRs2NonZero',       0x9002, 'add');
  table.addCompressed('c.fsdsp',    'cFs2, cStackDoubleStore(cSp)', 0xa002, 'fsd');
  table.addCompressed('c.swsp',     'cRs2, cStackWordStore(cSp)',   0xc002, 'sw');
  table.addCompressed('c.sdsp',     'cRs2, cStackDoubleStore(cSp)', 0xe002, 'sd');
  if (table.xlen === 64) return;
  // RV64 gives these encodings to its doubleword and word instructions.
  table.addCompressed('c.jal',      'cJumpTarget',                       0x2001, 'jal', { rd: 1 });
  table.addCompressed('c.flw',      'cShortFd, cWordOffset(cShortRs1)',  0x6000, 'flw');
  table.addCompressed('c.fsw',      'cShortFs2, cWordOffset(cShortRs1)', 0xe000, 'fsw');
  table.addCompressed('c.flwsp',    'fd, cStackWordLoad(cSp)',           0x6002, 'flw');
  table.addCompressed('c.fswsp',    'cFs2, cStackWordStore(cSp)',        0xe002, 'fsw');
}

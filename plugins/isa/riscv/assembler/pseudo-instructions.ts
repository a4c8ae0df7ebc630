/**
 * Pseudo-instructions and shorthands, as the RISC-V Assembly Programmer's Manual and the GNU assembler have them.
 * An entry gives a way of writing, and the machine instructions that it stands for.
 */
import type { Xlen } from '../encoding/instruction-table.js';
import type { OperandKind } from './operands.js';
import { lowerPart, upperPart } from './relocations.js';

/** The words that stand for operands in an entry. */
export const PLACEHOLDERS: ReadonlyMap<string, OperandKind> = new Map([
  ['rd', 'integerRegister'],
  ['rs', 'integerRegister'],
  ['rt', 'integerRegister'],
  ['fd', 'floatRegister'],
  ['fs', 'floatRegister'],
  ['ft', 'floatRegister'],
  ['number', 'number'],
  ['label', 'relative'],
  ['memory', 'memory'],
  ['csr', 'csr'],
  ['note', 'threadNote'],
]);

type Entry = readonly [written: string, meaning: string];

const each = (names: string, entries: (name: string) => Entry[]): Entry[] => names.split(' ').flatMap(entries);

/** Reaches any address: `auipc` puts the upper part in `register`, and the next instruction supplies LOW. */
function far(register: string, instruction: string, operator = 'pcrel_hi'): string {
  return `auipc ${register}, %${operator}(label); ${instruction.replace('LOW', '%pcrel_lo(. - 4)')}`;
}

// prettier-ignore
export function pseudoInstructions(xlen: Xlen): readonly Entry[] {
  const loadPointer = xlen === 64 ? 'ld' : 'lw';
  const rv64 = (names: string): string => (xlen === 64 ? ` ${names}` : '');
  const only = (width: Xlen, entries: Entry[]): Entry[] => (xlen === width ? entries : []);
  return [
    ['nop',           'addi x0, x0, 0'],
    ['mv rd, rs',     'addi rd, rs, 0'],
    ['move rd, rs',   'addi rd, rs, 0'],
    ['not rd, rs',    'xori rd, rs, -1'],
    ['neg rd, rs',    'sub rd, x0, rs'],
    ['seqz rd, rs',   'sltiu rd, rs, 1'],
    ['snez rd, rs',   'sltu rd, x0, rs'],
    ['sltz rd, rs',   'slt rd, rs, x0'],
    ['sgtz rd, rs',   'slt rd, x0, rs'],
    ['sgt rd, rs, rt',  'slt rd, rt, rs'],
    ['sgtu rd, rs, rt', 'sltu rd, rt, rs'],
    ['zext.b rd, rs', 'andi rd, rs, 255'],
    ['zext.h rd, rs', `slli rd, rs, ${xlen - 16}; srli rd, rd, ${xlen - 16}`],
    ['sext.b rd, rs', `slli rd, rs, ${xlen - 8}; srai rd, rd, ${xlen - 8}`],
    ['sext.h rd, rs', `slli rd, rs, ${xlen - 16}; srai rd, rd, ${xlen - 16}`],
    ...only(64, [
      ['negw rd, rs',   'subw rd, x0, rs'],
      ['sext.w rd, rs', 'addiw rd, rs, 0'],
      ['zext.w rd, rs', 'slli rd, rs, 32; srli rd, rd, 32'],
      ...each('add sll srl sra', (name) => [[`${name}w rd, rs, number`, `${name}iw rd, rs, number`]]),
    ]),
    ...each('add and or xor sll srl sra slt', (name) => [[`${name} rd, rs, number`, `${name}i rd, rs, number`]]),
    ['sltu rd, rs, number', 'sltiu rd, rs, number'],
    ['add rd, rs, rt, note', 'add rd, rs, rt'],

    ['beqz rs, label', 'beq rs, x0, label'],
    ['bnez rs, label', 'bne rs, x0, label'],
    ['bltz rs, label', 'blt rs, x0, label'],
    ['bgez rs, label', 'bge rs, x0, label'],
    ['bgtz rs, label', 'blt x0, rs, label'],
    ['blez rs, label', 'bge x0, rs, label'],
    ['bgt rs, rt, label',  'blt rt, rs, label'],
    ['ble rs, rt, label',  'bge rt, rs, label'],
    ['bgtu rs, rt, label', 'bltu rt, rs, label'],
    ['bleu rs, rt, label', 'bgeu rt, rs, label'],

    ['j label',         'jal x0, label'],
    ['jal label',       'jal x1, label'],
    ['ret',             'jalr x0, 0(x1)'],
    ['jr rs',           'jalr x0, 0(rs)'],
    ['jr memory',       'jalr x0, memory'],
    ['jr rs, number',   'jalr x0, number(rs)'],
    ['jalr rs',         'jalr x1, 0(rs)'],
    ['jalr memory',     'jalr x1, memory'],
    ['jalr rd, rs',     'jalr rd, 0(rs)'],
    ['jalr rs, number', 'jalr x1, number(rs)'],
    ['jalr rd, rs, number', 'jalr rd, number(rs)'],
    ['call label',      far('x1', 'jalr x1, LOW(x1)')],
    ['call rd, label',  far('x6', 'jalr rd, LOW(x6)')],
    ['tail label',      far('x6', 'jalr x0, LOW(x6)')],
    ['jump label, rt',  far('rt', 'jalr x0, LOW(rt)')],

    ['la rd, label',        far('rd', 'addi rd, rd, LOW')],
    ['lla rd, label',       far('rd', 'addi rd, rd, LOW')],
    ['lga rd, label',       far('rd', `${loadPointer} rd, LOW(rd)`, 'got_pcrel_hi')],
    ['la.tls.ie rd, label', far('rd', `${loadPointer} rd, LOW(rd)`, 'tls_ie_pcrel_hi')],
    ['la.tls.gd rd, label', far('rd', 'addi rd, rd, LOW', 'tls_gd_pcrel_hi')],
    ...each(`lb lbu lh lhu lw${rv64('lwu ld')}`, (name) => [[`${name} rd, label`, far('rd', `${name} rd, LOW(rd)`)]]),
    ...each(`sb sh sw${rv64('sd')}`, (name) => [[`${name} rs, label, rt`, far('rt', `${name} rs, LOW(rt)`)]]),
    ...each('flw fld fsw fsd', (name) => [[`${name} fd, label, rt`, far('rt', `${name} fd, LOW(rt)`)]]),

    ...each('s d', (format) => [
      [`fmv.${format} fd, fs`,     `fsgnj.${format} fd, fs, fs`],
      [`fneg.${format} fd, fs`,    `fsgnjn.${format} fd, fs, fs`],
      [`fabs.${format} fd, fs`,    `fsgnjx.${format} fd, fs, fs`],
      [`fgt.${format} rd, fs, ft`, `flt.${format} rd, ft, fs`],
      [`fge.${format} rd, fs, ft`, `fle.${format} rd, ft, fs`],
    ]),
    ['fmv.x.s rd, fs', 'fmv.x.w rd, fs'],
    ['fmv.s.x fd, rs', 'fmv.w.x fd, rs'],

    ['csrr rd, csr', 'csrrs rd, csr, x0'],
    ...each('w s c', (action) => [
      [`csr${action} csr, rs`,          `csrr${action} x0, csr, rs`],
      [`csr${action} csr, number`,      `csrr${action}i x0, csr, number`],
      [`csr${action}i csr, number`,     `csrr${action}i x0, csr, number`],
      [`csrr${action} rd, csr, number`, `csrr${action}i rd, csr, number`],
    ]),
    ...each('cycle time instret', (name) => [
      [`rd${name} rd`, `csrrs rd, ${name}, x0`],
      ...only(32, [[`rd${name}h rd`, `csrrs rd, ${name}h, x0`]]),
    ]),
    ...Object.entries({ csr: 'fcsr', sr: 'fcsr', rm: 'frm', flags: 'fflags' }).flatMap(([name, register]): Entry[] => [
      [`fr${name} rd`,     `csrrs rd, ${register}, x0`],
      [`fs${name} rs`,     `csrrw x0, ${register}, rs`],
      [`fs${name} rd, rs`, `csrrw rd, ${register}, rs`],
    ]),
    ...each('rm flags', (name) => [
      [`fs${name}i number`,     `csrrwi x0, f${name}, number`],
      [`fs${name}i rd, number`, `csrrwi rd, f${name}, number`],
    ]),

    ['fence',  'fence iorw, iorw'],
    ['pause',  'fence w, 0'],
    ['scall',  'ecall'],
    ['sbreak', 'ebreak'],
    ['c.nop number', 'c.addi x0, number'],
    ...each('slli srli srai', (name) => [[`c.${name}64 rd`, `c.${name} rd, 0`]]),
  ];
}

/** One instruction of a `li`. It reads the register being built, unless it is the first. */
export type ConstantStep = readonly [mnemonic: string, immediate: bigint];

/**
 * Builds the upper bits without their trailing zeros, shifts them into place, and adds the lowest twelve.
 * For a small value, `addi` and `addiw` do the same; `prefersAddi` is there to match GNU's choice.
 */
export function stepsToLoad(value: bigint, xlen: Xlen, prefersAddi: boolean): ConstantStep[] {
  const lower = lowerPart(value);
  const addWord = xlen === 64 ? 'addiw' : 'addi';
  if (value === lower) return [[prefersAddi ? 'addi' : addWord, value]];
  const add = (mnemonic: string): ConstantStep[] => (lower === 0n ? [] : [[mnemonic, lower]]);
  if (value === BigInt.asIntN(32, value)) return [['lui', upperPart(value)], ...add(addWord)];
  const upper = BigInt.asIntN(64, value - lower);
  let shift = 12n;
  while (((upper >> shift) & 1n) === 0n) shift++;
  return [...stepsToLoad(upper >> shift, xlen, false), ['slli', shift], ...add('addi')];
}

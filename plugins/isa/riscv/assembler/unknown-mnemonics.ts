/** Explains why a statement is no instruction that Tagbus has. */
import { suggest } from '../../../../kernel/errors.js';
import type { Xlen } from '../encoding/instruction-table.js';
import { quote } from './diagnostics.js';
import { Mnemonics } from './instructions.js';

/** The extensions beyond RV32GC and RV64GC whose instructions can be told by name. */
const EXTENSIONS: readonly (readonly [name: string, mnemonics: RegExp])[] = [
  ['the Zba extension (address generation)', /^(sh[123]add(\.uw)?|(add|slli)\.uw)$/],
  ['the Zbb extension (bit manipulation)', /^(andn|orn|xnor|(clz|ctz|cpop|rol|rori?)w?|(min|max)u?|orc\.b|rev8)$/],
  ['the Zbc extension (carry-less multiplication)', /^clmul[hr]?$/],
  ['the Zbs extension (single bits)', /^b(clr|ext|inv|set)i?$/],
  ['the Zk extensions (cryptography)', /^((aes(32|64)|sha(256|512)|sm[34])\w+|pack[hw]?|brev8|(un)?zip|xperm[48])$/],
  ['the Zicond extension (conditional zeroing)', /^czero\./],
  ['the Zicbo extensions (cache blocks)', /^(cbo|prefetch)\./],
  ['the Zawrs extension (waiting on a reservation)', /^wrs\./],
  ['the Zacas extension (compare and swap)', /^amocas\./],
  ['the Zabha extension (narrow atomics)', /^amo\w+\.[bh](\.|$)/],
  ['the Zfa extension (additional floating point)', /^(fli|fminm|fmaxm|fround|froundnx|fcvtmod|fleq|fltq|fmv[hp])\./],
  ['the Zfh extension (half precision)', /^(f[ls]h$|f\w+(\.\w+)?\.h(\.|$))/],
  ['the Q extension (quad precision)', /^(f[ls]q$|f\w+(\.\w+)?\.q(\.|$))/],
  ['the Zcb extension (more compressed instructions)', /^c\.(lbu|lhu?|s[bh]|[sz]ext\.[bhw]|not|mul)$/],
  ['the Zcmp and Zcmt extensions (push, pop and table jumps)', /^cm\./],
  ['the V extension (vectors)', /^v(seti?vli?$|\w+\.[vwmsxf])/],
  ['the H extension (hypervisor)', /^(hfence|hinval|hlvx?|hsv)\./],
  ['supervisor mode', /^(sret$|sfence\.|sinval\.)/],
];

export function extensionOf(mnemonic: string): string | undefined {
  return EXTENSIONS.find(([, mnemonics]) => mnemonics.test(mnemonic))?.[0];
}

export function explainUnknown(mnemonic: string, xlen: Xlen, macros: Iterable<string>): string {
  const other = xlen === 32 ? 64 : 32;
  if (Mnemonics.of(other).formsOf(mnemonic).length > 0) {
    return `${mnemonic} exists only in RV${other}, and this program is RV${xlen}. Replace it, or set xlen to ${other}.`;
  }
  const extension = extensionOf(mnemonic);
  if (extension !== undefined) {
    return `${quote(mnemonic)} belongs to ${extension}, which Tagbus lacks. Keep to RV${xlen}GC (-march=rv${xlen}gc).`;
  }
  if (mnemonic === 'syscall') return 'syscall is MIPS. Write ecall, with the number of the call in a7.';
  const hint =
    suggest(mnemonic.slice(0, 100), [...Mnemonics.of(xlen).names(), ...macros]) ||
    ' If it is a label, put a colon after it.';
  return `unknown instruction ${quote(mnemonic)}.${hint}`;
}

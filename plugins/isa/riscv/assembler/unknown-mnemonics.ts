/** Explains why a statement is no instruction that Tagbus has. */
import { suggest } from '../../../../kernel/index.js';
import type { Xlen } from '../encoding/instruction-table.js';
import { quote, type Span } from './diagnostics.js';
import { directiveNamed, DIRECTIVES } from './directives.js';
import { Mnemonics } from './instructions.js';
import { fitsSomeForm } from './operands.js';
import { readInstruction } from './spellings.js';
import { splitKeyword } from './statements.js';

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

/** What the textbooks' machines do in one instruction and RISC-V does otherwise. */
const TEXTBOOK_REMEDIES: readonly (readonly [mnemonics: RegExp, remedy: string])[] = [
  [/^seq[iu]{0,2}$/, 'Write xor, then seqz on its result.'],
  [/^sne[iu]{0,2}$/, 'Write xor, then snez on its result.'],
  [/^sgt(i|ui|iu)$/, 'Load the number with li, then write sgt or sgtu.'],
  [/^sge[iu]{0,2}$/, 'Write slt or sltu, then invert its result with xori and 1; or branch with bge.'],
  [/^sle[iu]{0,2}$/, 'Write sgt or sgtu on two registers, then invert its result with xori and 1; or branch with ble.'],
  [/^lhi$/, 'Load the whole number with li. lui sets the upper 20 bits, not 16.'],
  [/^nor$/, 'Write or, then not on its result.'],
  [/^mov[nz](\.[sd])?$/, 'Branch around a move, with beqz or bnez.'],
  [/^m[ft](hi|lo)$/, 'There is no HI or LO: mul, mulh, div and rem each name their destination.'],
  [
    /^(cvt(\.\w\.\w|[dfi]2[dfi])|(trunc|round|ceil|floor)\.[wl]\.[sd])$/,
    'Write fcvt, as in fcvt.d.w f0, x1 or fcvt.s.d f0, f2. It keeps integers in x registers.',
  ],
  [/^(d?m[ft]c1|movfp2i|movi2fp)$/, 'Copy bits with fmv.x.w or fmv.w.x, or convert a value with fcvt.'],
  [
    /^((c\.)?(eq|ne|lt|le|gt|ge)\.?[sdf]|bc1[tf]|bfp[tf])$/,
    'There is no condition flag: compare into an x register with feq, flt or fle, then branch with bnez or beqz.',
  ],
  [/^(b(eq|ne)z?l|b(ge|gt|le|lt)zl)$/, 'There are no delay slots: use the plain branch.'],
  [/^b(ge|lt)zal$/, 'Branch around a jal.'],
  [/^[ls][wd][lr]$/, 'Use a plain load or store, which may be misaligned.'],
  [/^(lld?|scd?)$/, 'Write lr.w and sc.w, or lr.d and sc.d. They take no offset, and sc gives 0 on success.'],
  [/^(movi2s|movs2i|m[ft]c0|rfe|eret)$/, 'Use csrr and csrw for special registers, and mret to leave a handler.'],
  [/^trap$/, 'TRAP 0 ends the program. For any other service write ecall, with the number of the call in a7.'],
];

/** The instructions that Tagbus lacks and that may have no operands. Any other word alone is likelier a label. */
const BARE_INSTRUCTIONS = /^(sret|rfe|eret)$|\./;

export function extensionOf(mnemonic: string): string | undefined {
  return EXTENSIONS.find(([, mnemonics]) => mnemonics.test(mnemonic))?.[0];
}

export const COLON_HINT = ' If it is a label, put a colon after it.';

/** `list` is what follows the unknown word. */
export function explainUnknown(mnemonic: string, list: Span, xlen: Xlen, macros: readonly string[]): string {
  const unknown = `unknown instruction ${quote(mnemonic)}.`;
  if (mnemonic === 'syscall') return 'syscall is MIPS. Write ecall, with the number of the call in a7.';
  if (list.text === '' && !BARE_INSTRUCTIONS.test(mnemonic))
    return unknown + COLON_HINT + nearestBare(mnemonic, xlen, macros);
  if (isStatement(list, xlen)) return unknown + COLON_HINT;
  const other = xlen === 32 ? 64 : 32;
  if (Mnemonics.of(other).formsOf(mnemonic).length > 0) {
    return `${mnemonic} exists only in RV${other}, and this program is RV${xlen}. Replace it, or set xlen to ${other}.`;
  }
  const extension = extensionOf(mnemonic);
  if (extension !== undefined) {
    return `${quote(mnemonic)} belongs to ${extension}, which Tagbus lacks. Keep to RV${xlen}GC (-march=rv${xlen}gc).`;
  }
  const remedy = TEXTBOOK_REMEDIES.find(([mnemonics]) => mnemonics.test(mnemonic))?.[1];
  if (remedy !== undefined)
    return `${quote(mnemonic)} is a DLX or MIPS instruction with no single RISC-V equivalent. ${remedy}`;
  return unknown + (suggest(mnemonic.slice(0, 100), [...Mnemonics.of(xlen).names(), ...macros]) || COLON_HINT);
}

/** A word that begins with a dot may be a label too. `others` are the directives that are expanded before assembly. */
export function explainUnknownDirective(name: string, list: Span, xlen: Xlen, others: readonly string[]): string {
  const nearest = isStatement(list, xlen) ? '' : suggest(name, [...DIRECTIVES.keys(), ...others]);
  return `unknown directive ${quote(name)}.${nearest}${nearest === '' || list.text === '' ? COLON_HINT : ''}`;
}

/** Whether the text is a directive, or an instruction with its operands, so that the word before it is a label. */
function isStatement(text: Span, xlen: Xlen): boolean {
  const [keyword, list] = splitKeyword(text);
  if (keyword.startsWith('.')) return directiveNamed(keyword) !== undefined;
  const [mnemonic, operands] = readInstruction(keyword, list, xlen);
  return fitsSomeForm(Mnemonics.of(xlen).formsOf(mnemonic), operands);
}

/** A word alone is near some short mnemonic by chance. Only one that can stand alone, and begins alike, is worth naming. */
function nearestBare(word: string, xlen: Xlen, macros: readonly string[]): string {
  const mnemonics = Mnemonics.of(xlen);
  const beginsAlike = (name: string): boolean => name.startsWith(word.slice(0, 2));
  const bare = mnemonics.names().filter((name) => beginsAlike(name) && fitsSomeForm(mnemonics.formsOf(name), []));
  return suggest(word.slice(0, 100), [...bare, ...macros.filter(beginsAlike)]);
}

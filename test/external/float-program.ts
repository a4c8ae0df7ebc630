/** Builds a program that runs one floating-point instruction on many operands and prints each result and its flags. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hex, MODES, takesRounding } from '../plugins/isa/float/operands.js';
import { tool } from './tools.js';

/** A result's 8 bytes, then its flags. */
export const RECORD_BYTES = 16;

/** The GNU assembler takes no mode for a conversion that is always exact, though the encoding has one. */
const ALWAYS_EXACT = /^fcvt\.d\.(s|w|wu)$/;

/** Each static mode, with `frm` set to another that it must override; then the dynamic mode with each `frm`. */
export function roundingSettings(row) {
  if (!takesRounding(row)) return [{ mode: 'none', field: 0, frm: 0 }];
  return [
    ...MODES.map((mode, field) => ({ mode, field, frm: (field + 2) % MODES.length })),
    ...MODES.map((_, frm) => ({ mode: 'dyn', field: 7, frm })),
  ];
}

function instructionText({ mnemonic, syntax, match }, { mode, field }) {
  const names = { fd: 'f4', fs1: 'f1', fs2: 'f2', fs3: 'f3', rd: 'x6', rs1: 'x5', rounding: mode };
  const operands = syntax.replace(/\w+/g, (name) => names[name]);
  if (!ALWAYS_EXACT.test(mnemonic) || mode === 'rne') {
    return `${mnemonic} ${ALWAYS_EXACT.test(mnemonic) ? operands.replace(', rne', '') : operands}`;
  }
  return `.insn r 0x53, ${field}, ${match >>> 25}, ${operands.replace(mode, `x${(match >>> 20) & 31}`)}`;
}

/** Returns the executable's path. */
export function buildFloatProgram(folder, xlen, row, cases) {
  const [load, store] = xlen === 64 ? ['ld', 'sd'] : ['lw', 'sw'];
  const passes = roundingSettings(row).map(
    (setting) => `
      fsrmi ${setting.frm}
      la s0, operands
      la s1, operandsEnd
      la s2, records
  1:  fld f1, 0(s0)
      fld f2, 8(s0)
      fld f3, 16(s0)
      ${load} x5, 0(s0)
      ${instructionText(row, setting)}
      ${row.syntax.startsWith('rd') ? `${store} x6` : 'fsd f4'}, 0(s2)
      fsflags x7, zero
      sw x7, 8(s2)
      addi s0, s0, 24
      addi s2, s2, ${RECORD_BYTES}
      bne s0, s1, 1b
      jal print`,
  );
  const [data, source, executable] = ['operands.bin', 'float.s', 'float'].map((name) => join(folder, name));
  writeFileSync(data, BigUint64Array.from(cases.flat()));
  writeFileSync(
    source,
    `
      .globl _start
  _start:
      ${passes.join('\n')}
      li a0, 0
  exit:
      li a7, 93
      ecall

  print:
      la a1, records
  1:  li a0, 1
      sub a2, s2, a1
      li a7, 64
      ecall
      bltz a0, exit
      add a1, a1, a0
      bne a1, s2, 1b
      ret

      .data
      .balign 8
  operands:
      .incbin "${data}"
  operandsEnd:
      .bss
      .balign 8
  records:
      .zero ${cases.length * RECORD_BYTES}
`,
  );
  const target = [`-march=rv${xlen}gc`, `-mabi=${xlen === 64 ? 'lp64d' : 'ilp32d'}`];
  tool('riscv64-unknown-elf-gcc', [...target, '-nostdlib', '-static', '-mno-relax', source, '-o', executable]);
  return executable;
}

/** The first few cases on which two runs of the program differ, in words. */
export function describeDifferences(row, cases, actual, expected) {
  if (actual.equals(expected)) return [];
  if (actual.length !== expected.length) return [`${actual.length} bytes of output, not ${expected.length}`];
  const settings = roundingSettings(row);
  const differences = [];
  for (let index = 0; index < settings.length * cases.length && differences.length < 5; index++) {
    const at = index * RECORD_BYTES;
    const [got, wanted] = [actual, expected].map(
      (output) => `${hex(output.readBigUInt64LE(at))} with flags ${output.readBigUInt64LE(at + 8)}`,
    );
    const { mode, frm } = settings[Math.floor(index / cases.length)];
    const operands = cases[index % cases.length].map(hex).join(', ');
    if (got !== wanted) differences.push(`${row.mnemonic} ${operands}, ${mode} (frm ${frm}): ${got}, not ${wanted}`);
  }
  return differences;
}

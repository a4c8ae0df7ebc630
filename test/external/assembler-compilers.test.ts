import { describe, expect, it } from 'vitest';
import { riscvInstructionSet } from '../../plugins/isa/riscv/index.js';
import { PROGRAMS } from './assembler-programs.js';
import { gnu, instructionAt, linkWithGnu } from './assembler-reference.js';
import { attempt, scratchFolder, tool } from './tools.js';

const folder = scratchFolder();

const RV32 = '-march=rv32imafd -mabi=ilp32d';
const RV32C = '-march=rv32gc -mabi=ilp32d';
const COMMANDS = [
  ...[
    '-O0 -g',
    '-O1 -fcommon',
    '-O2 -g3 -mcmodel=medany -mexplicit-relocs',
    '-O3 -ffunction-sections -fdata-sections',
    '-Os -mcmodel=medany',
  ].flatMap((flags) => [
    `riscv64-unknown-elf-gcc -march=rv64gc -mabi=lp64d ${flags}`,
    `riscv64-unknown-elf-gcc ${flags.includes('-g') ? RV32 : RV32C} ${flags}`,
  ]),
  ...['-O0', '-O2 -g', `-Os ${RV32C}`, '-O2 -fPIC -ftls-model=initial-exec'].map(
    (flags) => `riscv64-linux-gnu-gcc ${flags}`,
  ),
  ...['-O0 -g', '-O2 -g -ffunction-sections'].map((flags) => `clang --target=riscv64-linux-gnu ${flags}`),
  `clang --target=riscv32-unknown-elf ${RV32C} -Os -mcmodel=medany`,
  `clang --target=riscv32-unknown-elf ${RV32} -O3`,
];

function compile(command, source) {
  const [compiler, ...flags] = command.split(' ');
  return String(tool(compiler, [...flags, '-ffreestanding', '-S', '-xc', '-o-', '-'], { input: source }));
}

function run(program) {
  const output = [];
  const host = { write: (_, bytes) => output.push(...bytes), read: () => new Uint8Array(), warn: expect.unreachable };
  const hart = riscvInstructionSet.start(program, { host });
  hart.run(1_000_000);
  return { output: String(Buffer.from(output)), code: hart.exit?.code };
}

/** Padding is left out, since GNU also pads the end of each section. */
const withoutPadding = (mnemonics) =>
  mnemonics
    .filter((mnemonic) => !/^(c\.nop|addi x0, ?x0, ?0|c\.addi x0,0|c\.unimp)/.test(mnemonic))
    .map((text) => text.split(' ')[0]);

describe.each(Object.keys(PROGRAMS))('the %s program', (name) => {
  it.each(COMMANDS)('from %s runs as under QEMU', (command) => {
    const source = compile(command, PROGRAMS[name]);
    const program = riscvInstructionSet.assemble(source, { name });
    expect(program.xlen).toBe(command.includes('rv32') ? 32 : 64);

    // GNU's assembler cannot read all that clang writes for debuggers and linkers.
    const isClang = command.startsWith('clang');
    const plain = isClang ? compile(`${command} -g0 -fno-addrsig`, PROGRAMS[name]) : source;
    const executable = linkWithGnu(folder, plain, program.xlen);
    const { stdout, status } = attempt(`qemu-riscv${program.xlen}`, [executable]);
    expect(stdout.length).toBeGreaterThan(200);
    expect(run(program)).toEqual({ output: String(stdout), code: status });

    // Position-independent code differs in `la`, which GNU makes a load from the global offset table.
    if (command.includes('linux')) return;
    const listing = String(gnu('objdump', '-d', '-Mno-aliases,numeric', executable));
    const theirs = [...listing.matchAll(/^ +\w+:\t\w+ +\t(.*)/gm)].map(([, text]) => text.replace('\t', ' '));
    const ours = [...program.lines.keys()].map((address) =>
      instructionAt(program.segments[0].bytes, address, program.xlen),
    );
    expect(withoutPadding(ours)).toEqual(withoutPadding(theirs));
  });
});

it.each(COMMANDS.slice(0, 2).concat(COMMANDS.slice(-3)))(
  'a plain main from %s has its thread-local data',
  (command) => {
    const source =
      '__thread int a = 30, b; __thread char c __attribute__((aligned(32))) = 12; int main() { return a + b + c; }';
    expect(run(riscvInstructionSet.assemble(compile(command, source), { name: 'main.s' })).code).toBe(42);
  },
);

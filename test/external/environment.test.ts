import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { grantFolder } from '../../lab/host/granted-folder.js';
import { riscvInstructionSet } from '../../plugins/isa/riscv/index.js';
import { run } from '../plugins/isa/system/harness.js';
import { compile, compiledPrograms, csmithPrograms, toolchains } from './compiled-programs.js';
import { attempt, scratchFolder, tool } from './tools.js';

const { glibc, freestanding, semihosting, clangFreestanding } = toolchains;
const scratch = scratchFolder();
const emptyFolder = () => mkdtempSync(join(scratch, 'run-'));
const load = (path) => riscvInstructionSet.loadExecutable(readFileSync(path), path);

describe('compiled programs', () => {
  it.each([...compiledPrograms(), ...csmithPrograms()])(
    '$name does as under qemu',
    ({ path, args, stdout, exitCode }) => {
      const guest = run(load(path), { arguments: args });
      expect([guest.stdout(), guest.hart.exit, guest.warnings]).toEqual([
        stdout,
        { reason: 'exit', code: exitCode },
        [],
      ]);
      expect(guest.hart.retired).toBeGreaterThan(20_000);
      expect(guest.hart.retired).toBeLessThan(1_000_000);
    },
  );

  it.each([
    ['stripped, for RV32', 'rv32imac', ['-s']],
    ['for RV64', 'rv64imafdc', []],
    [
      'for RV64 at 0x80000000',
      'rv64imafdc',
      ['-mcmodel=medany', '-Wl,--defsym=__flash=0x80000000,--defsym=__ram=0x80200000'],
    ],
  ])('picolibc runs %s', (_, arch, flags) => {
    const guest = run(load(compile('tour', 'library-tour.c', semihosting(arch), ['-O2', ...flags])));
    expect([guest.stdout().slice(-9), guest.hart.exit]).toEqual(['farewell\n', { reason: 'exit', code: 41 }]);
  });
});

describe('a program that writes code on its stack', () => {
  it('may run it, since its headers ask to', () => {
    const path = compile('nested-function', 'nested-function.c', glibc());
    expect(run(load(path)).hart.exit).toEqual({ reason: 'exit', code: 42 });
  });
});

describe('time', () => {
  it.each([
    ['glibc', glibc()],
    ['picolibc', semihosting('rv32imac')],
  ])('starts in 2020 and passes at a nanosecond for each instruction under %s', (_, toolchain) => {
    const guest = run(load(compile('clocks', 'clocks.c', toolchain, ['-O1'])));
    expect([guest.stdout(), guest.warnings]).toEqual(['2020-01-01 00:00:00, 2 ms\n', []]);
  });
});

describe('files and standard input', () => {
  const input = 'first line\nand a second, longer one\n';
  const underQemu = (qemu, path) => tool(qemu, [path], { cwd: emptyFolder(), input }).toString();
  const inFolder = (path, folder = emptyFolder()) => run(load(path), { input, files: grantFolder(folder) });
  const withGlibc = () => compile('files', 'files.c', glibc(), ['-O1']);

  it('work through glibc as under qemu', () => {
    const folder = emptyFolder();
    const guest = inFolder(withGlibc(), folder);
    expect([guest.stdout(), guest.warnings]).toEqual([underQemu('qemu-riscv64', withGlibc()), []]);
    expect(readFileSync(join(folder, 'notes.txt'), 'utf8')).toBe(`${input}appended\n`);
  });

  it.each(['rv32imac', 'rv64imafdc'])('work through semihosting on %s', (arch) => {
    const [beforeDirectories] = underQemu('qemu-riscv64', withGlibc()).split('mkdir');
    expect(inFolder(compile('files', 'files.c', semihosting(arch), ['-O1'])).stdout()).toBe(beforeDirectories);
  });

  it.each(['rv32imac', 'rv64imafdc'])('work through raw calls on %s as under qemu', (arch) => {
    const toolchain = freestanding(arch);
    const path = compile('raw-calls', 'raw-calls.c', toolchain, ['-O1']);
    expect(inFolder(path).stdout()).toBe(underQemu(toolchain.qemu, path));
  });

  it('are out of reach without a folder', () => {
    expect(run(load(withGlibc())).stdout()).toBe('cannot create: No such file or directory\n');
  });
});

describe('a failing program', () => {
  const failures = () => compile('failures', 'failures.c', glibc());

  it.each(['abort', 'assert', 'terminate', 'null', 'write-constant', 'run-data', 'overflow'])(
    'dies of the same signal as under qemu: %s',
    (how) => {
      const { signal, stderr } = attempt('sh', ['-c', 'ulimit -c 0; exec qemu-riscv64 "$@"', 'sh', failures(), how], {
        cwd: scratch,
      });
      const guest = run(load(failures()), { arguments: [how] });
      expect(guest.hart.exit).toEqual({
        reason: 'fault',
        code: 128 + constants.signals[signal],
        message: expect.any(String),
      });
      expect(guest.stderr()).toBe(stderr.toString().replace(/^qemu.*\n/m, ''));
    },
  );
});

describe('a bare-metal image', () => {
  it.each([
    ['rv32imac', '-O0'],
    ['rv32imac', '-O2'],
    ['rv32imac', '-Os -s'],
    ['rv64imafdc', '-O2'],
  ])('prints and exits through tohost on %s with %s', (arch, options) => {
    const flags = [...options.split(' '), '-mcmodel=medany', '-Wl,-Ttext=0x80000000,--no-relax'];
    const guest = run(load(compile('test-bench', 'test-bench.c', freestanding(arch), flags)));
    expect([guest.stdout(), guest.hart.exit]).toEqual(['console\nproxy\n', { reason: 'tohost', code: 21 }]);
  });
});

describe('the loader', () => {
  const source = join(scratch, 'tiny.c');
  writeFileSync(source, 'int main(void) { return 0; }\n');
  const bare = ['-nostdlib', '-Wl,-e,main'];

  it.each([
    [/dynamically linked/, ['riscv64-linux-gnu-gcc']],
    [/dynamically linked/, ['riscv64-linux-gnu-gcc', '-no-pie']],
    [/shared library/, ['riscv64-linux-gnu-gcc', '-shared']],
    [/object file/, ['riscv64-linux-gnu-gcc', '-c']],
    [/big-endian/, ['riscv64-unknown-elf-gcc', '-mbig-endian', ...bare]],
    [/built for AArch64/, ['clang', '--target=aarch64-linux-gnu', '-fuse-ld=lld', '-static', ...bare]],
    [
      /fit in 32 bits/,
      [...clangFreestanding('rv64imafdc').command, '-static', '-Wl,--image-base=0x100000000', ...bare],
    ],
  ])('refuses with %s the output of %j', (message, [compiler, ...flags]) => {
    const path = join(emptyFolder(), 'tiny');
    tool(compiler, [...flags, source, '-o', path]);
    expect(() => load(path)).toThrow(message);
  });

  it('finds the functions that nm finds', () => {
    const [{ path }] = compiledPrograms();
    const listed = [
      ...tool('riscv64-linux-gnu-nm', [path])
        .toString()
        .matchAll(/^(\w+) T (.+)$/gm),
    ];
    const { symbols } = load(path);
    expect(listed.length).toBeGreaterThan(500);
    expect(listed.map(([, , name]) => symbols.get(name))).toEqual(listed.map(([, address]) => parseInt(address, 16)));
  });
});

/** A missing package is named. Each case hides one from the real tool that needs it. */
import { expect, it } from 'vitest';
import { attempt, scratchFolder } from './tools.js';

const folder = scratchFolder();
const advice = (name) => `install the Debian package ${name}.`;

it.each([
  ['gcc-riscv64-unknown-elf', 'riscv64-unknown-elf-objcopy'],
  ['gcc-riscv64-linux-gnu', 'riscv64-linux-gnu-gcc'],
  ['qemu-user', 'qemu-riscv32'],
  ['protobuf-compiler', 'protoc'],
  ...['clang', 'csmith', 'redis-server', 'valgrind'].map((name) => [name, name]),
])('names %s when %s is not on the path', (name, command) => {
  expect(() => attempt(command, ['--version'], { env: { PATH: folder } })).toThrow(advice(name));
});

it.each([
  ['picolibc-riscv64-unknown-elf', 'riscv64-unknown-elf-gcc --specs=picolibc.specs.absent -E -', ''],
  ['libc6-dev-riscv64-cross', 'riscv64-linux-gnu-gcc -nostdinc -isystem . -E -', '#include <stdio.h>'],
  ['libc6-dev-riscv64-cross', 'clang --target=riscv64-linux-gnu -nostdinc -E -', '#include <stdio.h>'],
  ['lld', 'clang --target=riscv64-linux-gnu -fuse-ld=lld.absent -nostdlib -xc -', ''],
  ['libcsmith-dev', 'riscv64-linux-gnu-gcc -E -', '#include "csmith.h"'],
  ['qemu-user', 'sh', 'PATH=.; exec qemu-riscv64'],
  ['python3-protobuf', '/usr/bin/python3 -IS -', 'import google.protobuf'],
  ['python3-matplotlib', '/usr/bin/python3 -IS -', 'import matplotlib.pyplot'],
])('names %s when "%s" cannot find it', (name, line, input) => {
  const [command, ...args] = line.split(' ');
  expect(() => attempt(command, args, { cwd: folder, input })).toThrow(advice(name));
});

it('blames no package for another failure', () => {
  expect(attempt('/usr/bin/python3', ['-c', 'import tagbus_has_no_such_module']).status).toBe(1);
});

/** The outside programs that the external suite needs. A missing one is a failure, never a skip. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

/** The Debian package that supplies each command, by the start of its name. */
const PACKAGES = {
  'riscv64-unknown-elf-': 'gcc-riscv64-unknown-elf',
  'riscv64-linux-gnu-': 'gcc-riscv64-linux-gnu',
  'qemu-riscv': 'qemu-user',
  csmith: 'csmith',
  valgrind: 'valgrind',
  'redis-server': 'redis-server',
  clang: 'clang',
  'llvm-': 'llvm',
  protoc: 'protobuf-compiler',
  '/usr/bin/python3': 'python3-protobuf',
};

/** A library, or a command that another one starts, is known to be missing by the complaint of what looked for it. */
const COMPLAINTS = {
  'picolibc-riscv64-unknown-elf': /cannot read spec file .picolibc\.specs/,
  'libc6-dev-riscv64-cross':
    /cannot find S?crt1\.o|(stdio|libc-header-start|wordsize)\.h(: No such file|' file not found)/,
  lld: /invalid linker name in argument '-fuse-ld=lld/,
  'libcsmith-dev': /csmith\.h: No such file/,
  'qemu-user': /qemu-riscv\d+: not found/,
  'python3-protobuf': /No module named 'google/,
  'python3-matplotlib': /No module named 'matplotlib/,
};

/** Runs a command to its end, whatever its exit status. */
export function attempt(command, args, options = {}) {
  const result = spawnSync(command, args, { maxBuffer: 1 << 30, ...options });
  if (result.error?.code === 'ENOENT') {
    const [, name] = Object.entries(PACKAGES).find(([prefix]) => command.startsWith(prefix)) ?? [];
    throw new Error(`${command} is missing: install the Debian package ${name ?? 'that supplies it'}.`);
  }
  if (result.error) throw result.error;
  if (result.status === 0) return result;
  const stderr = String(result.stderr);
  const [name] = Object.entries(COMPLAINTS).find(([, complaint]) => complaint.test(stderr)) ?? [];
  if (name) throw new Error(`${command} lacks something: install the Debian package ${name}.\n${stderr}`);
  return result;
}

/** Runs a command that must succeed, and returns its output as bytes. */
export function tool(command, args, options = {}) {
  const { status, stdout, stderr } = attempt(command, args, options);
  if (status !== 0) throw new Error(`${command} ${args.join(' ')} exited with ${status}:\n${stderr}`);
  return stdout;
}

/** A folder that is removed when the calling file's tests end. Call it at the top level. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'tagbus-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/**
 * Programs built by real compilers, each with what it does under qemu-user. A build is kept under .cache/ by a hash of
 * its sources and commands, so only the first run pays for it.
 */
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { attempt, tool } from './tools.js';

const SOURCES = fileURLToPath(new URL('programs/', import.meta.url));
const CACHE = fileURLToPath(new URL('../../.cache/programs/', import.meta.url));

const ABIS = { rv32imac: 'ilp32', rv32imafdc: 'ilp32d', rv64imafdc: 'lp64d' };
const target = (arch) => [`-march=${arch}`, `-mabi=${ABIS[arch]}`];
const qemuFor = (arch) => `qemu-riscv${arch.slice(2, 4)}`;

function picolibc(arch) {
  const memory = ['flash', 'ram'].map((name) => `-Wl,--defsym=__${name}_size=0x100000`);
  return ['riscv64-unknown-elf-gcc', ...target(arch), '--specs=picolibc.specs', ...memory];
}

/** Each gives the command that compiles and links, and the qemu that runs the result. */
export const toolchains = {
  glibc: () => ({ command: ['riscv64-linux-gnu-gcc', '-static'], qemu: 'qemu-riscv64' }),
  /** Clang may find the bare-metal gcc's libraries first, so the Linux gcc links for it. */
  clangGlibc: () => ({
    command: ['clang', '--target=riscv64-linux-gnu', '-isystem', '/usr/riscv64-linux-gnu/include'],
    linker: toolchains.glibc().command,
    qemu: 'qemu-riscv64',
  }),
  freestanding: (arch) => ({
    command: ['riscv64-unknown-elf-gcc', ...target(arch), '-nostdlib', '-ffreestanding'],
    qemu: qemuFor(arch),
  }),
  clangFreestanding: (arch) => ({
    command: [
      ...['clang', `--target=riscv${arch.slice(2, 4)}-linux-gnu`, ...target(arch), '-mno-relax'],
      ...['-fuse-ld=lld', '-nostdlib', '-ffreestanding'],
    ],
    qemu: qemuFor(arch),
  }),
  picolibcOnLinux: (arch) => ({
    command: [...picolibc(arch), '-nostartfiles', 'picolibc-on-linux.c'],
    qemu: qemuFor(arch),
  }),
  /** qemu-user has no machine mode, so it runs the same source built for Linux. */
  semihosting: (arch) => ({
    command: [...picolibc(arch), '--oslib=semihost', '--crt0=semihost'],
    standIn: toolchains.picolibcOnLinux(arch),
  }),
};

/** The folder that `make` fills. It appears all at once, so two test files may build the same thing together. */
function cached(name, recipe, make) {
  const folder = join(
    CACHE,
    `${name}-${createHash('sha256').update(JSON.stringify(recipe)).digest('hex').slice(0, 16)}`,
  );
  if (existsSync(folder)) return folder;
  mkdirSync(CACHE, { recursive: true });
  const draft = mkdtempSync(join(CACHE, 'draft-'));
  try {
    make(draft);
    renameSync(draft, folder);
  } catch (error) {
    if (!existsSync(folder)) throw error;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return folder;
}

/** Builds a source, named by its path or by its name in programs/, and returns the executable's path. */
export function compile(name, source, { command, linker }, flags = []) {
  const [compiler, ...options] = [...command, ...flags, source];
  const inputs = ['system-call.h', ...options.filter((option) => option.endsWith('.c'))];
  const texts = inputs.map((input) => readFileSync(resolve(SOURCES, input), 'utf8'));
  const folder = cached(name, [compiler, options, linker, texts], (draft) => {
    const linking = [...(options.includes('-nostdlib') ? [] : ['-lm']), '-o', join(draft, name)];
    const object = join(draft, 'object.o');
    tool(compiler, [...options, ...(linker ? ['-c', '-o', object] : linking)], { cwd: SOURCES });
    if (linker) tool(linker[0], [...linker.slice(1), object, ...linking]);
  });
  return join(folder, name);
}

function withReference(name, source, toolchain, flags, args = []) {
  const path = compile(name, source, toolchain, flags);
  const { standIn } = toolchain;
  const reference = standIn ? compile(`${name}-linux`, source, standIn, flags) : path;
  const folder = cached(`${name}-result`, [reference, args], (draft) => {
    const { status, signal, stdout } = attempt((standIn ?? toolchain).qemu, [reference, ...args], {
      cwd: draft,
      timeout: 20_000,
    });
    if (status === null) throw new Error(`${name} died of ${signal} under qemu.`);
    writeFileSync(join(draft, 'result.json'), JSON.stringify({ stdout: stdout.toString(), exitCode: status }));
  });
  return { name, path, args, ...JSON.parse(readFileSync(join(folder, 'result.json'), 'utf8')) };
}

/** Each is `{name, path, args, stdout, exitCode}`, and needs neither input nor files. */
export function compiledPrograms() {
  const { glibc, clangGlibc, semihosting, picolibcOnLinux, freestanding, clangFreestanding } = toolchains;
  const args = ['alpha', '-b'];
  const tour = (name, toolchain) => withReference(name, 'library-tour.c', toolchain, ['-O2'], args);
  const bare = (name, toolchain, ...flags) => withReference(name, 'freestanding.c', toolchain, ['-O2', ...flags], args);
  return [
    tour('glibc-rv64', glibc()),
    tour('clang-glibc-rv64', clangGlibc()),
    tour('semihosting-rv32imac', semihosting('rv32imac')),
    tour('semihosting-rv32imafdc', semihosting('rv32imafdc')),
    tour('picolibc-linux-rv32', picolibcOnLinux('rv32imafdc')),
    bare('freestanding-rv32', freestanding('rv32imafdc')),
    bare('freestanding-rv64', freestanding('rv64imafdc')),
    bare('clang-lld-rv32', clangFreestanding('rv32imafdc'), '-static', '-fno-pie'),
    bare('clang-lld-static-pie-rv64', clangFreestanding('rv64imafdc'), '-static-pie', '-fPIE'),
  ];
}

/** Many of csmith's programs never end, and many do next to nothing. These seeds give neither kind. */
const CSMITH_SEEDS = [
  3, 4, 6, 9, 11, 19, 20, 22, 23, 25, 27, 36, 38, 39, 41, 42, 43, 45, 48, 49, 58, 59, 66, 79, 80, 83, 85, 91, 93, 101,
];
const CSMITH_OPTIONS = ['--max-funcs', '6'];

function csmithProgram(seed, index) {
  const options = ['--seed', String(seed), ...CSMITH_OPTIONS];
  const folder = cached(`csmith-${seed}-source`, options, (draft) => {
    writeFileSync(join(draft, 'random.c'), tool('csmith', options, { cwd: draft }));
  });
  const level = ['-O0', '-O2', '-Os'][index % 3];
  const isNarrow = index % 4 === 3;
  const toolchain = isNarrow ? toolchains.picolibcOnLinux('rv32imac') : toolchains.glibc();
  const name = `csmith-${seed}-rv${isNarrow ? 32 : 64}${level}`;
  return withReference(name, join(folder, 'random.c'), toolchain, [level, '-w', '-I/usr/include/csmith']);
}

/** Thirty random programs, in the same form as `compiledPrograms`. Each prints a checksum of its variables. */
export function csmithPrograms() {
  return CSMITH_SEEDS.map(csmithProgram);
}

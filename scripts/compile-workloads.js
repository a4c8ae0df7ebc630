/** Regenerates the assembly beside every C file under scenarios/, or beside those named as arguments. */
import { execFileSync } from 'node:child_process';
import { readdirSync, realpathSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const COMPILER = 'riscv64-unknown-elf-gcc';

/** The major version that wrote the checked-in assembly. Another chooses other instructions, which changes timings. */
export const COMPILER_VERSION = 12;

export const TARGET = ['-march=rv32imfd', '-mabi=ilp32d'];

/** Freestanding code keeps its loops, which GCC would otherwise turn into calls of the C library's memset. */
const OPTIONS = ['-O2', '-ffreestanding', '-fno-ident'];

/**
 * For sources in a folder called "unscheduled": code as the dispatch stack's paper describes its own. Instructions keep the
 * order of the source, values are spread over the registers, and a multiplication is not fused with an addition.
 */
const UNSCHEDULED = ['-fno-schedule-insns', '-fno-schedule-insns2', '-frename-registers', '-ffp-contract=off'];

const SCENARIOS = fileURLToPath(new URL('../scenarios', import.meta.url));

export function sourceFiles() {
  return readdirSync(SCENARIOS, { recursive: true })
    .filter((path) => path.endsWith('.c'))
    .sort()
    .map((path) => join(SCENARIOS, path));
}

export function assemblyFileOf(source) {
  return source.replace(/\.c$/, '.s');
}

export function compile(source) {
  const own = basename(dirname(source)) === 'unscheduled' ? UNSCHEDULED : [];
  return runCompiler([...TARGET, ...OPTIONS, ...own, '-S', '-o', '-', source]);
}

export function installedVersion() {
  return parseInt(runCompiler(['-dumpversion']));
}

function runCompiler(args) {
  try {
    return execFileSync(COMPILER, args, { encoding: 'utf8', stdio: 'pipe' });
  } catch (error) {
    const missing = `${COMPILER} is missing: install the Debian package gcc-riscv64-unknown-elf.`;
    throw new Error(error.code === 'ENOENT' ? missing : error.message, { cause: error });
  }
}

function regenerate(sources) {
  const stray = sources.find((source) => !source.endsWith('.c'));
  if (stray !== undefined) throw new Error(`${stray} is not a C file. Name .c files, or none to compile them all.`);
  const version = installedVersion();
  if (version !== COMPILER_VERSION)
    console.warn(`This is GCC ${version}, not ${COMPILER_VERSION}: update COMPILER_VERSION if you keep its output.`);
  for (const source of sources) writeFileSync(assemblyFileOf(source), compile(source));
}

if (realpathSync(process.argv[1]) === fileURLToPath(import.meta.url)) {
  const named = process.argv.slice(2);
  try {
    regenerate(named.length > 0 ? named : sourceFiles());
  } catch (error) {
    console.error(error.message);
    process.exitCode = 1;
  }
}

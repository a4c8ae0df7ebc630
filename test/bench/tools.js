/** Builds the benchmarks' programs, and measures whole processes. */
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** A failure whose message is all that the user needs. */
export class BenchError extends Error {}

const PACKAGES = {
  '/usr/bin/time': 'time',
  'llvm-mca': 'llvm',
  'riscv64-unknown-elf-gcc': 'gcc-riscv64-unknown-elf',
  'g++': 'g++',
};

const TARGETS = { RV64GC: ['-march=rv64gc', '-mabi=lp64d'], RV32IM: ['-march=rv32im', '-mabi=ilp32'] };

/** The yardstick's input: one step of y[i] += a * x[i] on x86-64. */
const DAXPY = [
  'movsd (%rdi,%rax,8), %xmm1',
  'mulsd %xmm0, %xmm1',
  'addsd (%rsi,%rax,8), %xmm1',
  'movsd %xmm1, (%rsi,%rax,8)',
  'addq $1, %rax',
  'cmpq %rax, %rdx',
  'jne .L',
];

/** Settings for Node can slow every start of it, which would flatter the comparison with `node -e 0`. */
const ENVIRONMENT = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('NODE_')));

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export class Tools {
  folder = mkdtempSync(join(tmpdir(), 'tagbus-bench-'));

  constructor(dist = here('../../dist')) {
    this.dist = dist;
  }

  close() {
    rmSync(this.folder, { recursive: true, force: true });
  }

  /** Runs a command that must succeed. */
  run(command, args) {
    const { error, status, stdout, stderr } = spawnSync(command, args, {
      env: ENVIRONMENT,
      encoding: 'utf8',
      maxBuffer: 1 << 28,
    });
    if (error?.code === 'ENOENT')
      throw new BenchError(`${command} is missing: install the Debian package ${PACKAGES[command]}.`);
    if (error !== undefined) throw error;
    if (/systemc: No such file/.test(stderr))
      throw new BenchError('SystemC is missing: install the Debian package libsystemc-dev.');
    if (status !== 0) throw new BenchError(`${command} ${args.join(' ')} exited with ${status}:\n${stderr}`);
    return stdout;
  }

  /** User and system time of all threads, and peak resident memory. Bash gives the time, since GNU time rounds it. */
  measure(command, args) {
    const [times, memory] = ['times', 'memory'].map((name) => join(this.folder, name));
    const script = 'file=$1; shift; "$@" && times > "$file"';
    const stdout = this.run('/usr/bin/time', [
      '-f%M',
      '-o',
      memory,
      'bash',
      '-c',
      script,
      'bash',
      times,
      command,
      ...args,
    ]);
    const [, , user, system] = [...readFileSync(times, 'utf8').matchAll(/(\d+)m([\d.,]+)s/g)].map(
      ([, minutes, seconds]) => 60 * minutes + Number(seconds.replace(',', '.')),
    );
    return { stdout, seconds: user + system, megabytes: (readFileSync(memory, 'utf8') * 1024) / 1e6 };
  }

  built(path) {
    const file = join(this.dist, path);
    if (!existsSync(file)) throw new BenchError(`${file} is missing: run "npm run build".`);
    return file;
  }

  /** Gives the measurements, and as `runs` the results, each of a program that ended well. */
  tagbus(...args) {
    const measured = this.measure(process.execPath, [this.built('cli/main.js'), ...args, '--json']);
    const printed = JSON.parse(measured.stdout);
    const runs = printed.runs ?? [printed];
    const failed = runs.find(({ exit }) => exit.code !== 0);
    if (failed) throw new BenchError(`${failed.program} failed on ${failed.machine.name}, with ${failed.exit.code}.`);
    return { ...measured, runs };
  }

  yardstickVersion() {
    return /version (\S+)/.exec(this.run('llvm-mca', ['--version']))[1];
  }

  /** Simulated instructions for each CPU second of llvm-mca. */
  yardstick() {
    const { stdout, seconds } = this.measure('llvm-mca', [
      ...['-mtriple=x86_64', '-mcpu=skylake', '-iterations=150000', '-all-views=false', '-summary-view'],
      this.write('daxpy.s', DAXPY.join('\n')),
    ]);
    return /^Instructions: +(\d+)/m.exec(stdout)[1] / seconds;
  }

  write(name, text) {
    writeFileSync(join(this.folder, name), `${text}\n`);
    return join(this.folder, name);
  }

  compile(name, target, rounds) {
    const file = join(this.folder, `${name}-${target}-${rounds}`);
    if (!existsSync(file)) {
      this.run('riscv64-unknown-elf-gcc', [
        ...[...TARGETS[target], '-O2', '-ffreestanding', '-fno-math-errno', '-nostdlib', '-static'],
        ...[`-DROUNDS=${rounds}`, '-o', file, here(`programs/${name}.c`)],
      ]);
    }
    return file;
  }

  /** The hold model on both kernels. Each prints the time that it reached. */
  holdModels(events) {
    const file = join(this.folder, 'hold-model');
    if (!existsSync(file)) this.run('g++', ['-O2', '-o', file, here('hold-model.cpp'), '-lsystemc']);
    return [
      this.measure(file, [events]),
      this.measure(process.execPath, [here('hold-model.js'), this.built('kernel/index.js'), events]),
    ];
  }
}

/** Builds the benchmarks' programs, and measures whole processes. */
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** A failure whose message is all that the user needs. */
export class BenchError extends Error {}

const PACKAGES = {
  '/usr/bin/time': 'time',
  git: 'git',
  'riscv64-unknown-elf-gcc': 'gcc-riscv64-unknown-elf',
  'g++': 'g++',
};

const TARGETS = { RV64GC: ['-march=rv64gc', '-mabi=lp64d'], RV32IM: ['-march=rv32im', '-mabi=ilp32'] };

/** Rates are given as multiples of this release's, so that they carry from one host to another. */
const RELEASE_1 = 'e057e36';

/** Settings for Node can slow every start of it, which would flatter the comparison with `node -e 0`. */
const ENVIRONMENT = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('NODE_')));

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export class Tools {
  folder = mkdtempSync(join(tmpdir(), 'tagbus-bench-'));

  constructor({ dist = here('../../dist'), baseline }) {
    this.dist = dist;
    this.baseline = baseline;
  }

  close() {
    rmSync(this.folder, { recursive: true, force: true });
  }

  /** Runs a command that must succeed. */
  run(command, args, cwd) {
    const { error, status, stdout, stderr } = spawnSync(command, args, {
      cwd,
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

  built(path, dist = this.dist) {
    const file = join(dist, path);
    if (!existsSync(file)) throw new BenchError(`${file} is missing: run "npm run build".`);
    return file;
  }

  /** Gives the measurements, and as `runs` the results, each of a program that ended well. */
  tagbus(args, dist = this.dist) {
    const measured = this.measure(process.execPath, [this.built('cli/main.js', dist), ...args, '--json']);
    const printed = JSON.parse(measured.stdout);
    const runs = printed.runs ?? [printed];
    const failed = runs.find(({ exit }) => exit.code !== 0);
    if (failed) throw new BenchError(`${failed.program} failed on ${failed.machine.name}, with ${failed.exit.code}.`);
    return { ...measured, runs };
  }

  /** The `dist` folder of release 1, which is built from git the first time. */
  releaseOne() {
    if (this.baseline !== undefined) return this.baseline;
    const folder = here('../../.cache/release-1');
    if (!existsSync(join(folder, 'dist/cli/main.js'))) {
      console.error(`Building release 1 in ${folder}`);
      mkdirSync(folder, { recursive: true });
      const archive = join(this.folder, 'release-1.tar');
      this.run('git', ['archive', '-o', archive, RELEASE_1], here('../..'));
      this.run('tar', ['-xf', archive], folder);
      this.run('npm', ['ci'], folder);
    }
    return join(folder, 'dist');
  }

  /** The instructions that MARSS-RISCV simulates in a CPU second, over the first `instructions` of its boot image. */
  peerRate(peer, configuration, instructions) {
    if (!existsSync(peer)) throw new BenchError(`There is no peer at ${peer}.`);
    const logs = mkdtempSync(join(this.folder, 'peer-'));
    const flags = ['-simstart', '-sim-stop-after-icount', String(instructions), '-sim-file-path', logs];
    // It stops when its console's input ends, which that of a pipe never does while it is open for writing too.
    const input = join(this.folder, 'console');
    if (!existsSync(input)) this.run('mkfifo', [input]);
    const { seconds } = this.measure('bash', ['-c', 'exec "$@" <> "$0"', input, peer, ...flags, configuration]);
    const written = readdirSync(logs).map((name) => readFileSync(join(logs, name), 'utf8'));
    const commits = /total-commits: (\d+)/.exec(written.join('\n'));
    if (commits === null)
      throw new BenchError(`The image in ${configuration} ends before ${instructions} instructions.`);
    return commits[1] / seconds;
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

/** Whole runs of the built package with the compiler on. test/external/compiled.test.ts has every preset and plugin. */
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { compare, run, start } from '../support/built-library.js';
import { chainOf, demandSameCompiled, demandSameTrace } from '../support/compiled-pairs.js';
import { MAIN, node } from '../support/node.js';

// A module may import a package by name only from inside it.
mkdirSync('.cache', { recursive: true });
const scratch = mkdtempSync('.cache/compiled-');
afterAll(() => rmSync(scratch, { recursive: true }));

const same = (source, options) => demandSameCompiled(run, { source }, options);
const EXIT = 'li a7, 93\n ecall';

/** Runs something, and counts the modules of translated guest code that it makes. */
function routinesMadeBy(work) {
  const { Module } = WebAssembly;
  let count = 0;
  const construct = (target, [bytes]) => {
    if (Buffer.from(bytes).includes('the code at 0x')) count++;
    return new target(bytes);
  };
  WebAssembly.Module = new Proxy(Module, { construct });
  try {
    work();
  } finally {
    WebAssembly.Module = Module;
  }
  return count;
}

describe('the translator', () => {
  test.each([1, 3])('gives what the interpreter gives on random programs that run often, from seed %i', (seed) => {
    const { source, xlen } = chainOf(seed, 2, 400);
    // A fence.i in every round would leave nothing translated for long.
    const options = { machine: 'functional', xlen };
    expect(routinesMadeBy(() => same(source.replaceAll('fence.i', 'nop'), options))).toBeGreaterThan(3);
  });

  test('drops a translation at fence.i', () => {
    // Each of three rounds adds its own number 1,000 times, by writing it into the addi.
    const source = `li s0, 0
round: addi s0, s0, 1
 la t0, patched
 slli t1, s0, 20
 li t2, 0x00050513
 or t1, t1, t2
 sw t1, 0(t0)
 fence.i
 li t3, 1000
patched: addi a0, a0, 0
 addi t3, t3, -1
 bnez t3, patched
 li t4, 3
 bne s0, t4, round
 mv s1, a0
 li a0, 0
 ${EXIT}`;
    expect(routinesMadeBy(() => expect(same(source, { machine: 'functional' }).registers.x9).toBe(6000))).toBe(3);
  });

  test('stops on the very instruction of a limit, and leaves a fault to the interpreter', () => {
    const source =
      'la t0, words\nloop: lw t1, 0(t0)\n add a0, a0, t1\n addi t0, t0, 64\n j loop\n.data\nwords: .word 1';
    expect(same(source, { machine: 'functional', maxInstructions: 4003 }).instructions).toBe(4003);
    const descending = 'li t0, 0x20000\nloop: lw t1, 0(t0)\n addi t0, t0, -64\n j loop';
    expect(same(descending, { machine: 'functional' }).exit.reason).toBe('fault');
  });

  test('skips for a timed machine, and for the checker beside it', () => {
    const options = { machine: 'inorder', skip: 60_000, maxInstructions: 62_000, check: true };
    expect(routinesMadeBy(() => demandSameCompiled(run, 'livermore-01', options))).toBeGreaterThan(1);
  });
});

test("a guest's memory may grow, and its system calls see what compiled code wrote", () => {
  const source = `li t0, 0x10000000
 li t1, 3000
fill: sb t1, 0(t0)
 li t2, 4096
 add t0, t0, t2
 addi t1, t1, -1
 bnez t1, fill
 li a0, 1
 li a1, 0x10000000 + 4096 * (3000 - 'A')
 li a2, 1
 li a7, 64
 ecall
 li a0, 0
 ${EXIT}`;
  expect(same(source, { machine: 'functional' }).stdout).toBe('A');
});

test('a stepped run shows the same tables, and goes on in JavaScript once something listens', () => {
  const [plain, compiled] = ['off', 'on'].map((jit) => {
    const stepped = start('towers', { machine: 'tomasulo', maxInstructions: 3000, jit });
    stepped.runThrough(1500);
    const tables = stepped.tables();
    const heard = [];
    stepped.on('retire', ({ instruction }) => heard.push(instruction.pc));
    stepped.runThrough();
    return { tables, heard, ...stepped.finish(), host: 0 };
  });
  expect(compiled.heard.length).toBeGreaterThan(1000);
  expect(compiled).toEqual(plain);
});

test('a comparison is compiled, and says the same', () => {
  const [plain, compiled] = ['off', 'on'].map((jit) =>
    compare('towers', { machines: ['inorder', 'hsp'], maxInstructions: 3000, jit }),
  );
  expect(compiled.runs.map(({ host }) => host.jit)).toEqual([true, true]);
  const withoutHosts = ({ runs, ...rest }) => ({ ...rest, runs: runs.map((each) => ({ ...each, host: 0 })) });
  expect(withoutHosts(compiled)).toEqual(withoutHosts(plain));
});

test('a trace has the same bytes', () => {
  const traceKinds = ['instructions', 'misses', 'values', 'squashes', 'memoryOrder', 'intervals', 'tables'];
  const options = { maxInstructions: 4000, traceKinds, traceInterval: 900, traceTables: { first: 500, last: 502 } };
  demandSameTrace(run, 'quicksort', options);
});

test('a run that is followed in JavaScript says so', () => {
  expect(() => run('towers', { timeline: true, jit: 'on' })).toThrow('A run with a timeline');
});

test('auto leaves a short run alone', () => {
  expect(run('towers', { maxInstructions: 50_000 }).host.jit).toBe(false);
});

describe.concurrent('the command line', () => {
  const tagbus = (...words) => node([MAIN, 'run', 'towers', '--max-instructions', '3000', '--json', ...words]);
  const resultOf = async (...words) => {
    const { stdout, stderr } = await tagbus(...words);
    expect(stderr).toBe('');
    return JSON.parse(stdout);
  };

  test('compiles outside closures and classes', async () => {
    const words = ['last-outcome', 'second-chance', 'simple-pipeline'].flatMap((name) => [
      '--plugin',
      `docs/examples/${name}.js`,
    ]);
    for (const setting of ['core=simplePipeline', 'predictor=lastOutcome', 'caches.l1d.replacement=secondChance'])
      words.push('--set', setting);
    const [plain, compiled] = [await resultOf(...words, '--jit', 'off'), await resultOf(...words, '--jit', 'on')];
    expect({ ...compiled, host: compiled.host.jit }).toEqual({ ...plain, host: true });
  });

  test("keeps true an array that an outside closure's variable holds, and is not misled by a class's name", async () => {
    const path = join(scratch, 'tally.js');
    writeFileSync(
      path,
      `import { OBSERVER, PROBES } from 'tagbus/contracts';
      class ValueFile { copies = 0; copy() { this.copies++; } }
      export default { kind: OBSERVER, name: 'tally', summary: 'Counts', needs: { probes: PROBES },
        create(_, { probes }, { statistics }) {
          const [counts, file] = [new Int32Array(1), new ValueFile()];
          probes.on('retire', () => { counts[0]++; file.copy(); });
          statistics.gauge('both', () => counts[0] + file.copies);
          return {};
        } };`,
    );
    const { stats, host } = await resultOf('--plugin', path, '--set', 'observers.tally=tally', '--jit', 'on');
    expect([stats['observers.tally.both'], host.jit]).toEqual([6000, true]);
  });

  test('names the function and the construct that it cannot compile', async () => {
    const { code, stderr } = await tagbus(
      ...'--plugin docs/examples/footprint.js --set observers.footprint.blockBytes=4 --jit on'.split(' '),
    );
    expect([code, stderr]).toEqual([
      1,
      expect.stringMatching(/docs\/examples\/footprint.js\) has a call of .add of a Set/),
    ]);
  });

  test('starts with a damaged code cache', async () => {
    const copy = join(scratch, 'dist');
    mkdirSync(join(copy, 'cli'), { recursive: true });
    for (const file of ['cli/main.js', 'loader.js', 'bundle.js'])
      writeFileSync(join(copy, file), readFileSync(join('dist', file)));
    writeFileSync(join(copy, 'bundle.js.cache'), readFileSync('dist/bundle.js.cache').fill(7, 5000, 900_000));
    const { stdout } = await node([join(copy, 'cli/main.js'), 'run', 'cs252-tomasulo', '--json']);
    expect(JSON.parse(stdout).cycles).toBe(57);
  });
});

/** Random programs on random machines, run by the built package with the compiler on and off. */
import { deepStrictEqual, ok } from 'node:assert';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Random } from '../../kernel/index.js';
import { randomProgram } from '../../lab/testing/random-program.js';
import { randomMachine } from './random-machines.js';
import { randomPreciseMachine } from './random-traps.js';

/**
 * A machine takes far longer to compile than such a program to run, so each runs this many, one after another. That is also
 * long enough for the first code to be replaced by the optimised one.
 */
export const PROGRAMS_PER_MACHINE = 40;

/** Each brings other code into the compiled part of a run. Half of the machines have none. */
const CONDITIONS = [
  () => ({ check: true }),
  (random) => ({ skip: 1 + random.below(300), warmup: random.below(100), check: random.below(2) === 0 }),
  (random) => ({ samplePeriod: 150 + random.below(100), sampleLength: 50, warmup: 50 }),
  () => ({ stepEveryCycle: true }),
  () => ({ traceKinds: ['instructions', 'misses', 'events', 'values'] }),
  (random) => ({ faultAt: [1 + random.below(9000)], interruptAt: [1 + random.below(9000)] }),
];

/** Random programs of one width as one text. Each runs `rounds` times, and prints its memory each time. */
export function chainOf(firstSeed, count, rounds = 1) {
  const { xlen } = randomProgram(firstSeed);
  const parts = [];
  for (let seed = firstSeed; parts.length < count; seed++) {
    const program = randomProgram(seed);
    if (program.xlen !== xlen) continue;
    const text = program.source.replace(
      'li a7, 93\n ecall',
      'addi s11, s11, -1\n beqz s11, 2f\n j _start\n2: j finish',
    );
    const own = `.text\n.option norvc\n li s11, ${rounds}\n${text}\n.text\n.balign 4\nfinish:`;
    parts.push(own.replace(/\b(_start|handler|buffer|leaf|finish|skip\d+|loop\d+)\b/g, `$1_${parts.length}`));
  }
  return { source: `${parts.join('\n')} li a0, 0\n li a7, 93\n ecall\n`, xlen };
}

/** Throws unless the whole results are the same. `run` is the built library's, since the source is not marked for the compiler. */
export function demandSameCompiled(run, input, options) {
  const [plain, compiled] = ['off', 'on'].map((jit) => run(input, { ...options, jit }));
  deepStrictEqual([plain.host.jit, compiled.host.jit], [false, true]);
  deepStrictEqual({ ...compiled, host: 0 }, { ...plain, host: 0 });
  return compiled;
}

/** The same, and the two runs' traces must have the same bytes. */
export function demandSameTrace(run, input, options) {
  const folder = mkdtempSync(join(tmpdir(), 'tagbus-'));
  try {
    const traced = (_, each) => run(input, { ...each, trace: join(folder, each.jit) });
    const result = demandSameCompiled(traced, input, options);
    ok(readFileSync(join(folder, 'on')).equals(readFileSync(join(folder, 'off'))), 'The traces differ.');
    return result;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function checkCompiledPairs(run, seed, programs = PROGRAMS_PER_MACHINE) {
  const random = new Random(seed);
  const { source, xlen } = chainOf(seed * 3 * PROGRAMS_PER_MACHINE, programs);
  const conditions = CONDITIONS[random.below(2 * CONDITIONS.length)]?.(random) ?? {};
  const machine = conditions.faultAt ? randomPreciseMachine(seed) : randomMachine(seed);
  try {
    const demand = conditions.traceKinds ? demandSameTrace : demandSameCompiled;
    const { exit } = demand(run, { source }, { machine, xlen, ...conditions });
    deepStrictEqual(exit, { reason: 'exit', code: 0 });
  } catch (error) {
    const description = JSON.stringify({ machine, ...conditions });
    throw new Error(`Compiled machine ${seed}: ${error.message}\n${description}`, { cause: error });
  }
}

/** Random requests of every kind of input, and what each verb makes of one. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect } from 'vitest';
import { randomProgram } from '../../lab/testing/random-program.js';
import { scenarioOf } from './machines.js';
import { MAIN, node } from './node.js';

const READS_INPUT = `
      li a7, 5
      ecall
loop: addi a0, a0, -1
      bnez a0, loop`;
const COUNTS_ITS_ARGUMENT = `
      lw   t0, 8(sp)
loop: lbu  a0, 0(t0)
      addi t0, t0, 1
      bnez a0, loop
      li   a7, 93
      ecall`;
const DYNAMIC = ['inorder', 'scoreboard', 'tomasulo', 'dispatch-stack', 'ooo', 'ppc604'];

async function tagbus(...args) {
  const { stdout, stderr } = await node([MAIN, ...args]);
  expect(stdout, stderr).not.toBe('');
  return stdout;
}

export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'tagbus-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  return folder;
}

const write = (folder, name, text) => (writeFileSync(join(folder, name), text), join(folder, name));
const assembly = (folder, seed) => {
  const { source, xlen } = randomProgram(seed);
  return { input: write(folder, 'random.s', source), options: { xlen } };
};

/** An RV32 executable: the header, one program header, and the text. */
function elfOf(source) {
  const [{ address, bytes }] = scenarioOf(source).program.segments;
  const header = [0x464c457f, 0x10101, 0, 0, 2 | (243 << 16), 1, address, 52, 0, 0, 52 | (32 << 16), 1, 0];
  const segment = [1, 84, address, address, bytes.length, bytes.length, 5, 4];
  return Buffer.concat([new Uint8Array(Uint32Array.from([...header, ...segment]).buffer), bytes]);
}

/** The schedule is the unscheduled code, so a verb that dropped it would schedule the program and give other cycles. */
const listing = (core) => async (folder, seed) => {
  const source = `li t0, ${20 + seed}\nloop: lw t1, 1024(x0)\nadd t2, t2, t1\naddi t0, t0, -1\nbnez t0, loop`;
  const input = write(folder, 'sum.s', source);
  const flags = ['-m', core, '--set', 'core.scheduler.mode=none', '--run'];
  return {
    input: write(folder, 'sum.ops', await tagbus('schedule', input, ...flags)),
    machines: [core],
    written: true,
  };
};

/** Each writes an input into the folder. */
export const INPUT_KINDS = {
  assembly,
  'a compiled program': () => ({ input: 'towers', options: { maxInstructions: 3000 }, machines: [...DYNAMIC, 'hsp'] }),
  'an ELF file with arguments': (folder, seed) => ({
    input: write(folder, 'counts', elfOf(COUNTS_ITS_ARGUMENT)),
    options: { arguments: ['x'.repeat(30 + seed)] },
  }),
  'a scenario with first values'(folder, seed) {
    const source = 'loop: lw t1, 1024(x0)\\nsub t0, t0, t1\\nfadd.d f2, f2, f1\\nbgtz t0, loop';
    return {
      input: write(folder, 'own.yaml', `source: "${source}"\ninit: {t0: ${60 + seed}, f1: -0.5, mem: {1024: 3}}`),
    };
  },
  'a program that reads its input': (folder, seed) => ({
    input: write(folder, 'reads.s', READS_INPUT),
    options: { stdin: `${40 + seed}\n`, dialect: 'rars' },
  }),
  'a schedule for HSP': listing('hsp'),
  'a schedule for the VLIW': listing('vliw'),
  'a scenario with a schedule': () => ({ input: 'vliw-dotp-serial', machines: ['vliw'], written: true, whole: true }),
  'scheduled code by itself': (folder, seed) => ({
    input: write(
      folder,
      'alone.ops',
      `.schedule vliw\nli t0, ${seed}\n|| li t1, 2\nidle ${1 + (seed % 7)}\nadd t2, t0, t1`,
    ),
    machines: ['vliw'],
    written: true,
    whole: true,
  }),
};

export const REQUESTS = fc.record({
  seed: fc.nat(99),
  machine: fc.nat(99),
  latency: fc.integer({ min: 0, max: 40 }),
  conditions: fc.constantFrom(
    {},
    { check: true },
    { maxCycles: 90 },
    { stepEveryCycle: true },
    { skip: 9, warmup: 5 },
    { samplePeriod: 40, sampleLength: 8, warmup: 4 },
  ),
});

const figuresOf = ({ exit, measured, cycles, instructions, cycleCauses, stats, machine, error }) =>
  JSON.parse(
    JSON.stringify({ error, exit, measured, cycles, instructions, cycleCauses, stats, config: machine.config }),
  );

/** Makes the input, and gives the figures that each verb finds for it. */
export async function requestOf(kind, { seed, machine: index, latency, conditions }, parent) {
  const folder = mkdtempSync(join(parent, 'verbs-'));
  const { input, options: own, machines = DYNAMIC, written = false, whole } = await INPUT_KINDS[kind](folder, seed);
  const machine = machines[index % machines.length];
  const set = `memory.latencyCycles=${latency}`;
  const options = { ...own, ...(whole ? { stepEveryCycle: conditions.stepEveryCycle } : conditions) };
  const { arguments: words = [], ...named } = options;
  const flags = Object.entries(named).flatMap(([name, value]) => {
    const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    if (name === 'stdin') return [flag, write(folder, 'input.txt', value)];
    return value === undefined ? [] : value === true ? [flag] : [flag, String(value)];
  });
  const command = async (verb, ...more) => {
    const result = JSON.parse(await tagbus(verb, input, '-m', machine, '--json', ...flags, ...more, '--', ...words));
    return figuresOf(result.runs?.[0] ?? result);
  };
  return {
    written,
    run: () => command('run', '--set', set),
    compare: () => command('compare', '--set', set),
    sweep: (...more) => command('sweep', '--vary', set, '--out', mkdtempSync(join(folder, 'out-')), ...more),
    libraryRun: ({ run }) => figuresOf(run(input, { ...options, machine, set: [set] })),
    libraryCompare: ({ compare }) => figuresOf(compare(input, { ...options, machines: [machine], set: [set] }).runs[0]),
    librarySweep: async ({ sweep }, more = {}) =>
      figuresOf((await sweep(input, { ...options, machines: [machine], vary: [set], ...more })).runs[0]),
  };
}

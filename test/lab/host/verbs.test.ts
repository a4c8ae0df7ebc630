/** The library's sweeps, replays, traces and partial runs. */
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { definePlugin, TagbusError } from '../../../kernel/index.js';
import { integer } from '../../../kernel/parameters.js';
import { compare, replay, run, start, sweep } from '../../../lab/host/index.js';
import { openTraceFile } from '../../../lab/host/trace.js';
import { instructionSetOf } from '../../../lab/input/program.js';
import { DEFAULT_INSTRUCTION_SET, INSTRUCTION_SET, OBSERVER } from '../../../plugins/contracts/index.js';
import { workspace } from '../../support/machines.js';
import { node } from '../../support/node.js';
import { scratch } from '../../support/verbs.js';

const folder = scratch();
/** 201 instructions. */
const LOOP = { name: 'loop.s', source: 'li t0, 100\nloop: addi t0, t0, -1\nbnez t0, loop' };
const ONE_MISS = { source: 'lw t0, 1024(x0)' };
const UNCACHED = { extends: 'five-stage', caches: null };

describe('part of a run', () => {
  it('is what follows the skip and the warm-up', () => {
    const part = { instructions: 151, measured: { programInstructions: 201, firstInstruction: 51 } };
    expect(run(LOOP, { skip: 30, warmup: 20 })).toMatchObject(part);
    expect(compare(LOOP, { machines: ['inorder', 'hsp'], skip: 30 }).runs).toMatchObject(
      Array(2).fill({ instructions: 171 }),
    );
  });

  it('can be a region, or samples', () => {
    const source = 'call f\nli a7, 10\necall\nf: nop\nnop\nret';
    expect(run({ source }, { region: 'f' }).instructions).toBe(3);
    expect(run(LOOP, { samplePeriod: 50, sampleLength: 10, warmup: 5 }).measured.samples.count).toBe(4);
  });
});

describe('a trace', () => {
  it.each(['a.pb', 'a.pb.gz'])('%s holds the run', async (name) => {
    const trace = join(folder, name);
    const { cycles } = run(LOOP, { trace, traceInstructions: { first: 5, last: 9 } });
    const reader = await openTraceFile(trace);
    const numbers = [];
    for await (const batch of reader.batches()) numbers.push(...batch.flatMap((item) => item.number ?? []));
    expect([numbers, reader.footer.cycles]).toEqual([[5, 6, 7, 8, 9], cycles]);
  });

  it('appears only when the run is finished, and never replaces an input', () => {
    const [trace, program] = ['late.pb', 'program'].map((name) => join(folder, name));
    writeFileSync(program, 'nop');
    const started = start(program, { trace });
    started.runThrough();
    expect(existsSync(trace)).toBe(false);
    started.finish();
    expect(existsSync(trace)).toBe(true);
    expect(() => run(program, { trace: program })).toThrow('looks like an input');
    expect(readFileSync(program, 'utf8')).toBe('nop');
  });

  it('leaves no temporary file when the run throws', () => {
    const plugins = [
      definePlugin({ kind: OBSERVER, name: 'bad', summary: '', create: () => ({ finish: () => null.boom }) }),
    ];
    expect(() => run(LOOP, { trace: join(folder, 'never.pb'), plugins, set: ['observers.bad={}'] })).toThrow('boom');
    expect(readdirSync(folder).filter((name) => /never|tmp$/.test(name))).toEqual([]);
  });

  it.each([
    [{ traceKinds: ['hits'] }, 'Add --trace'],
    [{ trace: join(folder, 'b.pb'), sample: true }, 'records every timed instruction'],
    [{ trace: join(folder, 'b.pb'), traceKinds: ['hit'] }, 'must be one of'],
  ])('is refused with %j', (options, message) => {
    expect(() => run(LOOP, options)).toThrow(message);
  });
});

describe('sweep', () => {
  const vary = ['memory.latencyCycles=10,30'];

  it('gives each point, and stores them for the next time', async () => {
    const out = join(folder, 'out');
    const first = await sweep(ONE_MISS, { machines: [UNCACHED], vary, out });
    const [fast, slow] = first.runs.map(({ cycles }) => cycles);
    expect(first).toEqual(JSON.parse(readFileSync(join(out, 'results.json'), 'utf8')));
    expect([first.finished, first.runs[1].settings]).toEqual([2, { 'memory.latencyCycles': 30 }]);
    expect(slow - fast).toBe(20);
    expect(await sweep(ONE_MISS, { machines: [UNCACHED], vary, out })).toEqual(first);
  });

  it('runs plugins that came from no module, and never reuses what they gave', async () => {
    let built = 0;
    const plugins = [definePlugin({ kind: OBSERVER, name: 'mine', summary: '', create: () => (built++, {}) })];
    const options = { plugins, set: ['observers.mine={}'], vary, out: join(folder, 'own') };
    await sweep(LOOP, options);
    expect([(await sweep(LOOP, options)).finished, built]).toEqual([2, 4]);
    await expect(sweep(LOOP, { ...options, shard: '1/2' })).rejects.toThrow('use loadPlugins');
  });

  it('gives up on such a point after its time', async () => {
    const plugins = [definePlugin({ kind: OBSERVER, name: 'mine', summary: '', create: () => ({}) })];
    const { runs } = await sweep({ source: 'a: j a' }, { plugins, timeout: 1 });
    expect(runs[0].error).toContain('did not end within 1 s');
  });

  it('gives loaded plugins to its threads', async () => {
    const script = `import { loadPlugins, sweep } from 'tagbus';
      const { plugins } = await loadPlugins(['tariff.js'], 'docs/examples');
      const options = { plugins, set: ['tariff=flat', 'observers.bill={}'], vary: ['tariff.accessExtra=1,7'], shard: '1/1' };
      console.log((await sweep({ source: 'lw t0, 1024(x0)' }, options)).runs.map(({ stats }) => stats['observers.bill.total']));`;
    expect(await node(['--input-type=module', '-e', script])).toMatchObject({ stdout: '[ 2, 8 ]\n', stderr: '' });
  });

  it.each([
    [{ vary: ['cor.x=1'] }, /no section "cor".*core/],
    [{ vary: 'core.issueWidth=1' }, /must be a list/],
    [{ fs: '.' }, /options.fs/],
    [{ jobs: 0 }, /from 1 to 1024/],
  ])('refuses %j', async (options, message) => {
    await expect(sweep(LOOP, options)).rejects.toThrow(message);
  });
});

it('replay streams a trace through the caches', async () => {
  const path = join(folder, 'addresses.din');
  writeFileSync(path, '0 1000\n0 1004\n0 2000\n');
  expect(await replay(path, { set: ['caches.l1d.lineBytes=64'] })).toMatchObject({
    trace: { records: 3 },
    stats: { 'l1d.readMisses': 2 },
  });
  await expect(replay(join(folder, 'none'))).rejects.toThrow(TagbusError);
});

describe('an outside instruction set', () => {
  /** RISC-V with one more mnemonic, whose step is a parameter. */
  const plugins = [
    definePlugin({
      kind: INSTRUCTION_SET,
      name: 'withBump',
      summary: '',
      parameters: { step: integer({ default: 1, min: 1, max: 9, description: '' }) },
      create({ step }) {
        const riscv = instructionSetOf(workspace.registry, DEFAULT_INSTRUCTION_SET);
        const assemble = (source, options) =>
          riscv.assemble(source.replaceAll('bump', `addi a0, a0, ${step}`), options);
        return Object.assign(Object.create(riscv), { assemble });
      },
    }),
  ];
  const BUMPS = { source: 'bump\nbump\nli a7, 93\necall' };

  it('reads the program of the machine that selects it', () => {
    expect(() => run(BUMPS, { plugins })).toThrow('unknown instruction');
    const machines = [2, 3].map((step) => ({ extends: 'ooo', isa: { use: 'withBump', step } }));
    expect(compare(BUMPS, { plugins, machines, check: true }).runs.map(({ exit }) => exit.code)).toEqual([4, 6]);
  });

  it('can be varied', async () => {
    const { runs } = await sweep(BUMPS, { plugins, set: ['isa=withBump'], vary: ['isa.step=1,4'] });
    expect(runs.map(({ exit }) => exit.code)).toEqual([2, 8]);
  });
});

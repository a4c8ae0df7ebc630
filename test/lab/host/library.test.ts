import { inject, injectable } from 'inversify';
import { describe, expect, it } from 'vitest';
import { definePlugin, integer, PARAMETERS } from '../../../kernel/index.js';
import { compare, run, show, start, TagbusError } from '../../../lab/host/index.js';
import { CORE, DATA_PORT, OBSERVER, PREDICTOR, PROBES, REPLACEMENT } from '../../../plugins/contracts/index.js';

const LOOP = { source: 'li t0, 10\nloop: addi t0, t0, -1\nbnez t0, loop' };
const machine = 'functional';

describe('run', () => {
  it('takes a scenario in place, with its machine and initial values', () => {
    const result = run({ name: 'a.yaml', source: 'source: addi x6, x5, 1\ninit: {x5: 41}\nmachines: [inorder]' });
    expect(result).toMatchObject({ machine: { name: 'inorder' }, registers: { x6: 42 } });
  });

  it('gives the guest its arguments and input, and passes on warnings', () => {
    const source = 'lw a0, 8(sp)\nli a7, 4\necall\nli a7, 5\necall\nli a7, 1\necall\nli a7, 999\necall';
    const warnings = [];
    const options = { machine, arguments: ['n='], stdin: '17\n', onWarning: (text) => warnings.push(text) };
    expect(run({ source }, options).stdout).toBe('n=17');
    expect(warnings).toEqual([expect.stringContaining('999')]);
  });

  it.each([
    [LOOP, { machin: 'ooo' }, 'Did you mean machine?'],
    [LOOP, { set: 'core.issueWidth=2' }, 'options.set must be a list of strings'],
    [LOOP, { maxCycles: -1 }, 'options.maxCycles must be 0 or more'],
    [LOOP, { plugins: ['./mine.js'] }, 'Declare it with definePlugin'],
    [LOOP, { set: ['observers=checker'] }, 'observers must be a mapping'],
    [LOOP, { set: ['observers.chequer={}'] }, 'Did you mean checker?'],
    [undefined, {}, 'A program is a path'],
    ['quicksrot', {}, 'Did you mean quicksort?'],
  ])('refuses %j with %j', (input, options, message) => {
    expect(() => run(input, options)).toThrow(TagbusError);
    expect(() => run(input, options)).toThrow(message);
  });
});

it('start steps, and finishes once', () => {
  const started = start(LOOP, { machine });
  started.runThrough(5);
  expect([started.cycle, started.finished]).toEqual([5, false]);
  expect(started.finish()).toMatchObject({ instructions: 5, exit: { reason: 'interrupted' } });
  expect(started.finish()).toBe(started.finish());
  expect(() => started.runThrough()).toThrow('has been finished');
});

it('compare runs every program on every machine, and says which settings it left out', () => {
  const options = { machines: [machine, 'inorder'], set: ['memory.latencyCycles=7'] };
  const { runs, means, notes } = compare([LOOP, { source: 'nop' }], options);
  expect(runs.map((each) => `${each.machine.name} ${each.instructions}`)).toEqual([
    ...['functional 21', 'inorder 21', 'functional 1', 'inorder 1'],
  ]);
  expect(means[0]).toMatchObject({ ipc: 1, speedUp: 1 });
  expect(notes).toContain('memory.latencyCycles=7 does not apply to functional, and is left out there.');
});

describe('outside plugins', () => {
  const counting = definePlugin({
    kind: OBSERVER,
    name: 'count',
    summary: '',
    parameters: { step: integer({ default: 1, min: 1, max: 9, description: '' }) },
    needs: { probes: PROBES },
    create({ step }, { probes }, { statistics }) {
      let retired = 0;
      const total = statistics.counter('total');
      probes.on('retire', () => retired++);
      return { finish: () => (total.value = step * retired) };
    },
  });

  it('observers report under their keys, with what they work out at the end', () => {
    const observers = { count: {}, twice: { use: 'count', step: 2 }, gone: 'count' };
    const options = { machine: { core: machine, observers }, set: ['observers.gone=null'], plugins: [counting] };
    expect(run(LOOP, options).stats).toEqual({ 'observers.count.total': 21, 'observers.twice.total': 42 });
  });

  it('a class gets its parameters, and its injections decide which sections a machine has', () => {
    class Stub {
      parameters;
      constructor(parameters) {
        this.parameters = parameters;
      }
    }
    inject(PARAMETERS)(Stub, undefined, 0);
    inject(DATA_PORT)(Stub.prototype, 'port');
    injectable()(Stub);
    const stub = definePlugin({ kind: CORE, name: 'stub', summary: '', class: Stub });
    expect(Object.keys(show({ core: 'stub' }, { plugins: [stub] }).config)).toEqual(['core', 'memory']);
    const [need] = Object.keys(stub.needs);
    expect(stub.create({ size: 1 }, { [need]: 'cache' }, {})).toEqual({ parameters: { size: 1 }, port: 'cache' });
  });

  it('a class with an unmarked parameter is refused', () => {
    class Bare {
      constructor(readonly table) {}
    }
    expect(() => definePlugin({ ...counting, class: Bare })).toThrow(
      'Bare needs @inject(token) on each of its parameters',
    );
  });

  it.each([
    [{ name: 'two words' }, 'needs a "name"'],
    [{ kind: 'predictor' }, 'needs a "kind"'],
    [{ summary: undefined }, 'needs a "summary"'],
    [{ paramters: {} }, 'Did you mean parameters?'],
    [{ parameters: { size: 4 } }, 'must declare its parameter size'],
    [{ needs: { probes: undefined } }, 'needs.probes'],
    [{ create() {} }, 'must return the predictor'],
    [{ async create() {} }, 'must not be async'],
    [{ kind: REPLACEMENT }, 'must return a function', 'caches.l1d.replacement=mine'],
    [{ kind: REPLACEMENT, create: () => () => ({}) }, 'lacks touch, insert, victim', 'caches.l1d.replacement=mine'],
  ])('the mistake %o is named', (mistake, message, setting = 'predictor=mine') => {
    const plugin = { kind: PREDICTOR, name: 'mine', summary: '', create: () => ({}), ...mistake };
    expect(() => run(LOOP, { plugins: [plugin], set: [setting] })).toThrow(message);
  });

  describe.each([
    ['l1d', { caches: { l1d: { sizeBytes: 128, ways: 2, lineBytes: 64, replacement: 'mine' } } }],
    ['btb', { btb: { sets: 1, ways: 2, replacement: 'mine' } }],
  ])('a victim in the two ways of %s', (path, sections) => {
    // Three lines and three jumps, each for one set of two.
    const source = [64, 128, 192].map((offset) => `lw t0, -${offset}(sp)\n j 1f\n nop\n 1:`).join('\n');
    const runWith = (way) => {
      const create = () => () => ({ bitsPerSet: 0, touch() {}, insert() {}, victim: () => way });
      const plugins = [{ kind: REPLACEMENT, name: 'mine', summary: '', create }];
      return run({ source }, { machine: { extends: 'inorder', ...sections }, plugins });
    };

    it.each([0, 1])('may be %d', (way) => {
      expect(runWith(way).instructions).toBe(6);
    });

    it.each([
      [2, '2'],
      [-1, '-1'],
      [0.5, '0.5'],
      [NaN, 'NaN'],
      ['1', '"1"'],
      [undefined, 'nothing'],
    ])('may not be %o', (way, shown) => {
      expect(() => runWith(way)).toThrow(`${path}.replacement (mine): "victim" returned ${shown} for set 0.`);
    });
  });
});

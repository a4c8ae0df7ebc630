import { describe, expect, test } from 'vitest';
import { builtInPlugins } from '../../../../lab/machine/built-in-plugins.js';
import { counterModel } from '../../../../lab/studies/predictor-coverage/models.js';
import { parseModel } from '../../../../lab/studies/predictor-coverage/study.js';
import { PREDICTOR } from '../../../../plugins/contracts/index.js';
import { run, scenarioOf } from '../../../support/machines.js';
import { complete, singleArcMutants, validationOf } from './machines.js';

const SMALL = ['predictor.indexBits=1', 'btb.ways=4', 'caches=null'];
const percents = ({ coverage }) => coverage.map(({ percent }) => percent);

describe('the generated tests cover everything and find nothing', () => {
  test.each([
    ['round robin', []],
    ['ways that share a factor with the insertions of a tour', ['btb.ways=10']],
    ['sets with LRU', ['btb.sets=2', 'btb.ways=2', 'btb.replacement=lru', 'btb.fillHoles=true']],
    ['a direct-mapped buffer', ['btb.sets=4', 'btb.ways=1']],
    ['a buffer of taken branches', ['btb.allocate=taken', 'btb.sets=2']],
    ['a buffer of all branches', ['btb.allocate=all']],
    ['the jump automaton', ['predictor.automaton=jump', 'predictor.start=stronglyTaken']],
    ['indices for compressed code', ['predictor.pcShift=1', 'btb.pcShift=1', 'btb.sets=2']],
    ['a buffer that is read after the counters', ['fetch.btbStage=1', 'fetch.predictorStage=0']],
    ['training at commit', ['fetch.trainAt=commit']],
    ['a chain', ['btb.allocate=taken', 'predictor={use: chain, children: [{use: oneBit, indexBits: 2}, static]}']],
  ])('with %s', (_, set) => {
    const report = complete(validationOf([...SMALL, ...set]));
    expect(report.violation).toBeUndefined();
    expect(percents(report)).toEqual([100, 100, 100]);
    expect(report.runs.map(({ exit }) => exit)).toMatchObject(Array(4).fill({ reason: 'exit', code: 0 }));
  });

  test.each(['inorder', 'ooo'])('on %s, whose target buffer follows the harness too', (machine) => {
    const report = complete(
      validationOf(['predictor={use: bimodal, indexBits: 2}', 'btb={use: btb, sets: 2}'], { machine }),
    );
    expect(report.violation).toBeUndefined();
    expect(report.coverage.at(-1)).toMatchObject({ name: 'predictor counters', covered: 32 });
    expect(report.notes).toContainEqual(expect.stringContaining('No test can be generated for btb'));
  });
});

/** The built-in plugins, and a `faulty` copy of one predictor, which `spoil` alters. */
function withFaulty(name, spoil) {
  const registry = builtInPlugins();
  const plugin = registry.find(PREDICTOR.name, name);
  return registry.add({ ...plugin, name: 'faulty', create: (...given) => spoil(plugin.create(...given)) });
}

function overriding(predictor, members) {
  return Object.assign(Object.create(predictor), members);
}

describe('a counter with one wrong arc', () => {
  const model = counterModel({ counterBits: 2, start: 0 });
  const mutants = singleArcMutants(model).map(({ arcs }) => {
    const [notTaken, taken] = ['N', 'T'].map((input) => arcs.filter((arc) => arc.input === input).map(({ to }) => to));
    return JSON.stringify({ taken, notTaken });
  });

  test.each(mutants)('%s is exposed by the checking sequence', (automaton) => {
    const set = ['btb=null', 'caches=null', 'predictor.indexBits=0', `predictor.automaton=${automaton}`];
    const validation = validationOf(set, { model: 'saturating' });
    const { violation } = complete(validation, validation.generate().slice(1));
    expect(violation).toMatchObject({ program: 'predictor-counters-checking-sequence', table: 'predictor counters' });
    expect(violation.message).toMatch(/^it went \w+ -[NT]-> \w+, but the model goes to/);
  });

  test('is held to its own lists, with a note, when no model is named', () => {
    const report = complete(
      validationOf([...SMALL, 'predictor.automaton={taken: [1, 2, 3, 3], notTaken: [0, 0, 1, 1]}']),
    );
    expect(report.violation).toBeUndefined();
    expect(report.notes).toEqual([expect.stringContaining('--model saturating')]);
  });
});

describe('a faulty plugin is exposed', () => {
  const COUNTERS = ['bimodal', 'predictor={use: faulty, indexBits: 1, start: 0}'];
  const TARGETS = [
    'btb',
    'btb={use: faulty, sets: 1, ways: 4, kinds: [conditional, direct], allocate: likely, replacement: fifo, fillHoles: false}',
  ];
  const claiming = (claims) => (real) => overriding(real, { inspect: () => ({ ...real.inspect(), ...claims }) });

  test.each([
    ['gives no opinion', COUNTERS, (real) => overriding(real, { predict() {} }), 'it predicted nothing in state SNT'],
    ['starts elsewhere', COUNTERS, claiming({ start: 1 }), 'it holds SNT, but no branch has led it from WNT'],
    ['trains another entry', COUNTERS, claiming({ entryOf: (pc) => (~pc >> 2) & 1 }), /it went|it holds/],
    [
      'never hits',
      TARGETS,
      (real) => overriding(real, { predict: (branch, guess) => real.predict(branch, { ...guess }) }),
      'it missed a branch that it holds',
    ],
    [
      'keeps unlikely branches',
      TARGETS,
      (real) => overriding(real, { train: (branch) => real.train({ ...branch, leansTaken: true }) }),
      'it went SNT0 -N-> SNT1, but the model goes to SNT0',
    ],
    [
      'fills its ways backwards',
      TARGETS,
      (real) => claiming({ branchAt: (set, way) => real.inspect().branchAt(set, 3 - way) })(real),
      'the round-robin pointer was at way 0',
    ],
  ])('that %s', (_, [name, setting], spoil, message) => {
    const { violation } = complete(validationOf([...SMALL, setting], { registry: withFaulty(name, spoil) }));
    expect(violation.message).toMatch(message);
  });

  test('or refused, when its inspection is incomplete', () => {
    const registry = withFaulty('bimodal', claiming({ stateOf: undefined }));
    expect(() => validationOf([COUNTERS[1]], { registry })).toThrow(/stateOf must be a function/);
  });
});

describe('the expected list', () => {
  test.each([
    [
      'a prediction differs',
      (steps) => steps.with(3, { ...steps[3], predictsTaken: !steps[3].predictsTaken }),
      'it predicted',
    ],
    ['an entry differs', (steps) => steps.with(3, { ...steps[3], entry: 9 }), 'the test expects entry 9'],
    ['an update is extra', (steps) => steps.slice(0, -1), 'expects no more updates'],
    ['an update is missing', (steps) => [...steps, steps[0]], 'ended without updating it'],
  ])('fails a run in which %s', (_, alter, message) => {
    const validation = validationOf([...SMALL, 'btb=null']);
    const [tour] = validation.generate();
    const { violation } = complete(validation, [{ ...tour, steps: () => alter([...tour.steps()]).values() }]);
    expect(violation.message).toContain(message);
  });
});

describe('an ordinary program', () => {
  const LOOP = 'li t0, 20\nloop: addi t0, t0, -1\nfence\nbnez t0, loop';

  test('covers the arcs that its branches take, in as many cycles as when nobody watches', () => {
    const { coverage, runs } = complete(validationOf([]), [scenarioOf(LOOP)]);
    const taken = coverage.at(-1).arcs.filter(({ covered }) => covered > 0);
    expect(taken.map(({ arc }) => arc)).toEqual([
      'SNT -T-> WNT',
      'WNT -T-> WT',
      'WT -T-> ST',
      'ST -N-> WT',
      'ST -T-> ST',
    ]);
    expect(runs[0].cycles).toBe(run(LOOP, 'ppc604').cycles);
  });

  test('has the updates of a wrong path counted apart', () => {
    const source = 'li t0, 7\ndiv t0, t0, t0\nbnez t0, out\nbnez zero, out\nfence\nout: nop';
    const set = ['predictor={use: bimodal, start: 0}', 'btb=null', 'fetch.trainAt=resolve'];
    expect(complete(validationOf(set, { machine: 'ooo' }), [scenarioOf(source)]).runs[0].wrongPathUpdates).toBe(1);
  });

  test('is not blamed when one branch moves the counter of another', () => {
    const call = (stub, outcome) => `li a0, ${outcome}\ncall ${stub}\n`;
    const source = `${call('a', 1).repeat(2)}${call('b', 0).repeat(2)}${call('a', 0)}j end
      a: fence; bnez a0, .+8; ret; ret
      b: fence; bnez a0, .+8; ret; ret
      end: nop`;
    const { violation, coverage } = complete(validationOf(['predictor.indexBits=0']), [scenarioOf(source)]);
    expect(violation).toBeUndefined();
    expect(coverage[1]).toMatchObject({ name: 'btb branches', aliases: 1 });
  });
});

test.each([
  ['functional', [], 'functional has no predictor to validate'],
  ['ppc604', ['predictor=tage', 'btb=null'], 'has no model for its predictor (tage)'],
  ['ppc604', ['predictor=gshare', 'btb.tagBits=4'], 'has no model for its btb (btb) or predictor (gshare)'],
  ['ooo', [], 'No test can be generated for btb'],
  ['ppc604', ['predictor.indexBits=18', 'btb=null'], 'Validate a smaller table'],
  ['ppc604', ['btb=null', 'predictor={use: chain, gate: static, children: [oneBit]}'], 'a gate hides some branches'],
])('%s with %j is refused with a reason', (machine, set, message) => {
  expect(() => validationOf(set, { machine }).generate()).toThrow(message);
});

test('a model must be a state machine', () => {
  expect(parseModel('{taken: [1, 1], notTaken: [0, 0]}')).toEqual({ taken: [1, 1], notTaken: [0, 0] });
  expect(() => parseModel('{taken: [1, 2], notTaken: [0, 0]}')).toThrow('--model: automaton leads to state 2');
  expect(() => parseModel('twoBit')).toThrow('must be saturating, jump');
});

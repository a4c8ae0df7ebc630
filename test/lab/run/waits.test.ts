import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { formatDiagram, formatStatusTable } from '../../../cli/print/timeline.js';
import { ReportCollector } from '../../../lab/analysis/report/collector.js';
import { Fate } from '../../../lab/analysis/report/execution.js';
import { rowAt, rowCount, rowOfNumber } from '../../../lab/analysis/report/pipeline-window.js';
import { culpritsOf, producersOf } from '../../../lab/analysis/report/producers.js';
import { loadScenario } from '../../../lab/input/scenario.js';
import { randomProgram } from '../../../lab/testing/random-program.js';
import { TraceReader } from '../../../lab/trace/reader.js';
import { PRESETS } from '../../../plugins/machines/index.js';
import { FIRST_WORK } from '../../../web/workbench/first-work.js';
import { IDEAL_MEMORY, parseScenario, prepare, run, scenarioOf, workspace } from '../../support/machines.js';
import { randomMachine } from '../../support/random-machines.js';
import { auditWaits } from '../../support/wait-audit.js';
import { exported, read, traced } from '../trace/harness.js';

const ALL = { first: 1, last: 10_000 };
const ideal = (machine) => ({ extends: machine, ...IDEAL_MEMORY });
const timelineOf = (scenario, machine, options) => run(scenario, machine, { timeline: true, ...options }).timeline;
const waitsOf = (...run) => timelineOf(...run).map(({ waits }) => waits);
const bundled = (name) => loadScenario(name, workspace);

function programOf(seed) {
  const { source, xlen } = randomProgram(seed);
  return scenarioOf(source, '{}', xlen);
}

function reportOf(scenario, machine, options) {
  const simulation = prepare(scenario, machine, options);
  const collector = ReportCollector.attach(simulation, ALL);
  simulation.runThrough();
  return collector.finish(simulation.finish());
}

describe('waits and stage times add up to each life, culprits held what was waited for, and a trace and a page agree', () => {
  async function expectTrueWaits(seed, machine) {
    let faultsOf, collector;
    const meddle = (simulation) => {
      faultsOf = auditWaits(simulation);
      collector = ReportCollector.attach(simulation, ALL);
    };
    const { result, bytes } = await traced(programOf(seed), machine, { timeline: true, meddle });
    expect(faultsOf(result)).toEqual([]);

    const live = JSON.stringify(result.timeline.map(({ waits }) => waits.map(inOneForm)));
    const { pipeline } = collector.finish(result);
    const rows = Array.from({ length: rowCount(pipeline) }, (_, row) => rowAt(pipeline, row));
    const retiredRows = rows.filter(({ fate }) => fate === Fate.Retired || fate === Fate.Mispredicted);
    expect(JSON.stringify(retiredRows.map(({ waits }) => waits.map(inOneForm)))).toBe(live);

    const completed = (await read(bytes)).retired.filter(({ trapped }) => !trapped);
    const numbers = new Map(completed.map(({ number }, index) => [number, index + 1]));
    const renumbered = (wait) => inOneForm({ ...wait, on: wait.on.flatMap((number) => numbers.get(number) ?? []) });
    expect(JSON.stringify(completed.map(({ waits }) => waits.map(renumbered)))).toBe(live);
  }
  const inOneForm = ({ before, reason, cycles = 0, from, subject, on, onWrongPath }) => [
    before,
    reason,
    cycles,
    from,
    subject,
    on,
    onWrongPath,
  ];

  test.each(PRESETS.map(({ name }, index) => [name, index]))('on %s', (machine, seed) =>
    expectTrueWaits(seed, machine),
  );
  test.each([2, 8, 19, 34, 41, 42, 68, 78, 83, 91, 95, 111, 117, 188, 192, 229, 277, 475, 544, 546, 675])(
    'on random machine %i',
    (seed) => expectTrueWaits(seed, randomMachine(seed)),
  );

  test.each([
    ['a wait is dropped', (waits) => waits.pop(), /its stages take/],
    ['a wait is too long', (waits) => waits.at(-1).cycles++, /its stages take|lies outside/],
    ['another instruction is blamed', (waits) => waits.at(-1).on[0]--, /names #/],
    ['nobody is blamed', (waits) => (waits.at(-1).on = []), /names nobody/],
  ])('and the audit notices if %s', (_, spoil, complaint) => {
    const simulation = prepare(
      'li t0, 5\nli t1, 7\ndiv t2, t0, t1\nadd t3, t2, t0\nadd t3, t0, t0',
      ideal('scoreboard'),
      { timeline: true },
    );
    const faultsOf = auditWaits(simulation);
    simulation.runThrough();
    const result = simulation.finish();
    expect(faultsOf(result)).toEqual([]);
    spoil(result.timeline[3].waits);
    expect(faultsOf(result).join()).toMatch(complaint);
  });
});

describe('an instruction that is drawn waiting says for what', () => {
  test('behind a load-use stall, in the stage before it', () => {
    const [, user, third] = waitsOf(bundled('five-stage-load-use'), 'five-stage');
    expect(user).toMatchObject([{ before: 'allocate', reason: 'operand', cycles: 1, on: [1] }]);
    expect(third).toEqual([{ before: 'decode', reason: 'behind', cycles: 1, from: 4, on: [2] }]);
  });

  const DIVIDE = 'li t0, 7\ndiv t1, t0, t0\n';

  test.each(['scoreboard', 'inorder', 'hsp'])('behind an older one that is held, on %s', (machine) => {
    const waits = waitsOf(`${DIVIDE}add t1, t1, t0\nebreak\n`.replace('ebreak', 'addi t2, t1, 1'), ideal(machine));
    expect(waits[3]).toContainEqual(expect.objectContaining({ reason: 'behind', on: expect.arrayContaining([3]) }));
  });

  test.each(['ppc604', 'ooo', 'cs252-rob'])(
    'finished and awaiting the completion of an older one, on %s',
    (machine) => {
      const { waits, commit } = timelineOf(`${DIVIDE}li t2, 1`, ideal(machine))[2];
      const completion = waits.find(({ reason }) => reason === 'completion');
      expect(completion).toMatchObject({ before: 'commit', on: expect.arrayContaining([2]) });
      expect(waits.at(-1).from + waits.at(-1).cycles).toBe(commit);
    },
  );

  test("with the register and the instruction, in Patterson's scoreboard example", () => {
    const timeline = timelineOf(bundled('cs252-scoreboard'), 'cs252-scoreboard');
    const brief = timeline.map(({ waits }) =>
      waits.map(({ before, reason, cycles, subject, on }) => [before, reason, cycles, subject, on]),
    );
    // The lecture's table: ADDD ends in 16 and writes in 22, after DIVD has read F6 in 21.
    expect(brief[5]).toEqual([
      ['allocate', 'unit', 4, expect.any(String), [4]],
      ['write', 'writeAfterRead', 5, 'f6', [5]],
    ]);
    expect(brief[1]).toEqual([['allocate', 'unit', 3, expect.any(String), [1]]]);
    expect(brief[4]).toEqual([['start', 'operand', 12, 'f0', [3]]]);
    expect(formatStatusTable(timeline, { write: 'write' }, 1)).toContain(
      '5 before write: older reader (WAR) on f6, until #5 reads it',
    );
    const { pipeline } = reportOf(bundled('cs252-scoreboard'), 'cs252-scoreboard');
    expect(culpritsOf(pipeline, 5).map(({ row }) => row)).toEqual([3, 4]);
  });

  test.each(['scoreboard', 'dispatch-stack', 'inorder'])('for the older writer of its register, on %s', (machine) => {
    const waits = waitsOf(`${DIVIDE}nop\nli t1, 1`, ideal(machine))[3];
    expect(waits).toContainEqual(expect.objectContaining({ reason: 'writeAfterWrite', subject: 'x6', on: [2] }));
  });

  test.each(['scoreboard', 'ooo', 'hsp'])('for the last to finish, if it runs alone, on %s', (machine) => {
    const waits = waitsOf(`${DIVIDE}li t2, 1\nfence`, ideal(machine))[3];
    expect(waits).toContainEqual(expect.objectContaining({ reason: 'serialising', on: [2] }));
  });

  test('for the first of two divides on HSP, though the second is ahead of it', () => {
    const waits = waitsOf('li t1, 84\nli t2, 2\ndiv t3, t1, t2\ndiv t5, t2, t2\nadd t4, t3, t1', ideal('hsp'));
    expect(waits[4]).toContainEqual(expect.objectContaining({ reason: 'operand', subject: 'x28', on: [3] }));
    expect(waits[3]).toContainEqual(expect.objectContaining({ reason: 'unit', on: [3] }));
  });

  test.each(['hsp', 'vliw'])("and for no operand that it had, in the workbench's dot product on %s", (machine) => {
    const simulation = prepare(FIRST_WORK.program.source, ideal(machine), { timeline: true });
    const faultsOf = auditWaits(simulation);
    simulation.runThrough();
    const result = simulation.finish();
    expect(faultsOf(result)).toEqual([]);
    const operandWaits = result.timeline.flatMap(({ waits }) => waits.filter(({ reason }) => reason === 'operand'));
    expect(operandWaits.filter(({ on }) => on.length === 0)).toEqual([]);
  });

  test('for a wrong path that has its unit', () => {
    // The jump's target comes late, so the divide behind it starts, and keeps the divider after it is squashed.
    const source = 'la t0, on\nli t1, 1\nmul t0, t0, t1\njr t0\ndiv t2, t1, t1\non: div t3, t1, t1';
    const { waits, ...row } = timelineOf(source.replace('on: div', 'nop\non: div'), ideal('ooo')).at(-1);
    expect(waits).toContainEqual(expect.objectContaining({ reason: 'unit', on: [], onWrongPath: true }));
    expect(formatStatusTable([{ waits, ...row }], { start: 'execute' }, 1)).toContain(
      'held by an instruction on a wrong path',
    );
  });

  test('and a cycle in a stage with no name is not drawn as a wait', () => {
    const simulation = prepare('nop', { ...ideal('inorder'), core: { frontEnd: 4 } }, { timeline: true });
    simulation.runThrough();
    const { timeline } = simulation.finish();
    expect(timeline[0].waits).toEqual([]);
    expect(formatDiagram(timeline, simulation.core.stages, 1, 80)).toMatch(/F +D +· +· +I/);
  });
});

test.each([
  ['inorder', 3],
  ['ooo', 6],
  ['hsp', 3],
])(
  'a system call is the producer of the 6 that it returns, on %s, in a register that held %i',
  async (machine, held) => {
    const source = `li a0, ${held}\nli a7, 5\necall\nmul a0, a0, a0`;
    const scenario = parseScenario(source, 'test.s', workspace, { stdin: new TextEncoder().encode('6\n') });
    const { pipeline } = reportOf(scenario, machine);
    expect(producersOf(pipeline, rowOfNumber(pipeline, 4))).toEqual([
      { through: 'x10', row: rowOfNumber(pipeline, 3) },
    ]);
    expect((await read((await traced(scenario, machine)).bytes)).retired[3].producers).toEqual([3, 3]);
  },
);

describe('waits are the same', () => {
  test.each(['inorder', 'scoreboard', 'dispatch-stack', 'ooo', 'hsp', 'ibm360-91'])(
    'when %s is woken in every cycle',
    (machine) => {
      expect(waitsOf(programOf(4), machine, { stepEveryCycle: true })).toEqual(waitsOf(programOf(4), machine));
    },
  );

  test('in a part of a timeline, whose culprits may lie on either side of it', () => {
    const whole = waitsOf(programOf(5), 'spsim');
    const first = 1 + whole.findIndex((waits, at) => waits.some(({ on }) => on.some((number) => number > at + 1)));
    expect(first).toBeGreaterThan(1);
    expect(waitsOf(programOf(5), 'spsim', { timeline: { first, last: first } })).toEqual([whole[first - 1]]);
  });

  test('in a trace that is read a byte at a time', async () => {
    const { bytes } = await traced(programOf(5), 'spsim');
    const reader = await TraceReader.open(
      Array.from(bytes, (byte) => Uint8Array.of(byte)),
      'test.pb',
    );
    const copies = [];
    for await (const batch of reader.batches()) copies.push(...batch.map(({ waits }) => structuredClone(waits)));
    expect(copies).toEqual((await read(bytes)).retired.map(({ waits }) => waits));
  });
});

test('a filtered trace still has the waits of its first instructions, and names producers that it lacks', async () => {
  const source = 'li t0, 7\ndiv t1, t0, t0\nli t2, 1\nmv t3, t1';
  const { bytes } = await traced(source, ideal('ooo'), { trace: { instructions: { first: 3, last: 4 } } });
  const [early, late] = (await read(bytes)).retired;
  expect(early.waits).toMatchObject([{ reason: 'completion', on: [] }]);
  expect(late.waits[0]).toMatchObject({ reason: 'operand', subject: 'x6', on: [2] });
});

test('after a skip, culprits have the numbers of the rows', () => {
  const waits = waitsOf(`nop\nnop\nnop\nli t0, 7\ndiv t1, t0, t0\nadd t2, t1, t1`, ideal('inorder'), { skip: 3 });
  expect(waits[2].at(-1)).toMatchObject({ reason: 'operand', subject: 'x6', on: [2] });
});

test('the exports name subjects and culprits', async () => {
  const { bytes } = await traced(bundled('cs252-scoreboard'), 'cs252-scoreboard');
  for (const format of ['kanata', 'perfetto'])
    expect(String(await exported(bytes, format))).toContain('older reader (WAR) on f6, until #5 reads it');
  expect(String(await exported(bytes, 'csv'))).toMatch(/write:writeAfterRead:5,.*,fadd;f6,4;5,/);
  expect(String(await exported(bytes, 'jsonl'))).toContain(
    '"reason":"writeAfterRead","cycles":5,"from":17,"on":[5],"subject":"f6"',
  );
});

test("a trace of release 1 gains the culprits that follow from its program, and keeps its waits' lengths", async () => {
  const { retired } = await read(readFileSync('test/fixtures/release-1/trace.pb'));
  const late = retired.flatMap((item) =>
    item.waits.filter(({ reason }) => reason === 'operand').map((wait) => [item, wait]),
  );
  expect(late.length).toBeGreaterThan(10);
  for (const [{ producers, cycles }, { on, from, cycles: length }] of late) {
    expect(on.length).toBeGreaterThan(0);
    expect(producers).toEqual(expect.arrayContaining(on));
    expect(from + length).toBeLessThanOrEqual(cycles.start);
  }
  expect(retired.some(({ waits }) => waits.some(({ reason }) => reason === 'completion'))).toBe(true);
});

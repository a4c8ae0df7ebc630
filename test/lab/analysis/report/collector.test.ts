import { describe, expect, it } from 'vitest';
import { MAX_INTERVALS } from '../../../../lab/analysis/report/activity.js';
import { ReportCollector } from '../../../../lab/analysis/report/collector.js';
import { Execution, Fate } from '../../../../lab/analysis/report/execution.js';
import { reportOfTrace } from '../../../../lab/analysis/report/from-trace.js';
import { PipelineRecorder, rowAt, rowCount, rowOfNumber } from '../../../../lab/analysis/report/pipeline-window.js';
import { producersOf } from '../../../../lab/analysis/report/producers.js';
import { recordTrace } from '../../../../lab/host/trace-file.js';
import { DEFAULT_COMPARISON } from '../../../../plugins/machines/index.js';
import { IDEAL_MEMORY, prepare, run, sum } from '../../../support/machines.js';

const ALL = { first: 1, last: 100_000 };
const OOO = { extends: 'ooo', ...IDEAL_MEMORY };

/** The inner branch follows the bits of a constant, and waits for a division, so wrong paths are many and long. */
const loop = (turns) => `
        li   s0, ${turns}
        li   s1, 0x5b3a9
        li   s2, 1
again:  srl  t0, s1, s0
        div  t0, t0, s2
        andi t0, t0, 1
        beqz t0, skip
        sw   s0, -4(sp)
        lw   t1, -4(sp)
skip:   addi s0, s0, -1
        bnez s0, again`;

function collect(source, machine, range = ALL) {
  const simulation = prepare(source, machine, { timeline: true });
  const collector = ReportCollector.attach(simulation, range);
  simulation.runThrough();
  const result = simulation.finish();
  return { result, report: collector.finish(result) };
}

const rowsOf = (window) => Array.from({ length: rowCount(window) }, (_, row) => rowAt(window, row));
const retired = (window) => rowsOf(window).filter(({ fate }) => fate === Fate.Retired || fate === Fate.Mispredicted);

describe('the collector', () => {
  it.each([...DEFAULT_COMPARISON, 'functional', 'vliw', 'five-stage', 'hp-dual-issue', 'cdc6600'])(
    'agrees with the timeline and the totals of %s',
    (machine) => {
      const { result, report } = collect(loop(3), machine);
      expect(retired(report.pipeline)).toMatchObject(result.timeline);
      expect(retired(report.pipeline).map(({ number }) => number)).toEqual(
        result.timeline.map((_, index) => index + 1),
      );
      expect(sum(report.activity.retired)).toBe(result.instructions);
      expect(sum(report.costs.map(({ executions }) => executions))).toBe(result.instructions);
      expect(sum(report.costs.map(({ cycles }) => cycles))).toBe(result.cycles);
    },
  );

  it('changes no timing, and gives data that can pass between threads', () => {
    const { result, report } = collect(loop(20), 'ooo');
    expect(result.stats).toEqual(run(loop(20), 'ooo').stats);
    expect(structuredClone(report)).toEqual(report);
  });

  it('has a row for each squashed instruction, in fetch order', () => {
    const { result, report } = collect(loop(20), OOO);
    const rows = rowsOf(report.pipeline);
    const squashed = rows.filter(({ fate }) => fate === Fate.Squashed);
    expect(squashed.length).toBe(result.stats['fetch.squashed']);
    expect(squashed.length).toBeGreaterThan(50);
    expect(rows.map(({ fetch }) => fetch)).toEqual(rows.map(({ fetch }) => fetch).sort((a, b) => a - b));
    for (const row of squashed) expect(Math.max(row.start ?? 0, row.end ?? 0)).toBeLessThanOrEqual(row.lastCycle);
  });

  it('keeps only the window, and no more for a run that is twenty times as long', () => {
    const window = { first: 100, last: 149 };
    const [short, long] = [50, 1000].map((turns) => collect(loop(turns), OOO, window));
    expect(retired(long.report.pipeline)).toMatchObject(long.result.timeline.slice(99, 149));
    expect(rowAt(long.report.pipeline, 0).number).toBe(100);
    expect(long.report.activity.retired.length).toBeLessThanOrEqual(MAX_INTERVALS);
    expect(sum(long.report.activity.retired)).toBe(long.result.instructions);
    expect(JSON.stringify(long.report).length).toBeLessThan(2 * JSON.stringify(short.report).length);
  });

  it('bounds the wrong-path rows, however many there are', () => {
    const recorder = new PipelineRecorder({ fetch: 'F' }, [], { first: 1, last: 10 });
    const execution = Object.assign(new Execution(), { instruction: {}, number: 1 });
    recorder.add(execution);
    for (let id = 1; id < 5000; id++) recorder.add(Object.assign(execution, { id, number: 2, fate: Fate.Squashed }));
    expect(recorder.snapshot().wrongPathCut).toBe(true);
    expect(rowCount(recorder.snapshot())).toBeLessThan(1100);
  });

  it('shows what is in flight as far as it has got, and does not keep it', () => {
    const source = 'li t0, 7\ndiv t1, t0, t0\nadd t2, t1, t1';
    const simulation = prepare(source, OOO);
    const collector = ReportCollector.attach(simulation, ALL);
    const whole = collect(source, OOO);
    simulation.runThrough(12);
    const [, divide, add] = rowsOf(collector.report(whole.result, '').pipeline);
    expect(divide).toMatchObject({ fate: Fate.InFlight, number: 2, start: whole.result.timeline[1].start, end: 12 });
    expect([add.fate, add.start]).toEqual([Fate.InFlight, undefined]);
    simulation.runThrough();
    expect(collector.finish(simulation.finish()).pipeline).toEqual(whole.report.pipeline);
  });

  it('charges a stall to the instruction that waits, and charges a refill to the branch that caused it', () => {
    const { costs } = collect(loop(20), { extends: 'inorder', ...IDEAL_MEMORY }).report;
    const cost = (mnemonic) => costs.find(({ instruction }) => instruction.text.startsWith(mnemonic));
    expect(costs[0].instruction).toMatchObject({ text: 'andi x5, x5, 1', place: 'again+0x8', line: 7 });
    expect(cost('andi').causes).toEqual({ useful: 20, dataDependence: 19 * 20 });
    expect(cost('beq').cycles).toBeGreaterThan(20 + cost('beq').mispredictions);
  });
});

describe('producers', () => {
  const producers = (window, row) =>
    Object.fromEntries(producersOf(window, row).map(({ through, row: at }) => [through, at && rowAt(window, at).text]));

  it('are the latest writers of each source, and the latest store that overlaps a load', () => {
    const source =
      'nop\nli t0, 1\nli t0, 2\nsw t0, -8(sp)\nsb t0, -5(sp)\nsb t0, -4(sp)\nlw t1, -8(sp)\nadd t2, t1, t0';
    const { pipeline } = collect(source, OOO).report;
    expect(producers(pipeline, rowOfNumber(pipeline, 7))).toEqual({ x2: undefined, memory: 'sb x5, -5(x2)' });
    expect(producers(pipeline, rowOfNumber(pipeline, 8))).toEqual({ x6: 'lw x6, -8(x2)', x5: 'addi x5, x0, 2' });
  });

  it('lie on the same path', () => {
    const source = 'nop\nli t0, 1\ndiv t1, t0, t0\nbeqz t1, off\nmv t3, t0\nebreak\noff: li t0, 2\nmv t2, t0';
    const { pipeline } = collect(source, OOO).report;
    const wrong = rowsOf(pipeline).findIndex(({ text }) => text === 'addi x7, x5, 0');
    expect(rowAt(pipeline, wrong).fate).toBe(Fate.Squashed);
    expect(producers(pipeline, wrong)).toEqual({ x5: 'addi x5, x0, 2' });
    expect(producers(pipeline, rowOfNumber(pipeline, 5))).toEqual({ x5: 'addi x5, x0, 1' });
  });
});

describe('the report of a trace', () => {
  async function traced(filter) {
    const pieces = [];
    const simulation = prepare(loop(20), OOO);
    const sink = { write: (bytes) => pieces.push(bytes.slice()), close() {} };
    const writer = recordTrace(simulation, sink, filter);
    simulation.runThrough();
    writer.finish(simulation.finish());
    return Buffer.concat(pieces);
  }

  it('is that of the run', async () => {
    const { report, warning } = await reportOfTrace([await traced({ kinds: ['instructions', 'squashes'] })], 't', ALL);
    const direct = collect(loop(20), OOO).report;
    const outline = (window) => rowsOf(window).map((row) => [row.text, row.number, row.fate, row.fetch, row.lastCycle]);
    expect(warning).toBeUndefined();
    expect(retired(report.pipeline)).toEqual(retired(direct.pipeline));
    expect(outline(report.pipeline)).toEqual(outline(direct.pipeline));
    // A trace has the machine's settings, but not the plugin that knows which of them is its width, nor their use.
    const profile = { ...direct.profile, utilisation: undefined };
    expect({ ...report, pipeline: 0 }).toEqual({ ...direct, pipeline: 0, width: undefined, profile });
  });

  it('keeps the numbers of a filtered trace, and says that it is a part', async () => {
    const { report, warning } = await reportOfTrace(
      [await traced({ instructions: { first: 40, last: 49 } })],
      't',
      ALL,
    );
    expect(retired(report.pipeline).map(({ number }) => number)).toEqual([40, 41, 42, 43, 44, 45, 46, 47, 48, 49]);
    expect(warning).toMatch(/a part of its run/);
  });

  it('shows what there is of a trace that is cut short', async () => {
    const bytes = await traced({ kinds: ['instructions'] });
    const { report, warning } = await reportOfTrace([bytes.subarray(0, bytes.length * 0.55)], 't', ALL);
    expect(warning).toContain(`cut short: it ends after ${report.instructions} instructions`);
    expect(rowCount(report.pipeline)).toBe(report.instructions);
  });
});

it('a report after a warm-up holds what a whole one holds of the same instructions', () => {
  const whole = collect(loop(40), OOO).report;
  const simulation = prepare(loop(40), OOO, { warmup: 100 });
  const collector = ReportCollector.attach(simulation, ALL);
  simulation.runThrough();
  const result = simulation.finish();
  const { pipeline, activity } = collector.finish(result);
  const timing = (rows) => rows.map(({ instruction, fate, lastCycle }) => [instruction.text, fate, lastCycle]);
  expect(timing(retired(pipeline))).toEqual(timing(retired(whole.pipeline).slice(100)));
  expect(retired(pipeline)[0].number).toBe(1);
  expect(sum(activity.retired)).toBe(result.instructions);
  // It commits four a cycle. The first cycle also takes those that commit beside the warm-up's last.
  expect(Math.max(...activity.retired.slice(1))).toBeLessThanOrEqual(4 * activity.intervalCycles);
});

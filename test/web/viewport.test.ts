import { expect, it } from 'vitest';
import { ReportCollector } from '../../lab/analysis/report/collector.js';
import { firstCycleOf } from '../../lab/analysis/report/pipeline-window.js';
import { Viewport } from '../../web/diagram/viewport.js';
import { IDEAL_MEMORY, prepare } from '../support/machines.js';

const simulation = prepare('.rept 1000\nmul t0, t0, t0\n.endr', { extends: 'inorder', ...IDEAL_MEMORY });
const collector = ReportCollector.attach(simulation, { first: 1, last: 1000 });
simulation.runThrough();
const { pipeline } = collector.finish(simulation.finish());

const viewport = () => Object.assign(new Viewport(pipeline), { width: 700, height: 400 });
const inSight = (view, row, cycle) =>
  row >= view.top &&
  row + 1 <= view.top + view.rowsInView &&
  cycle >= view.left &&
  cycle + 1 <= view.left + view.cyclesInView;

it('follows the diagonal as it scrolls, and stops at the ends', () => {
  const view = viewport();
  view.scrollTo(500);
  expect([view.top, view.left]).toEqual([500, firstCycleOf(pipeline, 500)]);
  view.scrollTo(1e9);
  expect(view.top + view.rowsInView).toBeCloseTo(1001);
  view.scrollTo(-1e9);
  expect([view.top, Math.round(view.left)]).toEqual([0, 1]);
});

it('zooms about the pointer', () => {
  const view = viewport();
  view.scrollTo(500);
  const before = [view.cycleAt(500), view.rowAt(200)];
  view.zoomBy(0.25, 500, 200);
  expect([view.zoom, view.cycleAt(500), view.rowAt(200)]).toEqual([
    0.25,
    ...before.map((each) => expect.closeTo(each)),
  ]);
});

it('fits the whole window, and reveals any row or cycle', () => {
  const view = viewport();
  for (const row of [900, 899, 870, 3, 999]) {
    view.revealRow(row);
    expect(inSight(view, row, firstCycleOf(pipeline, row)), `row ${row}`).toBe(true);
  }
  view.revealCycle(firstCycleOf(pipeline, 300));
  expect(inSight(view, 300, firstCycleOf(pipeline, 300))).toBe(true);
  view.fit();
  expect([inSight(view, 0, 1), inSight(view, 999, simulation.cycle)]).toEqual([true, true]);
});

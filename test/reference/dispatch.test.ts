/** The cases of dispatch that are too long to bundle. */
import { describe, expect, it } from 'vitest';
import { run, scenarioOf } from '../support/machines.js';
import { referenceCase } from './data.js';

const PROGRAMS = ['array', 'copymem', 'copymem2', 'copymem3', 'forwhile', 'forwhil2', 'rand', 'sort'];
const POLICIES = ['scalar', 'pentium', 'ppc603', 'alpha21064'];
const STAGES = ['fetch', 'decode', 'allocate', 'start', 'write', 'commit'];

describe.each(PROGRAMS)('Viana, 1997: %s', (name) => {
  const { program, init = {}, expect: published, derived } = referenceCase('dispatch', `dlxwin-${name}`);

  // `init` takes a symbol, but not a sum.
  const symbols = Object.entries(init).map(([register, value]) => `.set first_${register}, ${value}`);
  const registers = Object.fromEntries(Object.keys(init).map((register) => [register, `first_${register}`]));
  const scenario = scenarioOf([program, ...symbols].join('\n'), JSON.stringify(registers));

  it.each(POLICIES)('takes its cycles under the %s policy', (policy) => {
    const stages = derived.stages?.[policy];
    const result = run(scenario, `dlxwin-${policy}`, { timeline: stages !== undefined });
    if (stages !== undefined)
      expect(result.timeline.slice(0, stages.length).map((row) => STAGES.map((stage) => row[stage]))).toEqual(stages);
    expect(result.cycles).toBe((derived.cycles ?? published.cycles)[policy]);
    expect(result.instructions).toBe(derived.retired);
    expect(result.stats['predictor.mispredictions']).toBe(derived.mispredictions);
    if (derived.final_x28 !== undefined) expect(result.registers.x28).toBe(derived.final_x28);
  });
});

describe('Silva, 2000', () => {
  const WITH_SOURCES = ['li x5, 1', 'addi x5, x6, 1', 'add x5, x6, x7'];
  const { input, expect: figures } = referenceCase('wide', 'go-comparisons');

  /** The comparisons on each of the two paths, and on all their runs. */
  function comparisons(issueWidth, sourcesOf) {
    const costs = Object.keys(input).map((path) => {
      const source = sourcesOf(path)
        .map((count) => WITH_SOURCES[count])
        .join('\n');
      return [path, run(source, { extends: 'silva-8', core: { issueWidth } }).stats['core.detector.comparisons']];
    });
    return {
      ...Object.fromEntries(costs),
      total: costs.reduce((sum, [path, cost]) => sum + cost * input[path].runs, 0),
    };
  }

  it.each([4, 8, 16])('compares as its rule says on two paths of go, %i wide', (width) => {
    expect(comparisons(width, (path) => input[path].sources)).toEqual(figures.derived[`w${width}`]);
  });

  it.each([4, 8, 16])('gives the published total only with other counts of sources, %i wide', (width) => {
    const { total } = comparisons(width, (path) => figures.derived.sources_reproducing_published[path]);
    expect(total).toBe(figures.published_totals[`w${width}`]);
  });

  it('counts the sources in three blocks of go', () => {
    const { program, expect: blocks } = referenceCase('wide', 'go-blocks');
    const serves = ['int', 'branch', 'load', 'store'];
    const machine = { extends: 'silva-8', core: { allocation: 'selective' }, stations: { all: { count: 64, serves } } };
    const { stats } = run(scenarioOf(program.slice(program.indexOf('bb1:')), '{s0: frame}'), machine);
    expect([0, 1, 2, 3].map((count) => stats[`core.allocation.sources.${count}`])).toEqual(
      Object.values(blocks.derived.instructions_by_source_count),
    );
  });
});

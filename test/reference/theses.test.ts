/** The cases whose listings are too long to bundle. */
import { describe, expect, it } from 'vitest';
import { run, runToDone, scenarioOf } from '../support/machines.js';
import { referenceCase } from './data.js';

const caseNamed = (name) => referenceCase('predictors', name);

describe('Gold, 2024, on polsl-rv64', () => {
  const missesOf = ({ stats }, kind) =>
    stats[`predictor.${kind}.directionMisses`] + stats[`predictor.${kind}.targetMisses`];

  it.each([
    ['none', {}],
    ['jump', { fetch: { jumpsAtDecode: true } }],
    ['jumpret', { fetch: { jumpsAtDecode: true, returnStackStage: 1 }, returnStack: 'linkRegister' }],
    [
      'jumpret',
      { fetch: { jumpsAtDecode: true, returnStackStage: 1 }, returnStack: { use: 'returnStack', entries: 2 } },
    ],
  ])('redirects at decode as the strategy %s does', (strategy, settings) => {
    const { program, expect: figures } = caseNamed('gold-fizzbuzz-decode');
    const { stats, instructions, cycles, registers } = runToDone(program, { extends: 'polsl-rv64', ...settings });
    expect({
      flushed_cycles: stats['predictor.flushedCycles'],
      redirected_at_decode: stats['predictor.decodeRedirects'],
      redirected_at_execute: stats['predictor.mispredictions'],
    }).toEqual(figures.published[strategy]);
    expect({
      jal: stats['predictor.direct.executed'],
      jalr: stats['predictor.return.executed'],
      conditional: stats['predictor.conditional.executed'],
      conditional_taken: stats['predictor.conditional.taken'],
    }).toEqual(figures.published.transfers);
    expect({ committed: instructions, s4: registers.x20 }).toEqual(figures.derived);
    expect(cycles).toBe(instructions + 5 + figures.published[strategy].flushed_cycles);
  });

  const { program, expect: figures } = caseNamed('gold-fizzbuzz-btb');
  const withBtb = (counterBits, kinds = undefined) => ({
    extends: 'polsl-rv64',
    btb: { use: 'btb', sets: 256, ways: 1, allocate: 'all', counterBits, kinds },
  });

  it('misses as the table with two-bit counters does', () => {
    const result = runToDone(program, withBtb(2));
    expect({
      jal_misses: missesOf(result, 'direct'),
      jalr_misses: missesOf(result, 'return'),
      conditional_misses: missesOf(result, 'conditional'),
      evictions: result.stats['btb.evictions'],
      flushed_cycles: result.stats['predictor.flushedCycles'],
    }).toEqual(figures.published.counter_bits_2);
  });

  it.each(Object.entries(figures.published.conditional_misses_by_counter_bits))(
    'with %s-bit counters misses %i branches',
    (bits, misses) => {
      expect(missesOf(runToDone(program, withBtb(Number(bits))), 'conditional')).toBe(misses);
    },
  );

  it('misses each return only once with a return table', () => {
    const machine = { ...withBtb(2, ['conditional', 'direct']), returnStack: { use: 'linkRegister', entries: 256 } };
    expect(missesOf(runToDone(program, machine), 'return')).toBe(figures.published.with_return_table.jalr_misses);
  });

  it('misses fewer without the multiply', () => {
    const result = runToDone(program.replace(/jal +times/, 'sub a0, a1, a0'), withBtb(2));
    expect(missesOf(result, 'conditional')).toBe(figures.published.without_multiply.conditional_misses);
  });
});

describe('Bulpin, 1999', () => {
  const ZEROS = '{x2: 0, x3: 0}';
  const MACHINES = {
    in_order: 'bulpin-scalar',
    always_taken: { extends: 'bulpin', predictor: { use: 'static', direction: 'always' } },
    never_taken: { extends: 'bulpin', predictor: 'static' },
    one_bit: { extends: 'bulpin', predictor: { counterBits: 1, start: 1 } },
    two_bit: 'bulpin',
  };

  it.each(Object.keys(MACHINES))('runs the infrequent branches on the %s machine', (name) => {
    const { program, expect: figures } = caseNamed('bulpin-infrequent-branch');
    const { published, derived } = figures;
    const result = run(scenarioOf(program, ZEROS), MACHINES[name]);
    expect(result.cycles).toBe(derived.cycles[name] ?? published.cycles[name]);
    expect(result.registers).toMatchObject(published.registers);
    expect(result.instructions).toBe(derived.committed);
    if (name !== 'in_order') expect(result.stats['predictor.mispredictions']).toBe(derived.mispredictions[name]);
  });

  const factorials = [5, 12].flatMap((n) =>
    ['in_order', 'always_taken', 'one_bit', 'two_bit'].map((name) => [n, name]),
  );

  it.each(factorials)('computes %i! on the %s machine', (n, name) => {
    const { program, expect: figures } = caseNamed('bulpin-factorial');
    const { published, derived } = figures;
    const key = `factorial_${n}`;
    const { timeline, symbols, stats, registers } = runToDone(
      program.replace('x3, 12', `x3, ${n}`),
      MACHINES[name],
      ZEROS,
    );
    const retirement = (pc, fromEnd) => {
      const row = timeline.filter((each) => each.pc === pc).at(-fromEnd);
      return row.commit ?? row.write;
    };
    const points = {
      A: retirement(symbols.get('inner'), 2),
      B: retirement(symbols.get('back'), 2),
      C: retirement(symbols.get('outer') + 4, 1),
      D: retirement(symbols.get('inner'), 1),
      E: retirement(symbols.get('back'), 1),
    };
    expect(registers.x4).toBe(n === 5 ? 120 : published.x4.factorial_12);
    expect(points.E).toBe(derived.cycles_at_E[key][name]);
    if (name === 'in_order') {
      expect(points.A).toBe(derived.in_order_at_A[key]);
    } else {
      expect(points[derived.point_matching_published[key][name]]).toBe(published.cycles[key][name]);
      expect(stats['predictor.mispredictions']).toBe(derived.mispredictions_to_done[key][name]);
    }
  });
});

/** Perfetto's own trace processor checks that export, in the external suite. */
import { describe, expect, test } from 'vitest';
import { EXPORT_FORMATS } from '../../../lab/trace/export/formats.js';
import { exportTrace } from '../../../lab/trace/export/index.js';
import { TraceReader } from '../../../lab/trace/reader.js';
import { TRACE_KINDS } from '../../../lab/trace/selection.js';
import { scenarioOf } from '../../support/machines.js';
import { comparable, exported, FAMILIES, HAZARDS, ofKind, read, traced } from './harness.js';
import { readChampSim, readCsv, readJsonLines, readKanata, readO3PipeView } from './strict-readers.js';

const ALL = { trace: { kinds: TRACE_KINDS, interval: 20 } };

describe.each([...FAMILIES, 'five-stage'])('the exports of %s', async (machine) => {
  const { bytes, result } = await traced(HAZARDS, machine, ALL);
  const { items, retired } = await read(bytes);
  const squashed = ofKind(items, 'squashed').filter(({ cycles }) => Object.keys(cycles).length > 0);
  const fetched = [...retired, ...squashed].sort((a, b) => a.fetchId - b.fetchId);

  test('Kanata', async () => {
    const log = readKanata(await exported(bytes, 'kanata'));
    expect(log.map(({ fetchId, flushed, first }) => [fetchId, flushed, first])).toEqual(
      fetched.map(({ fetchId, kind, cycles }) => [fetchId, kind === 'squashed', Math.min(...Object.values(cycles))]),
    );
    log.forEach(({ stages, labels, end, producers }, index) => {
      const { kind, cycle, cycles, instruction } = fetched[index];
      expect(labels[0]).toContain(instruction.text);
      expect(end).toBe(1 + (kind === 'squashed' ? cycle : Math.max(...Object.values(cycles))));
      const execution = stages.find(({ name }) => name === 'X');
      expect(execution?.first).toBe(cycles.start);
      if (kind === 'retired' && cycles.memory === undefined) expect(execution?.last).toBe(cycles.end);
      if (kind === 'retired' && instruction.text === 'sw x9, 0(x5)' && machine === 'ooo')
        expect(producers[0].labels[0]).toContain('div x5');
    });
  });

  test('O3PipeView', async () => {
    expect(readO3PipeView(await exported(bytes, 'o3pipeview'))).toMatchObject(
      fetched.map(({ kind, instruction: { pc, text }, cycle, cycles }) => ({
        pc,
        text,
        cycles: {
          fetch: Math.min(...Object.values(cycles)),
          ...(cycles.start !== undefined && { issue: cycles.start }),
          retire: kind === 'retired' ? cycle : undefined,
        },
      })),
    );
  });

  test('CSV and JSON Lines', async () => {
    const rows = readCsv(await exported(bytes, 'csv'));
    expect(rows).toMatchObject(
      fetched.map(({ kind, instruction, cycles }) => ({
        fate: kind,
        text: instruction.text,
        ...Object.fromEntries(Object.entries(cycles).map(([stage, cycle]) => [stage, `${cycle}`])),
      })),
    );
    const [header, ...lines] = readJsonLines(await exported(bytes, 'jsonl'));
    expect(header).toMatchObject({
      kind: 'header',
      machineName: machine,
      programSha256: expect.stringMatching(/^[0-9a-f]{64}$/),
    });
    expect(lines.pop()).toMatchObject({ kind: 'footer', cycles: result.cycles, stats: result.stats });
    expect(lines).toMatchObject(items.map(({ kind, cycle }) => ({ kind, cycle })));
  });
});

test.each(['hsp', 'vliw'])('pipelined loops on %s are exported in the order of fetch', async (machine) => {
  const { bytes } = await traced(HAZARDS.replace('li s1, 6', 'li s1, 500'), machine);
  const ids = readCsv(await exported(bytes, 'csv')).map(({ fetchId }) => Number(fetchId));
  const { retired } = await read(bytes);
  expect(ids.length).toBeGreaterThan(5000);
  expect(ids).toEqual(retired.map(({ fetchId }) => fetchId).sort((a, b) => a - b));
});

test('ChampSim infers each kind of branch, and sees registers and addresses', async () => {
  const source = `
    beq zero, zero, 1f
  1: jal leaf
    la t1, leaf
    jalr t1
    la t1, 2f
    jr t1
  2: add x6, x25, x26
    fsw f6, -4(sp)
    lw a0, -4(sp)
    bnez a0, leaf
    j end
  leaf: ret
  end:`;
  const { bytes } = await traced(scenarioOf(source, '{sp: 4096, mem: {4092: 0}}'), 'ooo', ALL);
  const records = readChampSim(await exported(bytes, 'champsim'));
  expect(records.map(({ ip }) => ip)).toEqual((await read(bytes)).retired.map(({ instruction }) => instruction.pc));
  expect(
    records.filter(({ kind }) => kind !== 'none').map(({ kind, taken }) => (taken ? kind : `untaken ${kind}`)),
  ).toEqual([
    ...[
      'conditional',
      'direct call',
      'return',
      'indirect call',
      'return',
      'indirect jump',
      'untaken conditional',
      'direct jump',
    ],
  ]);
  expect(records.slice(-5, -2)).toMatchObject([
    { reads: [57, 58], writes: [38], loads: [], stores: [] },
    { reads: [34, 70], writes: [], loads: [], stores: [4092] },
    { reads: [34], writes: [42], loads: [4092], stores: [] },
  ]);
});

test('text keeps 64-bit values, and no name can break a line or become a formula', async () => {
  const scenario = scenarioOf('nop\nmv a1, a0', '{a0: 0xfedcba9876543211}', 64);
  const symbols = new Map([['=A1,"\n\t', scenario.program.entry]]);
  const machine = { extends: 'inorder', core: { labels: { write: 'a\tX\n' } } };
  const { bytes } = await traced({ ...scenario, program: { ...scenario.program, symbols } }, machine, ALL);
  expect(readCsv(await exported(bytes, 'csv'))[1]).toMatchObject({ value: '0xfedcba9876543211', symbol: `'=A1," ` });
  expect(ofKind(readJsonLines(await exported(bytes, 'jsonl')), 'retired')[1].value).toBe('0xfedcba9876543211');
  expect(readKanata(await exported(bytes, 'kanata'))).toHaveLength(2);
});

test('a filter selects in an export as it does in a run', async () => {
  const { bytes } = await traced(HAZARDS, 'ooo', ALL);
  const { retired } = await read(bytes);
  const body = async (...input) => comparable(readJsonLines(await exported(...input)).slice(1));
  for (const filter of [
    { instructions: { first: 21, last: 40 } },
    { cycles: { first: retired[10].cycle, last: retired[30].cycle } },
    { kinds: ['instructions', 'misses'] },
  ]) {
    const part = await traced(HAZARDS, 'ooo', { trace: { ...ALL.trace, ...filter } });
    expect(await body(bytes, 'jsonl', filter)).toEqual(await body(part.bytes, 'jsonl'));
  }
});

describe('of a long trace', async () => {
  const trace = { kinds: ['instructions', 'squashes'] };
  const { bytes } = await traced(HAZARDS.replace('li s1, 6', 'li s1, 500'), 'ooo', { trace });

  test.each(EXPORT_FORMATS)('%s writes before it has read to the end', async (format) => {
    let written = 0;
    function* source() {
      yield bytes.subarray(0, -9);
      if (written === 0) throw new Error('Nothing has been written.');
      yield bytes.subarray(-9);
    }
    const pieces = [];
    const sink = { write: (piece) => (written += pieces.push(piece.slice())), close() {} };
    const count = await exportTrace(await TraceReader.open(source(), 'long.pb'), format, sink);
    expect(count).toBeGreaterThan(5500);
    if (format === 'kanata') expect(readKanata(Buffer.concat(pieces))).toHaveLength(count);
  });
});

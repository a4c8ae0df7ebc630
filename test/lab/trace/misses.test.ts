/** What a trace, a timeline and a page say of each miss and each load. */
import { describe, expect, test } from 'vitest';
import { ReportCollector } from '../../../lab/analysis/report/collector.js';
import { Fate } from '../../../lab/analysis/report/execution.js';
import { reportOfTrace } from '../../../lab/analysis/report/from-trace.js';
import { rowAt, rowCount } from '../../../lab/analysis/report/pipeline-window.js';
import { registryWith } from '../../../lab/machine/outside-plugins.js';
import { RecordBuffer } from '../../../lab/trace/record-buffer.js';
import { definePlugin } from '../../../kernel/index.js';
import { CACHE, NEXT_LEVEL } from '../../../plugins/contracts/index.js';
import { disk } from '../../../lab/host/disk.js';
import { readOutline } from '../../../lab/input/scenario.js';
import { run, workspace } from '../../support/machines.js';
import { ofKind, read, traced } from './harness.js';

/** Direct mapped, so that addresses 256 apart share a frame of l1d, and 1,024 apart one of l2. */
const SMALL = [
  'caches.l1d={sizeBytes: 256, ways: 1, lineBytes: 32}',
  'caches.l2={sizeBytes: 1024, ways: 1, lineBytes: 32, latencyCycles: 10}',
  'caches.l1i=null',
];

const apart = (...lines) => `.data\nd: .zero 2048\n.text\nmain: la s0, d\n${lines.join('\nfence\n')}`;
/** Cold; present; cold, and evicts the first from l1d; only in l2; evicts it from both; in neither. */
const CONFLICTS = apart(...[0, 4, 256, 0, 1024, 0].map((offset) => `lw t0, ${offset}(s0)`));
const LEVELS = ['memory', 'l1d', 'memory', 'l2', 'memory', 'memory'];

const levelsOf = (rows) => rows.flatMap(({ servedBy }) => servedBy ?? []);
const timelineLevels = (source, machine, set = [], more = {}) =>
  levelsOf(run(source, machine, { set: [...SMALL, ...set], timeline: true, ...more }).timeline);

describe('the level that served a load', () => {
  test.each([
    ...['inorder', 'scoreboard', 'tomasulo', 'dispatch-stack', 'ooo', 'hsp', 'vliw'].map((machine) => [machine, []]),
    ['ooo', ['memoryOrder=model3']],
    ['ooo', ['memoryOrder=renameTable']],
  ])('is the same in the timeline, the trace and the pages of %s %s', async (machine, set) => {
    let collector;
    const range = { first: 1, last: 100 };
    const meddle = (simulation) => (collector = ReportCollector.attach(simulation, range));
    const { result, bytes } = await traced(CONFLICTS, machine, { set: [...SMALL, ...set], timeline: true, meddle });
    const drawn = ({ pipeline }) =>
      Array.from({ length: rowCount(pipeline) }, (_, row) => rowAt(pipeline, row)).filter(
        (row) => row.fate !== Fate.Squashed,
      );
    const { report } = await reportOfTrace([bytes], 'test.pb', range);
    for (const rows of [result.timeline, (await read(bytes)).retired, drawn(collector.finish(result)), drawn(report)])
      expect(levelsOf(rows)).toEqual(LEVELS);
  });

  test('is that of the line, for a load that joins a miss or a prefetch', () => {
    expect(timelineLevels(apart('lw t0, 0(s0)\nlw t1, 4(s0)'), 'ooo')).toEqual(['memory', 'memory']);
    const prefetching = ['caches.l1d.prefetcher=nextLine'];
    expect(timelineLevels(apart('lw t0, 0(s0)\nlw t1, 32(s0)'), 'ooo', prefetching)).toEqual(['memory', 'memory']);
  });

  test('is told even if the lower levels take no time', () => {
    const instant = ['caches.l2.latencyCycles=0', 'memory.latencyCycles=0'];
    expect(timelineLevels(CONFLICTS, 'inorder', instant)).toEqual(LEVELS);
  });

  test('is the cache itself for a line in its victim cache, and no cache for forwarded bytes', () => {
    expect(timelineLevels(CONFLICTS, 'ooo', ['caches.l1d.victimBytes=64'])[3]).toBe('l1d');
    expect(timelineLevels(apart('div t2, s0, s0\nsw s0, 0(s0)\nlw t1, 0(s0)'), 'ooo')).toEqual(['forwarded']);
  });

  test('is left open below a cache that was written for release 1', () => {
    const old = definePlugin({
      kind: CACHE,
      name: 'old',
      summary: 'Passes on the six arguments that it knows, and hides who asked',
      needs: { next: NEXT_LEVEL },
      create: (_, { next }) => ({
        lineBytes: 32,
        access: (address, bytes, kind, pc, requester, ticket) =>
          next.access(address, bytes, kind, pc, requester && { filled: (own) => requester.filled(own) }, ticket),
      }),
    });
    const levels = timelineLevels(CONFLICTS, 'ooo', ['caches.l2=old'], { registry: registryWith([old]) });
    expect(levels).toEqual(LEVELS.map((level) => (level === 'l1d' ? level : 'l2 or below')));
  });
});

describe.each([
  ['ooo', []],
  ['ooo', ['caches.l1d.missRegisters=1', 'caches.l2.missRegisters=1']],
  ['inorder', []],
])('the misses of %s %s', (machine, set) => {
  const caches = ['caches.l1d={sizeBytes: 128, ways: 1}', 'caches.l1i={sizeBytes: 64, ways: 1, lineBytes: 16}'];
  const trace = { kinds: ['instructions', 'misses', 'squashes'] };

  test('name the instruction that asked, and are on a wrong path exactly if that never retires', async () => {
    const quicksort = readOutline('quicksort', { ...workspace, files: disk }, {});
    const options = { set: [...caches, ...set], trace, skip: 30_000, maxInstructions: 33_000 };
    const { bytes, result } = await traced(quicksort, machine, options);
    const { items, retired } = await read(bytes);
    const byId = (list) => new Map(list.map((item) => [item.fetchId, item]));
    const [kept, squashed] = [byId(retired), byId(ofKind(items, 'squashed'))];
    const misses = ofKind(items, 'cacheAccess');
    const named = misses.filter(({ subject }) => subject && subject.fetchId <= retired.at(-1).fetchId);
    for (const { subject, pc, address, access, wrongPath } of named) {
      const own = kept.get(subject.fetchId) ?? squashed.get(subject.fetchId);
      expect(subject.instruction.pc).toBe(pc);
      expect(wrongPath).toBe(own.kind === 'squashed' || own.instruction.pc !== pc);
      if (access !== 'fetch') expect([own.instruction.pc, (own.address ?? address) >> 6]).toEqual([pc, address >> 6]);
    }
    const wrong = new Set(named.flatMap(({ wrongPath, cache }) => (wrongPath ? cache : [])));
    expect([...wrong]).toEqual(expect.arrayContaining(machine === 'ooo' ? ['l1i', 'l1d'] : ['l1i']));
    for (const name of ['l1i', 'l1d']) {
      const own = misses.filter(({ cache }) => cache === name);
      expect(own.filter(({ subject }) => subject === undefined)).toEqual([]);
      expect(own.filter(({ merged }) => merged)).toHaveLength(result.stats[`${name}.mergedMisses`]);
    }
    expect(result.stats['l1d.mergedMisses']).toBeGreaterThan(0);
  });
});

test('bytes that are held can be changed after the buffer has filled, and reach the sink in order', () => {
  const pieces = [];
  const out = new RecordBuffer({ write: (bytes) => pieces.push(bytes.slice()), close() {} });
  const expected = Uint8Array.from({ length: 900_000 }, (_, index) => index % 251);
  out.append(expected.subarray(0, 100));
  out.holdFrom(50);
  for (const [from, to] of [
    [100, 200_000],
    [200_000, 600_000],
    [600_000, 800_000],
    [800_000, 900_000],
  ])
    out.append(expected.subarray(from, to));
  expect(pieces).toEqual([]);
  for (const position of [50, 200_000, 799_999, 899_999]) out.patch(position, 255);
  out.holdFrom(650_000);
  expect(Buffer.concat(pieces)).toHaveLength(600_000);
  out.close();
  for (const position of [50, 200_000, 799_999, 899_999]) expected[position] = 255;
  expect(Buffer.compare(Buffer.concat(pieces), expected)).toBe(0);
});

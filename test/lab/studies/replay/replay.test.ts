import { describe, expect, it } from 'vitest';
import { parseSetting, resolveMachine } from '../../../../lab/machine/resolve.js';
import { Replay } from '../../../../lab/studies/replay/replay.js';
import { fuzz } from '../../../support/fuzz.js';
import { workspace } from '../../../support/machines.js';

/** Two direct-mapped lines of 16 bytes on each side. */
const TINY = ['l1i', 'l1d'].map((name) => `caches.${name}={sizeBytes: 32, ways: 1, lineBytes: 16}`);

function replay(text, { machine = 'ooo', set = [...TINY, 'caches.l2=null'], pieceBytes = Infinity, ...options } = {}) {
  const resolved = resolveMachine({ machine }, set.map(parseSetting), workspace);
  const run = new Replay('t.txt', resolved, { registry: workspace.registry, ...options });
  const bytes = Buffer.from(text);
  for (let at = 0; at < bytes.length; at += pieceBytes) run.write(bytes.subarray(at, at + pieceBytes));
  return run.finish();
}

describe('address traces', () => {
  const DATA = { 'l1d.reads': 2, 'l1d.readMisses': 1, 'l1d.writeMisses': 1, 'l1d.writebacks': 1, 'memory.writes': 1 };
  const plain = '# start\nw a0\nr a4\n\nr c0\n';

  it.each([
    ['rw', plain],
    ['rw', '\ufeffW\t0xA0\r\n  R 0XA4  # again\r\n// note\r\nr,00000000000000000c0'],
    ['rw', plain.replaceAll('\n', '\r')],
    ['rw', Buffer.from(`\ufeff${plain}`, 'utf16le')],
    ['rw', Buffer.from(`\ufeff${plain}`, 'utf16le').swap16()],
    ['rw', Buffer.from(plain, 'utf16le')],
    ['din', '1 a0 the rest of a line is ignored\n0 a4\n3 c0\n'],
    ['lackey', '==7== Lackey\nSB 400\n S 1ffeff00a0,4\n--7-- warning\n L 1ffeff00a4,8\n L 1ffeff00c0,1\n==7== \n'],
  ])('reads %s, case %#, in pieces of any size', (format, text) => {
    for (const pieceBytes of [1, 3, Infinity])
      expect(replay(text, { pieceBytes })).toMatchObject({ trace: { format, records: 3 }, stats: DATA });
  });

  it('builds only the side that is driven', () => {
    const parts = (text) => [...new Set(Object.keys(replay(text).stats).map((name) => name.split('.')[0]))].sort();
    expect(['0 0', '2 0', '0 t'].map(parts)).toEqual([['l1d', 'memory'], ['l1i', 'memory'], ['predictor']]);
  });

  it('warns once of fetches that have no cache', () => {
    const warnings = [];
    const { stats } = replay('2 0\n2 4\n0 8', { set: ['caches.l1i=null'], warn: (text) => warnings.push(text) });
    expect([warnings.length, stats['l2.reads']]).toEqual([1, 1]);
  });

  it('takes a modify as a read and a write, of each line that it touches', () => {
    expect(replay(' M c,8').stats).toMatchObject({ 'l1d.readMisses': 2, 'l1d.writes': 2, 'l1d.writeMisses': 0 });
  });

  it("gives a prefetcher the pc of each access's instruction", () => {
    const steps = [0, 1, 2, 3, 4].map((step) => `I 400,4\n L ${step}000,4\nI 404,4\n L 9${step}40,4\n`);
    expect(replay(steps.join(''), { set: ['caches.l1d.prefetcher=stride'] }).stats['l1d.readMisses']).toBe(6);
  });
});

describe('64-bit addresses', () => {
  const misses = (text, set) => replay(text, { set }).stats['l1d.readMisses'];

  it('keeps apart those that differ only in their high bits, whichever comes first', () => {
    expect(misses('r 100000040\nr 40\nr ffffffff00000040\nr 1000040\n'.repeat(2), [])).toBe(4);
  });

  it('keeps their sets, even in a cache with ways of 64 MiB', () => {
    const set = ['caches.l1d={sizeBytes: 67108864, ways: 1, lineBytes: 4096}'];
    expect(misses('r 0\nr 100000000\n'.repeat(2), set)).toBe(4);
  });

  it('follows an access from one region into the next', () => {
    expect(misses(' L 0,1\n L fffffffc,8\n L 100000000,1\n L 0,1\n', [])).toBe(3);
  });

  it('refuses more regions than a machine has', () => {
    const lines = Array.from({ length: 257 }, (_, region) => `r ${region}00000000\n`);
    expect(() => replay(lines.join(''))).toThrow(/^t.txt:257: "r 25600000000" does not fit.*256 different regions/);
  });
});

describe('branch traces', () => {
  const loop = '400 t 3f0\n400 T 3f0\n400 n 3f0\n'.repeat(3);

  it.each([
    ['bimodal', 3],
    ['oracle', 0],
    // It has no opinion on a conditional branch.
    ['returnStack', 6],
  ])('%s mispredicts a loop %i times', (predictor, mispredictions) => {
    expect(replay(loop, { set: [`predictor=${predictor}`] }).stats).toMatchObject({
      'predictor.branches': 9,
      'predictor.conditional.taken': 6,
      'predictor.mispredictions': mispredictions,
    });
  });

  it('counts by address if the front end would', () => {
    const { stats } = replay(loop, { set: ['predictor=bimodal', 'fetch.missesByAddress=true'] });
    expect(stats['predictor.mispredictionsAt.0x400']).toBe(3);
  });
});

it.each([
  ['r 10\r\n\r\nx 20\r\n', {}, /^t.txt:3: "x 20" is not a line of the rw format/],
  ['r 10\nr 2g', {}, /^t.txt:2: "r 2g"/],
  ['r 10\nr 0x', {}, /^t.txt:2: /],
  ['r 10\nr 10 20', {}, /^t.txt:2: /],
  ['r 10\nr 10000000000000000', {}, /^t.txt:2: /],
  ['400 t\nr 10', {}, /^t.txt:2: .*branch format/],
  ['I 400,4\n L 10,0', {}, /^t.txt:2: .*size from 1/],
  ['0 10\n4 0', {}, /^t.txt:2: .*flush/],
  ['r 10', { format: 'din' }, /^t.txt:1: .*din format/],
  ['pc outcome\n', {}, /^t.txt:1: "pc outcome" is in no trace format/],
  ['# nothing\n', {}, /holds no branches or accesses/],
  ['', {}, /holds no branches or accesses/],
  [Buffer.alloc(2 << 20, 'a'), { pieceBytes: 1 << 18 }, /^t.txt:1: this line is longer than 1 MiB/],
  ['400 t', { machine: 'functional', set: [] }, /^functional: a branch trace drives the predictor/],
  ['r 10', { set: ['caches=null'] }, /^ooo: an address trace drives the caches/],
])('refuses bad input, case %#', (text, options, message) => {
  expect(() => replay(text, { pieceBytes: 1, ...options })).toThrow(message);
});

it('either replays a damaged trace, or explains why not', () => {
  const traces = [
    '# start\nw a0\nr 0xffffffc4\nr c0\n',
    '1 a0\n2 400\n0 a4\n',
    '==7== Lackey\nI  400,4\n S 1ffeff00a0,4\n M 1ffeff00fe,8\n',
    '400 t\n404 n\n400 t\n',
    Buffer.from('\ufeffr 10\r\nw 20\r\n', 'utf16le'),
  ];
  fuzz(traces, 150, (bytes) => replay(bytes, { pieceBytes: 1 + (bytes.length % 9) }));
});

/** The built command line in careless hands. Each run has 30 seconds and 256 MiB of heap. */
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { commandLineIn } from '../support/command-line.js';

const lines = (count, line) => Array.from({ length: count }, (_, index) => line(index)).join('\n');
const ODD = '=x\x1b[2J\x9b';
const odd = JSON.stringify(ODD);
const FILES = {
  'ok.s': 'main: li a0, 0\nlw a1, 0(sp)\nbeqz a0, end\nend: nop',
  [`${ODD}.s`]: 'main: lw a1, 0(sp)\nnop',
  [`${ODD}.txt`]: 'r 10',
  'odd-machine.yaml': `{name: ${odd}, units: {${odd}: {serves: int}}, stations: {${odd}: {serves: int}}}`,
  'odd.yaml': `{program: ok.s, notes: ${odd}, stats: [${odd}], machines: [odd-machine.yaml, inorder]}`,
  'own.s': 'nop',
  'own.json': '{"extends": "inorder"}',
  'good.out': 'good',
  'vector.s': 'main: nop\n.word 0x02008057',
  'huge.s': '',
  'flood.s': 'li a7, 64\nloop: li a0, 1\nli a1, 0x100000\nli a2, 0x100000\necall\nj loop',
  'chatter.s': 'li a0, 65\nli a7, 11\nloop: ecall\nj loop',
  'reader.s': 'li a7, 63\nloop: li a0, 0\nli a1, 0x100000\nli a2, 0x10000\necall\nbgtz a0, loop',
  'long.yaml': '[a],'.repeat(3 << 20),
  'brackets.yaml': '['.repeat(1 << 20),
  'dashes.yaml': '- '.repeat(1 << 19),
  'merges.yaml': `k0: &k0 {a: 1}\n${lines(40, (n) => `k${n + 1}: &k${n + 1} {<<: [*k${n}, *k${n}]}`)}`,
  'aliases.yaml': lines(20_000, (n) => `- &a${n} 1\n- *a${n}`),
  'circle.yaml': 'extends: ./circle.yaml',
  'units.yaml': `units:\n${lines(5000, (n) => `  u${n}: {serves: int, count: 256}`)}`,
  'chain.yaml': `predictor: {use: chain, children: [${'{use: gshare, indexBits: 24},'.repeat(1000)}]}`,
};
const folder = mkdtempSync(join(tmpdir(), 'tagbus-'));
const tagbus = commandLineIn(folder, '--max-old-space-size=256');
const contentsOf = (name) => readFileSync(join(folder, name), 'utf8');
const refusal = (message) => ({ code: 1, stdout: '', stderr: expect.stringContaining(message) });

beforeAll(async () => {
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
  truncateSync(join(folder, 'huge.s'), 2 ** 30);
  symlinkSync('own.json', join(folder, 'link.out'));
  for (const name of ['things', 'quicksort']) mkdirSync(join(folder, name));
  expect(await tagbus(`run ${ODD}.s -m odd-machine.yaml --trace odd.pb`)).toMatchObject({ code: 0 });
});
afterAll(() => rmSync(folder, { recursive: true }));

describe('past a limit', () => {
  test.each([
    ['run huge.s', 'limit of 256 MiB'],
    ['show long.yaml', 'limit of 2 MiB'],
    ['show brackets.yaml', 'more than 64 deep'],
    ['run dashes.yaml', 'more than 64 deep'],
    ['show merges.yaml', 'aliases cannot be expanded'],
    ['show aliases.yaml', 'more than 1000 aliases'],
    ['show circle.yaml', 'in a circle'],
    ['show units.yaml', 'the limit is 64'],
    ['run ok.s -m chain.yaml', 'at most 32 plugins'],
    ['run ok.s --set btb.sets=65536 --set btb.ways=1024', 'Lower sets or ways'],
    ['run ok.s --set caches.l2.sizeBytes=268435456 --set caches.l2.lineBytes=4', 'Lower sizeBytes'],
    ['run flood.s -m functional --json', 'more than 64 MiB'],
    ['sweep ok.s --vary core.issueWidth=1..9999 --vary core.commitWidth=1..9999 --out big', 'limit is 1000000'],
  ])('%s is refused', async (line, message) => expect(await tagbus(line)).toEqual(refusal(message)));

  test('standard input is refused only where it must be kept', async () => {
    const feed = ({ stdin }) => stdin.on('error', () => stdin.destroy()).end(Buffer.alloc(257 << 20));
    expect(await tagbus('run reader.s -m functional', feed)).toMatchObject({ code: 0 });
    expect(await tagbus('compare reader.s -m functional', feed)).toEqual(refusal('more than 256 MiB'));
  });
});

test('output that comes a character at a time is kept compactly', async () => {
  const { stdout } = await commandLineIn(
    folder,
    '--max-old-space-size=64',
  )('run chatter.s -m functional --json --max-instructions 6000002');
  expect(JSON.parse(stdout).stdout).toHaveLength(3_000_000);
});

test('a folder is called one, unless a bundled scenario has its name', async () => {
  for (const line of ['run things', 'show things', 'replay things'])
    expect(await tagbus(line)).toEqual(refusal('is a folder'));
  expect(await tagbus('run quicksort --max-instructions 1')).toMatchObject({ code: 0 });
});

test('an unsupported instruction names its extension and its place', async () => {
  const { code, stderr } = await tagbus('run vector.s');
  expect(code).toBe(128 + 4);
  expect(stderr).toMatch(/0x10004 \(main\+0x4\).*the V extension/);
});

test.each([
  ['run own.s --trace ./own.s', 'would replace', 'own.s'],
  ['compare --html own.s ok.s', 'would replace', 'own.s'],
  ['run ok.s -m own.json --html link.out', 'would replace', 'own.json'],
  ['run ok.s --trace good.out --html good.out', 'Two outputs', 'good.out'],
  ['compare flood.s -m functional --json --html good.out', '64 MiB', 'good.out'],
  ['trace export ok.s -f csv -o good.out', 'not a Tagbus trace', 'good.out'],
])('%s loses nothing', async (line, message, name) => {
  expect(await tagbus(line)).toEqual(refusal(message));
  expect(contentsOf(name)).toBe(FILES[name]);
  expect(readdirSync(folder).filter((file) => file.endsWith('.tmp'))).toEqual([]);
});

// The runner itself fails on any control character in what is printed.
test.each([
  `run ${ODD}.s -m odd-machine.yaml --timeline --at 118 --fault-at 2`,
  `compare odd.yaml ${ODD}.s`,
  `replay ${ODD}.txt -m odd-machine.yaml`,
  `schedule ${ODD}.s`,
  'sweep odd.yaml --vary core.issueWidth=1,2 --out odd --jobs 1',
  'trace summary odd.pb',
  'trace diff odd.pb odd.pb',
  'trace export odd.pb -f jsonl',
])('%j prints names as text', async (line) => expect(await tagbus(line)).toMatchObject({ code: 0 }));

test.each([
  'run ok.s --trace /dev/stdout',
  'ui --save /dev/stdout',
  'compare ok.s -m functional --csv',
  'trace export odd.pb -f csv',
  'list plugins',
  'show ooo',
])('%s ends quietly when its reader has gone', async (line) => {
  expect(await tagbus(line, (child) => child.stdout.destroy())).toMatchObject({ code: 0, stderr: '' });
});

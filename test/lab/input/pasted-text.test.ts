import { expect, it } from 'vitest';
import { parseSize } from '../../../kernel/text.js';
import { decodeText, parseYaml } from '../../../lab/input/files.js';
import { parseSetting, resolveMachine } from '../../../lab/machine/resolve.js';
import { LineReader } from '../../../lab/studies/replay/lines.js';
import { parseAxis } from '../../../lab/studies/sweep/axes.js';
import { scenarioOf, workspace } from '../../support/machines.js';

it.each(['32KiB', '32 kB', '32k', '32\u00a0KB', '32768 bytes'])('%s is a size', (size) => {
  const configOf = (text) =>
    resolveMachine({ machine: 'ooo' }, [parseSetting(`caches.l2.sizeBytes=${text}`)], workspace).config;
  expect(configOf(size)).toEqual(configOf('32768'));
});

it('reads sizes in a sweep, and nothing else as one', () => {
  expect(parseAxis('caches.l1d.sizeBytes=1k..4KiBx2,4096,0.5 MB').values).toEqual([1024, 2048, 4096, 524288]);
  expect(['k', '32 kg', '-1k'].map(parseSize)).toEqual([undefined, undefined, undefined]);
});

it('mends the syntax of pasted YAML, and keeps its text', () => {
  const text = 'a:\u00a0{b:\u202f\u22124,\u00a0c: 1.5e\u20131}\u00a0\nd:\n\u00a0\u2013 1\u20132\ne: "\u00a0\u22121"';
  expect(parseYaml(text, 'a')).toEqual({ a: { b: -4n, c: 0.15 }, d: ['1\u20132'], e: '\u00a0\u22121' });
});

it('reads a float in quotes as a float', () => {
  expect(scenarioOf('nop', '{f2: "-1.5"}').registers.get('f2')).toEqual({ float: -1.5 });
});

it("drops DOS's end mark, and the byte-order marks of joined files", () => {
  expect(decodeText(Buffer.from('\ufeffa\r\n\ufeffb\x1a'))).toBe('a\nb');
});

it.each(['utf8', 'latin1', 'utf16le'] as const)('a trace in %s may have no-break spaces', (encoding) => {
  const seen = [];
  const reader = new LineReader('a', (line) => seen.push([line.number, line.letter(0), line.decimal(1, 99)]));
  reader.write(Buffer.from('r\u00a010 # caf\u00e9\r\n\u00a0\r\nw 20\u00a0', encoding));
  reader.end();
  expect(seen).toEqual([
    [1, 'r', 10],
    [3, 'w', 20],
  ]);
});

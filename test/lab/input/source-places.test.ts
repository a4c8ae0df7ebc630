import { expect, test } from 'vitest';
import { SourcePlaces } from '../../../lab/input/source-places.js';
import { scenarioOf } from '../../support/machines.js';

/** The function of each line that makes an instruction. */
function functionsOf(...lines) {
  const { program } = scenarioOf(lines.join('\n'));
  const places = new SourcePlaces(program);
  const byLine = new Map([...program.lines].map(([address, line]) => [line, places.at(address).function]));
  return [...byLine.values()];
}

test('a label inside a function of assembly begins no other', () => {
  expect(functionsOf('main: li a0, 3', 'loop: bnez a0, loop', 'j done', 'done: ret')).toEqual(Array(4).fill('main'));
});

test.each(['jal f', 'call f', 'tail f'])('the target of %s is a function, even where code falls into it', (call) => {
  expect(functionsOf(`main: ${call}`, 'nop', 'f: ret')).toEqual(['main', 'main', 'f']);
});

test('so is a label that only a pointer can lead to', () => {
  expect(functionsOf('main: la t0, f', 'jalr t0', 'next: ret', 'f: ret')).toEqual(['main', 'main', 'main', 'f']);
});

test.each(['.globl main, f', '.type f, @function'])('so is one declared by %s', (declaration) => {
  expect(functionsOf(declaration, 'main: j f', 'f: ret')).toEqual(['main', 'f']);
});

test('code before the first label is in no function, and nor are its loops', () => {
  expect(functionsOf('li a0, 2', 'l: addi a0, a0, -1', 'bnez a0, l')).toEqual(['', '', '']);
});

test('outside a function the nearest symbol of the same segment stands in, and inside one it does not', () => {
  const places = new SourcePlaces({
    symbols: new Map(Object.entries({ before: 0x104, inner: 0x118, after: 0x130, data: 0x200, '.L1': 0x134 })),
    functions: [{ name: 'f', address: 0x110, sizeBytes: 0x10 }],
    segments: [
      { address: 0x100, sizeBytes: 0x40 },
      { address: 0x1f0, sizeBytes: 0x40 },
    ],
  });
  const found = [0x100, 0x108, 0x110, 0x11c, 0x138, 0x140, 0x1f4, 0x204].map((address) => {
    const { symbol, symbolOffset, function: name } = places.at(address);
    return `${name} ${symbol}+${symbolOffset}`;
  });
  expect(found).toEqual([' +0', 'before before+4', 'f f+0', 'f inner+4', 'after after+8', ' +0', ' +0', 'data data+4']);
});

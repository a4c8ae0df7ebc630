/** Source lines and functions, against addr2line and nm, for every address that a program executes. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { FROM_NODE } from '../../lab/host/environment.js';
import { start } from '../../lab/host/library.js';
import { SourcePlaces } from '../../lab/input/source-places.js';
import { loadExecutable } from '../../plugins/isa/riscv/system/elf.js';
import { scratchFolder, tool } from './tools.js';

const folder = scratchFolder();
const SOURCES = ['test/external/programs/two-files.c', 'test/external/programs/second-file.c'];

const [GNU, LLVM] = ['riscv64-linux-gnu-addr2line', 'llvm-addr2line'];
const GCC = ['riscv64-linux-gnu-gcc', '-static'];
const CLANG = ['clang', '--target=riscv64-linux-gnu', '-isystem', '/usr/riscv64-linux-gnu/include', '-c'];
const BARE = ['-march=rv32imc', '-mabi=ilp32', '-nostdlib', '-DBARE'];
const GCC_32 = ['riscv64-unknown-elf-gcc', ...BARE];
const CLANG_32 = ['clang', '--target=riscv32', '-mno-relax', '-fuse-ld=lld', ...BARE];

let builds = 0;
function build([compiler, ...flags], more) {
  const path = join(folder, `program-${builds++}`);
  const compile = (inputs, output) => tool(compiler, [...flags, ...more.split(' '), ...inputs, '-o', output]);
  if (flags.includes('-c')) {
    // Clang does not know where the cross library is, so GCC links.
    const objects = SOURCES.map((_, index) => `${path}-${index}.o`);
    SOURCES.forEach((source, index) => compile([source], objects[index]));
    tool(GCC[0], ['-static', ...objects, '-o', path]);
  } else compile(SOURCES, path);
  return path;
}

function executedPlaces(path) {
  const addresses = new Set<number>();
  const run = start(path, { machine: 'functional' });
  run.on('retire', ({ instruction }) => addresses.add(instruction.pc >>> 0));
  run.runThrough();
  expect(run.finish().exit).toMatchObject({ reason: 'exit', code: 0 });
  const program = loadExecutable(readFileSync(path), 'program');
  const places = new SourcePlaces(program, (warning) => expect.fail(warning), FROM_NODE.inflate);
  return [...addresses].map((address) => ({
    linked: address - (program.debugInformation?.loadBias ?? 0),
    ...places.at(address),
  }));
}

/** addr2line gives `?` or 0 where it knows no line. */
function expectSameLines(path, plainCopy = path, oracles = [GNU, LLVM]) {
  const places = executedPlaces(path);
  const input = places.map(({ linked }) => `0x${linked.toString(16)}\n`).join('');
  const labelled = (text, index) => `${places[index].linked.toString(16)} ${text}`;
  for (const oracle of oracles) {
    const theirs = String(tool(oracle, ['-e', plainCopy], { input }))
      .trimEnd()
      .split('\n')
      .map((text) => text.replace(/ \(discriminator \d+\)$/, '').replace(/^.*:[?0]$/, ':0'));
    expect(places.map(({ file, line }) => `${file}:${line}`).map(labelled), oracle).toEqual(theirs.map(labelled));
  }
  const files = new Set(places.map(({ file }) => file.split('/').at(-1)));
  expect([...files]).toEqual(expect.arrayContaining(['two-files.c', 'second-file.c', 'two-files.h']));
}

describe.each([
  ['GCC with glibc', GCC],
  ['Clang with glibc', CLANG],
  ['GCC for RV32', GCC_32],
  ['Clang for RV32', CLANG_32],
])('%s', (_, compiler) => {
  test.each(['-O2 -gdwarf-4', '-O2 -gdwarf-5', '-O0 -gdwarf-4'])('%s gives the lines of addr2line', (flags) => {
    expectSameLines(build(compiler, flags));
  });
});

test.each([
  ['DWARF 3', GCC, '-O2 -gdwarf-3'],
  ['64-bit DWARF', CLANG, '-O2 -gdwarf-5 -gdwarf64'],
  ['discarded functions', GCC, '-O2 -g -ffunction-sections -Wl,--gc-sections'],
  ['discarded functions and code at address 0', CLANG_32, '-O2 -g -ffunction-sections -Wl,--gc-sections,-Ttext=0'],
  [
    'a position-independent program',
    ['riscv64-linux-gnu-gcc', '-nostdlib', '-DBARE'],
    '-O2 -g -pie -Wl,--no-dynamic-linker',
  ],
])('so does a build with %s', (_, compiler, flags) => {
  expectSameLines(build(compiler, flags));
});

// In DWARF 5, GNU addr2line 2.40 starts a sequence in file 0, and the standard (table 6.4) in file 1. So it puts a
// header's function that was not inlined in the C file, on lines that are comments there.
test('a header whose function opens a DWARF 5 table is named, as by LLVM', () => {
  const path = build(GCC, '-O0 -gdwarf-5');
  expectSameLines(path, path, [LLVM]);
});

test.each([
  ['RV64', GCC, '-O2 -gdwarf-5'],
  ['RV32', GCC_32, '-O2 -gdwarf-4'],
])('compressed sections give the same lines on %s', (_, compiler, flags) => {
  const path = build(compiler, flags);
  for (const method of ['zlib', 'zlib-gnu', 'zstd']) {
    const copy = `${path}-${method}`;
    tool('riscv64-linux-gnu-objcopy', [`--compress-debug-sections=${method}`, path, copy]);
    const { sections } = loadExecutable(readFileSync(copy), 'copy').debugInformation;
    expect(sections[0].compression?.method).toBe(method.slice(0, 4));
    expectSameLines(copy, path);
  }
});

test('each executed address is in the function in which nm puts it, and two static ones of one name stay apart', () => {
  const path = build(GCC, '-O1');
  const listing = String(tool('riscv64-linux-gnu-nm', ['-nS', path]));
  const symbols = [...listing.matchAll(/^(\w{16}) (\w{16} )?[tTwW] ([^$\n].*)$/gm)].map(
    ([, start, size = '0', name]) => ({ start: parseInt(start, 16), size: parseInt(size, 16), name }),
  );
  const places = executedPlaces(path);
  const misplaced = places.filter(({ linked, function: ours }) => {
    const holders = symbols.filter(({ start, size }) => linked >= start && linked < start + size);
    // The start-up code gives some of its functions no size.
    if (holders.length === 0) holders.push(symbols.findLast(({ start }) => start <= linked));
    return !holders.some(({ name }) => name === ours.split('@')[0]);
  });
  expect(misplaced).toEqual([]);
  const names = [...new Set(places.map((place) => place.function))];
  expect(names).toContain('printf');
  expect(names.filter((name) => name.startsWith('step@'))).toHaveLength(2);
});

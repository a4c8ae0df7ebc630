import { readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import {
  assemblyFileOf,
  compile,
  COMPILER,
  COMPILER_VERSION,
  installedVersion,
  sourceFiles,
  TARGET,
} from '../../scripts/compile-workloads.js';
import { run, scenarioOf } from '../support/machines.js';
import { attempt, scratchFolder, tool } from './tools.js';

const folder = scratchFolder();
const SCRIPT = fileURLToPath(new URL('../../scripts/compile-workloads.js', import.meta.url));

/** Calls main and gives its result to Linux's exit. Nothing sets gp, so programs are linked without relaxation. */
const START = '.text\n.globl _start\n_start:\ncall main\nli a7, 93\necall\n';

function statusOnQemu(assembly) {
  const executable = join(folder, 'guest');
  const options = ['-nostdlib', '-static', '-Wl,--no-relax', '-x', 'assembler', '-', '-o', executable];
  tool(COMPILER, [...TARGET, ...options], { input: assembly + START });
  return attempt('qemu-riscv32', [executable]).status;
}

function exitOnTagbus(assembly) {
  return run(scenarioOf(assembly), 'functional', { check: false }).exit;
}

describe.each(sourceFiles().map((source) => [basename(source), source]))('%s', (_name, source) => {
  it('has checked-in assembly that agrees with the compiler', () => {
    const checkedIn = readFileSync(assemblyFileOf(source), 'utf8');
    if (installedVersion() === COMPILER_VERSION) expect(checkedIn).toBe(compile(source));
    else expect(exitOnTagbus(checkedIn)).toEqual(exitOnTagbus(compile(source)));
  });

  it('passes its own check on QEMU', () => {
    expect(statusOnQemu(compile(source))).toBe(0);
  });
});

it.each(
  sourceFiles()
    .filter((source) => basename(dirname(source)) === 'workloads')
    .map((source) => [basename(source), source]),
)('%s passes its own check on the host, unoptimised and with no undefined behaviour', (_name, source) => {
  const executable = join(folder, 'native');
  tool('clang', ['-O0', '-w', '-fsanitize=undefined', '-fsanitize-trap=all', source, '-o', executable]);
  expect(attempt(executable, []).status).toBe(0);
});

describe('the script', () => {
  function compileFile(name, text) {
    writeFileSync(join(folder, name), text);
    return attempt(process.execPath, [SCRIPT, join(folder, name)], { encoding: 'utf8' });
  }

  it('writes assembly beside a named source, whose result reaches both QEMU and Tagbus', () => {
    expect(compileFile('seven.c', 'int main(void) { return 7; }').status).toBe(0);
    const assembly = readFileSync(join(folder, 'seven.s'), 'utf8');
    expect(assembly).not.toContain('.ident');
    expect(statusOnQemu(assembly)).toBe(7);
    expect(exitOnTagbus(assembly).code).toBe(7);
  });

  it("passes on the compiler's complaint", () => {
    const { status, stderr } = compileFile('broken.c', 'int main(void) { return missing; }');
    expect(status).toBe(1);
    expect(stderr).toMatch(/missing.* undeclared/);
  });

  it('leaves a file that is not C as it was', () => {
    const { status, stderr } = compileFile('kept.s', 'nop\n');
    expect(status).toBe(1);
    expect(stderr).toContain('is not a C file');
    expect(readFileSync(join(folder, 'kept.s'), 'utf8')).toBe('nop\n');
  });
});

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Random } from '../../kernel/index.js';
import { identify } from '../../plugins/isa/riscv/encoding/identify.js';
import { instructionTable } from '../../plugins/isa/riscv/encoding/instruction-table.js';
import { Operation } from '../../plugins/isa/riscv/encoding/operation.js';
import { riscvInstructionSet } from '../../plugins/isa/riscv/index.js';
import { integerProgram, RECORD_BYTES } from './integer-program.js';
import { scratchFolder, tool } from './tools.js';

const folder = scratchFolder();

/** These trap or need machine mode, so qemu-user has no result to compare. The program itself uses ecall. */
const TRAPPING = [Operation.EnvironmentCall, Operation.Breakpoint, Operation.TrapReturn, Operation.WaitForInterrupt];

function isCompared({ operation }) {
  const isFloatComputation = operation >= Operation.FloatAdd && operation <= Operation.FloatMoveFromInteger;
  return !isFloatComputation && !TRAPPING.includes(operation);
}

describe.each([32, 64])('RV%i', (xlen) => {
  it('agrees with qemu on every instruction but floating-point computation', () => {
    const rows = instructionTable(xlen).filter(isCompared);
    const { source, trials } = integerProgram(rows, xlen, new Random(xlen));
    const path = join(folder, `integer${xlen}`);
    writeFileSync(`${path}.s`, source);
    const target = [`-march=rv${xlen}gc`, `-mabi=${xlen === 32 ? 'ilp32d' : 'lp64d'}`];
    tool('riscv64-unknown-elf-gcc', [...target, '-nostdlib', '-static', '-Wl,--no-relax', `${path}.s`, '-o', path]);
    const expected = tool(`qemu-riscv${xlen}`, [path]);

    const written = [];
    const host = { write: (_, bytes) => written.push(bytes.slice()), read: () => new Uint8Array(), warn: expect.fail };
    const program = riscvInstructionSet.loadExecutable(readFileSync(path), 'integer');
    const hart = riscvInstructionSet.start(program, { host });
    hart.run(100 * trials.length);
    const actual = Buffer.concat(written);

    expect(hart.exit).toEqual({ reason: 'exit', code: 0 });
    expect([actual.length, expected.length]).toEqual([trials.length * RECORD_BYTES, trials.length * RECORD_BYTES]);
    const differences = trials.flatMap(({ description }, index) => {
      const record = (bytes) => bytes.toString('hex', index * RECORD_BYTES, (index + 1) * RECORD_BYTES);
      return record(actual) === record(expected) ? [] : [`${description}: ${record(actual)}, not ${record(expected)}`];
    });
    expect(differences.slice(0, 10)).toEqual([]);

    // The assembler is free to substitute an encoding, so see that each row was really tried.
    const assembled = ({ label }) => identify(hart.decode(program.symbols.get(label)).bits, xlen);
    const tried = new Set(trials.filter((trial) => assembled(trial) === trial.row).map((trial) => trial.row));
    expect(rows.filter((row) => !tried.has(row)).map((row) => row.mnemonic)).toEqual([]);
  });
});

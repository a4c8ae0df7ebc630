/** Every floating-point computation in the instruction table agrees with QEMU, in result bits and flags. */
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Random } from '../../kernel/index.js';
import { riscvInstructionSet } from '../../plugins/isa/riscv/index.js';
import { edgeCases, floatRows, randomCases } from '../plugins/isa/float/operands.js';
import { buildFloatProgram, describeDifferences, RECORD_BYTES, roundingSettings } from './float-program.js';
import { scratchFolder, tool } from './tools.js';

const RANDOM_CASES = 2000;
const folder = scratchFolder();

function simulate(executable, stepLimit) {
  const chunks = [];
  const host = {
    write: (_, bytes) => chunks.push(Buffer.from(bytes)),
    read: () => new Uint8Array(),
    warn: (message) => expect.fail(message),
  };
  const program = riscvInstructionSet.loadExecutable(readFileSync(executable), 'float');
  const hart = riscvInstructionSet.start(program, { host });
  hart.run(stepLimit);
  expect(hart.exit).toMatchObject({ reason: 'exit', code: 0 });
  return Buffer.concat(chunks);
}

// The F and D extensions have 58 computational instructions, and 10 of them need 64-bit integer registers.
describe.each([
  { xlen: 64, rowCount: 58 },
  { xlen: 32, rowCount: 48 },
])('RV$xlen floating point', ({ xlen, rowCount }) => {
  it('has every instruction in the table', () => {
    expect(floatRows(xlen)).toHaveLength(rowCount);
  });

  it.each(floatRows(xlen))('$mnemonic agrees with QEMU in every rounding mode', (row) => {
    const cases = [...edgeCases(row), ...randomCases(row, RANDOM_CASES, new Random(row.match + xlen))];
    const records = cases.length * roundingSettings(row).length;
    const executable = buildFloatProgram(folder, xlen, row, cases);
    const expected = tool(`qemu-riscv${xlen}`, [executable]);
    expect(expected.length).toBe(records * RECORD_BYTES);
    expect(describeDifferences(row, cases, simulate(executable, 20 * records), expected)).toEqual([]);
  });
});

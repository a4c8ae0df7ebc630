import { describe, expect, it } from 'vitest';
import { Random } from '../../../../kernel/index.js';
import { ValueFile } from '../../../../plugins/contracts/index.js';
import { Operation } from '../../../../plugins/isa/riscv/encoding/operation.js';
import { ExactPath } from '../../../../plugins/isa/riscv/float/exact-path.js';
import { FloatUnit } from '../../../../plugins/isa/riscv/float/index.js';
import { edgeCases, floatRows, hex, MODES, randomCases, takesRounding } from './operands.js';

const values = new ValueFile();
const exact = new ExactPath(values);

/** A unit that counts the cases that its fast path declines. */
class CountingUnit extends FloatUnit {
  declined = 0;
  exact = {
    execute: (...args) => {
      this.declined++;
      return exact.execute(...args);
    },
  };
}

describe('the fast path', () => {
  it('declines an overflow, leaving it to the exact path', () => {
    const unit = new CountingUnit(values);
    values.doubles[0] = Number.MAX_VALUE;
    unit.execute(Operation.FloatAdd, true, 0, 0, 0, 0, 1);
    expect(unit.declined).toBe(1);
  });

  it.each(floatRows(64).filter(takesRounding))('equals the exact path for $mnemonic', (row) => {
    const { operation, isDouble, mnemonic } = row;
    const cases = [...edgeCases(row), ...randomCases(row, 4000, new Random(row.match))];
    const modes = row.syntax.startsWith('rd') ? [...MODES.keys()] : [0];
    const unit = new CountingUnit(values);
    const differences = [];
    for (const mode of modes) {
      cases.forEach((operands, index) => {
        values.unsigned.set(operands, 1);
        const expectedFlags = exact.execute(operation, isDouble, mode, 1, 2, 3, 0);
        // The result overwrites each source in turn.
        const result = 1 + (index % 4);
        const flags = unit.execute(operation, isDouble, mode, 1, 2, 3, result);
        if (flags !== expectedFlags || values.unsigned[result] !== values.unsigned[0]) {
          differences.push(`${mnemonic} ${operands.map(hex)} ${MODES[mode]}`);
        }
      });
    }
    expect(differences.slice(0, 5)).toEqual([]);
    // A fast path that declined everything would agree too.
    expect(unit.declined / (cases.length * modes.length)).toBeLessThan(0.7);
  });

  it.each(floatRows(64).filter(takesRounding))('takes every ordinary case of $mnemonic', (row) => {
    const unit = new CountingUnit(values);
    const sourceIsDouble = /^fcvt\.\w+\.d$|^(?!fcvt).*\.d$/.test(row.mnemonic);
    for (const first of [0, 1, 0.1, 12345.678]) {
      for (const third of [0, -3, 1e-20]) {
        [first, 3, third].forEach((number, slot) => {
          values.doubles[slot] = number;
          if (!sourceIsDouble) [values.singles[2 * slot], values.words[2 * slot + 1]] = [number, -1];
        });
        unit.execute(row.operation, row.isDouble, 0, 0, 1, 2, 3);
      }
    }
    expect(unit.declined).toBe(0);
  });
});

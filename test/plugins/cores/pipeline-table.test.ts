import { describe, expect, it } from 'vitest';
import { IDEAL_MEMORY, prepare } from '../../support/machines.js';

const LOAD_USE = 'lw x5, -8(sp)\n add x6, x5, x5\n sub x7, x0, x0\n or x8, x0, x0\n and x9, x0, x0';

/** Each row of the table at the end of each cycle, as its stage and mnemonic. */
function stagesAt(source, machine, cycles) {
  const simulation = prepare(source, machine);
  return cycles.map((cycle) => {
    simulation.runThrough(cycle);
    const { rows } = simulation.tables().find(({ name }) => name === 'pipeline');
    return rows.map(([stage, , text]) => `${stage} ${text.split(' ')[0]}`).join(', ');
  });
}

describe("the in-order core's table", () => {
  it('shows the bubble that a load puts before its use', () => {
    expect(stagesAt(LOAD_USE, 'five-stage', [1, 3, 4, 5, 6, 7])).toEqual([
      'IF lw',
      'IF sub, ID add, EX lw',
      'IF sub, ID add, MEM lw',
      'IF or, ID sub, EX add, WB lw',
      'IF and, ID or, EX sub, MEM add',
      'ID and, EX or, MEM sub, WB add',
    ]);
  });

  it('moves an instruction on through cycles that the core sleeps through', () => {
    const machine = { extends: 'five-stage', ...IDEAL_MEMORY, units: { div: { latency: 10 } } };
    expect(stagesAt('div x5, x6, x7\n add x8, x5, x5', machine, [8, 12, 13, 14])).toEqual([
      'ID add, EX div',
      'ID add, EX div',
      'EX add, MEM div',
      'MEM add, WB div',
    ]);
  });
});

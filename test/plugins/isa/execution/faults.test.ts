import { describe, expect, it } from 'vitest';
import { run } from '../system/harness.js';

const messageOf = (source) => run(source).hart.exit.message;

describe('a load or store that faults', () => {
  it('names its base register and what that holds', () => {
    expect(messageOf('li t0, 0x90000000\nsw a0, 4(t0)')).toMatch(/The base register x5 \(t0\) holds 0x90000000\.$/);
    expect(messageOf('lw a0, 4(a1)')).toMatch(/x11 \(a1\) holds 0\. .*null pointers/);
    expect(messageOf('lw a0, -4(x0)')).not.toContain('base register');
  });

  it('suggests first values for a listing', () => {
    const message = messageOf('Loop: L.D F0,0(R1)\nDADDUI R1,R1,#-8\nBNE R1,R2,Loop');
    expect(message).toMatch(/0xfffffff8 is not readable.*R1 holds -8\. .*"init: \{R1: 1024\}"/);
  });
});

describe('a fetch that faults', () => {
  it.each([
    ['nop\nret', /nothing to return to.*put main: .*exit call/],
    ['_start: ret', /arrives here: end with an exit call/],
    ['main: lw ra, -4(sp)\nret', /save and restore ra/],
    ['main: jr t0', /a register that holds 0/],
    ['call f\n.data\nf: ret', /in the data.*put \.text/],
    ['li t0, 0x5000\njr t0', /at pc 0x5000\.$/],
  ])('is explained for %j', (source, message) => expect(messageOf(source)).toMatch(message));
});

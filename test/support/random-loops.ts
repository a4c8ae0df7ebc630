/** Seeded counted loops of one basic block, which is what software pipelining takes. Some fault part of the way through. */
import { Random } from '../../kernel/index.js';

export function randomLoops(seed) {
  const random = new Random(seed);
  const pick = (...choices) => choices[random.below(choices.length)];
  const x = () => pick('x5', 'x6', 'x7', 'x28');
  const f = () => pick('f0', 'f1', 'f2');
  const work = () =>
    pick(
      `${pick('add', 'xor', 'mul', 'mul', 'sll')} ${x()}, ${x()}, ${pick(x(), 'x12')}`,
      `${pick('lw', 'lbu')} ${x()}, ${pick(0, 4)}(x10)\n addi x10, x10, 4`,
      `lw ${x()}, 0(x11)\n addi x11, x11, -4`,
      pick(`sw ${x()}, ${pick(0, 4)}(${pick('x10', 'x11')})`, `fld ${f()}, 8(x10)`),
      pick(`fmul.d ${f()}, ${f()}, ${f()}`, `fcvt.d.w ${f()}, ${x()}`, `div ${x()}, ${x()}, x12`),
    );
  const loop = (_, number) => {
    const trips = 1 + random.below(24);
    const [start, step, test] = pick(
      [trips, -1, 'bnez x12,'],
      [trips, -1, 'bgtz x12,'],
      [100 - 4 * trips, 4, 'bne x13, x12,'],
      [101 - 3 * trips, 3, 'bltu x12, x13,'],
    );
    const body = Array.from({ length: 1 + random.below(4) }, work);
    body.splice(random.below(body.length + 1), 0, `addi x12, x12, ${step}`);
    // The lowest addresses are not mapped, so a pointer that starts near them faults on the way down.
    return `la x10, buffer\n ${pick('li x11, 60', 'addi x11, x10, 400')}\n li x12, ${start}\n li x13, 100
loop${number}: ${body.join('\n ')}\n ${test} loop${number}`;
  };
  return `
_start: la x5, handler
 csrw mtvec, x5
 ${Array.from({ length: 6 }, loop).join('\n ')}
 csrw mtvec, x0
 li a0, 1
 la a1, buffer
 li a2, 512
 li a7, 64
 ecall
 ebreak
handler: csrr x30, mepc
 addi x30, x30, 4
 csrw mepc, x30
 addi x31, x31, 1
 mret
 .data
buffer: ${Array.from({ length: 128 }, () => `.word ${random.below(1000)}`).join('\n ')}
`;
}

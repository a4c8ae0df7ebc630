/**
 * Seeded loops over three pointers into one buffer, which overlap in every way or not at all. Their bodies mix integers
 * and floats, have conditional parts, and may leave early or fault. The program prints the buffer and the flags raised.
 */
import { Random } from '../../kernel/index.js';

const BUFFER_BYTES = 4096;
const OPPOSITES = { bnez: 'beqz', bgez: 'bltz', bne: 'beq', blt: 'bge', bgeu: 'bltu' };

export function overlappingLoops(seed, loops = 5) {
  const random = new Random(seed);
  const pick = (...choices) => choices[random.below(choices.length)];
  const xlen = pick(32, 64);
  const x = () => pick('x5', 'x6', 'x7', 'x28');
  const f = () => pick('f0', 'f1', 'f2', 'f3');
  const pointer = () => pick('x10', 'x11', 'x14');
  const place = () => `${pick(0, 0, 0, 4, 8, -8, 16, 1)}(${pointer()})`;
  let labels = 0;
  const simple = () =>
    pick(
      () => `${pick('add', 'xor', 'mul', 'sub', 'sltu')} ${x()}, ${x()}, ${pick(x(), 'x12', pointer())}`,
      () => `${pick('lw', 'lbu', 'lh')} ${x()}, ${place()}`,
      () => `${pick('sw', 'sb', 'sh')} ${x()}, ${place()}`,
      () => pick(`fld ${f()}, ${place()}`, `fsd ${f()}, ${place()}`),
      () => pick(`fmul.d ${f()}, ${f()}, ${f()}`, `fmadd.d ${f()}, ${f()}, ${f()}, ${f()}`, `fmv.d ${f()}, ${f()}`),
      () => pick(`fcvt.d.w ${f()}, ${x()}`, `fcvt.w.d ${x()}, ${f()}`, `flt.d ${x()}, ${f()}, ${f()}`),
    )();
  const some = (most) => Array.from({ length: 1 + random.below(most) }, simple).join('\n ');
  const stream = ([to, value] = [place(), x()]) =>
    pick(
      `lw ${value}, ${place()}\n mul ${value}, ${value}, x12\n addi ${value}, ${value}, 7\n sw ${value}, ${to}`,
      `fld f1, ${place()}\n fadd.d f1, f1, f4\n fmul.d f1, f1, f4\n fsd f1, ${to}`,
    );
  // The scheduler sees the range of a mask, but not that of a pair of shifts.
  const index = () =>
    pick(`andi x29, ${x()}, ${pick(7, 15)}`, `slli x29, ${x()}, ${xlen - 5}\n srli x29, x29, ${xlen - 5}`);
  const lookUp = () =>
    `${index()}\n slli x29, x29, 2\n add x29, x29, ${pick('x15', pointer())}\n ${pick('lw', 'sw')} ${x()}, 0(x29)`;
  const conditional = (label = `l${labels++}`) =>
    `${pick('blt', 'bgeu')} ${x()}, ${x()}, ${label}\n ${some(2)}\n ` +
    pick(`${label}:`, `j ${label}_end\n ${label}: ${some(2)}\n ${label}_end:`);
  const chosen = (label = `l${labels++}`) =>
    `addi x29, ${pointer()}, 8\n blt ${x()}, ${x()}, ${label}\n addi x29, ${pointer()}, 4\n ${label}: lw ${x()}, 0(x29)`;
  // The next iteration may load what this one stores.
  const exchange = ([label, base] = [`l${labels++}`, pointer()], [load, store] = pick(['lw', 'sw'], ['lh', 'sh'])) =>
    `${load} x5, 0(${base})\n ${load} x6, ${pick(4, 8, 8)}(${base})\n ${pick(`bge x6, x5, ${label}`, 'mul x5, x5, x6')}
     ${store} x6, 0(${base})\n ${store} x5, 8(${base})\n ${label}:`;
  const rare = () =>
    pick(`div ${x()}, ${x()}, x12`, `fdiv.d ${f()}, ${f()}, ${f()}`, `addi ${pointer()}, ${pointer()}, 8`);

  const loop = (_, number) => {
    const early = () => `andi x29, ${x()}, ${pick(15, 31)}\n ${pick('beq x29, x16,', 'beqz x29,')} out${number}`;
    const work = () =>
      pick(simple, simple, simple, stream, stream, stream, lookUp, lookUp, conditional, early, pick(rare, chosen))();
    const trips = pick(1, 2, 3, 1 + random.below(40), 20 + random.below(20));
    const [start, step, test] = pick(
      [trips, -1, 'bnez x12,'],
      [trips - 1, -1, 'bgez x12,'],
      [100 - 4 * trips, 4, 'bne x13, x12,'],
      [101 - 3 * trips, 3, 'blt x12, x13,'],
      [100 + 5 * trips - 5, -5, 'bgeu x12, x13,'],
    );
    const body = Array.from({ length: 1 + random.below(4) }, work);
    if (random.below(5) === 0) body.unshift(exchange());
    const faults = random.below(5) === 0;
    const common = faults ? -8 : pick(4, 8, 8, -8, 16);
    const counting = `${xlen === 64 ? pick('addi', 'addiw') : 'addi'} x12, x12, ${step}`;
    const inRegister = random.below(6) === 0;
    const steps = ['x10', 'x11', 'x14'].map((each) =>
      inRegister ? `add ${each}, ${each}, x18` : `addi ${each}, ${each}, ${pick(common, common, common, 8, -4, 0, 24)}`,
    );
    const scatter = (lines) => {
      for (const each of [...steps, counting]) lines.splice(random.below(lines.length + 1), 0, each);
      return lines.join('\n ');
    };
    // A compiler may copy the end of a loop into both arms of a branch.
    const arm = () => `${scatter([some(3)])}\n ${test} loop${number}`;
    const forked = () =>
      `${work()}\n blt ${x()}, ${x()}, other${number}\n ${arm()}\n j out${number}\n other${number}: ${arm()}`;
    const plain = () => `${scatter(body)}\n ${test} loop${number}`;
    const testedInside = () =>
      `${scatter(body)}\n ${OPPOSITES[test.split(' ')[0]]} ${test.replace(/\w+ /, '')} out${number}\n ${work()}\n j loop${number}`;
    const text = pick(plain, plain, plain, forked, testedInside)();
    const apart = () => pick(0, 4 * random.below(12) - 24, 8 * random.below(40) - 160, 8 * random.below(150) - 600);
    return [
      `la x10, buffer + ${BUFFER_BYTES / 2}\n addi x14, x10, ${apart()}\n addi x15, x10, ${apart()}`,
      // Nothing is mapped below address 0, so a pointer that starts near it faults on the way down.
      faults ? `li x11, ${8 * random.below(12)}` : `addi x11, x10, ${apart()}`,
      `li x12, ${start}\n li x13, 100\n li x18, ${common}\n li x16, ${random.below(16)}`,
      // A barrier ends a region, so that the scheduler knows nothing of the pointers.
      pick('', 'fence', 'fence'),
      `loop${number}: ${text}`,
      `addi x6, x6, 1\n out${number}: add x9, x9, ${x()}\n fsflags x29, x0\n slli x8, x8, 5\n or x8, x8, x29`,
    ].join('\n ');
  };
  const datum = () =>
    pick(`.double ${random.below(2000) / 16 - 20}`, `.word ${random.below(1000)}, ${random.below(1000)}`);
  const source = `
_start: la x5, handler
 csrw mtvec, x5
 li x5, 3
 fcvt.d.w f4, x5
 ${Array.from({ length: loops }, loop).join('\n ')}
 csrw mtvec, x0
 li a0, 1
 la a1, buffer
 li a2, ${BUFFER_BYTES}
 li a7, 64
 ecall
 ebreak
handler: csrr x30, mepc
 addi x30, x30, 4
 csrw mepc, x30
 addi x31, x31, 1
 mret
 .data
buffer: .rept ${BUFFER_BYTES / 8 / 32}
 ${Array.from({ length: 31 }, datum).join('\n ')}
 .dword 0x7ff0000000000001
 .endr
`;
  return { source, xlen };
}

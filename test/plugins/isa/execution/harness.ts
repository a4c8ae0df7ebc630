/** Harts in a bare environment, so that these tests depend on no operating system. */
import { assemble } from '../../../../plugins/isa/riscv/assembler/index.js';
import { REGISTER_NUMBERS } from '../../../../plugins/isa/riscv/encoding/names.js';
import { Permission } from '../../../../plugins/isa/riscv/execution/environment.js';
import { RiscvHart } from '../../../../plugins/isa/riscv/execution/hart.js';

/** A page with every permission, between two unmapped ones. */
export const SCRATCH = 0x40000000;

/** `services` replace the environment's methods, which otherwise refuse everything. */
export function start(source, { xlen = 32, cycles, prepare, ...services } = {}) {
  const program = assemble(source, { name: 'test.s', xlen });
  const environment = {
    prepare(guest) {
      for (const { address, sizeBytes, bytes } of program.segments) {
        guest.memory.map(address, sizeBytes, Permission.All);
        guest.memory.writeBytes(address, bytes);
      }
      guest.memory.map(SCRATCH, 4096, Permission.All);
      prepare?.(guest);
    },
    systemCall: () => false,
    breakpoint: () => false,
    deviceWritten() {},
    ...services,
  };
  return RiscvHart.start(program, environment, cycles);
}

export function finish(source, options) {
  const hart = start(source, options);
  hart.run(10_000);
  return hart;
}

/** The named registers, as unsigned values of the hart's width. */
export function registers(hart, names) {
  return names.split(' ').map((name) => BigInt.asUintN(hart.xlen, hart.register(REGISTER_NUMBERS.get(name))));
}

export function addressOf(hart, symbol) {
  return BigInt(hart.program.symbols.get(symbol) >>> 0);
}

/** Runs `body` under a handler that copies mcause, mtval, mepc and mstatus to s0 to s3 and ends the program. */
export function trapped(body, options) {
  const source = `
    la t6, handler
    csrw mtvec, t6
    ${body}
    li s0, 99
    j done
  handler:
    csrr s0, mcause
    csrr s1, mtval
    csrr s2, mepc
    csrr s3, mstatus
  done:`;
  const hart = finish(source, options);
  const [cause, value, pc, status] = registers(hart, 's0 s1 s2 s3');
  return { hart, cause: cause === 99n ? 'none' : Number(cause), value, pc, status };
}

/** MPP is user mode at reset. */
export const ENTER_USER_MODE = 'la t6, user\n csrw mepc, t6\n mret\n user:';

export function wordBytes(...words) {
  return new Uint8Array(Int32Array.from(words).buffer);
}

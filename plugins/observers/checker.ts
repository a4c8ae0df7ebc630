/**
 * The lock-step checker. It steps a reference beside the machine, and compares each retiring instruction's address,
 * result, memory access, flags and successor. It is how a plugin's author finds the first instruction that went wrong.
 */
import { definePlugin, TagbusError } from '../../kernel/index.js';
import {
  describeAddress,
  FIRST_FLOAT_REGISTER,
  formatAddress,
  HART,
  type Hart,
  type InFlight,
  type Instruction,
  OBSERVER,
  type Observer,
  PROBES,
  Route,
  SCHEDULER,
  type ShadowHart,
  type Slot,
  valueCell,
} from '../contracts/index.js';

export const checker = definePlugin({
  kind: OBSERVER,
  name: 'checker',
  summary: 'Compares every instruction with the reference, and stops at the first difference',
  needs: { hart: HART, probes: PROBES, scheduler: SCHEDULER },
  create: (_, { hart, probes, scheduler }): Observer => {
    const lockStep = new LockStep(hart, () => scheduler.now);
    probes.on('retire', (record) => lockStep.check(record));
    probes.on('fastForward', (steps) => lockStep.reference.run(steps));
    return {};
  },
});

class LockStep {
  readonly reference: ShadowHart;

  constructor(
    private readonly hart: Hart,
    private readonly cycle: () => number,
  ) {
    this.reference = hart.shadow();
  }

  check(record: InFlight): void {
    const { hart, reference } = this;
    const instruction = reference.decode(reference.pc);
    if (record.instruction.pc !== instruction.pc)
      this.fail(record, 'its address', formatAddress(instruction.pc), formatAddress(record.instruction.pc));
    if (record.route === Route.Load || record.route === Route.Store) this.checkAccess(record, instruction);

    const before = reference.retired;
    if (!reference.tryStep())
      this.fail(record, 'a system call or device access', 'it to be carried out', 'that it was not');
    const trapped = reference.retired === before;
    if (trapped !== record.trapped) this.fail(record, 'whether it traps', String(trapped), String(record.trapped));

    const { destination } = instruction;
    if (!this.agree(destination, destination, 8)) {
      this.fail(
        record,
        hart.registerName(destination),
        show(reference, destination, destination),
        show(hart, destination, destination),
      );
    }
    if (hart.floatFlags !== reference.floatFlags)
      this.fail(record, 'fflags', formatAddress(reference.floatFlags), formatAddress(hart.floatFlags));
    if (reference.exit === undefined && record.nextPc !== reference.pc) {
      this.fail(record, 'the next pc', formatAddress(reference.pc), formatAddress(record.nextPc));
    }
  }

  private checkAccess(record: InFlight, instruction: Instruction): void {
    const { hart, reference } = this;
    const { source1, source2, accessBytes } = instruction;
    const address = reference.address(instruction, source1);
    if (address !== record.address)
      this.fail(record, 'the address accessed', formatAddress(address), formatAddress(record.address));
    if (record.route === Route.Store && !this.agree(source2, record.operands + 1, accessBytes)) {
      this.fail(
        record,
        'the value stored',
        show(reference, source2, source2),
        show(hart, record.operands + 1, source2),
      );
    }
  }

  /** Whether the low bytes of a slot of the reference equal those of a slot of the machine. */
  private agree(expected: Slot, actual: Slot, bytes: number): boolean {
    const ours = this.hart.values.words;
    const theirs = this.reference.values.words;
    const lowDifference = (theirs[2 * expected] ^ ours[2 * actual]) << (32 - 8 * Math.min(bytes, 4));
    return lowDifference === 0 && (bytes < 8 || theirs[2 * expected + 1] === ours[2 * actual + 1]);
  }

  private fail({ instruction, trapped }: InFlight, what: string, expected: string, actual: string): never {
    const { hart } = this;
    throw new TagbusError(
      `The machine differs from the reference in cycle ${this.cycle()}, at instruction ${hart.retired + Number(trapped)}: ` +
        `"${hart.disassemble(instruction)}" at ${describeAddress(hart.program, instruction.pc)}.\n` +
        `For ${what}: expected ${expected}, found ${actual}.`,
    );
  }
}

function show({ values, program }: Hart, slot: Slot, register: number): string {
  const width = register >= FIRST_FLOAT_REGISTER ? 64 : program.xlen;
  return `${valueCell(values, slot, register)} (0x${BigInt.asUintN(width, values.unsigned[slot]).toString(16)})`;
}

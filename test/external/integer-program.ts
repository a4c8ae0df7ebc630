/**
 * Writes a GNU assembly program that tries rows of the instruction table on edge and random operands. Each trial fills
 * a record, and the program ends by writing all the records to standard output.
 */
import { OperationClass } from '../../plugins/contracts/index.js';
import { FIELDS } from '../../plugins/isa/riscv/encoding/fields.js';
import { Operation } from '../../plugins/isa/riscv/encoding/operation.js';

/** The destination register, a word for side effects, and sixteen bytes of memory to work on. */
export const RECORD_BYTES = 32;
const MEMORY_OFFSET = 16;
const RANDOM_TRIALS = 100;

// prettier-ignore
const EDGES = [
  0n, 1n, -1n, 2n, -2n, 31n, 32n, 33n, 63n, 64n, 0xffffn, 0x7fffffffn, -0x80000000n, 0x80000000n, 0xffffffffn,
  1n << 32n, -(1n << 32n), (1n << 53n) + 1n, (1n << 63n) - 1n, -(1n << 63n),
];

export function integerProgram(rows, xlen, random) {
  const writer = new TrialWriter(xlen, random);
  for (const row of rows) writer.addRow(row);
  const { trials, code, data } = writer;
  const source = [
    '.option norelax\n.option norvc\n.globl _start\n_start:',
    ...code,
    `li a0, 1\nlla a1, records\nli a2, ${trials.length * RECORD_BYTES}\nli a7, 64\necall`,
    'li a0, 0\nli a7, 93\necall\n.data\n.balign 8\nrecords:',
    ...data,
    '',
  ].join('\n');
  return { source, trials };
}

class TrialWriter {
  trials = [];
  code = [];
  data = [];

  constructor(xlen, random) {
    this.xlen = xlen;
    this.random = random;
    this.edges = [...new Set(EDGES.map((edge) => BigInt.asIntN(xlen, edge)))];
  }

  addRow(row) {
    const roles = row.fields.flatMap((field) => field.roles);
    const constant = row.fields.find((field) => field.roles.includes('immediate'));
    const isOrderingVariant = /\.(aq|rl|aqrl)$/.test(row.mnemonic);
    // Edge operands go in distinct registers other than x0, so that they really reach the instruction.
    const edge = (choice) => this.addTrial(row, { ...choice, distinct: true });
    if (roles.includes('rs2') && !isOrderingVariant) {
      for (const first of this.edges) for (const second of this.edges) edge({ first, second });
    }
    for (const immediate of constant ? edgesOf(row, constant) : []) {
      const isComputation = row.accessBytes === 0 && constant.notation === 'number';
      for (const first of isComputation ? this.edges : [0n, 1n]) edge({ first, second: 0n, immediate });
    }
    const isDivision = row.operationClass === OperationClass.Divide;
    const count = isDivision ? 10 * RANDOM_TRIALS : isOrderingVariant ? 10 : RANDOM_TRIALS;
    for (let trial = 0; trial < count; trial++) this.addTrial(row, {});
  }

  addTrial(row, { first = this.value(), second = this.value(), immediate, distinct = false }) {
    const { texts, operands } = this.chooseOperands(row, immediate, distinct);
    const { rd, rs1, rs2 } = operands;
    const [pointer, aside] = ['x28', 'x29', 'x30', 'x31', 'x27'].filter((name) => ![rd, rs1, rs2].includes(name));
    const index = this.trials.length;
    const record = `records+${index * RECORD_BYTES}`;
    const store = this.xlen === 64 ? 'sd' : 'sw';
    let next = 0;
    const text = `${row.mnemonic} ${row.syntax.replace(/\w+/g, () => texts[next++])}`;
    const label = `trial${index}`;
    const instruction = `.option ${row.lengthBytes === 2 ? 'rvc' : 'norvc'}\n${label}: ${text}\n.option norvc`;
    const lines = [`lla ${pointer}, ${record}`, `li ${aside}, 1`];
    const set = (register, value) =>
      lines.push(register[0] === 'f' ? `fld ${register}, 0(${pointer})` : `li ${register}, ${value}`);
    if (rd) set(rd, this.value());
    if (rs2) set(rs2, second);
    if (rs1) set(rs1, first);

    const offset = operands.immediate ?? 0;
    if (row.accessBytes > 0) {
      const misalignment = row.operationClass === OperationClass.System ? 0 : this.below(9);
      lines.push(`lla ${rs1}, ${record}+${MEMORY_OFFSET + misalignment}-(${offset})`);
      if (row.operation === Operation.StoreConditional && this.below(4) > 0) {
        lines.push(`lr.${row.accessBytes === 8 ? 'd' : 'w'} ${aside}, (${rs1})`);
      }
      lines.push(instruction);
    } else if (row.operation === Operation.JumpRegister) {
      lines.push(`lla ${rs1}, 1f+${this.below(2)}-(${offset})`, instruction, `li ${aside}, 0`, '1:');
    } else if (row.fields.some((field) => field.notation === 'relative')) {
      const onward = `jump 3f, ${pointer}`;
      const [before, after] =
        offset > 0
          ? [[], [onward, `.fill ${offset - row.lengthBytes - 12}`, '1:']]
          : [[`jump 2f, ${pointer}`, `1: ${onward}`, `.fill ${-offset - 8}`, '2:'], []];
      lines.push(...before, instruction, `li ${aside}, 0`, ...after, `3: lla ${pointer}, ${record}`);
    } else if (row.fields.includes(FIELDS.csr)) {
      lines.push(`li ${aside}, ${this.below(256)}`, `fscsr ${aside}`, instruction, `frcsr ${aside}`);
    } else {
      lines.push(instruction);
    }
    if (rd) lines.push(`${rd[0] === 'f' ? 'fsd' : store} ${rd}, 0(${pointer})`);
    lines.push(`${store} ${aside}, 8(${pointer})`);

    this.code.push(lines.join('\n'));
    // An atomic's first operand is the one in memory.
    const contents = row.operationClass === OperationClass.System ? first : this.bits();
    this.data.push(`.quad ${this.bits()}, 0, ${contents}, ${this.bits()}`);
    this.trials.push({ row, label, description: `${text} on ${first}, ${second}` });
  }

  /** The text of each field, and the operands by role. */
  chooseOperands(row, immediate, distinct) {
    for (;;) {
      const operands = row.implied?.rd ? { rd: `x${row.implied.rd}` } : {};
      const texts = row.fields.map((field) => {
        const isConstant = field.roles.includes('immediate');
        const value = isConstant && immediate !== undefined ? immediate : this.fieldValue(row, field);
        const text = spell(field, value);
        for (const role of field.roles) operands[role] = isConstant ? value : text;
        return text;
      });
      const { rd, rs1, rs2 } = operands;
      const needsBase = row.accessBytes > 0 || row.operation === Operation.JumpRegister;
      if (needsBase && rs1 === 'x0') continue;
      // This one is c.nop.
      if (row.mnemonic === 'c.addi' && rd === 'x0') continue;
      if (distinct && ([rd, rs1, rs2].includes('x0') || (rs1 && rs1 === rs2))) continue;
      return { texts, operands };
    }
  }

  fieldValue(row, field) {
    // fflags, frm and fcsr are the only CSRs whose values user mode can predict.
    if (field.notation === 'csr') return 1 + this.below(3);
    if (field.notation === 'fence') return 1 + this.below(15);
    if (field.notation === 'relative') return (this.below(2) ? 2 : -2) * (8 + this.below(24));
    for (;;) {
      const value = field.min + field.step * this.below((field.max - field.min) / field.step + 1);
      if (isWritable(row, field, value)) return value;
    }
  }

  below(limit) {
    return this.random.below(limit);
  }

  bits() {
    return BigInt.asIntN(
      64,
      [0, 1, 2, 3].reduce((bits) => (bits << 16n) | BigInt(this.below(1 << 16)), 0n),
    );
  }

  /** Of any magnitude and either sign. */
  value() {
    return BigInt.asIntN(this.xlen, this.bits()) >> BigInt(this.below(2) * this.below(this.xlen));
  }
}

/** The extremes of a constant, and each of its bits alone. */
function edgesOf(row, field) {
  const powers = Array.from({ length: 20 }, (_, bit) => 2 ** bit);
  // A jump needs room for the code that it skips.
  const small = field.notation === 'relative' ? [18, 20, 24, ...powers.slice(4)] : [0, -field.step, ...powers];
  return [...new Set([field.min, field.max, ...small])].filter((value) => isWritable(row, field, value));
}

/** GNU as has other mnemonics for the compressed shifts by zero. */
function isWritable(row, field, value) {
  const isCompressedShift = row.lengthBytes === 2 && row.operationClass === OperationClass.Shift;
  return field.accepts(value) && !(isCompressedShift && field.notation === 'number' && value === 0);
}

function spell(field, value) {
  switch (field.notation) {
    case 'integerRegister':
      return `x${value}`;
    case 'floatRegister':
      return `f${value}`;
    case 'upper':
      return `${value & 0xfffff}`;
    case 'relative':
      return value > 0 ? '1f' : '1b';
    case 'fence':
      return [...'iorw'].filter((_, place) => value & (8 >> place)).join('');
    default:
      return `${value}`;
  }
}

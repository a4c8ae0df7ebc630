/** Branches and jumps, which start in their shortest form and grow until they reach their targets. */
import { formatAddress } from '../../../contracts/instruction.js';
import type { Assembly } from './assembly.js';
import { quote, SourceError, type Span } from './diagnostics.js';
import { reduce } from './expression.js';
import { bytesOf, type MachineInstruction, rolesOf, rowNamed, withRoles } from './machine-code.js';

/** Each condition's opposite differs from it in the lowest bit of funct3. */
const OPPOSITE_BIT = { 2: 1 << 13, 4: 1 << 12 };

/** `shortest` has zero for its distance, which is the last field of every branch and jump. */
export function appendBranch(assembly: Assembly, shortest: MachineInstruction, operand: Span, at: Span): void {
  const { section, xlen } = assembly;
  const target = assembly.parse(operand);
  const full = withRoles(shortest.row.expandsTo ?? shortest.row, rolesOf(shortest));
  const jump = withRoles(rowNamed('jal', xlen), {});
  const isConditional = full.row.fields.at(-1) !== jump.row.fields.at(-1);
  const shortBytes = shortest.row.lengthBytes;
  const longestBytes = isConditional ? shortBytes + 4 : 4;

  const distanceFrom = (address: number): number => {
    const value = assembly.asRegisterValue(assembly.evaluate(target, operand));
    return value >= -(2n ** 31n) && value < 2n ** 32n ? (Number(value) - address) | 0 : Infinity;
  };
  const reaches = ({ row }: MachineInstruction, distance: number): boolean =>
    row.fields[row.fields.length - 1].accepts(distance);
  const aimed = ({ row, values }: MachineInstruction, distance: number): number[] =>
    bytesOf({ row, values: values.with(-1, distance) });

  function aimedFrom(instruction: MachineInstruction, address: number): number[] {
    const distance = distanceFrom(address);
    if (reaches(instruction, distance)) return aimed(instruction, distance);
    const place = reduce(target);
    let remedy = 'Use call or tail, which reach any address.';
    if (typeof place === 'bigint') remedy = 'A number here is an address: for a distance, write .+8 or use a label.';
    else if (place && place.fragment.section.kind !== 'text') remedy = 'It is in the data: define the label in .text.';
    else if (distance % 2 !== 0) remedy = 'Its address is odd: put .align 2 before it.';
    const where = Number.isFinite(distance) ? ` at ${formatAddress(address + distance)}` : '';
    throw new SourceError(
      operand,
      `${instruction.row.mnemonic} cannot reach ${quote(operand.text)}${where}. ${remedy}`,
    );
  }

  assembly.append({
    at,
    isCode: true,
    sizeBytes: shortBytes,
    measure(address, isLastResort) {
      const place = reduce(target);
      // Like GNU's assembler, assume nothing of the distance to another section.
      const isElsewhere = typeof place === 'object' && place.fragment.section !== section;
      if (isElsewhere || isLastResort) return longestBytes;
      const distance = distanceFrom(address);
      if (reaches(shortest, distance)) return this.sizeBytes;
      return Math.max(this.sizeBytes, typeof place === 'bigint' || reaches(full, distance) ? 4 : longestBytes);
    },
    bytes(address) {
      if (this.sizeBytes <= 4) return aimedFrom(this.sizeBytes === 2 ? shortest : full, address);
      const opposite = { ...shortest.row, match: shortest.row.match ^ OPPOSITE_BIT[shortBytes] };
      return [...aimed({ ...shortest, row: opposite }, longestBytes), ...aimedFrom(jump, address + shortBytes)];
    },
  });
}

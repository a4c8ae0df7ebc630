/** Branches and jumps, each in the shortest form that reaches its target. The longest is the opposite branch over a jump. */
import { formatAddress } from '../../../contracts/index.js';
import type { Assembly } from './assembly.js';
import { quote, SourceError, type Span } from './diagnostics.js';
import { reduce } from './expression.js';
import { bytesOf, type MachineInstruction, rolesOf, rowNamed, withRoles } from './machine-code.js';

/** Each condition's opposite differs from it in the lowest bit of funct3. */
const OPPOSITE_BIT = { 2: 1 << 13, 4: 1 << 12 };

/** No code lies below this address unless it is put there, so a smaller number can only be meant as a distance. */
const MAX_DISTANCE = 0x10000;

/** Textbooks, Venus and Ripes give a target by its distance in decimal. To GNU's assembler, any number is an address. */
function distanceIn({ conventions }: Assembly, { text }: Span): bigint | undefined {
  const isDistance = /^[-+]?(0|[1-9]\d*)$/.test(text) && Math.abs(Number(text)) < MAX_DISTANCE;
  return isDistance && conventions.dialect !== 'linux' ? BigInt(text) : undefined;
}

/** `shortest` has zero for its distance, which is the last field of every branch and jump. */
export function appendBranch(assembly: Assembly, shortest: MachineInstruction, operand: Span, at: Span): void {
  const { section, xlen } = assembly;
  const written = distanceIn(assembly, operand);
  const { here } = section;
  const target = written === undefined ? assembly.parse(operand) : { ...here, offset: here.offset + written };
  const full = withRoles(shortest.row.expandsTo ?? shortest.row, rolesOf(shortest));
  const jump = withRoles(rowNamed('jal', xlen), {});
  const isConditional = full.row.fields.at(-1) !== jump.row.fields.at(-1);
  const shortBytes = shortest.row.lengthBytes;
  const [farBytes, longestBytes] = isConditional ? [shortBytes + 4, 8] : [4, 4];

  const distanceFrom = (address: number): number => {
    const value = assembly.asRegisterValue(assembly.evaluate(reduce(target) ?? target, operand));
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
    if (written !== undefined) remedy = 'A distance is in bytes, and must be even.';
    else if (typeof place === 'bigint')
      remedy = `This number is an address: for a distance, write .${place < 0 ? '' : '+'}${place} or use a label.`;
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
    isPositional: true,
    measure(address, policy) {
      const place = reduce(target);
      // Like GNU's assembler, assume nothing of the distance to another section.
      const isElsewhere = typeof place === 'object' && place.fragment.section !== section;
      if (isElsewhere || policy === 'longest') return longestBytes;
      const distance = distanceFrom(address);
      let needed = typeof place === 'bigint' || reaches(full, distance) ? 4 : farBytes;
      if (reaches(shortest, distance)) needed = shortBytes;
      return policy === 'shortest' ? needed : Math.max(needed, this.sizeBytes);
    },
    bytes(address) {
      if (this.sizeBytes <= 4) return aimedFrom(this.sizeBytes === 2 ? shortest : full, address);
      const { row, values } = this.sizeBytes === 6 ? shortest : full;
      const opposite = { ...row, match: row.match ^ OPPOSITE_BIT[row.lengthBytes] };
      return [...aimed({ row: opposite, values }, this.sizeBytes), ...aimedFrom(jump, address + row.lengthBytes)];
    },
  });
}

/** The operand fields of the instruction formats: where each lies in the encoding, and what it may hold. */

/** The parts of a decoded instruction that a field can supply. */
export type Role = 'rd' | 'rs1' | 'rs2' | 'rs3' | 'immediate' | 'csr' | 'rounding';

/** How a field is written in assembly. `relative` is an address, encoded as its distance from the instruction. */
export type Notation =
  'integerRegister' | 'floatRegister' | 'number' | 'upper' | 'relative' | 'csr' | 'rounding' | 'fence';

interface Traits {
  readonly signed?: boolean;
  /** Added to the encoded value: 8 for the three-bit register fields. */
  readonly bias?: number;
  /** Values for which the encoding is reserved, or belongs to another instruction. */
  readonly excludes?: readonly number[];
}

export class Field {
  /** The instruction bits that it occupies. */
  readonly mask: number;
  readonly min: number;
  readonly max: number;
  /** Its values are multiples of this. */
  readonly step: number;
  private readonly places: { readonly valueBit: number; readonly instructionBit: number }[] = [];
  private readonly width: number;

  /**
   * `layout` follows the specification's diagrams: "31=12|10:5 11=4:1|11" says that value bits 12 and 10 to 5 are
   * stored from instruction bit 31 downward, and bits 4 to 1 and 11 from bit 11 downward.
   */
  constructor(
    readonly notation: Notation,
    readonly roles: readonly Role[],
    layout: string,
    private readonly traits: Traits = {},
  ) {
    for (const run of layout.split(' ').filter(Boolean)) {
      const [top, ranges] = run.split('=');
      let instructionBit = Number(top);
      for (const range of ranges.split('|')) {
        const [high, low = high] = range.split(':').map(Number);
        for (let valueBit = high; valueBit >= low; valueBit--)
          this.places.push({ valueBit, instructionBit: instructionBit-- });
      }
    }
    const valueBits = this.places.map((place) => place.valueBit);
    this.mask = this.places.reduce((mask, place) => mask | (1 << place.instructionBit), 0);
    this.width = Math.max(-1, ...valueBits) + 1;
    this.step = 2 ** Math.min(this.width, ...valueBits);
    this.min = traits.signed ? -(2 ** (this.width - 1)) : (traits.bias ?? 0);
    this.max = this.min + 2 ** this.width - this.step;
  }

  extract(bits: number): number {
    let value = 0;
    for (const { valueBit, instructionBit } of this.places) value |= ((bits >>> instructionBit) & 1) << valueBit;
    return this.traits.signed ? (value << (32 - this.width)) >> (32 - this.width) : value + (this.traits.bias ?? 0);
  }

  /** The instruction bits for a value that the field accepts. */
  insert(value: number): number {
    const stored = value - (this.traits.bias ?? 0);
    return this.places.reduce((bits, place) => bits | (((stored >>> place.valueBit) & 1) << place.instructionBit), 0);
  }

  accepts(value: number): boolean {
    return value >= this.min && value <= this.max && value % this.step === 0 && !this.traits.excludes?.includes(value);
  }
}

const signed = { signed: true };
const nonZero = { excludes: [0] };
const short = { bias: 8 };
const x = (roles: Role[], layout: string, traits?: Traits): Field =>
  new Field('integerRegister', roles, layout, traits);
const f = (roles: Role[], layout: string, traits?: Traits): Field => new Field('floatRegister', roles, layout, traits);
const number = (layout: string, traits?: Traits): Field => new Field('number', ['immediate'], layout, traits);
const relative = (layout: string): Field => new Field('relative', ['immediate'], layout, signed);

/** By the name that the instruction table's syntax uses. Names with a "c" in front belong to compressed formats. */
export const FIELDS: Readonly<Record<string, Field>> = {
  rd: x(['rd'], '11=4:0'),
  rs1: x(['rs1'], '19=4:0'),
  rs2: x(['rs2'], '24=4:0'),
  fd: f(['rd'], '11=4:0'),
  fs1: f(['rs1'], '19=4:0'),
  fs2: f(['rs2'], '24=4:0'),
  fs3: f(['rs3'], '31=4:0'),
  immediate: number('31=11:0', signed),
  storeOffset: number('31=11:5 11=4:0', signed),
  shift5: number('24=4:0'),
  shift6: number('25=5:0'),
  csrImmediate: number('19=4:0'),
  /** Its value is the 20 bits before they are shifted into place. */
  upper: new Field('upper', ['immediate'], '31=19:0', signed),
  branchTarget: relative('31=12|10:5 11=4:1|11'),
  jumpTarget: relative('31=20|10:1|11|19:12'),
  csr: new Field('csr', ['csr'], '31=11:0'),
  rounding: new Field('rounding', ['rounding'], '14=2:0', { excludes: [5, 6] }),
  predecessors: new Field('fence', [], '27=3:0'),
  successors: new Field('fence', [], '23=3:0'),

  /** Takes no bits, and can only be x2. */
  cSp: x(['rs1'], '', { bias: 2 }),
  cSpBoth: x(['rd', 'rs1'], '', { bias: 2 }),
  cRd: x(['rd'], '11=4:0'),
  cRdNonZero: x(['rd'], '11=4:0', nonZero),
  cRdNotSp: x(['rd'], '11=4:0', { excludes: [2] }),
  cBoth: x(['rd', 'rs1'], '11=4:0'),
  cBothNonZero: x(['rd', 'rs1'], '11=4:0', nonZero),
  cRs1NonZero: x(['rs1'], '11=4:0', nonZero),
  cRs2: x(['rs2'], '6=4:0'),
  cRs2NonZero: x(['rs2'], '6=4:0', nonZero),
  cFs2: f(['rs2'], '6=4:0'),
  cShortRd: x(['rd'], '4=2:0', short),
  cShortRs1: x(['rs1'], '9=2:0', short),
  cShortRs2: x(['rs2'], '4=2:0', short),
  cShortBoth: x(['rd', 'rs1'], '9=2:0', short),
  cShortFd: f(['rd'], '4=2:0', short),
  cShortFs2: f(['rs2'], '4=2:0', short),
  cImmediate: number('12=5 6=4:0', signed),
  cUpper: new Field('upper', ['immediate'], '12=5 6=4:0', { ...signed, ...nonZero }),
  cShift5: number('6=4:0'),
  cShift6: number('12=5 6=4:0'),
  cStackAddress: number('12=5:4|9:6|2|3', nonZero),
  cStackAdjust: number('12=9 6=4|6|8:7|5', { ...signed, ...nonZero }),
  cWordOffset: number('12=5:3 6=2|6'),
  cDoubleOffset: number('12=5:3 6=7:6'),
  cStackWordLoad: number('12=5 6=4:2|7:6'),
  cStackDoubleLoad: number('12=5 6=4:3|8:6'),
  cStackWordStore: number('12=5:2|7:6'),
  cStackDoubleStore: number('12=5:3|8:6'),
  cBranchTarget: relative('12=8|4:3 6=7:6|2:1|5'),
  cJumpTarget: relative('12=11|4|9:8|10|6|7|3:1|5'),
};

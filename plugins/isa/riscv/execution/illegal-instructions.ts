/** Says why bits are illegal, above all when they come from an extension that Tagbus lacks. */
import { FIELDS } from '../encoding/fields.js';
import { identify } from '../encoding/identify.js';
import type { Xlen } from '../encoding/instruction-table.js';
import { CSR_NUMBERS } from '../encoding/names.js';
import { Operation } from '../encoding/operation.js';
import { FloatMode } from './decoder.js';

type Pattern = readonly [mask: number, ...matches: number[]];

const OPCODE = 0x7f;
const FUNCT3 = 0x707f;
const FUNCT6 = 0xfc00707f;
const FUNCT7 = 0xfe00707f;
const FUNCT12 = 0xfff0707f;
const FORMAT = 0x0600007f;
/** The funct7 and rs2 of a conversion between floating-point formats, less the format of its result. */
const SOURCE_FORMAT = 0xf9f0007f;

/** The floating-point instructions of a format, given its code and the width code of its loads and stores. */
function floatFormat(format: number, width: number): Pattern[] {
  return [
    [FORMAT, ...[0x43, 0x47, 0x4b, 0x4f, 0x53].map((opcode) => (format << 25) | opcode)],
    [FUNCT3, (width << 12) | 0x07, (width << 12) | 0x27],
    [SOURCE_FORMAT, 0x40000053 | (format << 20)],
  ];
}

// prettier-ignore
const MISSING: Readonly<Record<string, readonly Pattern[]>> = {
  'the V extension (vectors)': [[OPCODE, 0x57], [FUNCT3, 0x0007, 0x5007, 0x6007, 0x7007, 0x0027, 0x5027, 0x6027, 0x7027]],
  'the Zba extension (address generation)': [
    [FUNCT7, 0x20002033, 0x20004033, 0x20006033, 0x0800003b, 0x2000203b, 0x2000403b, 0x2000603b],
    [FUNCT6, 0x0800101b],
  ],
  'the Zbb extension (basic bit manipulation)': [
    [FUNCT7, 0x40004033, 0x40006033, 0x40007033, 0x0a004033, 0x0a005033, 0x0a006033, 0x0a007033],
    [FUNCT7, 0x60001033, 0x60005033, 0x6000103b, 0x6000503b, 0x60001013, 0x6000101b, 0x6000501b],
    [FUNCT6, 0x60005013],
    [FUNCT12, 0x28705013, 0x69805013, 0x6b805013, 0x08004033, 0x0800403b],
  ],
  'the Zbc extension (carry-less multiplication)': [[FUNCT7, 0x0a001033, 0x0a002033, 0x0a003033]],
  'the Zbs extension (single-bit operations)': [
    [FUNCT7, 0x48001033, 0x48005033, 0x68001033, 0x28001033],
    [FUNCT6, 0x48001013, 0x48005013, 0x68001013, 0x28001013],
  ],
  'the Zbkb extension (bit manipulation for cryptography)': [
    [FUNCT7, 0x08004033, 0x08007033, 0x0800403b],
    [FUNCT12, 0x68705013, 0x08f01013, 0x08f05013],
  ],
  'the Zicond extension (conditional zeroing)': [[FUNCT7, 0x0e005033, 0x0e007033]],
  'the Zicbom or Zicboz extension (cache blocks)': [[FUNCT3, 0x200f]],
  'the Zcb extension (further compressed instructions)': [[0xf003, 0x8000], [0xfc43, 0x9c41]],
  'the Zfh extension (half precision)': floatFormat(2, 1),
  'the Q extension (quadruple precision)': floatFormat(3, 4),
  'supervisor mode': [[0xffffffff, 0x10200073], [0xfe007fff, 0x12000073]],
};

/** The rest of a sentence whose subject is the encoding. */
export function explainIllegal(bits: number, xlen: Xlen, floatMode: FloatMode): string {
  const encoding = identify(bits, xlen);
  if (encoding === undefined) return explainUnknown(bits, xlen);
  if (encoding.fields.includes(FIELDS.csr)) return explainCsr(FIELDS.csr.extract(bits), floatMode);
  if (encoding.operation === Operation.TrapReturn || encoding.operation === Operation.WaitForInterrupt) {
    return 'needs machine mode';
  }
  return floatMode === FloatMode.Off
    ? 'needs the floating-point unit, which mstatus.FS has turned off'
    : 'takes its rounding mode from frm, which holds a reserved value';
}

function explainUnknown(bits: number, xlen: Xlen): string {
  if (bits === 0) return 'is what empty memory holds: look for a wild jump or a missing return';
  const wider = xlen === 32 ? identify(bits, 64) : undefined;
  if (wider !== undefined) return `is RV64's ${wider.mnemonic}, but this is an RV32 program`;
  for (const [extension, patterns] of Object.entries(MISSING)) {
    if (patterns.some(([mask, ...matches]) => matches.includes((bits & mask) >>> 0))) {
      return `belongs to ${extension}, which Tagbus does not implement: build with -march=rv${xlen}gc`;
    }
  }
  return `is no RV${xlen}GC instruction`;
}

function explainCsr(csr: number, floatMode: FloatMode): string {
  const name = [...CSR_NUMBERS].find(([, number]) => number === csr)?.[0] ?? `0x${csr.toString(16)}`;
  if (((csr >> 8) & 3) === 1) return `uses ${name}, a CSR of supervisor mode, which Tagbus does not implement`;
  if (floatMode === FloatMode.Off && name.startsWith('f')) return `uses ${name} while mstatus.FS is off`;
  return `uses the CSR ${name}, which is not implemented, is read-only, or is closed to the current mode`;
}

/** The text formats of branch and address traces. No line is valid in two of them, so the first tells which it is. */
import { type Line, WideAddress } from './lines.js';

export enum Action {
  /** The line is not in this format. */
  Invalid,
  /** It is, but drives nothing. */
  Nothing,
  Taken,
  NotTaken,
  Fetch,
  Read,
  Write,
  /** A read and then a write of the same bytes. */
  Modify,
  /** It asks a cache to copy back or drop its lines. */
  Flush,
}

/** What a line says besides its action. One object serves the whole trace. */
export class Operands {
  readonly address = new WideAddress();
  bytes = 1;
  hasTarget = false;
  readonly target = new WideAddress();
}

export interface TraceFormat {
  readonly drives: 'predictor' | 'caches';
  /** The form of a line, for messages. */
  readonly form: string;
  readonly example: string;
  parse(line: Line, operands: Operands): Action;
}

const MAX_ACCESS_BYTES = 4096;

/** By label. 3 is an access of unknown type. */
const DINERO_ACTIONS = [Action.Read, Action.Write, Action.Fetch, Action.Read, Action.Flush, Action.Flush];
const LACKEY_LETTERS = ['i', 'l', 's', 'm'];
const LACKEY_ACTIONS = [Action.Fetch, Action.Read, Action.Write, Action.Modify];

export const TRACE_FORMATS = {
  branch: {
    drives: 'predictor',
    form: 'a hexadecimal pc, t or n, and optionally a target',
    example: '302d28 n',
    parse(line, operands) {
      operands.hasTarget = line.fieldCount === 3 && line.address(2, operands.target);
      if (!(line.fieldCount === 2 || operands.hasTarget) || !line.address(0, operands.address)) return Action.Invalid;
      const letter = line.letter(1);
      return letter === 't' ? Action.Taken : letter === 'n' ? Action.NotTaken : Action.Invalid;
    },
  },
  rw: {
    drives: 'caches',
    form: 'r or w, and a hexadecimal address',
    example: 'w 400341a0',
    parse(line, operands) {
      if (line.fieldCount !== 2 || !line.address(1, operands.address)) return Action.Invalid;
      const letter = line.letter(0);
      return letter === 'r' ? Action.Read : letter === 'w' ? Action.Write : Action.Invalid;
    },
  },
  din: {
    drives: 'caches',
    form: '0 (read), 1 (write) or 2 (fetch), and a hexadecimal address',
    example: '2 408ed4',
    parse(line, operands) {
      // Dinero ignores whatever follows the address.
      if (line.fieldCount < 2 || !line.address(1, operands.address)) return Action.Invalid;
      const label = line.decimal(0, DINERO_ACTIONS.length - 1);
      return label < 0 ? Action.Invalid : DINERO_ACTIONS[label];
    },
  },
  lackey: {
    drives: 'caches',
    form: `I, L, S or M, a hexadecimal address and a size from 1 to ${MAX_ACCESS_BYTES}`,
    example: 'L 1ffefffd88,8',
    parse(line, operands) {
      if (line.fieldCount < 2 || !line.address(1, operands.address)) return Action.Invalid;
      // --trace-superblocks adds these.
      if (line.fieldCount === 2 && line.text.startsWith('SB')) return Action.Nothing;
      const index = LACKEY_LETTERS.indexOf(line.letter(0));
      if (index < 0 || line.fieldCount !== 3) return Action.Invalid;
      operands.bytes = line.decimal(2, MAX_ACCESS_BYTES);
      return operands.bytes > 0 ? LACKEY_ACTIONS[index] : Action.Invalid;
    },
  },
} as const satisfies Record<string, TraceFormat>;

export type FormatName = keyof typeof TRACE_FORMATS;

export const FORMAT_NAMES = Object.keys(TRACE_FORMATS) as FormatName[];

export function formatOf(line: Line): FormatName | undefined {
  return FORMAT_NAMES.find((name) => TRACE_FORMATS[name].parse(line, new Operands()) !== Action.Invalid);
}

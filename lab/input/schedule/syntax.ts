/** The lines of scheduled code in its text form, which docs/scheduled-machines.md describes. */
import { quote, TagbusError } from '../../../kernel/index.js';
import { within } from '../files.js';

/** Scheduled code as a scenario holds it. */
export interface ScheduleText {
  /** For messages. */
  readonly name: string;
  readonly text: string;
  /** The core that it is written for. */
  readonly core: 'hsp' | 'vliw';
  /** Whether it is a program by itself, rather than the schedule of a RISC-V one. */
  readonly standsAlone: boolean;
}

export interface OpLine {
  readonly parallel: boolean;
  readonly guards: readonly string[];
  readonly speculative: boolean;
  readonly operation: string;
  readonly lookAhead?: { readonly first: number; readonly last: number; readonly step: string };
  readonly delay?: number;
  readonly unit?: string;
  /** The RISC-V instructions that it carries, or else the one that it helps. */
  readonly carries: boolean;
  readonly origins: readonly string[];
}

export interface Line {
  /** From 1. */
  readonly number: number;
  readonly labels: readonly string[];
  readonly directive?: { readonly name: string; readonly value: string };
  readonly op?: OpLine;
}

/** These belong to the text form. Any other directive is the assembler's. */
export const OWN_DIRECTIVES = ['.schedule', '.program', '.machine', '.xlen', '.latency'];

const LABEL = /^(@?[\w.$]+):\s*/;
const OP = new RegExp(
  [
    String.raw`^(?<parallel>\|\|\s*)?(?:\[(?<guards>[^\]]*)\]\s*)?(?<speculative>spec\s+)?(?<operation>.*?)`,
    String.raw`(?:\s+ahead\s+(?<first>\d{1,3})\.\.(?<last>\d{1,3})\s+by\s+(?<step>\S+))?`,
    String.raw`(?:\s+delay\s+(?<delay>\d{1,6}))?(?:\s+on\s+(?<unit>\S+))?`,
    String.raw`(?:\s+(?<role>carries|helps)\s+(?<origins>.+))?$`,
  ].join(''),
);

/** Whether a file's first statement is `.schedule`. */
export function isScheduleText(text: string): boolean {
  return /^\s*\.schedule\b/.test(text.split('\n').find((line) => withoutComment(line) !== '') ?? '');
}

export function readLines(text: string): Line[] {
  return text.split('\n').map((whole, index) => {
    const labels: string[] = [];
    let rest = withoutComment(whole);
    for (let label = LABEL.exec(rest); label !== null; label = LABEL.exec(rest)) {
      labels.push(label[1]);
      rest = rest.slice(label[0].length);
    }
    const line = { number: index + 1, labels };
    if (rest === '') return line;
    const [, name, value] = /^(\.\w+)\s*(.*)$/.exec(rest) ?? [];
    return name === undefined ? { ...line, op: readOp(rest) } : { ...line, directive: { name, value } };
  });
}

function withoutComment(line: string): string {
  return (/^(?:[^#"]|"(?:[^"\\]|\\.)*"?)*/.exec(line)?.[0] ?? '').trim();
}

function readOp(text: string): OpLine {
  const parts: Partial<Record<string, string>> = OP.exec(text.replace(/\s+/g, ' '))?.groups ?? {};
  const list = (items: string | undefined): string[] => items?.split(',').map((item) => item.trim()) ?? [];
  return {
    parallel: parts.parallel !== undefined,
    guards: list(parts.guards),
    speculative: parts.speculative !== undefined,
    operation: (parts.operation ?? '').replace(/ ?, ?/g, ', '),
    lookAhead:
      parts.step === undefined ? undefined : { first: Number(parts.first), last: Number(parts.last), step: parts.step },
    delay: parts.delay === undefined ? undefined : Number(parts.delay),
    unit: parts.unit,
    carries: parts.role === 'carries',
    origins: list(parts.origins),
  };
}

/** The value of a directive, which may be in double quotes. */
export function directiveOf(lines: readonly Line[], name: string): string | undefined {
  return lines.find(({ directive }) => directive?.name === name)?.directive?.value.replace(/^"(.*)"$/, '$1');
}

export function scheduleTextOf(text: string, name: string, hasProgram: boolean): ScheduleText {
  const core = directiveOf(readLines(text), '.schedule');
  if (core === 'hsp' || core === 'vliw') return { name, text, core, standsAlone: !hasProgram };
  return within(name, () => {
    throw new TagbusError(
      `scheduled code starts with ".schedule hsp" or ".schedule vliw"${core ? `, not ${quote(core)}` : ''}.`,
    );
  });
}

/**
 * Assembly for code that stands alone, line for line, with the nearest RISC-V instruction in the place of each op. It
 * gives the ops their addresses, operands and data.
 */
export function assemblyOf(text: string): string {
  const statementOf = ({ directive, op }: Line): string => {
    if (directive !== undefined)
      return OWN_DIRECTIVES.includes(directive.name) ? '' : `${directive.name} ${directive.value}`;
    return (op?.operation ?? '')
      .replace(/^b\d+ ?= ?(.*)/, '$1, .')
      .replace(/^(b[tf] \w+,|bra) /, 'j ')
      .replace(/^bsr /, 'jal ')
      .replace(/^unless /, '')
      .replace(/^idle\b.*/, 'nop');
  };
  return readLines(text)
    .map((line) => [...line.labels.map((label) => `${label}:`), statementOf(line)].join(' '))
    .join('\n');
}

/** The table of directives, and those that concern sections, symbols and options. */
import { suggestOrList } from '../../../../kernel/index.js';
import { formatAddress } from '../../../contracts/index.js';
import type { Assembly } from './assembly.js';
import { noteRarsSyntax, Revision } from './conventions.js';
import { alignTo, DATA_DIRECTIVES, type Directive, nonNegative, parseAlignment } from './data-directives.js';
import { quote, SourceError, type Span } from './diagnostics.js';
import { splitValues } from './missing-commas.js';
import { appendRawInstruction } from './raw-instructions.js';
import { parseName, splitArguments, splitList, unquoted } from './statements.js';

const ignore: Directive = () => {};

const section: Directive = (assembly, list) => {
  const [name, flags, type] = splitList(list);
  if (!name?.text) throw new SourceError(list, 'the section has no name. Write, for example, .section .rodata.');
  if (flags && !flags.text.startsWith('"')) throw new SourceError(flags, 'expected flags in quotes, such as "aw".');
  assembly.switchTo(assembly.sectionNamed(unquoted(name.text), unquoted(flags?.text), /nobits/.test(type?.text ?? '')));
};

const namedSection =
  (name: string): Directive =>
  (assembly, list) => {
    assembly.switchTo(assembly.sectionNamed(name));
    if (list.text !== '' && list.text !== '0') {
      throw new SourceError(list, `${name} takes no address or subsection. Use .org, or .section ${name}.name.`);
    }
  };

/** GNU's subsections are numbered up to here. */
const LAST_SUBSECTION = 8192;
/** The stack and the mappings need what lies above. */
const PLACEMENT_LIMIT = 0x70000000;

/** As in RARS, `.text` and `.data` may give the address of what follows. */
const placeableSection =
  (name: string): Directive =>
  (assembly, list, at) => {
    if (name === '.data') assembly.isAlignmentSuspended = false;
    if (list.text === '' || assembly.conventions.dialect === 'linux') return namedSection(name)(assembly, list, at);
    assembly.switchTo(assembly.sectionNamed(name));
    const address = Number(assembly.constant(list));
    if (address <= LAST_SUBSECTION && !/^0x/i.test(list.text)) {
      if (address === 0) return;
      throw new SourceError(
        list,
        `there are no subsections. Write an address in hexadecimal, or use .section ${name}.name.`,
      );
    }
    noteRarsSyntax(assembly.conventions);
    if (address < 0 || address >= PLACEMENT_LIMIT)
      throw new SourceError(
        list,
        `${name} cannot start at ${list.text}. Give an address below ${formatAddress(PLACEMENT_LIMIT)}.`,
      );
    assembly.section = assembly.placeSection(name, { address, at: list });
  };

const pushSection: Directive = (assembly, list, at) => {
  assembly.sectionStack.push([assembly.section, assembly.previousSection]);
  section(assembly, list, at);
};

const popSection: Directive = (assembly, _, at) => {
  const saved = assembly.sectionStack.pop();
  if (saved === undefined) throw new SourceError(at, 'there is no section to return to. Use .pushsection first.');
  [assembly.section, assembly.previousSection] = saved;
};

export function assign(assembly: Assembly, name: Span, value: Span, isRedefinable: boolean): void {
  if (name.text === '.') DATA_DIRECTIVES['.org'](assembly, value, name);
  else assembly.symbols.define(parseName(name), assembly.parse(value), name, isRedefinable);
}

const equate =
  (isRedefinable: boolean): Directive =>
  (assembly, list) => {
    const [name, value] = splitArguments(list, 'name, value', splitValues(list, !list.text.includes(',')));
    assign(assembly, name, value, isRedefinable);
  };

/** Reserves zeros after those of .bss. Without an alignment, the size decides one. */
const common: Directive = (assembly, list, at) => {
  const [name, size, alignment] = splitArguments(list, 'name, size[, alignment]');
  const sizeBytes = nonNegative(assembly.constant(size), size);
  const natural = [16, 8, 4, 2].find((bytes) => bytes <= sizeBytes) ?? 1;
  const zeros = assembly.sectionNamed('.bss.common');
  alignTo(zeros, alignment ? parseAlignment(assembly, alignment, false) : natural, at);
  assembly.symbols.define(parseName(name), zeros.here, name);
  assembly.append({ at, sizeBytes, bytes: () => [] }, zeros);
};

const weak: Directive = (assembly, list) => {
  for (const name of splitList(list)) assembly.symbols.weak.add(parseName(name));
};

/** A profile takes such a label for a function. Nothing else heeds these, so a malformed one is let pass. */
const declareGlobal: Directive = ({ symbols }, list) => {
  for (const name of list.text.split(/[\s,]+/)) symbols.declared.add(name);
};

const declareType: Directive = ({ symbols }, list) => {
  if (/func/i.test(list.text.split(/[\s,]+/)[1] ?? '')) symbols.declared.add(list.text.split(/[\s,]/)[0]);
};

const weakReference: Directive = (assembly, list) => {
  const [alias, target] = splitArguments(list, 'alias, target');
  assembly.symbols.weak.add(parseName(target));
  assign(assembly, alias, target, false);
};

/** Takes the width, and whether to compress, from a name such as rv64imafdc or rv32i2p1_m2p0_c2p0. */
function setArchitecture(assembly: Assembly, at: Span): void {
  const [, width, extensions] = /^rv(32|64)([ieg]\w*)$/.exec(unquoted(at.text).toLowerCase()) ?? [];
  if (width === undefined) throw new SourceError(at, `unknown architecture ${at.text}. Write one such as "rv64gc".`);
  if (!assembly.isXlenSettled && width === '64') throw new Revision({ xlen: 64 });
  assembly.isXlenSettled = true;
  assembly.compresses = extensions.split('_').some((name) => /^([^zsx]*c|zca)/.test(name));
}

const attribute: Directive = (assembly, list) => {
  const [tag, value] = splitArguments(list, 'tag, value');
  if (['arch', 'Tag_RISCV_arch', '5'].includes(tag.text)) setArchitecture(assembly, value);
};

const OPTIONS = new Map<string, (assembly: Assembly, values: Span[], at: Span) => void>([
  ['rvc', (assembly) => (assembly.compresses = true)],
  ['norvc', (assembly) => (assembly.compresses = false)],
  ['push', (assembly) => assembly.optionStack.push(assembly.compresses)],
  [
    'pop',
    (assembly, _, at) => {
      const saved = assembly.optionStack.pop();
      if (saved === undefined) throw new SourceError(at, 'no options have been saved. Use .option push first.');
      assembly.compresses = saved;
    },
  ],
  [
    'arch',
    (assembly, changes) => {
      for (const change of changes) {
        if (/^[-+](c|zca)(\d|$)/.test(change.text)) assembly.compresses = change.text.startsWith('+');
        else if (!/^[-+]/.test(change.text)) setArchitecture(assembly, change);
      }
    },
  ],
  ...['pic', 'nopic', 'relax', 'norelax', 'csr-check', 'no-csr-check'].map(
    (name) => [name, () => {}] as [string, () => void],
  ),
]);

const option: Directive = (assembly, list) => {
  const [name = list, ...values] = splitList(list);
  const apply = OPTIONS.get(name.text);
  if (apply === undefined)
    throw new SourceError(name, `unknown option ${quote(name.text)}.${suggestOrList(name.text, OPTIONS.keys())}`);
  apply(assembly, values, name);
};

const error: Directive = (_, list, at) => {
  throw new SourceError(at, unquoted(list.text) || 'the source reports an error here.');
};

const includeBytes: Directive = (_, __, at) => {
  throw new SourceError(at, 'only text can be included. Write the data with .byte, or link an ELF file.');
};

/** What goes in a dropped section is not even read: debugging information uses symbols that only `.loc` defines. */
const unlessDropped =
  (directive: Directive): Directive =>
  (assembly, list, at) => {
    if (assembly.section.kind !== 'dropped') directive(assembly, list, at);
  };

const TABLE: Readonly<Record<string, Directive>> = {
  ...Object.fromEntries(Object.entries(DATA_DIRECTIVES).map(([names, directive]) => [names, unlessDropped(directive)])),
  ...Object.fromEntries(['.text', '.data'].map((name) => [name, placeableSection(name)])),
  ...Object.fromEntries(['.rodata', '.bss'].map((name) => [name, namedSection(name)])),
  ...Object.fromEntries(['.sdata', '.srodata', '.sbss', '.tdata', '.tbss'].map((name) => [name, namedSection(name)])),
  '.section': section,
  '.pushsection': pushSection,
  '.popsection': popSection,
  '.previous': (assembly) => assembly.switchTo(assembly.previousSection),
  '.equ .set': equate(true),
  '.equiv .eqv': equate(false),
  '.comm .common .lcomm': common,
  '.weak': weak,
  '.globl .global': declareGlobal,
  '.type': declareType,
  '.weakref': weakReference,
  '.attribute': attribute,
  '.option': option,
  '.insn': appendRawInstruction,
  '.error .err': error,
  '.incbin': includeBytes,
  '.dtprelword .dtpreldword': unlessDropped((_, __, at) => {
    throw new SourceError(at, 'this directive is only for debugging sections. Use %tprel_hi and %tprel_lo.');
  }),
  // One file is the whole program, so visibility means nothing; the rest is for debuggers, linkers and listings.
  '.local .extern .hidden .protected .internal .size .variant_cc': ignore,
  '.file .loc .loc_mark_labels .ident .addrsig .addrsig_sym .warning .print .list .nolist .title': ignore,
};

export const DIRECTIVES: ReadonlyMap<string, Directive> = new Map(
  Object.entries(TABLE).flatMap(([names, directive]) => names.split(' ').map((name) => [name, directive] as const)),
);

export function directiveNamed(name: string): Directive | undefined {
  return name.startsWith('.cfi_') ? ignore : DIRECTIVES.get(name);
}

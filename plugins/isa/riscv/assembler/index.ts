/**
 * Assembles and links one file of GNU-syntax assembly. The text is cut into statements, which the expander passes here
 * once macros and conditionals are done with; each adds pieces to a section; the linker then gives the pieces addresses
 * and asks for their bytes. It never shortens code as a linker would, so `call` is always two instructions.
 */
import { TagbusError } from '../../../../kernel/index.js';
import type { AssemblyOptions, Program } from '../../../contracts/index.js';
import { Assembly } from './assembly.js';
import { conventionsFor, noteMissingComma, Revision, type Conventions } from './conventions.js';
import { Diagnostics, quote, slice, SourceError, type Span } from './diagnostics.js';
import { assign, directiveNamed } from './directives.js';
import { Expander, EXPANDER_DIRECTIVES } from './expander.js';
import { appendInstruction, Mnemonics } from './instructions.js';
import { ENTRY_SYMBOLS, link } from './linker.js';
import { SourceFiles } from './source-files.js';
import { readInstruction } from './spellings.js';
import { ASSIGNMENT, labelOf, parseName, splitKeyword } from './statements.js';
import { COLON_HINT, explainUnknown, explainUnknownDirective } from './unknown-mnemonics.js';

const LIST_DIRECTIVE = /^\.(byte|half|d?word|float|double|ascii|ascii?z|string)$/;
const DATA_FOLLOWS = /^\.(byte|half|d?word|float|double|ascii|ascii?z|string|space|zero)\s+[\w'"]/;
const BEGINS_VALUE = /^[-+\d'"]/;

export function assemble(source: string, options: AssemblyOptions): Program {
  if (source.includes('\0'))
    throw new TagbusError(`${options.name}:1:1: this is not a text file. Give assembly or an ELF file.`);
  // No revision undoes another, so there are only a few.
  for (let conventions = conventionsFor(options); ;) {
    try {
      return assembleAs(conventions, source, options);
    } catch (error) {
      if (!(error instanceof Revision)) throw error;
      conventions = { ...conventions, ...error.changes };
    }
  }
}

function assembleAs(conventions: Conventions, source: string, options: AssemblyOptions): Program {
  const { name, dialect } = options;
  const assembly = new Assembly(conventions, new Diagnostics(name));
  const files = new SourceFiles(options, assembly.diagnostics);
  const expander: Expander = new Expander(assembly, files, (statement) =>
    assembleStatement(assembly, expander, statement),
  );
  expander.expandFile(files.main(source));
  return { ...link(assembly, name), ...(dialect && { dialect }) };
}

function assembleStatement(assembly: Assembly, expander: Expander, at: Span): void {
  const label = labelOf(at);
  if (label !== undefined) return defineLabel(assembly, slice(at, 0, label.length));
  const [assigned, name, sign] = ASSIGNMENT.exec(at.text) ?? [];
  if (assigned !== undefined)
    return assign(assembly, slice(at, 0, name.length), slice(at, assigned.length), sign === '=');

  const { openList } = assembly;
  const [keyword, list] = openList && BEGINS_VALUE.test(at.text) ? [openList, at] : splitKeyword(at);
  assembly.openList = LIST_DIRECTIVE.test(keyword) ? keyword : undefined;
  if (keyword === '')
    throw new SourceError(at, `unexpected ${quote(at.text)}. Begin with a label, an instruction or a directive.`);
  if (keyword.startsWith('.')) {
    const directive = directiveNamed(keyword);
    if (directive !== undefined) return directive(assembly, list, at);
    throw new SourceError(at, explainUnknownDirective(keyword, list, assembly.xlen, EXPANDER_DIRECTIVES));
  }
  // A label may be spelt as an instruction is: `b .word 5`.
  if (DATA_FOLLOWS.test(list.text)) throw new SourceError(at, `a directive follows ${quote(keyword)}.${COLON_HINT}`);
  const [mnemonic, operands] = readInstruction(keyword, list, assembly.xlen);
  const forms = Mnemonics.of(assembly.xlen).formsOf(mnemonic);
  if (forms.length > 0) {
    appendInstruction(assembly, mnemonic, forms, operands, at);
    noteRegisterNames(assembly, list, operands);
    if (operands.length > list.text.split(',').length) noteMissingComma(assembly.conventions);
    return;
  }
  if (!assembly.isXlenSettled && Mnemonics.of(64).formsOf(mnemonic).length > 0) throw new Revision({ xlen: 64 });
  throw new SourceError(at, explainUnknown(keyword, list, assembly.xlen, expander.macroNames()));
}

/** An `r1` that is still there once the operands have been read is a symbol. */
function noteRegisterNames(assembly: Assembly, written: Span, operands: readonly Span[]): void {
  const hasTextbookName = ({ text }: Span): boolean => /\br\d\d?\b/i.test(text);
  assembly.usesTextbookNames ||= hasTextbookName(written) && !operands.some(hasTextbookName);
  assembly.usesPointerNames ||= /\b[sg]p\b/i.test(written.text);
}

function defineLabel(assembly: Assembly, name: Span): void {
  const { symbols, section } = assembly;
  if (section.kind === 'text') assembly.continuesCode = ENTRY_SYMBOLS.includes(name.text);
  section.trailingLabels.push(
    /^\d+$/.test(name.text)
      ? symbols.defineNumbered(Number(name.text), section.here)
      : symbols.define(parseName(name), section.here, name),
  );
}

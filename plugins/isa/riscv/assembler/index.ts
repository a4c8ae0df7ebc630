/**
 * Assembles and links one file of GNU-syntax assembly. The text is cut into statements, which the expander passes here
 * once macros and conditionals are done with; each adds pieces to a section; the linker then gives the pieces addresses
 * and asks for their bytes. It never shortens code as a linker would, so `call` is always two instructions.
 */
import { suggest, TagbusError } from '../../../../kernel/errors.js';
import type { AssemblyOptions } from '../../../contracts/isa.js';
import type { Program } from '../../../contracts/program.js';
import type { Xlen } from '../encoding/instruction-table.js';
import { Assembly, NeedsRv64 } from './assembly.js';
import { Diagnostics, quote, slice, SourceError, type Span } from './diagnostics.js';
import { assign, directiveNamed, DIRECTIVES } from './directives.js';
import { Expander, EXPANDER_DIRECTIVES } from './expander.js';
import { appendInstruction, Mnemonics } from './instructions.js';
import { ENTRY_SYMBOLS, link } from './linker.js';
import { labelOf, NAME, parseName, splitKeyword, splitList, splitStatements } from './statements.js';
import { explainUnknown } from './unknown-mnemonics.js';

const ASSIGNMENT = new RegExp(`^(${NAME.source})\\s*(==?)`);

export function assemble(source: string, options: AssemblyOptions): Program {
  if (source.includes('\0'))
    throw new TagbusError(`${options.name}:1:1: this is not a text file. Give assembly or an ELF file.`);
  try {
    return assembleAs(options.xlen ?? 32, options.xlen !== undefined, source, options.name);
  } catch (error) {
    if (error instanceof NeedsRv64) return assembleAs(64, true, source, options.name);
    throw error;
  }
}

function assembleAs(xlen: Xlen, isXlenSettled: boolean, source: string, name: string): Program {
  const assembly = new Assembly(xlen, isXlenSettled, new Diagnostics(name));
  const expander: Expander = new Expander(assembly, (statement) => assembleStatement(assembly, expander, statement));
  expander.expandFile(splitStatements(source, assembly.diagnostics));
  return link(assembly, name);
}

function assembleStatement(assembly: Assembly, expander: Expander, at: Span): void {
  const label = labelOf(at);
  if (label !== undefined) return defineLabel(assembly, slice(at, 0, label.length));
  const [assigned, name, sign] = ASSIGNMENT.exec(at.text) ?? [];
  if (assigned !== undefined)
    return assign(assembly, slice(at, 0, name.length), slice(at, assigned.length), sign === '=');

  const [keyword, list] = splitKeyword(at);
  if (keyword === '')
    throw new SourceError(at, `unexpected ${quote(at.text)}. Begin with a label, an instruction or a directive.`);
  if (keyword.startsWith('.')) {
    const directive = directiveNamed(keyword);
    if (directive !== undefined) return directive(assembly, list, at);
    const hint =
      suggest(keyword, [...DIRECTIVES.keys(), ...EXPANDER_DIRECTIVES]) || ' If it is a label, put a colon after it.';
    throw new SourceError(at, `unknown directive ${quote(keyword)}.${hint}`);
  }
  const forms = Mnemonics.of(assembly.xlen).formsOf(keyword);
  if (forms.length > 0) return appendInstruction(assembly, keyword, forms, splitList(list), at);
  if (!assembly.isXlenSettled && Mnemonics.of(64).formsOf(keyword).length > 0) throw new NeedsRv64();
  throw new SourceError(at, explainUnknown(keyword, assembly.xlen, expander.macros.keys()));
}

function defineLabel(assembly: Assembly, name: Span): void {
  const { symbols, section } = assembly;
  if (section.kind === 'text') assembly.continuesCode = ENTRY_SYMBOLS.includes(name.text);
  if (/^\d+$/.test(name.text)) symbols.defineNumbered(Number(name.text), section.here);
  else symbols.define(parseName(name), section.here, name);
}

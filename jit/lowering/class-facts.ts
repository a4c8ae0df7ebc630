/** What TypeScript's checker knows of classes: the declared type of each field, and what is ever written to it. */
import ts from 'typescript';
import type { ClassFacts, DeclaredType, FieldFacts } from '../facts/syntax.js';
import { hasTag, isWord, tagText } from './variables.js';
import { WriteFinder } from './writes.js';

const { TypeFlags } = ts;
const PRIMITIVES = { number: TypeFlags.NumberLike, boolean: TypeFlags.BooleanLike, string: TypeFlags.StringLike };
const DEEPEST_TYPE = 3;

export const VIEW = /^((Int|Uint|Float|BigInt|BigUint)\d+Array|DataView)$/;

export class ClassReader {
  readonly writes: WriteFinder;
  private readonly ancestors: Set<ts.Symbol>[];

  /** `classes` are in the order of their numbers. Writes are looked for in `files`. */
  constructor(
    private readonly checker: ts.TypeChecker,
    classes: readonly ts.ClassDeclaration[],
    files: readonly ts.SourceFile[],
  ) {
    this.ancestors = classes.map(({ name }) => this.ancestorsOf(name && checker.getSymbolAtLocation(name)));
    this.writes = new WriteFinder(checker, files);
  }

  factsOf(declaration: ts.ClassLikeDeclaration): Omit<ClassFacts, 'members'> {
    const { checker } = this;
    const constructor = declaration.members.find(ts.isConstructorDeclaration);
    const fields = [
      ...declaration.members.filter(ts.isPropertyDeclaration),
      ...(constructor?.parameters.filter((parameter) => ts.isParameterPropertyDeclaration(parameter, constructor)) ??
        []),
    ];
    const factsOf = (field: ts.PropertyDeclaration | ts.ParameterDeclaration): FieldFacts => {
      const range = tagText(field, 'range')?.split(' ').map(Number) as FieldFacts['range'];
      const type = this.declaredType(checker.getTypeAtLocation(field));
      const isSetLater = ts.isPropertyDeclaration(field) && field.exclamationToken !== undefined;
      return {
        type: range !== undefined || isWord(field, checker) ? { ...type, isWord: true } : type,
        range,
        isReadonly: (ts.getCombinedModifierFlags(field) & ts.ModifierFlags.Readonly) !== 0,
        isSteady:
          isSetLater || hasTag(field, 'steady') || (hasTag(declaration, 'steady') && !hasTag(field, 'changing')),
        ...this.writes.declared.get(field),
      };
    };
    return {
      name: declaration.name?.text ?? 'a class',
      isOpen: hasTag(declaration, 'open'),
      isGeneric: declaration.typeParameters !== undefined,
      fields: Object.fromEntries(fields.map((field) => [field.name.getText(), factsOf(field)])),
    };
  }

  declaredType(whole: ts.Type, depth = 0): DeclaredType {
    const { checker } = this;
    if (whole.flags & (TypeFlags.Void | TypeFlags.Undefined)) return { kind: 'void' };
    if (whole.flags & TypeFlags.Never) return { kind: 'never' };
    if (whole.flags & (TypeFlags.Any | TypeFlags.Unknown | TypeFlags.TypeParameter)) return { kind: 'unknown' };
    const parts = whole.isUnion() ? whole.types : [whole];
    const defined = parts.filter(({ flags }) => !(flags & TypeFlags.Undefined));
    const optional = defined.length < parts.length;
    for (const [kind, mask] of Object.entries(PRIMITIVES))
      if (defined.every(({ flags }) => flags & mask)) return { kind: kind as keyof typeof PRIMITIVES, optional };
    const [type] = defined;
    if (defined.length > 1 || !(type.flags & TypeFlags.Object) || depth > DEEPEST_TYPE)
      return { kind: 'unknown', optional };
    if (checker.isArrayType(type)) {
      const [element] = checker.getTypeArguments(type as ts.TypeReference);
      return { kind: 'array', optional, element: this.declaredType(element, depth + 1) };
    }
    if (VIEW.test(type.symbol?.name ?? '')) return { kind: 'view', optional, name: type.symbol.name };
    const classes = this.ancestors.flatMap((ancestors, id) => (ancestors.has(type.symbol) ? [id] : []));
    if (classes.length > 0) return { kind: 'class', optional, classes };
    const fields = type.getProperties().map((field) => [field.name, checker.getTypeOfSymbol(field)] as const);
    const hasMethods = fields.some(([, each]) => checker.getNonNullableType(each).getCallSignatures().length > 0);
    if (fields.length === 0 || hasMethods) return { kind: 'unknown', optional };
    const types = fields.map(([name, each]) => [name, this.declaredType(each, depth + 1)]);
    return { kind: 'record', optional, fields: Object.fromEntries(types) };
  }

  /** A class or interface, and all that it extends or implements. */
  private ancestorsOf(symbol: ts.Symbol | undefined, found = new Set<ts.Symbol>()): Set<ts.Symbol> {
    if (symbol === undefined || found.has(symbol)) return found;
    found.add(symbol);
    for (const { heritageClauses } of (symbol.declarations ?? []) as ts.ClassLikeDeclaration[])
      for (const type of heritageClauses?.flatMap(({ types }) => types) ?? [])
        this.ancestorsOf(this.checker.getTypeAtLocation(type).symbol, found);
    return found;
  }
}
